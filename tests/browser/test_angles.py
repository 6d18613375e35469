import math

import pytest
from playwright.sync_api import expect

from tests.browser.driver import engine_result


def test_the_landscape_and_the_schedule_set_the_angles(visit):
    tab = visit("/angles")
    area = tab.page.locator(".nsewdrag").bounding_box()
    tab.page.mouse.click(area["x"] + 0.75 * area["width"], area["y"] + 0.5 * area["height"])
    assert tab.settle().view.schedule[-1] == pytest.approx((math.pi / 2, 0, 1), abs=0.03)
    tab.fill("Gamma in round 1", "pi/2")
    assert tab.settle().view.schedule[0] == (math.pi, math.pi / 2, 1)
    expect(tab.text(f"ratio {engine_result(tab.view).ratio:.4f}")).to_be_visible()
    tab.fill("Beta in round 2", "pie")
    expect(tab.text("'pie' is not an angle")).to_be_visible()
    tab.text("^Surface$").click()
    expect(tab.page.locator(".gl-container canvas").first).to_be_attached()


def test_optimise_then_watch_the_amplitudes_and_sample(visit):
    tab = visit("/angles?angles=all&beta=0.1&gamma=0.1&rounds=2&angles_tab=optimise")
    tab.button("Optimise").click()
    expect(tab.text("Best found at p = 2")).to_be_visible()
    best = tab.settle().trace(0, "The rule")["y"][0]
    assert engine_result(tab.view).ratio == pytest.approx(best, abs=1e-6)

    tab.text("^Amplitudes$").click()
    tab.button("Next").click()
    expect(tab.text("Round 1, phase step")).to_be_visible()
    tab.slider("Step").press("End")
    x, y = (ends[1] for ends in tab.settle().trace(0, "Marked").values())
    assert x**2 + y**2 == pytest.approx(engine_result(tab.view).p_marked)

    tab.text("^Shots$").click()
    expect(tab.text("The best sample scores")).to_be_visible()
    expect(tab.page.locator(".st-key-content .tq-chosen").first).to_be_visible()


def test_stopping_an_optimisation_keeps_its_best(visit):
    tab = visit("/angles?mixer=x&separator=standard&angles=pi&rounds=30&angles_tab=optimise")
    tab.button("Optimise").click()
    expect(tab.text("Best found at p")).to_be_visible()
    tab.button("Stop").click()
    expect(tab.button("Continue")).to_be_visible()
    assert engine_result(tab.settle().view).ratio > 0.75
