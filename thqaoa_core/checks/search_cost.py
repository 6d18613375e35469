"""How the outer loop's evaluations grow with the rounds and with the graph."""

import math
from dataclasses import dataclass

from thqaoa_core.checks.device import Device, Grid
from thqaoa_core.checks.outer_loop import run_outer_loop
from thqaoa_core.generators import generate_graph
from thqaoa_core.problems import PROBLEMS, Instance
from thqaoa_core.progress import Progress
from thqaoa_core.spectra import find_spectrum
from thqaoa_core.spectrum import Spectrum

GROWN_ROUNDS = (1, 4, 16, 64, 256, 1024, 4096, 16384)
GROWN_VERTICES = (8, 10, 12, 14, 16, 18, 20)


@dataclass(frozen=True)
class Cost:
    """Evaluations without noise. `scale` is log₂(p + 1) · log₂(M + 1), the paper's claim."""

    search: int
    linear: int
    scale: float


def search_cost(
    instance: Instance | None, spectrum: Spectrum, rounds: int, growth: float, progress: Progress
) -> Cost:
    grid, measure = Grid.of(instance, spectrum), Device(spectrum).measure
    search, linear = (
        len(run_outer_loop(measure, grid, rounds, growth, scan_all, progress).probes)
        for scan_all in (False, True)
    )
    return Cost(search, linear, math.log2(rounds + 1) * math.log2(grid.steps + 1))


def cost_by_rounds(
    instance: Instance | None, spectrum: Spectrum, growth: float, progress: Progress
) -> list[Cost]:
    share = 1 / len(GROWN_ROUNDS)
    return [
        search_cost(instance, spectrum, rounds, growth, progress.part(i * share, (i + 1) * share))
        for i, rounds in enumerate(GROWN_ROUNDS)
    ]


def cost_by_size(problem: str, rounds: int, growth: float, progress: Progress) -> list[Cost]:
    """On seeded G(n, 1/2) graphs, with k = n / 2."""
    costs, share = [], 1 / len(GROWN_VERTICES)
    for i, n in enumerate(GROWN_VERTICES):
        k = n // 2 if PROBLEMS[problem].size == "k" else None
        instance = Instance(generate_graph("gnp", n=n, q=0.5, seed=1), problem, k)
        part = progress.part(i * share, (i + 1) * share)
        costs.append(search_cost(instance, find_spectrum(instance), rounds, growth, part))
    return costs
