"""How often the estimator's 95% intervals hold the truth."""

from collections import defaultdict

import numpy as np

from benchmarks import known_spectra
from benchmarks.measure import report
from thqaoa_core import compute_spectrum, solve

PROBLEMS = ("maxcut", "bisection", "densest", "cover")
ROUNDS = (1, 4, 16, 64, 256, 1024, 4096, 16384)


def instances():
    for seed in range(32):
        problem = PROBLEMS[seed % 4]

        def k(n, problem=problem, seed=seed):
            return n * (2 + seed // 4 % 3) // 6 if problem in PROBLEMS[2:] else None

        weights = ("none", "none", "integer", "signed")[seed // 8]
        n = 30 if weights == "none" else 28
        yield "dense random", *known_spectra.dense_random(n, problem, k(n), seed, weights)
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


def main():
    held, worst, count, optima = defaultdict(list), 0.0, 0, 0
    for count, (family, instance, truth) in enumerate(instances(), 1):
        estimate = compute_spectrum(instance, method="estimate", seed=count)
        optima += estimate.optimum == truth.optimum
        for rounds in ROUNDS:
            result, exact = solve(estimate, rounds=rounds), solve(truth, rounds=rounds)
            low, high = result.intervals["ratio"]
            worst = max(worst, abs(result.ratio - exact.ratio))
            # A sure optimum has an interval of no width, which would flatter the figure.
            if not high - low < 1e-12 > abs(result.ratio - exact.ratio):
                held[family].append(low <= exact.ratio <= high)
    for family, hits in held.items():
        report(f"  {family}", f"{np.mean(hits):.1%} of {len(hits)} intervals")
    hits = np.concatenate(list(held.values()))
    figure = f"{hits.mean():.1%} of {len(hits)} intervals on {count} instances"
    report("intervals that hold the true ratio", figure, "93% to 97%", 0.93 <= hits.mean() <= 0.97)
    report("worst error in ratio", f"{worst:.5f}, true optimum found in {optima} of {count}")
