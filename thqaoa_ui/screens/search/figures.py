"""Figures for the Search page."""

import math
from itertools import groupby
from typing import Any

import numpy as np

from thqaoa_core import Spectrum
from thqaoa_core.checks.outer_loop import STAGES, Outcome, Probe
from thqaoa_core.checks.search_cost import Cost
from thqaoa_core.simulate import grover
from thqaoa_core.simulate.result import about
from thqaoa_core.support.arrays import Floats
from thqaoa_ui.compute.levels import rule_profile, shown_splits, thresholds_at
from thqaoa_ui.model import wording
from thqaoa_ui.plots import style
from thqaoa_ui.plots.style import INK, Figure, area, axis, current_point, line, points

_HEIGHT = 380
_MAX_STEPS = 500
STAGE_NAMES = dict(zip(STAGES, ("Mean", "Grow", "Bisect", "Scan r"), strict=True))


def _caption(number: int, probe: Probe, total: int, reading: str) -> str:
    rounds = wording.counted(probe.pi_rounds, "round")
    what = {
        "mean": "measure the mean, with no rounds at all",
        "growth": f"grow to {rounds} at π",
        "bisection": f"bisect for the peak with {rounds} at π",
        "scan": f"guess r for the angles of round {probe.rounds:,}",
    }[probe.stage]
    where = "" if probe.stage == "mean" else f"at threshold {probe.threshold:.6g}, "
    return f"Probe {number} of {total:,}: {where}{what}. {reading}"


def probe_player(
    spectrum: Spectrum, outcome: Outcome, rounds: int, shots: int
) -> tuple[list[Figure], list[dict[str, Any]]]:
    """The true curves, which the search never sees, with its probes appearing on them."""
    ratio, probes = spectrum.plotted_ratio, outcome.probes
    seen = [ratio(probe.reading.value) for probe in probes]
    splits = shown_splits(spectrum)
    thresholds, profile = thresholds_at(spectrum, splits), rule_profile(spectrum, splits, rounds)
    low, high = style.padded([*seen, *profile], 0.06)
    heights, y = [low, low, high, high], axis(style.ratio_title(spectrum), range=[low, high])
    is_log = rounds > 64
    edge = 0.8 if is_log else 0.0
    counts = np.unique(np.geomspace(1, rounds, 200).round()) if is_log else np.arange(rounds + 1)

    def traces(
        truth: str, x: Any = (), values: Any = (), shape: str = "linear"
    ) -> list[dict[str, Any]]:
        hidden = line(truth, "neutral", x, values, "dot", 2, shape=shape)
        return [
            area("Bracket", "own", opacity=0.15, meta="decoration"),
            hidden,
            points("Probes", "threshold", size=8),
            current_point(),
        ]

    x_range = [math.log10(edge), math.log10(1.2 * rounds)] if is_log else [-0.4, rounds + 0.4]
    note = "probes sampled, curve " * bool(shots) + style.quality(spectrum)
    measured = (
        f"Ratio from {wording.counted(shots, 'shot')} ≈ "
        if shots
        else f"Measured ratio {about(spectrum)}"
    )
    figures = [
        style.figure(
            "Rounds at this threshold",
            traces("All π, unseen"),
            style.rounds_axis(rounds) | {"range": x_range},
            y,
            note,
            _HEIGHT,
        ),
        style.figure(
            "Thresholds",
            # Steps, because the search also probes thresholds between two values.
            traces("Profile, unseen", thresholds, profile, "hv"),
            axis("Threshold"),
            y,
            note,
            _HEIGHT,
        ),
    ]

    def box(start: float, stop: float) -> tuple[list[float], list[float]]:
        return [start, stop, stop, start], heights

    steps = []
    best_at: dict[float, float] = {}
    groups = [
        list(g)
        for _, g in groupby(enumerate(probes), lambda p: (p[1].threshold, p[1].stage == "mean"))
    ]
    for group in groups:
        threshold, sides = (
            group[0][1].threshold,
            spectrum.splits.at(spectrum.split(group[0][1].threshold)),
        )
        changes: list[Any] = [
            (0, 1, counts, ratio(sides.expectation(grover.pi_chance(sides.marked_share, counts))))
        ]
        for done, (index, probe) in enumerate(group, 1):
            if probe.stage != "mean":
                best_at[threshold] = max(best_at.get(threshold, -math.inf), seen[index])
            # A long scan shows one step for each threshold.
            if len(probes) > _MAX_STEPS and done < len(group):
                continue
            here = (
                [max(p.rounds, edge) for _, p in group[:done]],
                [seen[i] for i, _ in group[:done]],
            )
            changes += [
                (
                    0,
                    0,
                    *box(max(probe.round_bracket[0] - 0.15, edge), probe.round_bracket[1] + 0.15),
                ),
                (0, 2, *here),
                (0, 3, here[0][-1:], here[1][-1:]),
                (1, 0, *box(*probe.threshold_bracket)),
                (1, 2, list(best_at), list(best_at.values())),
                (1, 3, [threshold], [seen[index]]),
            ]
            caption = _caption(index + 1, probe, len(probes), f"{measured}{seen[index]:.4f}.")
            steps.append({"caption": caption, "set": changes})
            changes = []
    return figures, steps


def stage_figure(outcomes: dict[str, Outcome]) -> Figure:
    traces = [
        {"type": "bar", "name": name, "marker": {"color": style.colour(role)}}
        | {"x": list(STAGE_NAMES.values()), "y": [outcome.by_stage[stage] for stage in STAGES]}
        for (name, outcome), role in zip(outcomes.items(), ("threshold", "neutral"), strict=True)
    ]
    return style.figure("By stage", traces, axis("Stage"), axis("Evaluations"), "", _HEIGHT)


def growth_figure(
    title: str, x_axis: dict[str, Any], x: tuple[int, ...], costs: list[Cost]
) -> Figure:
    traces = [
        line("Peak search", "threshold", x, [cost.search for cost in costs], mode="lines+markers"),
        line("Linear scan", "neutral", x, [cost.linear for cost in costs], mode="lines+markers"),
        line("log <i>p</i> · log <i>M</i>", INK, x, [cost.scale for cost in costs], "dash", 1.5),
    ]
    y = axis(
        "Evaluations",
        type="log",
        tickvals=[1, 3, 10, 30, 100, 300, 1000, 3000, 10_000],
        tickformat=",d",
    )
    return style.figure(title, traces, x_axis, y, "no noise", _HEIGHT)


def baseline_figure(spectrum: Spectrum, spent: Floats, sure: int, goal: str) -> Figure:
    root = math.sqrt(spectrum.states)
    traces = [
        line(
            "Dürr–Høyer",
            "neutral",
            np.sort(spent),
            np.arange(1, len(spent) + 1) / len(spent),
            shape="hv",
        ),
        line("Threshold QAOA, sure", "threshold", [sure, sure], [0, 1]),
        line("√|<i>S</i>|", INK, [root, root], [0, 1], "dash", 1.5),
    ]
    axes = (
        axis("Grover rounds in all", rangemode="tozero"),
        axis("Share of runs that have reached it"),
    )
    note = f"{len(spent)} simulated runs, {style.quality(spectrum)}"
    return style.figure(f"Rounds to reach {goal}", traces, *axes, note, _HEIGHT)
