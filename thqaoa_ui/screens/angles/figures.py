"""Figures for the Angles page."""

import cmath
import math
from typing import Any

import numpy as np

from thqaoa_core import Spectrum
from thqaoa_core.angles.search.optimiser import Optimum
from thqaoa_core.simulate.landscape import Landscape
from thqaoa_core.simulate.result import about
from thqaoa_core.simulate.trajectory import Shots, Step
from thqaoa_ui.compute.levels import Bars
from thqaoa_ui.plots import style
from thqaoa_ui.plots.spectrum import bar_trace, threshold_line
from thqaoa_ui.plots.style import INK, Figure, Trace, axis, line, points

_PI_TICKS = {
    "tickvals": np.linspace(-math.pi, math.pi, 5),
    "ticktext": ["−π", "−π/2", "0", "π/2", "π"],
}
_HEIGHT = 430


def _wrapped(angle: float, reach: float) -> float:
    """The same turn within the plotted period, where a full period is plotted."""
    return (
        math.remainder(angle, 2 * math.pi)
        if abs(angle) > reach and math.isclose(reach, math.pi)
        else angle
    )


def landscape_figure(
    spectrum: Spectrum,
    landscape: Landscape,
    round_number: int,
    here: tuple[float, float],
    rule: tuple[float, float] | None,
    surface: bool,
) -> Figure:
    ratios, reach = spectrum.plotted_ratio(landscape.expectations), landscape.gammas[-1]
    name, gammas = style.ratio_title(spectrum), landscape.gammas[: len(ratios)]
    heat: Trace = {
        "type": "surface" if surface else "heatmap",
        "name": name,
        "colorscale": "Cividis",
    }
    heat |= {"x": landscape.betas, "y": gammas, "z": ratios}
    heat |= {
        "colorbar": {
            "title": {"text": name, "side": "right"},
            "thickness": 12,
            "outlinewidth": 0,
            "tickformat": ".4~f",
        }
    }
    heat |= {"hovertemplate": "β %{x:.3f}, γ %{y:.3f}: %{z:.4f}<extra></extra>"}
    traces: list[Trace] = [heat if surface else heat | {"zsmooth": "best"}]
    for label, role, symbol, point in (
        ("The rule", "best", "star", rule),
        ("Current", "own", "circle-open", here),
    ):
        if point is None:
            continue
        beta, gamma = _wrapped(point[0], math.pi), _wrapped(point[1], reach)
        trace = points(
            label, role, [beta], [gamma], symbol, 14 if role == "best" else 22, showlegend=True
        )
        trace["marker"] |= {"line": {"width": 1.5 if role == "best" else 3.5, "color": "white"}}
        if surface:
            height = ratios[
                np.abs(gammas - gamma).argmin(), np.abs(landscape.betas - beta).argmin()
            ]
            trace |= {"type": "scatter3d", "z": [height], "meta": "decoration"}
            trace["marker"] |= {"symbol": "diamond" if role == "best" else "circle", "size": 7}
        traces.append(trace)
    x = axis("β", range=[-math.pi, math.pi], **_PI_TICKS)
    y = axis("γ", range=[-reach, reach], **(_PI_TICKS if math.isclose(reach, math.pi) else {}))
    figure = style.figure(
        f"Landscape of round {round_number:,}", traces, x, y, style.quality(spectrum), _HEIGHT
    )
    if surface:
        scene = {
            "xaxis": x,
            "yaxis": y,
            "zaxis": axis(name),
            "aspectratio": {"x": 1, "y": 1, "z": 0.55},
        }
        figure["layout"] |= {
            "scene": scene,
            "dragmode": "turntable",
            "margin": {"l": 0, "r": 0, "t": 26, "b": 0},
        }
        del figure["layout"]["xaxis"], figure["layout"]["yaxis"]
    return figure


def convergence_figure(
    spectrum: Spectrum, found: list[Optimum], separator: str, rule: float | None
) -> Figure:
    last = found[-1]
    spent, values = np.array([*last.history, (last.evaluations, last.history[-1][1])]).T
    ends = np.array([(each.evaluations, each.value) for each in found]).T
    traces = [
        line(
            "Best so far",
            separator,
            spent,
            spectrum.plotted_ratio(spectrum.sign * values),
            shape="hv",
        ),
        points("End of each p", INK, ends[0], spectrum.plotted_ratio(spectrum.sign * ends[1])),
    ]
    if rule is not None:
        traces.append(
            line("The rule", "best", spent[[0, -1]], [spectrum.plotted_ratio(rule)] * 2, "dash", 2)
        )
    axes = (
        axis("Evaluations", exponentformat="none", tickformat=",d"),
        axis(style.ratio_title(spectrum)),
    )
    return style.figure(
        "Convergence", traces, *axes, f"best found, {style.quality(spectrum)}", _HEIGHT
    )


