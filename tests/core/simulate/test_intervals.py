from dataclasses import replace

import numpy as np
import pytest

from thqaoa_core import Graph, Instance, Spectrum, solve
from thqaoa_core.spectra.spectrum import margin_factor


def estimated(values, counts, error):
    """As if all shares but the first were known to within this part of themselves."""
    exact = Spectrum.from_counts(values, counts)
    rows = exact.shares * (1 + np.resize([1, -1], (16, 1)) * error / margin_factor(16))
    rows[:, 0] = 1 - rows[:, 1:].sum(axis=1)
    return replace(exact, counts=exact.counts[:0], replicates=rows)


@pytest.mark.parametrize("sign", [1, -1])
def test_at_a_cliff_the_best_threshold_and_a_given_one_have_their_own_intervals(sign):
    # One round is certain from a share of 1/4 on, and the top two levels have 0.251 ± 2%.
    spectrum = estimated([-1e6, 10, 11, 12], [500, 249, 151, 100], 0.02)
    spectrum = spectrum if sign > 0 else spectrum.negated()
    best, given = solve(spectrum, rounds=1), solve(spectrum, rounds=1, threshold=sign * 10)
    assert (best.threshold, best.ratio) == (given.threshold, given.ratio)
    one_level_lower = solve(spectrum, rounds=1, threshold=sign * -1e6)
    assert best.intervals["ratio"] == pytest.approx((one_level_lower.ratio, best.ratio))
    assert given.intervals["ratio"][0] < -5
    assert given.intervals["ratio"][1] == pytest.approx(best.ratio)


def test_away_from_a_cliff_the_rule_has_the_plain_jackknife_interval():
    spectrum = estimated([0, 1, 2], [900, 90, 10], 0.01)
    rule = solve(spectrum, rounds=1, threshold=0)
    given = solve(spectrum, threshold=0, betas=rule.betas, gammas=rule.gammas)
    assert np.ptp(rule.intervals["ratio"]) > 0.004
    assert rule.intervals["ratio"] == pytest.approx(given.intervals["ratio"], abs=1e-4)


def test_the_standard_separator_feels_wide_bins():
    sharp = estimated([0, 10, 20], [1, 2, 1], 0)
    widths = [
        np.ptp(solve(each, separator="standard", betas=[1], gammas=[0.2]).intervals["expectation"])
        for each in (sharp, replace(sharp, blurs=np.array([0, 5.0, 0])))
    ]
    assert widths[0] < 1e-10 < 0.1 < widths[1]


def test_blurred_levels_give_an_interval_as_wide_as_the_rounding():
    graph = Graph.from_edges([(0, 1, 1e30), (1, 2, 1.41)])
    low, high = solve(Instance(graph, "maxcut"), rounds=1).intervals["expectation"]
    assert low < high == 1e30 == pytest.approx(low, rel=1e-12)
