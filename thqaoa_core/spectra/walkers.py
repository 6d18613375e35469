"""A seeded population of random walkers on the feasible states."""

from dataclasses import dataclass

import numpy as np

from thqaoa_core.problems.form import Form
from thqaoa_core.spectra.walk_kernel import walk
from thqaoa_core.support.arrays import Array, Floats


@dataclass(frozen=True, order=True)
class Found:
    score: int
    marked: tuple[int, ...]


@dataclass(frozen=True)
class Bins:
    """`count` bins of 2^shift scores each, from `lowest` up."""

    lowest: int
    shift: int
    count: int

    def mean_scores(self, visits: Floats, offsets: Floats) -> Floats:
        edges = self.lowest + (np.arange(self.count) << self.shift)
        return edges + offsets / np.maximum(visits, 1)


NO_BINS = Bins(0, 0, 0)


class Terrain:
    """A form's neighbour lists, and what a move on it costs."""

    def __init__(self, form: Form) -> None:
        self.form = form
        rows, columns = np.nonzero(form.pair)
        starts = np.searchsorted(rows, np.arange(form.n + 1)).astype(np.uint64)
        self.links = (starts, columns.astype(np.uint32), form.pair[rows, columns], form.pair)
        self.step_cost = 30 + len(rows) / form.n * (2 if form.size else 1)
        self.sweep = min(form.n, 4 * form.size) if form.size else form.n


class Walkers:
    def __init__(self, terrain: Terrain, count: int, random: np.random.Generator) -> None:
        self.terrain, self.random, form = terrain, random, terrain.form
        self.generator = random.integers(2**64, size=1, dtype=np.uint64)
        self.orders = random.permuted(np.tile(np.arange(form.n), (count, 1)), axis=1)
        if form.size:
            self.chosen = (np.argsort(self.orders, axis=1) < form.size).astype(np.int64)
        else:
            self.chosen = random.integers(2, size=(count, form.n))
        pulled = np.array([form.pair[row == 1].sum(axis=0) for row in self.chosen])
        self.gains = form.linear + pulled
        self.scores = form.constant + (self.chosen * (form.linear + self.gains)).sum(axis=1) // 2
        leader = int(np.argmax(self.scores))
        self._best = (self.scores[[leader]], self.chosen[leader].copy())

    @property
    def best(self) -> Found:
        return Found(int(self._best[0][0]), tuple(np.flatnonzero(self._best[1]).tolist()))

    def move(self, pulls: Array, steps: int, bins: Bins = NO_BINS) -> tuple[Floats, Floats]:
        """Walk, and return each bin's visits and its summed distance above the bin's edge."""
        visits, offsets = np.zeros(bins.count), np.zeros(bins.count)
        walk(
            self.terrain.links,
            self.terrain.form.size or 0,
            (self.chosen, self.orders, self.gains, self.scores),
            pulls,
            steps,
            self.generator,
            (bins.lowest, bins.shift, visits, offsets),
            self._best,
        )
        return visits, offsets

    def resample(self, extra_pull: float) -> None:
        """Copy and drop walkers so that they follow a stronger pull (systematic resampling)."""
        weights = np.cumsum(np.exp(extra_pull * (self.scores - self.scores.max())))
        points = (np.arange(len(weights)) + self.random.random()) / len(weights)
        kept = np.searchsorted(weights / weights[-1], points)
        self.chosen, self.orders = self.chosen[kept], self.orders[kept]
        self.gains, self.scores = self.gains[kept], self.scores[kept]
