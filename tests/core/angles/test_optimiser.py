import numpy as np
import pytest

from tests import reference
from thqaoa_core import Graph, InputError, Instance, compute_spectrum, generate_graph, solve
from thqaoa_core.angles.search.optimiser import Optimiser, candidate_splits
from thqaoa_core.simulate.mixers import build_simulator

GRAPH = generate_graph("gnp", n=7, seed=2)


def optimiser(mixer, separator, seed=0):
    instance = Instance(GRAPH, "maxcut") if mixer == "x" else Instance(GRAPH, "densest", 3)
    simulator = build_simulator(mixer, instance.objective, compute_spectrum(instance))
    return Optimiser(simulator, candidate_splits(simulator, separator, None), seed, effort=0.15)


@pytest.mark.parametrize("separator", ["threshold", "standard"])
@pytest.mark.parametrize("mixer", ["grover", "x", "ring", "clique"])
def test_results_never_fall_and_a_resumed_search_repeats_them(mixer, separator):
    search = optimiser(mixer, separator)
    optima = list(search.by_rounds(3))
    values = [optimum.value for optimum in optima]
    assert values == sorted(values)
    assert values[0] > search.simulator.spectrum.mean + 0.1
    [resumed] = optimiser(mixer, separator).by_rounds(3, resume=optima[1])
    assert (resumed.value, resumed.evaluations) == (values[2], optima[2].evaluations)


@pytest.mark.parametrize("seed", range(4))
def test_one_standard_round_beats_a_fine_grid(seed):
    instance = reference.random_instance(seed, n=8, weights="unit")
    spectrum = compute_spectrum(instance)
    betas, gammas = (
        axis.reshape(-1, 1) for axis in np.meshgrid(*[np.linspace(-np.pi, np.pi, 200)] * 2)
    )
    grid = build_simulator("grover", instance.objective, spectrum).expectations(
        spectrum.values, betas, gammas
    )
    assert solve(instance, separator="standard", rounds=1).expectation >= grid.max() - 1e-9


def test_the_ring_of_disagrees_reaches_its_known_ratio():
    ring = Instance(generate_graph("cycle", n=8), "maxcut")
    assert solve(ring, mixer="x", separator="standard", rounds=2).ratio == pytest.approx(5 / 6)


def test_standard_can_win():
    instance = Instance(Graph.from_edges([(0, 1), (1, 2)], range(6)), "densest", 3)
    assert solve(instance, rounds=1).ratio == pytest.approx(0.5714, abs=1e-4)
    standard = solve(instance, rounds=1, separator="standard")
    assert (standard.ratio, standard.angles) == (pytest.approx(0.6082, abs=1e-4), "best found")


@pytest.mark.parametrize("mixer", ["grover", "x"])
def test_what_is_left_out_is_optimised(mixer):
    instance, angles = Instance(GRAPH, "maxcut"), {"betas": [0.4, 2.0], "gammas": [1.0, 2.5]}
    thresholds = compute_spectrum(instance).values
    best = max(solve(instance, mixer=mixer, threshold=t, **angles).expectation for t in thresholds)
    assert solve(instance, mixer=mixer, **angles).expectation == pytest.approx(best)
    half = solve(instance, mixer=mixer, betas=angles["betas"])
    assert half.betas == angles["betas"]
    assert half.expectation >= best


def test_without_rounds_the_rule_takes_enough_for_certainty():
    result = solve(Instance(GRAPH, "maxcut"))
    assert (result.rounds, result.p_optimal) == (result.rounds_needed, pytest.approx(1))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"rounds": 0}, "Choose 1 to"),
        ({"betas": [1], "gammas": [1, 2]}, "one of each"),
        ({"betas": [1], "gammas": [1], "rounds": 2}, "Leave rounds out"),
        ({"separator": "standard", "threshold": 1}, "no threshold"),
        ({"separator": "standard", "rounds": 5000}, "up to 64 rounds"),
        ({"threshold": float("nan")}, "not a finite"),
    ],
)
def test_a_contradictory_request_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        solve(Instance(GRAPH, "maxcut"), **options)
