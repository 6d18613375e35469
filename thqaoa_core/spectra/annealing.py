"""The best and the worst score that simulated annealing finds."""

import numpy as np

from thqaoa_core.problems.form import Form
from thqaoa_core.spectra.walkers import Found, Terrain, Walkers
from thqaoa_core.support.progress import Progress
from thqaoa_core.support.workers import map_in_order

_TASKS = 16
_STAGES = 100


def _typical_change(terrain: Terrain, random: np.random.Generator) -> float:
    """The root mean square change in score of one move from a random state."""
    gains = Walkers(terrain, 8, random).gains.astype(float)
    spread = np.sqrt(2 * gains.var(axis=1).mean() if terrain.form.size else (gains**2).mean())
    return max(float(spread), 1.0)


def find_highest(form: Form, seed: int, progress: Progress, effort: float = 1.0) -> Found:
    terrain = Terrain(form)
    change = _typical_change(terrain, np.random.default_rng([seed, 0]))
    finest = float(np.abs(form.pair[form.pair != 0]).min(initial=int(change)))
    # Most of the time goes where the walk freezes; the rest settles the lightest edges.
    cold = 15 / change
    pulls = np.concatenate(
        [
            np.geomspace(1.5 / change, cold, _STAGES * 4 // 5),
            np.geomspace(cold, np.clip(10 / finest, cold, 1e4 * cold), _STAGES // 5),
        ]
    )
    steps = max(1, int(effort * terrain.sweep * max(1500, 10 * form.n) / _STAGES))
    restarts = max(1, min(12, round(1200 / form.n)))

    def anneal(task: int) -> Found:
        walkers = Walkers(terrain, restarts, np.random.default_rng([seed, 1, task]))
        walkers.move(pulls, steps)
        return walkers.best

    return max(map_in_order(anneal, _TASKS, progress))


def find_lowest(form: Form, seed: int, progress: Progress) -> int:
    """The minimum is reported only when C can be negative, and otherwise just bounds the bins."""
    effort = 0.5 if form.low < 0 else 0.03
    return -find_highest(form.negated(), seed, progress, effort).score
