"""One call from a problem to a result: what is given is fixed, what is left out is optimised."""

import math
from collections.abc import Sequence

import numpy as np

from thqaoa_core import grover
from thqaoa_core.curves import searched_by_rounds
from thqaoa_core.errors import InputError
from thqaoa_core.mixers import build_simulator, check_pair
from thqaoa_core.mixers.base import Simulator, separator_diagonal
from thqaoa_core.mixers.levels import GroverSimulator
from thqaoa_core.problems import Instance
from thqaoa_core.progress import SILENT, Progress
from thqaoa_core.result import Result, evaluate, rule_result
from thqaoa_core.schedule import Schedule, check_rounds
from thqaoa_core.spectra import find_spectrum
from thqaoa_core.spectrum import Spectrum

MAX_CHOSEN_ROUNDS = 2**14
_SCAN_SECONDS = 5


def best_split_for(simulator: Simulator, schedule: Schedule, progress: Progress = SILENT) -> int:
    """The best threshold for fixed angles. A costly mixer with many levels tries a sample."""
    spectrum = simulator.spectrum
    if isinstance(simulator, GroverSimulator):
        chances = grover.marked_chance(spectrum.splits.marked_share, schedule)
        return grover.peak_split(spectrum.splits.expectation(chances))
    affordable = _SCAN_SECONDS / (simulator.round_cost * len(schedule))
    splits = spectrum.representative_splits(int(np.clip(affordable, 48, 4096)))[1:]
    values = []
    for done, split in enumerate(splits):
        progress(done / len(splits))
        values.append(simulator.expectation(separator_diagonal(spectrum, split), schedule))
    return int(splits[np.argmax(values)])


def _rounds_for_certainty(spectrum: Spectrum, threshold: float | None) -> int:
    split = -2 if threshold is None else spectrum.split(threshold)
    return min(grover.rounds_needed(spectrum.splits.marked_share[split]) or 1, MAX_CHOSEN_ROUNDS)


def checked_rounds(
    rounds: int | None,
    separator: str,
    threshold: float | None,
    betas: Sequence[float] | None,
    gammas: Sequence[float] | None,
) -> int | None:
    """The rounds that a request gives or implies. Refuses one that contradicts itself."""
    if threshold is not None and separator == "standard":
        raise InputError("The standard separator has no threshold. Leave it out.")
    if threshold is not None and not math.isfinite(threshold):
        raise InputError(f"The threshold {threshold} is not a finite number.")
    given = [angles for angles in (betas, gammas) if angles is not None]
    if given:
        implied = len(Schedule.of(given[0], given[-1]))
        if rounds not in (None, implied):
            raise InputError(
                f"The angles are for {implied} rounds, not {rounds}. Leave rounds out."
            )
        rounds = implied
    if rounds is not None:
        check_rounds(rounds)
    return rounds


def solve_with(
    simulator: Simulator,
    separator: str,
    rounds: int | None,
    threshold: float | None = None,
    betas: Sequence[float] | None = None,
    gammas: Sequence[float] | None = None,
    seed: int = 0,
    progress: Progress = SILENT,
) -> Result:
    spectrum, given = simulator.spectrum, betas if gammas is None else gammas
    if betas is not None and gammas is not None:
        schedule = Schedule.of(betas, gammas)
        if separator == "threshold" and threshold is None:
            threshold = spectrum.threshold(best_split_for(simulator, schedule, progress))
        return evaluate(simulator, threshold, schedule, "given", progress)
    if given is None and isinstance(simulator, GroverSimulator) and separator == "threshold":
        return rule_result(
            spectrum, rounds or _rounds_for_certainty(spectrum, threshold), threshold
        )

    if given is None:
        *_, last = searched_by_rounds(simulator, separator, rounds or 1, threshold, seed, progress)
        return last.result

    from thqaoa_core.optimiser import Optimiser, candidate_splits

    split = None if threshold is None else spectrum.split(threshold)
    optimiser = Optimiser(simulator, candidate_splits(simulator, separator, split), seed)
    best = optimiser.complete(list(given), betas is not None, progress)
    if threshold is None and best.split is not None:
        threshold = spectrum.threshold(best.split)
    return evaluate(simulator, threshold, best.schedule, "best found")


def solve(
    target: Instance | Spectrum,
    *,
    rounds: int | None = None,
    mixer: str = "grover",
    separator: str = "threshold",
    threshold: float | None = None,
    betas: Sequence[float] | None = None,
    gammas: Sequence[float] | None = None,
    method: str = "auto",
    seed: int = 0,
) -> Result:
    """Run QAOA on an instance or, with the Grover mixer, on a bare spectrum (Eqs. 5, 16 and 24).

    Without rounds or angles, the angle rule takes the fewest rounds that make success certain (at
    most 16,384) and every other pair takes one.

    >>> from thqaoa_core import Graph
    >>> result = solve(Instance(Graph.from_edges([(0, 1), (1, 2)]), "maxcut"), rounds=1)
    >>> result.threshold, result.r, result.ratio
    (1.0, 0.75, 1.0)
    """
    instance = target if isinstance(target, Instance) else None
    check_pair(mixer, separator, instance, method)
    rounds = checked_rounds(rounds, separator, threshold, betas, gammas)
    spectrum = target if isinstance(target, Spectrum) else find_spectrum(target, method, seed)
    simulator = build_simulator(mixer, instance, spectrum)
    return solve_with(simulator, separator, rounds, threshold, betas, gammas, seed)
