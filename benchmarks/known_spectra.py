"""Large instances whose spectra are known by a route that the estimator does not use."""

import math
import random
from collections import Counter

from thqaoa_core import Graph, Instance, Spectrum, compute_spectrum, generate_graph


def _spectrum(counts):
    return Spectrum.from_counts(sorted(counts), [counts[value] for value in sorted(counts)])


def _by_size(graph, problem):
    """Counts by (vertices chosen, value), by brute force."""
    counts = Counter()
    for chosen in range(2**graph.n):
        ends = [(chosen >> i & 1) + (chosen >> j & 1) for i, j, _ in graph.edges]
        counted = {"densest": ends.count(2), "cover": len(ends) - ends.count(0)}
        counts[chosen.bit_count(), counted.get(problem, ends.count(1))] += 1
    return counts


def disjoint_union(problem, k, parts, seed):
    """Ten-vertex random graphs side by side, shuffled. Their spectra convolve."""
    names = random.Random(seed).sample(range(10 * parts), 10 * parts)
    edges, total = [], Counter({(0, 0): 1})
    for part in range(parts):
        graph = generate_graph("gnp", n=10, q=0.6, seed=100 * seed + part)
        edges += [(names[10 * part + i], names[10 * part + j]) for i, j, _ in graph.edges]
        joined = Counter()
        for (size, value), count in _by_size(graph, problem).items():
            for (other_size, other_value), other_count in total.items():
                joined[size + other_size, value + other_value] += count * other_count
        total = joined
    instance, counts = Instance(Graph.from_edges(edges, range(10 * parts)), problem, k), Counter()
    for (size, value), count in total.items():
        if instance.objective.size in (None, size):
            counts[value] += count
    return instance, _spectrum(counts)


def cycle(n):
    counts = {cut: 2 * math.comb(n, cut) for cut in range(0, n + 1, 2)}
    return Instance(generate_graph("cycle", n=n), "maxcut"), _spectrum(counts)


def complete_bipartite(left, right, problem, k):
    instance, counts = (
        Instance(generate_graph("bipartite", left=left, right=right), problem, k),
        Counter(),
    )
    for a in range(left + 1):
        for b in range(right + 1):
            if instance.objective.size in (None, a + b):
                cut = a * (right - b) + b * (left - a)
                value = {"densest": a * b, "cover": cut + a * b}.get(problem, cut)
                counts[value] += math.comb(left, a) * math.comb(right, b)
    return instance, _spectrum(counts)


def dense_random(n, problem, k, seed, weights="none"):
    instance = Instance(generate_graph("gnp", n=n, seed=seed, weights=weights), problem, k)
    return instance, compute_spectrum(instance, method="exact")
