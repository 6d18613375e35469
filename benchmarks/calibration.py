"""How often the estimator's 95% intervals hold the truth.

`python -m benchmarks.calibration` is a quick run, on fewer instances and one seed.
"""

import os
import sys
import tempfile
from dataclasses import dataclass, field

import numpy as np

from benchmarks import known_spectra as known
from benchmarks.measure import report
from thqaoa_core import compute_spectrum, solve

PROBLEMS = ("maxcut", "bisection", "densest", "cover")
ROUNDS = (1, 4, 16, 64, 256, 1024, 4096, 16384)
# The intervals' widening was chosen on repeats 0 to 2, so others must judge it.
REPEATS = (3, 4, 5)
QUICK_INSTANCES = 7
PENALTIES = ([-1e5], [1000] * 6, [-1e14, -1e14, 1e4], [1e9, -1e6, 1000, -1000], [-30, 50, -70, 200])
ONE_HOT = ((5, 30), (2, 1000), (5, 10**6), (10, 100), (2, 40), (5, 10**12))


def _posed(seed, n):
    problem = PROBLEMS[seed % 4]
    return problem, n * (2 + seed // 4 % 3) // 6 if problem in PROBLEMS[2:] else None


def _dense(seed, weights):
    n = 30 if weights == "none" else 28
    return known.dense_random(n, *_posed(seed, n), seed, weights)


def _union(seed, heavy=()):
    parts = 5 + seed % (2 if heavy else 5)
    return known.disjoint_union(*_posed(seed, 10 * parts), parts, seed, heavy)


def _formula(seed):
    return known.formula_blocks(4 + seed % 4 * 2, seed, [(), [1000] * 6, [10**9, 50]][seed % 3])


# For each family, the number of instances and the instance for a seed.
FAMILIES = {
    "dense random": (24, lambda seed: _dense(seed, "none" if seed < 16 else "integer")),
    "dense random, signed": (8, lambda seed: _dense(24 + seed, "signed")),
    "disjoint union": (32, _union),
    "complete bipartite": (
        24,
        lambda seed: known.complete_bipartite(20 + seed, 30 + seed, *_posed(seed, 50 + 2 * seed)),
    ),
    "cycle": (16, lambda seed: known.cycle(50 + 10 * seed)),
    "path with penalties": (
        10,
        lambda seed: known.weighted_path([*PENALTIES[seed % 5], *[1] * (50 + 3 * seed)]),
    ),
    "union with penalties": (20, lambda seed: _union(seed, PENALTIES[seed % 5])),
    "real weights beside penalties": (
        12,
        lambda seed: known.real_beside(
            [[-1e10], [-1e30, -1e14], [1e4, -1e4, 300]][seed % 3], *_posed(seed, 22), seed
        ),
    ),
    "QUBO": (8, lambda seed: known.qubo_blocks(10 - seed % 4 * 2, seed)),
    "QUBO with one-hot penalties": (
        12,
        lambda seed: known.qubo_blocks((4, 10, 6, 3, 5, 4, 10)[seed % 7], seed, *ONE_HOT[seed % 6]),
    ),
    "Max-SAT": (12, _formula),
    "independent set": (
        8,
        lambda seed: known.disjoint_union("independent", None, 10 - seed % 5, seed),
    ),
}


@dataclass
class Tally:
    """For each estimate, whether each of its intervals held."""

    best: list = field(default_factory=list)
    given: list = field(default_factory=list)
    optima: list = field(default_factory=list)
    worst: float = 0.0

    def add(self, instance, truth, seed):
        estimate = compute_spectrum(instance, method="estimate", seed=seed)
        pairs = [[solve(each, rounds=rounds) for each in (estimate, truth)] for rounds in ROUNDS]
        self.best.append(_hits(pairs))
        self.worst = max(self.worst, *(_error(*pair) for pair in pairs))
        # Half the rounds that each best threshold needs, so that its share counts in full.
        runs = [
            {"rounds": -(-exact.rounds // 2), "threshold": exact.threshold} for _, exact in pairs
        ]
        self.given.append(
            _hits([[solve(each, **run) for each in (estimate, truth)] for run in runs])
        )
        self.optima.append(estimate.optimum == truth.optimum)


def _error(result, exact):
    """Relative to the optimum or, where penalties make it larger, the expectation."""
    size = max(abs(exact.optimum), abs(exact.expectation))
    return abs(result.expectation - exact.expectation) / size


def _hits(pairs):
    hits = []
    for result, exact in pairs:
        name = "ratio" if "ratio" in result.intervals else "expectation"
        low, high = result.intervals[name]
        # A sure optimum has an interval of no width, which would flatter the figure.
        if not high - low < 1e-12 > _error(result, exact):
            hits.append(low <= getattr(exact, name) <= high)
    return hits


def _coverage(estimates):
    """The intervals of one estimate miss together, so the standard error counts estimates."""
    held, tried = np.array([(sum(hits), len(hits)) for hits in estimates]).T
    share = held.sum() / tried.sum()
    error = np.linalg.norm(held - share * tried) / tried.sum()
    return share, error, f"{share:.1%} ± {error:.1%} of {tried.sum():,}"


def _judge(name, estimates, quick, most=1.0, remark=""):
    """A quick run can only show a miss by more than two standard errors."""
    share, error, figure = _coverage(estimates)
    slack, target = 2 * error * quick, "≥ 93%" if most == 1 else f"93% to {most:.0%}"
    is_met = 0.93 - slack <= share <= most + slack
    report(name, figure + remark, target + ", within 2 errors" * quick, is_met)


def _tally(family, quick):
    (count, build), tally = FAMILIES[family], Tally()
    for seed in range(QUICK_INSTANCES if quick else count):
        instance, truth = build(seed)
        for repeat in REPEATS[:1] if quick else REPEATS:
            tally.add(instance, truth, 1000 * repeat + 50 * list(FAMILIES).index(family) + seed)
    return tally


def main(quick=False, families=FAMILIES):
    tallies = []
    for family in families:
        tallies.append(tally := _tally(family, quick))
        both = [a + b for a, b in zip(tally.best, tally.given, strict=True)]
        _judge(f"  {family}", both, quick, remark=f", worst error {tally.worst:.4f}")
    for name in ("best", "given"):
        estimates = [hits for tally in tallies for hits in getattr(tally, name)]
        _judge(f"intervals that hold, {name} threshold", estimates, quick, most=0.97)
    optima = [found for tally in tallies for found in tally.optima]
    report("true optimum found", f"{sum(optima)} of {len(optima)} estimates")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as os.environ["THQAOA_CACHE_DIR"]:
        main(quick=True, families=sys.argv[1:] or FAMILIES)
