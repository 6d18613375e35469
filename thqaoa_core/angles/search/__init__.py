"""Angles that a search finds. The optimiser loads on use, because SciPy is slow to import."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from thqaoa_core.angles.run import Angles, Run
from thqaoa_core.simulate.base import Simulator
from thqaoa_core.simulate.result import Choice
from thqaoa_core.support.errors import InputError
from thqaoa_core.support.progress import Progress

if TYPE_CHECKING:
    from thqaoa_core.angles.search.optimiser import Optimiser, Optimum
    from thqaoa_core.simulate.schedule import Schedule

MAX_SEARCHED_ROUNDS = 64


def _optimiser(simulator: Simulator, run: Run) -> "Optimiser":
    from thqaoa_core.angles.search.optimiser import Optimiser, candidate_splits

    split = None if run.threshold is None else simulator.spectrum.split(run.threshold)
    return Optimiser(simulator, candidate_splits(simulator, run.separator, split), run.seed)


class _Searching(Angles):
    @property
    def searches(self) -> bool:
        return True

    def check(self, run: Run) -> None:
        if (run.rounds or 1) > MAX_SEARCHED_ROUNDS:
            raise InputError(
                f"Angles are searched for up to {MAX_SEARCHED_ROUNDS} rounds, not {run.rounds:,}. "
                "Use fewer rounds, or the Grover mixer with the threshold separator."
            )


def _found(
    simulator: Simulator, run: Run, schedule: "Schedule", split: int | None, evaluations: int
) -> Choice:
    threshold = run.threshold
    if threshold is None and split is not None:
        threshold = simulator.spectrum.threshold(split)
    return Choice(schedule, threshold, "best found", evaluations)


@dataclass(frozen=True)
class Search(_Searching):
    """All angles, one round after another.

    `trail` collects the best found at each round count. A search that is handed the trail of the
    same problem, pair, threshold and seed goes on from there.
    """

    trail: dict[int, "Optimum"] = field(default_factory=dict, compare=False, repr=False)

    def rounds_at_hand(self, wanted: int) -> int:
        return min(wanted, len(self.trail))

    def choose(self, simulator: Simulator, run: Run, progress: Progress) -> Choice:
        [choice] = self.choose_each(simulator, run, [run.rounds or 1], progress)
        return choice

    def choose_each(
        self, simulator: Simulator, run: Run, counts: Sequence[int], progress: Progress
    ) -> Iterator[Choice]:
        further = None
        for rounds in counts:
            while rounds not in self.trail:
                further = further or _optimiser(simulator, run).by_rounds(
                    counts[-1], progress, self.trail.get(len(self.trail))
                )
                best = next(further)
                self.trail[len(best.schedule)] = best
            best = self.trail[rounds]
            yield _found(simulator, run, best.schedule, best.split, best.evaluations)


@dataclass(frozen=True)
class HalfGiven(_Searching):
    """All β or all γ are given, and the others are searched."""

    angles: tuple[float, ...]
    are_betas: bool

    @property
    def implied_rounds(self) -> int:
        return len(self.angles)

    def choose(self, simulator: Simulator, run: Run, progress: Progress) -> Choice:
        optimiser = _optimiser(simulator, run)
        best = optimiser.complete(list(self.angles), self.are_betas, progress)
        return _found(simulator, run, best.schedule, best.split, optimiser.evaluations)
