"""The paper's angle rule (Section III-B), for the Grover mixer with the threshold separator."""

from dataclasses import dataclass

from thqaoa_core.angles.run import Angles, Run
from thqaoa_core.simulate import grover
from thqaoa_core.simulate.base import Simulator
from thqaoa_core.simulate.levels import GroverSimulator
from thqaoa_core.simulate.result import Choice, Result, evaluate
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.support.progress import SILENT, Progress

MAX_CHOSEN_ROUNDS = 2**14


def rounds_for_certainty(spectrum: Spectrum, run: Run, share: float | None = None) -> int:
    """For this marked share, or the threshold's, or else that of the best solutions."""
    if share is None:
        split = -2 if run.threshold is None else spectrum.split(run.threshold)
        share = spectrum.splits.marked_share[split]
    return min(grover.rounds_needed(share) or 1, MAX_CHOSEN_ROUNDS)


def _setting(spectrum: Spectrum, run: Run) -> tuple[int, float, float]:
    """The rounds, the threshold and the share that it marks."""
    rounds, threshold = run.rounds or rounds_for_certainty(spectrum, run), run.threshold
    if threshold is None:
        threshold = grover.best_threshold(spectrum, rounds)
    return rounds, threshold, spectrum.splits.marked_share[spectrum.split(threshold)]


@dataclass(frozen=True)
class PaperRule(Angles):
    def choose(self, simulator: Simulator, run: Run, progress: Progress) -> Choice:
        rounds, threshold, share = _setting(simulator.spectrum, run)
        schedule = grover.rule_schedule(share, rounds)
        is_best = run.threshold is None
        return Choice(schedule, threshold, "rule", chance_at=grover.best_chance, is_best=is_best)


@dataclass(frozen=True)
class LastRound(Angles):
    """The rule's rounds at π, with these angles in its last one."""

    beta: float
    gamma: float

    def choose(self, simulator: Simulator, run: Run, progress: Progress) -> Choice:
        rounds, threshold, share = _setting(simulator.spectrum, run)
        return Choice(grover.last_round_schedule(share, rounds, self.beta, self.gamma), threshold)


def rule_result(spectrum: Spectrum, rounds: int, threshold: float | None = None) -> Result:
    """The paper's angles on a bare spectrum, at this threshold or the best one."""
    simulator, run = GroverSimulator(spectrum), Run(PaperRule(), rounds=rounds, threshold=threshold)
    return evaluate(simulator, run.angles.choose(simulator, run, SILENT))
