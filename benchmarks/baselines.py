"""The classical lines of the Compare page at 100 bits."""

from functools import partial

import numpy as np

from benchmarks.measure import best_of, report
from thqaoa_core import Formula, Instance, Spectrum, baselines, generate_graph


def _instances():
    random, graph = np.random.default_rng(0), generate_graph("gnp", n=100, q=0.5)
    for problem in ("maxcut", "bisection", "densest", "cover", "independent"):
        yield Instance(graph, problem, 50 if problem in ("densest", "cover") else None)
    yield Instance(random.normal(size=(100, 100)), "qubo")
    literals = random.integers(1, 101, (430, 3)) * random.choice([-1, 1], (430, 3))
    yield Instance(Formula(100, tuple(map(tuple, literals.tolist()))), "maxsat")


def _report(name, work):
    seconds, _ = best_of(work, 3)
    report(name, f"{seconds:.3f} s", "≤ 1 s", seconds <= 1)


def main():
    for instance in _instances():
        for name in baselines.methods_for(instance.objective):
            work = partial(baselines.run_values, name, instance.objective)
            _report(f"{name}, {instance.problem}, n = 100", work)
    spectrum = Spectrum.from_counts(range(2**16), [2**84] * 2**16)
    _report(
        "Best of 1 to 32 guesses, 65,536 levels",
        lambda: [baselines.best_of_guesses(spectrum, guesses) for guesses in range(1, 33)],
    )
