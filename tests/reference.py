"""The slow, obvious simulator that judges every fast path: dense matrices over all states."""

import itertools
import random

import numpy as np
from scipy.linalg import expm

from thqaoa_core import Graph, Instance

PROBLEMS = ("maxcut", "bisection", "densest", "cover")
WEIGHTS = {
    "unit": lambda draw: 1,
    "signed": lambda draw: draw.choice([-3, -1, 2, 5]),
    "decimal": lambda draw: round(draw.uniform(0.1, 2), 2),
    "real": lambda draw: draw.uniform(-1, 2),
    "huge": lambda draw: draw.randrange(10**9),
}


def random_instance(seed, n=None, problem=None, weights=None):
    draw = random.Random(seed)
    n, problem = n or draw.randint(2, 8), problem or PROBLEMS[seed % 4]
    weigh, chance = WEIGHTS[weights or draw.choice(list(WEIGHTS)[:4])], draw.uniform(0.2, 0.9)
    pairs = [p for p in itertools.combinations(range(n), 2) if draw.random() < chance] or [(0, 1)]
    graph = Graph.from_edges([(i, j, weigh(draw)) for i, j in pairs], range(n))
    return Instance(graph, problem, draw.randint(1, n - 1) if problem in PROBLEMS[2:] else None)


def feasible(instance):
    size = {"maxcut": None, "bisection": instance.graph.n // 2}.get(instance.problem, instance.k)
    strings = itertools.product((0, 1), repeat=instance.graph.n)
    return [x for x in strings if size in (None, sum(x))]


def score(instance, x):
    counts = {"densest": lambda a, b: a & b, "cover": lambda a, b: a | b}
    counted = counts.get(instance.problem, lambda a, b: a ^ b)
    return sum(weight * counted(x[i], x[j]) for i, j, weight in instance.graph.edges)


def scores(instance):
    return np.array([score(instance, x) for x in feasible(instance)])


def mixer_matrix(instance, mixer):
    states, n = feasible(instance), instance.graph.n
    if mixer == "grover":
        return np.full((len(states), len(states)), 1 / len(states))
    flips = {
        "x": [{i} for i in range(n)],
        "ring": [{i, (i + 1) % n} for i in range(n)],
        "clique": [set(pair) for pair in itertools.combinations(range(n), 2)],
    }[mixer]
    differing = [[{i for i in range(n) if x[i] != y[i]} for x in states] for y in states]
    return np.array([[float(bits in flips) for bits in row] for row in differing])


def run(instance, mixer, threshold, betas, gammas):
    """⟨C⟩ and the chance of an optimum. No threshold means the standard separator."""
    values, mixing = scores(instance), mixer_matrix(instance, mixer)
    separator = values if threshold is None else values > threshold + 1e-10
    state = np.full(len(values), len(values) ** -0.5, dtype=complex)
    for beta, gamma in zip(betas, gammas, strict=True):
        state = expm(-1j * beta * mixing) @ (np.exp(-1j * gamma * separator) * state)
    chances = np.abs(state) ** 2
    return chances @ values, chances[values > values.max() - 1e-10].sum()
