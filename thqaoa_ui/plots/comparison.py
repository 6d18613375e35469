"""Curves and classical lines on one plot, against rounds or against gates."""

from typing import Any

import numpy as np

from thqaoa_ui.compute.comparison import CLASSICAL_TITLES, PAPER, Comparison, Point, title
from thqaoa_ui.compute.measures import MEASURES, Measure, measure_titles
from thqaoa_ui.plots import style
from thqaoa_ui.plots.style import Figure, Trace

_DASHES = {"guess": "dot", "greedy": "solid", "goemans-williamson": "longdash"}


def _place(point: Point, across: str) -> int | None:
    return point.cx if across == "cx" else point.result.rounds


def _curves(comparison: Comparison, across: str, measure: Measure) -> list[Trace]:
    bands, lines = [], []
    for pair, curve in comparison.curves.items():
        points = [p for p in curve if None not in (_place(p, across), measure.at(p))]
        x, y = np.array([_place(p, across) for p in points]), list(map(measure.at, points))
        ends = np.sort(np.array(list(map(measure.interval, points)), dtype=float))
        if any(point.result.intervals for point in points) and np.isfinite(ends).all():
            bands.append(style.band(f"{title(pair)}: 95% interval", pair[1], x, *ends.T))
        rounds = [point.result.rounds for point in points]
        hover = {"customdata": rounds, "hovertemplate": "p = %{customdata}: %{y:.5~g}"}
        if across == "cx":
            hover["hovertemplate"] += " with %{x:,} CX"
        lines.append(style.pair_line(title(pair), *pair, x, y) | hover)
    return bands + lines


def _guess_places(comparison: Comparison, across: str) -> list[int]:
    """Against gates, p guesses stand where the first curve has p rounds."""
    if across == "rounds":
        return list(range(1, comparison.rounds + 1))
    return [p.cx for p in next(iter(comparison.curves.values()), ()) if p.cx is not None]


def _classical(comparison: Comparison, across: str, measure: Measure, span: Any) -> list[Trace]:
    spectrum, places = comparison.spectrum, _guess_places(comparison, across)
    traces = []
    for name, outcome in comparison.classical(1).items():
        if (height := measure.of(spectrum, outcome, None)) is None:
            continue
        if name == "guesses":
            each = [comparison.classical(p)[name] for p in range(1, len(places) + 1)]
            y = [measure.of(spectrum, outcome, None) for outcome in each]
            look = {"mode": "lines+markers", "marker": {"symbol": "x", "size": 6}}
            traces.append(style.line(CLASSICAL_TITLES[name], "neutral", places, y, "dot", 2) | look)
        else:
            # Drawn across the whole span. A CSV lists it at the first and the last round.
            listed = {"x": places[:1] + places[-1:], "y": [height] * 2}
            line = style.line(
                CLASSICAL_TITLES[name], "neutral", span, listed["y"], _DASHES[name], 2
            )
            traces.append(line | {"numbers": listed})
    return traces


def _x_axis(comparison: Comparison, across: str) -> dict[str, Any]:
    if across == "rounds":
        return style.rounds_axis(comparison.rounds) | {"range": [0.7, comparison.rounds + 0.3]}
    gates = [point.cx or 0 for curve in comparison.curves.values() for point in curve]
    return style.axis("CX gates in one run", range=[0, 1.03 * max([1, *gates])])


def _note(comparison: Comparison, across: str, up: str) -> str:
    rounded = any(point.is_approximate for curve in comparison.curves.values() for point in curve)
    remarks = {
        style.quality(comparison.spectrum): True,
        "best found angles": set(comparison.curves) - {PAPER},
        "classical searches sampled": up != "gates" and comparison.searches,
        "gates of an approximate circuit": rounded and (across == "cx" or up == "gates"),
    }
    return ", ".join(remark for remark, holds in remarks.items() if holds)


def comparison_figure(comparison: Comparison, across: str, up: str, height: int) -> Figure:
    spectrum, measure, x = comparison.spectrum, MEASURES[up], _x_axis(comparison, across)
    curves = _curves(comparison, across, measure)
    name = measure_titles(spectrum)[up]
    y = style.axis("CX gates, at 99% confidence" if up == "gates" else name)
    # Chances and gates span orders of magnitude, but a circuit may have no CX at all.
    if up != "ratio" and all(all(trace["y"]) for trace in curves if not trace.get("isBand")):
        y |= {"type": "log", "dtick": "D2" if up == "gates" else None}
    heading = f"{name} against {'CX gates' if across == 'cx' else 'rounds'}"
    traces = curves + _classical(comparison, across, measure, x["range"])
    return style.figure(
        heading, traces, x, y, _note(comparison, across, up), height, showlegend=True
    )
