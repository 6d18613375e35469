"""The compiled Metropolis walk that both the estimate and the search for the best value use."""

import math

import numpy as np

from thqaoa_core.support.arrays import Array
from thqaoa_core.support.jit import kernel


@kernel
def _next_random(generator: Array) -> np.uint64:
    """SplitMix64."""
    generator[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = generator[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@kernel
def _below(bits: np.uint64, limit: int) -> np.int64:
    return np.int64(((bits & np.uint64(0xFFFFFFFF)) * np.uint64(limit)) >> np.uint64(32))


@kernel
def walk(
    links: tuple[Array, Array, Array, Array],
    size: int,
    walkers: tuple[Array, Array, Array, Array],
    pulls: Array,
    steps: int,
    generator: Array,
    bins: tuple[int, int, Array, Array],
    best: tuple[Array, Array],
) -> None:
    """Move each walker `steps` times at each pull, towards the law ∝ exp(pull × score).

    A move flips one vertex or, when `size` > 0, swaps a chosen one with another. Every step is
    recorded in the bins, if there are any.
    """
    starts, neighbours, weights, pair = links
    all_chosen, all_orders, all_gains, scores = walkers
    lowest, shift, visits, offsets = bins
    best_score, best_chosen = best
    n = len(pair)
    for walker in range(len(scores)):
        chosen, order, gains = all_chosen[walker], all_orders[walker], all_gains[walker]
        score = scores[walker]
        for pull in pulls:
            for _ in range(steps):
                bits = _next_random(generator)
                if size:
                    inside = _below(bits, size)
                    outside = size + _below(bits >> np.uint64(32), n - size)
                    first, second = order[inside], order[outside]
                    change = gains[second] - gains[first] - pair[first, second]
                else:
                    inside = outside = first = second = _below(bits, n)
                    change = gains[first] * (1 - 2 * chosen[first])
                log_odds = pull * change
                if log_odds >= 0 or (
                    log_odds > -25 and _next_random(generator) * 2.0**-64 < math.exp(log_odds)
                ):
                    score += change
                    order[inside], order[outside] = order[outside], order[inside]
                    for move in range(2 if size else 1):
                        vertex = second if move else first
                        sign = 1 - 2 * chosen[vertex]
                        chosen[vertex] += sign
                        for link in range(starts[vertex], starts[vertex + 1]):
                            gains[neighbours[link]] += sign * weights[link]
                    if score > best_score[0]:
                        best_score[0] = score
                        for vertex in range(n):
                            best_chosen[vertex] = chosen[vertex]
                if len(visits):
                    slot = min(max((score - lowest) >> shift, 0), len(visits) - 1)
                    visits[slot] += 1
                    offsets[slot] += score - lowest - (slot << shift)
        scores[walker] = score
