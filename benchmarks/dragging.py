"""Pictures a second while a slider is held, in headless Chromium, with the state panel open."""

import time

from benchmarks.measure import report
from benchmarks.stock import STOCK_PLOTS, stock_server
from tests.browser.driver import Visit, chromium
from tests.processes import WITHOUT_WARM_UP, serve

_HUNDRED = "/?graph=gnp~n_100~q_0.5~seed_1&problem=densest&k=90&rounds=64"
# Each with the updates a second that it should reach while β is held, at p = 3.
_BY_HAND = "/?angles=all&beta=0.4&gamma=0.4&graph=gnp~n_{}~q_0.5~seed_1&mixer={}&problem={}"
_MIXERS = {
    (14, "x", "maxcut"): 20,
    (14, "ring", "bisection"): 20,
    (14, "clique", "bisection"): 20,
    (20, "x", "maxcut"): 10,
}
# Moves the handle on every frame, as a hand would, and counts the pictures that were completed.
_DRAG = """async (slider) => {
  const board = slider.closest(".tq-board"), [low, high] = [+slider.min, +slider.max];
  const first = +board.dataset.updates, started = performance.now();
  for (let step = 0; performance.now() - started < 2000; step++) {
    const span = Math.min(high - low, 120), place = step % (2 * span);
    slider.value = high - (place < span ? place : 2 * span - place);
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  const rate = (1000 * (board.dataset.updates - first)) / (performance.now() - started);
  slider.dispatchEvent(new Event("change"));
  return rate;
}"""


def _stock_rate(browser):
    """Key presses a second, each waiting for its three charts."""
    with stock_server() as server:
        tab = Visit(browser, server.address)
        tab.page.wait_for_function(STOCK_PLOTS)
        slider, started = tab.page.get_by_role("slider"), time.perf_counter()
        for step in range(1, 13):
            slider.press("ArrowRight")
            tab.page.wait_for_function(
                "[...document.querySelectorAll('.gtitle')].filter((t) => t.textContent =="
                f" {step}).length == 3"
            )
        tab.page.close()
        return 12 / (time.perf_counter() - started)


def _drag(tab, name, slider, wanted, stock):
    rate = tab.settle().slider(slider).evaluate(_DRAG)
    figure = f"{rate:.0f} a second, stock charts {stock:.1f}: {rate / stock:.0f}×"
    report(f"dragging {slider}, {name}", figure, f"≥ {wanted}", rate >= wanted)


def main():
    with chromium() as browser, serve(command=WITHOUT_WARM_UP) as server:
        stock, tab = _stock_rate(browser), Visit(browser, server.address)
        for name, path, wanted in (("n = 14", "/", 55), ("n = 100", _HUNDRED, 50)):
            tab.page.goto(server.address + path)
            for slider in ("Rounds", "Beta", "Gamma", "Threshold"):
                _drag(tab, f"grover, {name}", slider, wanted, stock)
        for (n, mixer, problem), wanted in _MIXERS.items():
            for separator in ("threshold", "standard"):
                path = _BY_HAND.format(n, mixer, problem) + f"&separator={separator}"
                tab.page.goto(server.address + path)
                _drag(tab, f"{mixer}, {separator}, n = {n}", "Beta", wanted, stock)
