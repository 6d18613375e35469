"""From whole-number scores to levels: which are one value, and which doubles cannot tell apart."""

from dataclasses import replace

import numpy as np

from thqaoa_core.problems.scale import Scale
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.support.arrays import Array, Floats


def _group_ends(is_gap: Array) -> Array:
    return np.flatnonzero(np.append(is_gap, True))


def _group_totals(counts: Array, ends: Array) -> Array:
    if len(ends) == len(counts):
        return counts
    return np.diff(np.cumsum(counts)[ends], prepend=0)


def tally(scores: Array) -> tuple[Array, Array]:
    """The distinct scores, ascending, and how often each occurs."""
    if not len(scores) or np.ptp(scores) > len(scores):
        return np.unique(scores, return_counts=True)
    counts = np.bincount(scores - scores.min())
    present = np.flatnonzero(counts)
    return present + scores.min(), counts[present]


def add_tallies(tallies: list[tuple[Array, Array]]) -> tuple[Array, Array]:
    scores, counts = (np.concatenate(column) for column in zip(*tallies, strict=True))
    if not len(scores):
        return scores, counts
    order = np.argsort(scores, kind="stable")
    scores = scores[order]
    ends = _group_ends(scores[1:] != scores[:-1])
    return scores[ends], _group_totals(counts[order], ends)


def merge_levels(scores: Array, counts: Array, tolerance: int) -> tuple[Array, Array]:
    """Join the ascending scores that differ by rounding error. A level keeps its highest.

    Rounding error makes tight groups far apart. Where near neighbours form a chain, or are common
    just beyond the tolerance too, they are different values, and nothing is joined.
    """
    gaps = np.diff(scores)
    if not tolerance or not (is_near := gaps <= tolerance).any():
        return scores, counts
    ends = _group_ends(~is_near)
    spans = scores[ends] - scores[np.append(0, ends[:-1] + 1)]
    near_misses = np.count_nonzero(gaps <= 16 * tolerance) - np.count_nonzero(is_near)
    if spans.max() > tolerance or near_misses > len(ends) / 1000:
        return scores, counts
    return scores[ends], _group_totals(counts, ends)


def distinct_doubles(values: Floats, scores: Array, scale: Scale) -> tuple[Array, Floats] | None:
    """Where each run of equal values starts, and its blur. None when all levels are sharp."""
    is_new = np.append(True, values[1:] > values[:-1])
    if is_new.all() and not scale.is_coarse:
        return None
    starts = np.flatnonzero(is_new)
    is_shared = np.diff(starts, append=len(values)) > 1
    return starts, scale.errors(scores[starts]) + is_shared * np.spacing(np.abs(values[starts]))


def exact_spectrum(
    scores: Array, counts: Array, scale: Scale, solution: tuple[int, ...]
) -> Spectrum:
    """From the distinct, ascending scores of all states."""
    scores, counts = merge_levels(scores, counts, scale.tolerance)
    values = scale.values(scores)
    if (blurred := distinct_doubles(values, scores, scale)) is None:
        return Spectrum.from_counts(values, counts, solution)
    starts, blurs = blurred
    spectrum = Spectrum.from_counts(values[starts], np.add.reduceat(counts, starts), solution)
    return replace(spectrum, blurs=blurs, optimum_proved=not scale.is_coarse)
