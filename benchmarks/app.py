"""How long a change takes to reach the plots, in headless Chromium."""

import statistics
import time

from benchmarks.measure import report
from tests.browser.driver import Visit, chromium
from tests.processes import serve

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


def main():
    with chromium() as browser, serve() as server:
        tab = Visit(browser, server.address).settle()
        time.sleep(15)  # The server loads its compiled kernels soon after it starts.
        tab.page.get_by_role("button", name="Examples").first.click()
        tab.text("100 qubits").click()
        started = time.perf_counter()
        tab.page.wait_for_function(
            "document.querySelector('.tq-readouts')?.textContent.includes('≈')"
        )
        seconds = time.perf_counter() - started
        report("n = 100, k = 90: click to first plots", f"{seconds:.2f} s", "≤ 5 s", seconds <= 5)

        tab.page.goto(server.address + "/?graph=gnp~n_20~q_0.5~seed_1")
        laps = [
            _seconds_until_redrawn(tab, lambda s=seed: tab.fill("Seed", str(s)))
            for seed in range(2, 11)
        ]
        _report_laps("change of graph at n = 20", laps, 0.2)

        tab.page.goto(server.address + "/graph?graph=gnp~n_20~q_0.5~seed_1")
        edge = tab.page.locator(".tq-canvas .tq-edge").first
        laps = [_seconds_until_redrawn(tab, lambda: edge.press("Delete")) for _ in range(9)]
        _report_laps("canvas edit at n = 20", laps, 0.5)