def _caption(step: Step, marked_name: str, roughly: str) -> str:
    what = {
        "start": "Start: every solution has the same amplitude.",
        "phase": f"Round {step.round:,}, phase step: amplitudes turn, but no chance changes.",
        "mixing": f"Round {step.round:,}, mixing step: amplitude moves between the two sides.",
    }[step.kind]
    return f"{what} Chance {marked_name}: {roughly}{step.chance:.4f}."


def amplitude_player(
    spectrum: Spectrum, steps: list[Step], separator: str, two_level: bool
) -> tuple[list[Figure], list[dict[str, Any]]]:
    """Two figures, and for each step the traces that it moves."""
    names = (
        ("Unmarked", "Marked") if separator == "threshold" else ("Mean or below", "Above the mean")
    )
    turn = np.linspace(0, 2 * np.pi, 121)
    guide = {"showlegend": False, "meta": "decoration", "hoverinfo": "skip", "hovertemplate": None}
    tip: Trace = {"mode": "lines+markers", "marker": {"size": [0, 12]}}
    square = {"range": [-1.1, 1.1], "zeroline": True, "constrain": "domain"}
    plane = style.figure(
        "Amplitudes in the complex plane" if two_level else "Mean amplitude of each side",
        [
            line("", "neutral", np.cos(turn), np.sin(turn), "dot", 1, **guide),
            line("One step before", "neutral", dash="dash", width=1.5),
            line(names[0], "neutral", width=4, **tip),
            line(names[1], separator, width=4, **tip),
        ],
        axis("Real part", **square),
        axis("Imaginary part", scaleanchor="x", **square),
        style.quality(spectrum),
        _HEIGHT,
    )
    quarter = {"range": [-0.05, 1.1], "zeroline": True, "constrain": "domain"}
    rotation = style.figure(
        f"Rotation towards {'the marked states' if separator == 'threshold' else 'high values'}",
        [
            line("", "neutral", np.cos(turn / 4), np.sin(turn / 4), "dot", 1, **guide),
            points("Earlier rounds", separator),
            line("The state", INK, width=4, **tip),
        ],
        axis(f"{names[0]} amplitude", **quarter),
        axis(f"{names[1]} amplitude", scaleanchor="x", **quarter),
        style.quality(spectrum),
        _HEIGHT,
    )

    def arrow(point: complex) -> tuple[list[float], list[float]]:
        return [0, point.real], [0, point.imag]

    frames, trail = [], []
    for before, step in zip([steps[0], *steps], steps, strict=False):
        state = cmath.rect(1, math.asin(math.sqrt(min(step.chance, 1))))
        if step.kind != "phase":
            trail.append(state)
        old = [before.unmarked, 0j, before.marked]
        changes = [
            (0, 1, [z.real for z in old], [z.imag for z in old]),
            (0, 2, *arrow(step.unmarked)),
            (0, 3, *arrow(step.marked)),
            (1, 1, [z.real for z in trail], [z.imag for z in trail]),
            (1, 2, *arrow(state)),
        ]
        caption = _caption(step, names[1].lower(), about(spectrum))
        frames.append({"caption": caption, "set": changes})
    return [plane, rotation], frames


def shots_figure(
    spectrum: Spectrum, shots: Shots, chances: Any, threshold: float | None, separator: str
) -> Figure:
    bars = Bars.of(spectrum)
    expected = bars.totals(chances) * shots.counts.sum()
    shown = expected > 1e-3 * expected.max()
    traces = [
        bar_trace(bars, "Sampled", separator, shots.counts),
        points("Expected", INK, bars.centres[shown], expected[shown], size=6),
    ]
    shapes = [] if threshold is None else [threshold_line(bars, threshold)]
    axes = axis("Objective value <i>C</i>"), axis("Shots", rangemode="tozero")
    return style.figure(
        "Measured values",
        traces,
        *axes,
        f"sampled, {style.quality(spectrum)}",
        _HEIGHT,
        shapes=shapes,
    )
