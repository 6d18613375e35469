import warnings

import numpy as np
import pytest

from tests import reference
from thqaoa_core import InputError, Instance, Spectrum, generate_graph, solve

FREE, FIXED = ("maxcut", "independent", "qubo", "maxsat"), ("bisection", "densest", "cover")
CASES = [(p, m) for p in FREE for m in ("grover", "x")]
CASES += [(p, m) for p in FIXED for m in ("grover", "ring", "clique")]


@pytest.mark.parametrize(("problem", "mixer"), CASES)
@pytest.mark.parametrize(
    ("seed", "separator"), [(2, "threshold"), (3, "standard"), (4, "standard")]
)
def test_solutions_have_the_chances_and_values_of_dense_matrices(problem, mixer, seed, separator):
    instance, angles = reference.random_objective(seed, problem), ([0.4, 1.1], [0.9, -0.3])
    result = solve(instance, mixer=mixer, separator=separator, betas=angles[0], gammas=angles[1])
    run = instance, mixer, result.threshold, *angles
    assert (result.expectation, result.p_optimal) == pytest.approx(reference.run(*run))
    strings = ["".join(map(str, x)) for x in reference.feasible(instance)]
    chances = dict(zip(strings, np.abs(reference.final_state(*run)) ** 2, strict=True))

    table = result.likeliest(100)
    assert list(table) == ["bits", "solution", "value", "chance"]
    assert dict(zip(table.bits, table.chance, strict=True)) == pytest.approx(chances)
    assert (np.diff(table.chance) < 1e-12).all()
    assert result.likeliest(3).equals(table.head(3))
    for row in table.head(5).itertuples():
        assert row.value == pytest.approx(reference.score(instance, list(map(int, row.bits))))
        assert instance.score(row.solution) == pytest.approx(row.value)

    shots = result.samples(20_000, seed=1)
    assert shots["count"].sum() == 20_000
    assert list(shots["count"] / 20_000) == pytest.approx(
        [chances[b] for b in shots.bits], abs=0.012
    )


def test_a_seed_repeats_its_samples_and_the_best_of_a_tie_comes_first():
    result = solve(reference.random_objective(0, "qubo"), rounds=1)
    assert result.samples(30, seed=4).equals(result.samples(30, seed=np.int64(4)))
    assert not result.samples(30, seed=4).equals(result.samples(30, seed=5))
    assert result.likeliest(1).value[0] == result.optimum


def test_what_cannot_be_listed_says_why():
    with pytest.raises(InputError, match="no solutions"):
        solve(Spectrum.from_counts([0, 1], [3, 1])).likeliest(1)
    with pytest.raises(InputError, match="from 1 to"):
        solve(Instance([(0, 1)], "maxcut")).samples(0)


def test_a_notebook_shows_a_short_table():
    table = solve(Instance([(0, 1), (1, 2)], "maxcut"), rounds=5000)._repr_html_()
    assert "Approximation ratio" in table
    assert len(table) < 2000


@pytest.mark.parametrize(("n", "problem", "k"), [(26, "maxcut", None), (60, "densest", 30)])
def test_beyond_listing_the_solutions_are_still_true(n, problem, k):
    instance = Instance(generate_graph("gnp", n=n), problem, k)
    result = solve(instance, rounds=20)
    with warnings.catch_warnings(record=True, action="always") as heard:
        best, shots = result.likeliest(5), result.samples(300)
    assert bool(heard) == (not result.exact) == (not best.attrs["exact"])
    assert (len(set(best.bits)), shots["count"].sum()) == (5, 300)
    assert (best.value > result.threshold).all()
    assert np.average(shots.value, weights=shots["count"]) == pytest.approx(
        result.expectation, rel=0.01
    )
    for row in (*best.itertuples(), *shots.head(5).itertuples()):
        assert instance.score(row.bits) == row.value
        assert k in (None, len(row.solution))
