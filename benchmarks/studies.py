"""The paper's figures through the command line: the time, and what they show."""

import subprocess
import tempfile
from pathlib import Path

import pandas as pd

from benchmarks.measure import best_of, report
from tests.processes import THQAOA


def _run(number, graphs):
    with tempfile.TemporaryDirectory() as folder:
        command = [
            *THQAOA,
            "study",
            f"--preset=figure-{number}",
            f"--graphs={graphs}",
            f"--out={folder}",
        ]
        seconds, _ = best_of(lambda: subprocess.run(command, check=True, capture_output=True), 1)
        return seconds, pd.read_csv(Path(folder, "results.csv")).fillna({"k": 0})


def _report_gains(number, table):
    setting = ["problem", "n", "q", "k", "rounds"]
    runs = table[table.sweep == 1].pivot_table("ratio", [*setting, "graph"], "separator")
    means = runs.groupby(setting).mean()
    gains, wins = (
        means.threshold / means.standard - 1,
        (runs.standard > runs.threshold + 1e-7).sum(),
    )
    figure = (
        f"mean gain {gains.min():.1%} to {gains.max():.1%}, standard wins {wins} of {len(runs):,}"
        " runs"
    )
    report(f"  Figure {number}", figure)


def main():
    seconds, _ = _run(3, 3)
    report("Figure 3, three graphs", f"{seconds:.0f} s", "≤ 20 s", seconds <= 20)
    total = 0
    for number in range(3, 8):
        seconds, table = _run(number, 30)
        total += seconds
        _report_gains(number, table)
    report("Figures 3 to 7, 30 graphs", f"{total / 60:.1f} min", "≤ 15 min", total <= 900)
    seconds, table = _run(8, 30)
    _report_gains(8, table)
    gaps = (
        table[table.sweep == 1].pivot_table("ratio", "rounds", "separator").diff(axis=1).threshold
    )
    report(
        "  Figure 8, gap at p = 1, 5, 10, 20", ", ".join(f"{gaps[p]:.4f}" for p in (1, 5, 10, 20))
    )
    for n in (20, 100):
        ratios = table[(table.sweep == 2) & (table.n == n)].set_index("rounds").ratio
        report(f"  Figure 8, n = {n}, p = 1 and 16,384", f"{ratios[1]:.4f}, {ratios[16384]:.4f}")
    report("Figure 8, 30 graphs", f"{seconds:.0f} s", "≤ 180 s", seconds <= 180)
