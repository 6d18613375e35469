"""What a user feels, in headless Chromium."""

import shutil
import statistics
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from benchmarks.measure import report
from tests.browser.driver import Visit, chromium
from tests.processes import serve
from thqaoa_ui.model.paths import SITE

HUNDRED = "/?graph=gnp~n_100~q_0.5~seed_1&problem=densest&k=90&rounds=64"
_FOUR_PLOTS = "document.querySelectorAll('.tq-board .tq-frame').length === 4"
_STOCK_PLOTS = "document.querySelectorAll('.js-plotly-plot').length === 3"
_BUILT = shutil.ignore_patterns("__pycache__", ".venv", ".git", ".*_cache")
# Moves the handle on every frame, as a hand would, and counts the pictures that were completed.
_DRAG = """async (slider) => {
  const board = slider.closest(".tq-board"), [low, high] = [+slider.min, +slider.max];
  const first = +board.dataset.updates, started = performance.now();
  for (let step = 0; performance.now() - started < 4000; step++) {
    const span = Math.min(high - low, 120), place = step % (2 * span);
    slider.value = high - (place < span ? place : 2 * span - place);
    slider.dispatchEvent(new Event("input"));
    await new Promise(requestAnimationFrame);
  }
  const rate = (1000 * (board.dataset.updates - first)) / (performance.now() - started);
  slider.dispatchEvent(new Event("change"));
  return rate;
}"""
# From the next key press until a plot's numbers change and are painted.
_STOPWATCH = """() => {
  const plot = () => [...document.querySelectorAll(".tq-plot")].at(-1);
  const numbers = () => JSON.stringify(plot().data.map((trace) => trace.y));
  const before = numbers();
  window.lap = new Promise((resolve) => {
    let started;
    const start = () => (started = performance.now());
    addEventListener("keydown", start, { capture: true, once: true });
    const stop = () => resolve(performance.now() - started);
    const look = () => requestAnimationFrame(numbers() === before ? look : stop);
    look();
  });
}"""


def _seconds_until_redrawn(tab, action):
    tab.page.wait_for_selector(".tq-plot")
    tab.settle().page.evaluate(_STOPWATCH)
    action()
    return tab.page.evaluate("window.lap") / 1000


def _report_laps(name, laps, limit):
    median = statistics.median(laps)
    report(name, f"median {median:.2f} s, worst {max(laps):.2f} s", f"≤ {limit} s", median <= limit)


def _stock_server():
    """The peer: a stock slider with three stock charts."""
    script = Path(__file__).with_name("stock_app.py")
    options = (
        "--server.address=127.0.0.1",
        "--server.headless=true",
        "--browser.gatherUsageStats=false",
    )
    command = (sys.executable, "-m", "streamlit", "run", script)
    return serve(*options, command=command, port_flag="--server.port")


def _stock_rate(browser):
    """Key presses a second, each waiting for its three charts."""
    with _stock_server() as server:
        tab = Visit(browser, server.address)
        tab.page.wait_for_function(_STOCK_PLOTS)
        slider, started = tab.page.get_by_role("slider"), time.perf_counter()
        for step in range(1, 13):
            slider.press("ArrowRight")
            tab.page.wait_for_function(
                "[...document.querySelectorAll('.gtitle')].filter((t) => t.textContent =="
                f" {step}).length == 3"
            )
        tab.page.close()
        return 12 / (time.perf_counter() - started)


def _seconds_to_plots(browser, starting, plots):
    """Each start has a new port, so nothing comes from the browser's cache."""
    page = browser.new_page()
    time.sleep(3)  # The user's browser is already running.
    started = time.perf_counter()
    with starting as server:
        page.goto(server.address, wait_until="commit")
        page.wait_for_function(plots, polling=50)
        seconds = time.perf_counter() - started
    page.close()
    return seconds


@contextmanager
def _fresh_checkout():
    """A copy without bytecode or compiled kernels."""
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(SITE, folder, ignore=_BUILT, dirs_exist_ok=True)
        yield {"PYTHONPATH": folder}


def first_start():
    ours, stock = [], []
    with chromium() as browser:
        for _ in range(7):
            with _fresh_checkout() as environment:
                ours.append(_seconds_to_plots(browser, serve(environment=environment), _FOUR_PLOTS))
            stock.append(_seconds_to_plots(browser, _stock_server(), _STOCK_PLOTS))
    _report_laps("first plot of a first ever start", ours, 5)
    peer = statistics.median(stock)
    report("  a stock app's first charts", f"{peer:.2f} s: {statistics.median(ours) / peer:.2f}×")


def interaction():
    with chromium() as browser:
        stock = _stock_rate(browser)
        with serve() as server:
            tab = Visit(browser, server.address).settle()
            time.sleep(15)  # The server loads its compiled kernels soon after it starts.
            tab.page.get_by_role("button", name="Examples").first.click()
            tab.text("100 qubits").click()
            started = time.perf_counter()
            tab.page.wait_for_function(f"{_FOUR_PLOTS} && document.body.textContent.includes('≈')")
            seconds = time.perf_counter() - started
            report(
                "n = 100, k = 90: click to first plots", f"{seconds:.2f} s", "≤ 5 s", seconds <= 5
            )

            for name, path in (("n = 14", "/"), ("n = 100", HUNDRED)):
                for slider in ("Threshold", "Rounds", "Beta", "Gamma"):
                    tab.page.goto(server.address + path)
                    rate = tab.settle().slider(slider).evaluate(_DRAG)
                    figure = f"{rate:.0f} a second, stock charts {stock:.1f}: {rate / stock:.0f}×"
                    report(f"updates while dragging {slider}, {name}", figure, "≥ 30", rate >= 30)

            tab.page.goto(server.address + "/?graph=gnp~n_20~q_0.5~seed_1")
            laps = [
                _seconds_until_redrawn(tab, lambda s=seed: tab.fill("Seed", str(s)))
                for seed in range(2, 11)
            ]
            _report_laps("change of graph at n = 20", laps, 0.5)

            tab.page.goto(server.address + "/graph?graph=gnp~n_20~q_0.5~seed_1")
            edge = tab.page.locator(".tq-canvas .tq-edge").first
            laps = [_seconds_until_redrawn(tab, lambda: edge.press("Delete")) for _ in range(9)]
            _report_laps("canvas edit at n = 20", laps, 0.5)


def main():
    first_start()
    interaction()
