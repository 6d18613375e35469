"""How often the estimator's 95% intervals hold the truth."""

from collections import defaultdict

import numpy as np

from benchmarks import known_spectra
from benchmarks.measure import report
from thqaoa_core import compute_spectrum, solve

PROBLEMS = ("maxcut", "bisection", "densest", "cover")
ROUNDS = (1, 4, 16, 64, 256, 1024, 4096, 16384)
# The intervals' widening was chosen on repeats 0 to 2, so others must judge it.
REPEATS = (3, 4, 5)


def instances():
    for seed in range(32):
        problem = PROBLEMS[seed % 4]

        def k(n, problem=problem, seed=seed):
            return n * (2 + seed // 4 % 3) // 6 if problem in PROBLEMS[2:] else None

        weights = ("none", "none", "integer", "signed")[seed // 8]
        n = 30 if weights == "none" else 28
        family = "dense random" + ", signed" * (weights == "signed")
        yield family, *known_spectra.dense_random(n, problem, k(n), seed, weights)
        parts = 5 + seed % 5
        yield "disjoint union", *known_spectra.disjoint_union(problem, k(10 * parts), parts, seed)
        if seed < 24:
            left, right = 20 + seed, 30 + seed
            yield (
                "complete bipartite",
                *known_spectra.complete_bipartite(left, right, problem, k(left + right)),
            )
        if seed < 16:
            yield "cycle", *known_spectra.cycle(50 + 10 * seed)


def _checked(instance, truth, seed):
    """Whether each interval holds the truth, the worst error, and whether the optimum was found."""
    estimate, hits, worst = compute_spectrum(instance, method="estimate", seed=seed), [], 0.0
    for rounds in ROUNDS:
        result, exact = solve(estimate, rounds=rounds), solve(truth, rounds=rounds)
        low, high = result.intervals["ratio"]
        worst = max(worst, abs(result.ratio - exact.ratio))
        # A sure optimum has an interval of no width, which would flatter the figure.
        if not high - low < 1e-12 > abs(result.ratio - exact.ratio):
            hits.append(low <= exact.ratio <= high)
    return hits, worst, estimate.optimum == truth.optimum


def _coverage(estimates):
    """The intervals of one estimate miss together, so the standard error counts estimates."""
    held, tried = np.array([(sum(hits), len(hits)) for hits in estimates]).T
    share = held.sum() / tried.sum()
    error = np.linalg.norm(held - share * tried) / tried.sum()
    return share, f"{share:.1%} ± {error:.1%} of {tried.sum():,} intervals"


def main():
    held, worst, optima = defaultdict(list), defaultdict(float), []
    for number, (family, instance, truth) in enumerate(instances(), 1):
        for repeat in REPEATS:
            hits, error, found = _checked(instance, truth, 1000 * repeat + number)
            held[family].append(hits)
            worst[family] = max(worst[family], error)
            optima.append(found)
    for family, estimates in held.items():
        report(f"  {family}", f"{_coverage(estimates)[1]}, worst error {worst[family]:.4f}")
    share, figure = _coverage([hits for estimates in held.values() for hits in estimates])
    figure += f" on {len(optima) // len(REPEATS)} instances"
    report("intervals that hold the true ratio", figure, "93% to 97%", 0.93 <= share <= 0.97)
    report("true optimum found", f"{sum(optima)} of {len(optima)} estimates")
