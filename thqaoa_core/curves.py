"""The best result of a mixer and separator at each number of rounds."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING

from thqaoa_core.mixers.base import Simulator
from thqaoa_core.progress import SILENT, Progress
from thqaoa_core.result import Result, evaluate

if TYPE_CHECKING:
    from thqaoa_core.optimiser import Optimum


@dataclass(frozen=True, eq=False)
class Searched:
    result: Result
    optimum: "Optimum"


def searched_by_rounds(
    simulator: Simulator,
    separator: str,
    rounds: int,
    threshold: float | None = None,
    seed: int = 0,
    progress: Progress = SILENT,
    resume: Searched | None = None,
) -> Iterator[Searched]:
    """The best found at 1, 2, … rounds, or at the rounds after `resume`."""
    from thqaoa_core.optimiser import Optimiser, candidate_splits

    spectrum = simulator.spectrum
    split = None if threshold is None else spectrum.split(threshold)
    optimiser = Optimiser(simulator, candidate_splits(simulator, separator, split), seed)
    for optimum in optimiser.by_rounds(rounds, progress, resume.optimum if resume else None):
        chosen = threshold
        if threshold is None and optimum.split is not None:
            chosen = spectrum.threshold(optimum.split)
        yield Searched(evaluate(simulator, chosen, optimum.schedule, "best found"), optimum)
