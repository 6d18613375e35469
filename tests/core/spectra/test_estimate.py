import math

import numpy as np
import pytest

from tests import reference
from thqaoa_core import Instance, Spectrum, compute_spectrum, generate_graph, solve
from thqaoa_core.spectra import tempering
from thqaoa_core.spectra.tail import count_above
from thqaoa_core.support.progress import SILENT


@pytest.fixture(autouse=True)
def short_runs(monkeypatch):
    monkeypatch.setattr(tempering, "_WORK_PER_RUN", 2e7)


@pytest.mark.parametrize("seed", range(24))
def test_branch_and_bound_counts_the_top_exactly(seed):
    instance = reference.random_instance(seed, n=13, problem=reference.PROBLEMS[1 + seed % 3])
    form, full = instance.objective.form, compute_spectrum(instance)
    level = len(full.values) * 2 // 3
    between = full.values[level - 1 : level + 1].mean() if level else full.values[0] - 1
    tail = count_above(form, form.scale.score_below(between) + 1, SILENT)
    assert form.scale.values(tail.scores) == pytest.approx(full.values[level:], abs=1e-9)
    assert tail.counts.tolist() == full.counts[level:].tolist()
    assert instance.score(form.solution(tail.best.marked)) == pytest.approx(full.optimum)


@pytest.mark.parametrize(
    ("seed", "weights"), list(enumerate(["unit", "real", "signed", "decimal"]))
)
def test_estimated_ratios_are_close_to_the_truth(seed, weights):
    instance = reference.random_instance(seed, n=20, weights=weights)
    truth, estimate = compute_spectrum(instance), compute_spectrum(instance, method="estimate")
    assert estimate.optimum == pytest.approx(truth.optimum)
    assert estimate.mean == pytest.approx(truth.mean, rel=1e-9)
    assert instance.score(estimate.solution) == pytest.approx(truth.optimum)
    for rounds in (1, 8, 16384):
        result = solve(estimate, rounds=rounds)
        assert result.ratio == pytest.approx(solve(truth, rounds=rounds).ratio, abs=0.003)
        assert not result.exact
        assert result.intervals["ratio"][0] <= result.ratio <= result.intervals["ratio"][1]


def test_rare_shares_of_a_long_cycle():
    n = 120
    cuts = range(0, n + 1, 2)
    truth = Spectrum.from_counts(cuts, [2 * math.comb(n, cut) for cut in cuts])
    estimate = compute_spectrum(Instance(generate_graph("cycle", n=n), "maxcut"))
    result, exact = solve(estimate, rounds=16384), solve(truth, rounds=16384)
    assert exact.marked_share < 1e-7
    assert result.marked_share == pytest.approx(exact.marked_share, rel=0.15)
    assert result.ratio == pytest.approx(exact.ratio, abs=0.002)
    assert result.p_optimal is None
    beyond = solve(estimate, rounds=4, threshold=n - 1)
    assert (beyond.r, beyond.rounds_needed, beyond.p_marked) == (None, None, None)


def test_thresholds_inside_the_tail_are_exact():
    instance = Instance(generate_graph("gnp", n=36, seed=2), "densest", 28)
    full, tail = (
        compute_spectrum(instance, method="exact"),
        compute_spectrum(instance, method="tail"),
    )
    assert tail.optimum_proved
    assert not tail.exact
    deep, shallow = solve(tail, rounds=64), solve(tail, rounds=1)
    assert (deep.exact, deep.intervals, shallow.exact) == (True, {}, False)
    assert deep.ratio == pytest.approx(solve(full, rounds=64).ratio, rel=1e-12)
    assert deep.p_optimal == pytest.approx(solve(full, rounds=64).p_optimal, rel=1e-10)


def test_a_tail_with_negative_weights_proves_the_minimum_too():
    instance = Instance(generate_graph("gnp", n=34, weights="signed"), "cover", 7)
    full, tail = (solve(instance, rounds=64, method=method) for method in ("exact", "tail"))
    assert tail.exact
    assert tail.normalised_ratio == pytest.approx(full.normalised_ratio, rel=1e-12)


def test_a_best_found_value_is_not_called_proved_and_seeds_repeat(cache_folder):
    instance = Instance(generate_graph("gnp", n=16), "maxcut")
    first = compute_spectrum(instance, method="estimate", seed=1)
    for entry in cache_folder.glob("*"):
        entry.unlink()
    assert not first.optimum_proved
    assert np.array_equal(
        first.shares, compute_spectrum(instance, method="estimate", seed=1).shares
    )
    assert not np.array_equal(
        first.shares, compute_spectrum(instance, method="estimate", seed=2).shares
    )


@pytest.mark.parametrize("method", ["estimate", "tail"])
@pytest.mark.parametrize(("n", "k"), [(2, 1), (40, 10)])
def test_a_single_level(n, k, method):
    spectrum = compute_spectrum(
        Instance(generate_graph("complete", n=n), "cover", k), method=method
    )
    assert spectrum.values.tolist() == [math.comb(n, 2) - math.comb(n - k, 2)]
    assert solve(spectrum, rounds=2).ratio == 1
