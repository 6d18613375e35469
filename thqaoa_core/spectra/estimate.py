"""A spectrum too big to count: sampled shares under an exact tail, where one is affordable."""

import numpy as np

from thqaoa_core.problems.objective import Objective
from thqaoa_core.spectra.annealing import find_highest, find_lowest
from thqaoa_core.spectra.levels import exact_spectrum
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.spectra.tail import count_above, deepest_tail
from thqaoa_core.spectra.tempering import DEPTH, sample_shares
from thqaoa_core.support.arrays import Floats
from thqaoa_core.support.progress import Progress

# Levels this rare are poorly sampled, and no allowed number of rounds can feel them.
_NEGLIGIBLE_SHARE = DEPTH * 1e-5


def _match_mean(values: Floats, shares: Floats, total: float, mean: float) -> Floats:
    """Scale each row to the total, and tilt its bulk slightly so that it has the exact mean."""
    shares = shares / shares.sum(axis=1, keepdims=True)
    centred = values - (shares @ values)[:, None]
    deviation = np.sqrt((shares * centred**2).sum(axis=1, keepdims=True))
    if deviation.min() > 0:
        # Clipped, so that noise in the bulk does not leak into the far tail.
        tilt = np.clip(centred / deviation, -2, 2)
        tilt -= (shares * tilt).sum(axis=1, keepdims=True)
        slope = (mean - shares @ values) / (shares * tilt * centred).sum(axis=1)
        shares = shares * np.maximum(1 + slope[:, None] * tilt, 1e-3)
    return total * shares / shares.sum(axis=1, keepdims=True)


def estimate_spectrum(
    objective: Objective, seed: int, progress: Progress, with_tail: bool
) -> Spectrum:
    form, states = objective.form, objective.states
    best = find_highest(form, seed, progress.part(0, 0.25))
    lowest = find_lowest(form, seed, progress.part(0.25, 0.3))
    sampled = sample_shares(form, lowest, best.score, seed, progress.part(0.3, 0.8))
    best = max(best, sampled.best)
    scores, runs = sampled.scores, sampled.shares

    tail = None
    if with_tail:
        guide = scores, runs.mean(axis=0), states
        tail = deepest_tail(form, best.score, *guide, progress.part(0.8, 1))
    below = None
    if tail and form.low < 0:
        below = count_above(form.negated(), form.scale.tolerance + 1 - lowest, progress.part(1, 1))
        lowest = -below.best.score if below and below.best else lowest
    if tail and tail.best:
        best = tail.best
        if tail.counts.sum() == states:
            return exact_spectrum(tail.scores, tail.counts, form.scale, form.solution(best.marked))
        kept, tail_scores, counts = scores < tail.cutoff, tail.scores, tail.counts
    else:
        kept = np.cumsum(runs.mean(axis=0)[::-1])[::-1] >= _NEGLIGIBLE_SHARE
        tail_scores = counts = np.zeros(0, dtype=np.int64)

    body, tail_values = form.scale.values(scores[kept]), form.scale.values(tail_scores)
    tail_shares = counts / float(states)
    body_share = 1 - tail_shares.sum()
    body_mean = (objective.sign * objective.mean - tail_shares @ tail_values) / body_share
    runs = runs[:, kept]
    pooled_and_left_out = np.vstack(
        [runs.sum(axis=0), [np.delete(runs, run, axis=0).sum(axis=0) for run in range(len(runs))]]
    )
    rows = _match_mean(body, pooled_and_left_out, body_share, body_mean)
    rows = np.hstack([rows, np.tile(tail_shares, (len(rows), 1))])
    values = np.concatenate([body, tail_values])
    return Spectrum(
        values=values,
        shares=rows[0],
        counts=counts,
        states=states,
        optimum=max(float(form.scale.values(np.array(best.score))), float(values[-1])),
        minimum=min(float(form.scale.values(np.array(lowest))), float(values[0])),
        # No solution can count more than all the positive edges.
        optimum_proved=tail is not None or best.score == form.high,
        solution=form.solution(best.marked),
        replicates=rows[1:],
        minimum_proved=below is not None,
    )
