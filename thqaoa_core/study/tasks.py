"""A study as independent tasks: one graph each, with all its mixers, separators and rounds."""

import hashlib
import itertools
from dataclasses import dataclass, replace
from typing import Any

from thqaoa_core.angles import best_angles
from thqaoa_core.angles.run import Run
from thqaoa_core.inputs.instance import Instance
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.problems.generators import generate_graph
from thqaoa_core.simulate.mixers import MIXERS, build_simulator, check_mixer
from thqaoa_core.simulate.result import Result
from thqaoa_core.solver import solve_each
from thqaoa_core.spectra import choose_route, find_spectrum
from thqaoa_core.study.settings import Study, Sweep, resolve_k
from thqaoa_core.support.errors import InputError

MAX_TASKS = 100_000
# Every release writes these. Later columns follow them, and are empty in older rows.
FIRST_COLUMNS = (
    *("sweep", "problem", "n", "q", "k", "graph", "seed", "mixer", "separator", "rounds"),
    *("threshold", "expectation", "optimum", "ratio", "ratio_low", "ratio_high", "p_optimal"),
    *("angles", "evaluations", "exact", "optimum_proved"),
)
COLUMNS: tuple[str, ...] = FIRST_COLUMNS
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

    def runs(self) -> list[Run]:
        """Each pair at the most rounds. Raises if one cannot run that many."""
        return [Run(best_angles(*pair), *pair, max(self.sweep.rounds)) for pair in self.pairs]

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
        seconds, rounds = 2 * choose_route(instance.objective).seconds, max(self.sweep.rounds)
        for run in self.runs():
            check_mixer(run.mixer, instance.objective)
            if not run.angles.searches:
                continue
            if run.mixer == "grover":
                seconds += 0.06 * rounds + 0.009 * rounds**2
            else:
                searches = 3 if run.separator == "threshold" else 1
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
    spectrum, counts = find_spectrum(instance.objective), sorted(set(task.sweep.rounds))
    rows = []

    def record(run: Run, result: Result) -> None:
        low, high = result.intervals.get("ratio", (None, None))
        own = {"seed": seed, "mixer": run.mixer, "separator": run.separator}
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
    for run in task.runs():
        simulator = build_simulator(run.mixer, instance.objective, spectrum)
        curves = [
            solve_each(simulator, replace(run, threshold=each), counts) for each in thresholds
        ]
        for result in itertools.chain.from_iterable(zip(*curves, strict=True)):
            record(run, result)
    return rows
