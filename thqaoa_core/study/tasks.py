"""A study as independent tasks: one graph each, with all its mixers, separators and rounds."""

import hashlib
import itertools
from dataclasses import dataclass
from typing import Any

from thqaoa_core.curves import searched_by_rounds
from thqaoa_core.errors import InputError
from thqaoa_core.generators import generate_graph
from thqaoa_core.mixers import MIXERS, build_simulator, check_pair, has_rule
from thqaoa_core.optimiser import check_optimised_rounds
from thqaoa_core.problems import PROBLEMS, Instance
from thqaoa_core.result import Result, rule_result
from thqaoa_core.spectra import choose_route, find_spectrum
from thqaoa_core.study.settings import Study, Sweep, resolve_k

MAX_TASKS = 100_000
COLUMNS = (
    *("sweep", "problem", "n", "q", "k", "graph", "seed", "mixer", "separator", "rounds"),
    *("threshold", "expectation", "optimum", "ratio", "ratio_low", "ratio_high", "p_optimal"),
    *("angles", "evaluations", "exact", "optimum_proved"),
)
IDENTITY = COLUMNS[:6]
_PROFILE_POINTS = 200

Row = dict[str, str]


@dataclass(frozen=True)
class Task:
    sweep_number: int
    sweep: Sweep
    problem: str
    n: int
    q: float
    k: int | None
    graph: int
    study_seed: int

    @property
    def identity(self) -> tuple[str, ...]:
        """The values of the IDENTITY columns in this task's rows."""
        values = self.sweep_number, self.problem, self.n, self.q, self.k, self.graph
        return tuple(map(_cell, values))

    @property
    def pairs(self) -> list[tuple[str, str]]:
        """A mixer runs on those of the sweep's problems that it keeps feasible."""
        mixers = [m for m in self.sweep.mixer if MIXERS[m].fixed_size in (None, self.fixed_size)]
        return list(dict.fromkeys(itertools.product(mixers, self.sweep.separator)))

    @property
    def fixed_size(self) -> bool:
        return PROBLEMS[self.problem].size != "any"

    def seeded_instance(self) -> tuple[int, Instance]:
        """Equal n and q share their graphs across problems and k. An edgeless draw is redrawn."""
        for attempt in itertools.count():
            name = f"{self.study_seed} {self.n} {self.q} {self.graph} {attempt}"
            seed = int(hashlib.sha256(name.encode()).hexdigest()[:7], 16)
            if (graph := generate_graph("gnp", n=self.n, q=self.q, seed=seed)).edges:
                break
        return seed, Instance(graph, self.problem, self.k)

    def seconds(self) -> float:
        """A rough time on one core. Raises if the task cannot run."""
        _, instance = self.seeded_instance()
        seconds, rounds = 2 * choose_route(instance).seconds, max(self.sweep.rounds)
        for mixer, separator in self.pairs:
            check_pair(mixer, separator, instance)
            if has_rule(mixer, separator):
                continue
            check_optimised_rounds(rounds)
            if mixer == "grover":
                seconds += 0.06 * rounds + 0.009 * rounds**2
            else:
                searches = 3 if separator == "threshold" else 1
                seconds += searches * (rounds + 2e-5 * instance.states * rounds**2)
        return seconds


def _cell(value: Any) -> str:
    return "" if value is None else str(value).lower() if isinstance(value, bool) else str(value)


def list_tasks(study: Study) -> list[Task]:
    tasks: dict[tuple[str, ...], Task] = {}
    for number, sweep in enumerate(study.sweeps, 1):
        graphs = range(1, min(study.graphs, sweep.max_graphs) + 1)
        for problem, n, q, rule, graph in itertools.product(
            sweep.problem, sweep.n, sweep.q, sweep.k, graphs
        ):
            k = resolve_k(rule, n) if PROBLEMS[problem].size == "k" else None
            task = Task(number, sweep, problem, n, float(q), k, graph, study.seed)
            if not task.pairs:
                raise InputError(f"None of the mixers {', '.join(sweep.mixer)} suits {problem}.")
            tasks[task.identity] = task
            if len(tasks) > MAX_TASKS:
                raise InputError(f"A study holds at most {MAX_TASKS:,} graphs. Split it in parts.")
    return list(tasks.values())


def predicted_seconds(tasks: list[Task]) -> list[float]:
    """For each task, on one core. Refuses, before any work, a study with a task that cannot run."""
    first = {task.identity[:-1]: task for task in reversed(tasks)}
    seconds = {setting: task.seconds() for setting, task in first.items()}
    return [seconds[task.identity[:-1]] for task in tasks]


def run_task(task: Task) -> list[Row]:
    seed, instance = task.seeded_instance()
    spectrum, counts = find_spectrum(instance), sorted(set(task.sweep.rounds))
    rows = []

    def record(mixer: str, separator: str, result: Result, evaluations: int) -> None:
        low, high = result.intervals.get("ratio", (None, None))
        own = {"seed": seed, "mixer": mixer, "separator": separator, "evaluations": evaluations}
        own |= {
            "ratio_low": low,
            "ratio_high": high,
            **dict(zip(IDENTITY, task.identity, strict=True)),
        }
        rows.append({c: _cell(own[c] if c in own else getattr(result, c)) for c in COLUMNS})

    thresholds: list[float | None] = [None]
    if task.sweep.axis == "threshold":
        thresholds = [
            spectrum.threshold(s) for s in spectrum.representative_splits(_PROFILE_POINTS)
        ]
    for mixer, separator in task.pairs:
        if has_rule(mixer, separator):
            for rounds, threshold in itertools.product(counts, thresholds):
                record(mixer, separator, rule_result(spectrum, rounds, threshold), 0)
            continue
        simulator = build_simulator(mixer, instance, spectrum)
        for found in searched_by_rounds(simulator, separator, counts[-1]):
            if found.result.rounds in counts:
                record(mixer, separator, found.result, found.optimum.evaluations)
    return rows
