"""The marked and unmarked amplitudes step by step, and measurements of the final state."""

from dataclasses import dataclass

import numpy as np

from thqaoa_core.simulate import grover
from thqaoa_core.simulate.base import Simulator, separator_diagonal
from thqaoa_core.simulate.result import Result
from thqaoa_core.simulate.schedule import Schedule
from thqaoa_core.spectra.listing import level_of_each_state, solution_at
from thqaoa_core.support.arrays import Array
from thqaoa_core.support.progress import SILENT, Progress

MAX_SAMPLED_STATES = 2**22
_SHOWN_ROUNDS = 48


@dataclass(frozen=True)
class Step:
    """Amplitudes along the uniform unmarked and marked states. `chance` is of any marked state."""

    round: int
    kind: str
    unmarked: complex
    marked: complex
    chance: float


def _two_level_steps(share: float, schedule: Schedule) -> list[Step]:
    def step(number: int, kind: str, state: Array) -> Step:
        return Step(number, kind, complex(state[0]), complex(state[1]), abs(state[1]) ** 2)

    start = grover.start_state(share)
    moving = np.flatnonzero((schedule.betas != 0) | (schedule.gammas != 0))
    last = int(moving[-1]) if len(moving) else 0
    steps = [step(0, "start", start)]
    for index in np.unique(np.linspace(0, last, _SHOWN_ROUNDS).round().astype(int)).tolist():
        state = grover.schedule_matrix(share, schedule[:index]) @ start
        beta, gamma = schedule.betas[index], schedule.gammas[index]
        steps.append(step(index + 1, "phase", grover.round_matrix(share, 0.0, gamma) @ state))
        steps.append(step(index + 1, "mixing", grover.round_matrix(share, beta, gamma) @ state))
    return steps


def trajectory(
    simulator: Simulator, split: int | None, schedule: Schedule, progress: Progress = SILENT
) -> list[Step]:
    """Without a threshold, the states above the mean count as marked. A long run is thinned."""
    spectrum = simulator.spectrum
    if (share := simulator.two_level_share(split)) is not None:
        return _two_level_steps(share, schedule)
    edge = spectrum.split(spectrum.mean) if split is None else split
    sides, uniform, steps = spectrum.splits.at(edge), simulator.start(), []
    states = simulator.states(separator_diagonal(spectrum, split), schedule, progress)
    for count, state in enumerate(states):
        overlaps = simulator.level_products(uniform, state)
        unmarked = overlaps[:edge].sum() / np.sqrt(sides.unmarked_share or 1)
        marked = overlaps[edge:].sum() / np.sqrt(sides.marked_share or 1)
        kind = "phase" if count % 2 else "mixing" if count else "start"
        chance = float(simulator.chances(state)[edge:].sum())
        steps.append(Step((count + 1) // 2, kind, complex(unmarked), complex(marked), chance))
    return steps


@dataclass(frozen=True, eq=False)
class Shots:
    """How often each level came up. `solution` is None when the states are too many to list."""

    counts: Array
    best_value: float
    solution: tuple[int, ...] | None


def sample_shots(simulator: Simulator, result: Result, shots: int, seed: int) -> Shots:
    spectrum, random = simulator.spectrum, np.random.default_rng(seed)
    counts = random.multinomial(shots, result.chances / result.chances.sum())
    level, solution = int(np.flatnonzero(counts)[-1]), None
    objective, on_levels = simulator.objective, simulator.on_levels
    if objective and spectrum.exact and not (on_levels and objective.states > MAX_SAMPLED_STATES):
        form = objective.form
        members = np.flatnonzero(level_of_each_state(form, spectrum) == level)
        weights = np.ones(len(members))
        if not on_levels:
            state = simulator.run(result.diagonal, result.schedule)
            weights = np.abs(state[members]) ** 2
        solution = solution_at(form, int(random.choice(members, p=weights / weights.sum())))
    return Shots(counts, float(spectrum.values[level]), solution)
