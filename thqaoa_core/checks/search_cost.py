"""How the outer loop's evaluations grow with the rounds and with the graph."""

import math
from dataclasses import dataclass

from thqaoa_core.checks.device import Device, Grid
from thqaoa_core.checks.outer_loop import run_outer_loop
from thqaoa_core.inputs.instance import Instance
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.problems.generators import generate_graph
from thqaoa_core.problems.objective import Objective
from thqaoa_core.spectra import find_spectrum
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.support.progress import Progress

GROWN_ROUNDS = (1, 4, 16, 64, 256, 1024, 4096, 16384)
GROWN_VERTICES = (8, 10, 12, 14, 16, 18, 20)


@dataclass(frozen=True)
class Cost:
    """Evaluations without noise. `scale` is log₂(p + 1) · log₂(M + 1), the paper's claim."""

    search: int
    linear: int
    scale: float


def search_cost(
    objective: Objective | None, spectrum: Spectrum, rounds: int, growth: float, progress: Progress
) -> Cost:
    grid, measure = Grid.of(objective, spectrum), Device(spectrum).measure
    search, linear = (
        len(run_outer_loop(measure, grid, rounds, growth, scan_all, progress).probes)
        for scan_all in (False, True)
    )
    return Cost(search, linear, math.log2(rounds + 1) * math.log2(grid.steps + 1))


def cost_by_rounds(
    objective: Objective | None, spectrum: Spectrum, growth: float, progress: Progress
) -> list[Cost]:
    share = 1 / len(GROWN_ROUNDS)
    return [
        search_cost(objective, spectrum, rounds, growth, progress.part(i * share, (i + 1) * share))
        for i, rounds in enumerate(GROWN_ROUNDS)
    ]


def cost_by_size(problem: str, rounds: int, growth: float, progress: Progress) -> list[Cost]:
    """On seeded G(n, 1/2) graphs, with k = n / 2."""
    costs, share = [], 1 / len(GROWN_VERTICES)
    for i, n in enumerate(GROWN_VERTICES):
        k = n // 2 if PROBLEMS[problem].size == "k" else None
        objective = Instance(generate_graph("gnp", n=n, q=0.5, seed=1), problem, k).objective
        part = progress.part(i * share, (i + 1) * share)
        costs.append(search_cost(objective, find_spectrum(objective), rounds, growth, part))
    return costs
