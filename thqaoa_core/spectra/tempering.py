"""Shares of rare scores by population annealing with multiple-histogram reweighting.

Walkers are pulled ever harder towards high scores. Neighbouring pulls overlap, so their histograms
join into one that reaches far below what plain sampling could see.
"""

import math
from dataclasses import dataclass

import numpy as np

from thqaoa_core.problems.form import Form
from thqaoa_core.spectra.walkers import Bins, Found, Terrain, Walkers
from thqaoa_core.support.arrays import Floats
from thqaoa_core.support.progress import Progress
from thqaoa_core.support.rounds import MAX_ROUNDS, smallest_share
from thqaoa_core.support.workers import map_in_order

RUNS = 16
DEPTH = float(smallest_share(MAX_ROUNDS))
_MAX_BINS = 4096
_MAX_PULLS = 60
_OVERLAP = 0.8  # Each pull moves the mean up by this many standard deviations.
_WORK_PER_RUN = 8e7
_SWEEPS = 40


@dataclass(frozen=True, eq=False)
class Sampled:
    """The mean score of each visited bin, and one row of shares for each independent run."""

    scores: Floats
    shares: Floats
    best: Found


def _bins_between(form: Form, lowest: int, highest: int) -> Bins:
    margin = (highest - lowest) // 8 + 8
    lowest, highest = max(lowest - margin, form.low), min(highest + margin, form.high)
    shift = ((highest - lowest) // _MAX_BINS).bit_length()
    return Bins(lowest, shift, ((highest - lowest) >> shift) + 1)


def _sample(walkers: Walkers, pull: float, bins: Bins) -> tuple[Floats, Floats]:
    steps = _SWEEPS * walkers.terrain.sweep
    walkers.move(np.array([pull]), steps // 4)
    return walkers.move(np.array([pull]), steps, bins)


def _population(terrain: Terrain, pulls: int) -> int:
    affordable = _WORK_PER_RUN / (terrain.step_cost * terrain.sweep * _SWEEPS * pulls)
    return int(np.clip(affordable, 4, 256))


def _choose_pulls(terrain: Terrain, bins: Bins, seed: int, progress: Progress) -> Floats:
    """A pilot run raises the pull until the walkers are past the depth, or frozen at the top."""
    walkers = Walkers(terrain, _population(terrain, 12), np.random.default_rng([seed, 2]))
    pulls, log_share = [0.0], 0.0
    previous_mean = 0.0
    while len(pulls) < _MAX_PULLS:
        progress(len(pulls) / 15)
        visits, offsets = _sample(walkers, pulls[-1], bins)
        scores = bins.mean_scores(visits, offsets)
        mean = np.average(scores, weights=visits)
        deviation = math.sqrt(np.average((scores - mean) ** 2, weights=visits))
        # The log of the share above the mean falls by the pull for each unit that the mean rises.
        log_share -= np.mean(pulls[-2:]) * (mean - previous_mean)
        previous_mean, resolution = mean, 0.2 * 2**bins.shift
        at_top = mean > bins.lowest + ((bins.count - 1) << bins.shift) - resolution
        if log_share < math.log(DEPTH) or (deviation < resolution and (at_top or len(pulls) > 8)):
            break
        step = _OVERLAP / max(deviation, 2 * resolution)
        step = min(step, pulls[-1] or step)  # A quiet stretch must not cause a leap.
        walkers.resample(step)
        pulls.append(pulls[-1] + step)
    return np.array(pulls)


def _reweight(visits: Floats, scores: Floats, pulls: Floats) -> Floats:
    """Join the histograms of all pulls into shares (Ferrenberg and Swendsen's equations)."""
    seen = visits.sum(axis=0) > 0
    visits, bias = visits[:, seen], np.outer(pulls, scores[seen] - scores[seen].mean())
    log_norms = np.zeros(len(pulls))
    for stage in range(1, len(pulls)):
        here = visits[stage - 1] > 0
        terms = (bias[stage] - bias[stage - 1])[here] + np.log(visits[stage - 1, here])
        log_norms[stage] = np.logaddexp.reduce(terms) - math.log(visits[stage - 1].sum())
    bias -= np.cumsum(log_norms)[:, None]
    peaks = bias.max(axis=0)
    bias, totals, norms = np.exp(bias - peaks), visits.sum(axis=0), np.ones(len(pulls))
    for _ in range(2000):
        scaled = totals / ((visits.sum(axis=1) / norms) @ bias)
        previous, norms = norms, bias @ scaled
        if np.abs(norms / previous - 1).max() < 1e-8:
            break
    shares = np.zeros(len(seen))
    shares[seen] = scaled * np.exp(peaks.min() - peaks)
    return shares / shares.sum()


def sample_shares(form: Form, lowest: int, highest: int, seed: int, progress: Progress) -> Sampled:
    terrain, bins = Terrain(form), _bins_between(form, lowest, highest)
    pulls = _choose_pulls(terrain, bins, seed, progress.part(0, 0.1))

    def run(number: int) -> tuple[Floats, Floats, Found]:
        random = np.random.default_rng([seed, 3, number])
        walkers = Walkers(terrain, _population(terrain, len(pulls)), random)
        stages = []
        for pull, step in zip(pulls, np.diff(pulls, prepend=0), strict=True):
            walkers.resample(step)
            stages.append(_sample(walkers, pull, bins))
        return (
            np.array([s[0] for s in stages]),
            np.sum([s[1] for s in stages], axis=0),
            walkers.best,
        )

    visits, offsets, bests = zip(*map_in_order(run, RUNS, progress.part(0.1, 1)), strict=True)
    totals = np.sum(visits, axis=(0, 1))
    scores = bins.mean_scores(totals, np.sum(offsets, axis=0))
    shares = np.array([_reweight(run_visits, scores, pulls) for run_visits in visits])
    return Sampled(scores[totals > 0], shares[:, totals > 0], max(bests))
