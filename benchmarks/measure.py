"""Timing, and the lines of the report."""

import time


def best_of(function, repeats=5):
    """The shortest time and the last result."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - started)
    return min(times), result


def report(name, figure, target="", met=None):
    verdict = {True: "met", False: "MISSED", None: ""}[None if met is None else bool(met)]
    print(f"{name:<46} {figure}" + (f"  [{target}: {verdict}]" if target else ""), flush=True)


def report_ratio(name, ours, peer_name, theirs, wanted):
    figure = f"{ours:.4f} s, {peer_name} {theirs:.3f} s: {theirs / ours:,.1f}×"
    report(name, figure, f"≥ {wanted:,}×", theirs / ours >= wanted)
