"""Large spectra: time, and error beside the truth or, where none is known, the 95% interval."""

import numpy as np

from benchmarks import known_spectra
from benchmarks.measure import best_of, report
from thqaoa_core import Instance, Spectrum, compute_spectrum, generate_graph, solve
from thqaoa_ui.server.warm_up import compile_kernels

ROUNDS = [2**power for power in range(15)]


def _measure(name, instance, seconds_allowed, truth=None):
    seconds, spectrum = best_of(lambda: compute_spectrum(instance), 1)
    results = [solve(spectrum, rounds=rounds) for rounds in ROUNDS]
    if truth:
        kind, errors = (
            "error",
            [abs(r.ratio - solve(truth, rounds=r.rounds).ratio) for r in results],
        )
    else:
        kind, errors = "margin", [r.intervals["ratio"][1] - r.ratio for r in results if not r.exact]
    exact = [result.rounds for result in results if result.exact]
    figure = f"{seconds:.1f} s, worst {kind} {max(errors):.5f}" + (
        f", exact from p = {exact[0]}" if exact else ""
    )
    report(
        name,
        figure,
        f"≤ {seconds_allowed} s, 0.002",
        seconds <= seconds_allowed and max(errors) <= 0.002,
    )
    return spectrum


def _plain_sampling(truth):
    """The baseline: a million uniform samples cannot see the tail that many rounds use."""
    drawn = np.random.default_rng(0).multinomial(10**6, truth.shares)
    sampled = Spectrum.from_counts(truth.values[drawn > 0], drawn[drawn > 0])
    error = abs(
        solve(sampled, rounds=ROUNDS[-1]).expectation - solve(truth, rounds=ROUNDS[-1]).expectation
    )
    report("  a million plain samples instead", f"error {error / truth.optimum:.5f} at p = 16,384")


def main():
    compile_kernels()
    graph = generate_graph("gnp", n=100, q=0.5, seed=1)
    for problem, k, seconds in (("densest", 90, 5), ("maxcut", None, 10), ("bisection", None, 10)):
        _measure(f"{problem}, G(100, 0.5)", Instance(graph, problem, k), seconds)
        instance, truth = known_spectra.disjoint_union(problem, k, 10, seed=1)
        _measure(f"{problem}, n = 100, known spectrum", instance, seconds, truth)
        _plain_sampling(truth)
    large = generate_graph("gnp", n=800, q=0.06, seed=1)
    _measure(f"maxcut, n = 800, {len(large.edges):,} edges", Instance(large, "maxcut"), 60)
