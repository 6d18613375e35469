"""A spectrum's histogram and threshold profile, in the format that `live_painter.js` reads."""

import math
from dataclasses import dataclass

import numpy as np

from thqaoa_core import Spectrum, grover
from thqaoa_core.arrays import Array, Floats
from thqaoa_core.spectrum import margin_of_error
from thqaoa_ui.figures import style
from thqaoa_ui.figures.style import Figure, Trace

_MAX_BARS = 90
PROFILE_POINTS = 240


@dataclass(frozen=True, eq=False)
class Bars:
    """Levels grouped into bars of equal width. `starts` has each bar's first level."""

    centres: Floats
    width: float
    starts: Array

    @classmethod
    def of(cls, spectrum: Spectrum) -> "Bars":
        values = spectrum.values
        span, gap = np.ptp(values), np.diff(values).min(initial=np.ptp(values) or 1)
        # A whole number of gaps, or bars would hold unequal numbers of levels and look jagged.
        width = max(math.ceil(span / gap / _MAX_BARS), 1) * gap
        if len(values) <= 40:
            return cls(values, max(gap, span / 150), np.arange(len(values)))
        slots, starts = np.unique((values - values[0] + gap / 2) // width, return_index=True)
        return cls(values[0] - gap / 2 + (slots + 0.5) * width, width, starts)

    def totals(self, by_level: Array) -> Floats:
        return np.add.reduceat(by_level, self.starts)

    def threshold_line(self, threshold: float) -> dict[str, object]:
        """Just right of a bar that it would otherwise cut, since that bar is unmarked."""
        x = threshold + self.width / 2 * (threshold in self.centres)
        pen = {"color": style.colour("threshold"), "dash": "dash", "width": 2}
        return {"type": "line", "x0": x, "x1": x, "yref": "paper", "y0": 0, "y1": 1, "line": pen}

    def trace(self, name: str, role: str, by_level: Array, opacity: float = 0.85) -> Trace:
        marker = {"color": style.colour(role, opacity)}
        bar = {"type": "bar", "name": name, "width": 0.84 * self.width, "marker": marker}
        return bar | {"x": self.centres, "y": self.totals(by_level)}


def thresholds_at(spectrum: Spectrum, splits: Array) -> Floats:
    return np.where(splits > 0, spectrum.values[splits - 1], spectrum.threshold(0))


def shown_splits(spectrum: Spectrum, *wanted: int) -> Array:
    """The thresholds to draw. One above the depth of an estimate is unknown, and left out."""
    splits = spectrum.representative_splits(PROFILE_POINTS)
    if not spectrum.is_known_at(spectrum.values[-1]):
        splits = splits[:-1]
    return np.union1d(splits, np.array(wanted, dtype=int))


def rule_profile(spectrum: Spectrum, splits: Array, rounds: int) -> Floats:
    sides = spectrum.splits.at(splits)
    return spectrum.plotted_ratio(sides.expectation(grover.best_chance(sides.marked_share, rounds)))


def histogram_figure(
    spectrum: Spectrum, threshold: float | None, score: float | None, role: str, height: int
) -> Figure:
    bars, shapes = Bars.of(spectrum), []
    if threshold is None:
        traces = [bars.trace("All solutions", "neutral", spectrum.shares)]
    else:
        marked = np.arange(len(spectrum.values)) >= spectrum.split(threshold)
        traces = [
            bars.trace("Unmarked", "neutral", spectrum.shares * ~marked),
            bars.trace("Marked", "threshold", spectrum.shares * marked),
        ]
        traces[1]["base"] = traces[0]["y"]  # The threshold may fall inside a bar.
        shapes = [bars.threshold_line(threshold)]
    if score is not None:
        traces.append(style.points("This solution", role, [score], [0], "triangle-up", 16))
    ends = [bars.centres[0] - bars.width / 2, bars.centres[-1] + bars.width / 2]
    axes = (
        style.axis(
            "Objective value <i>C</i>", range=style.padded([*ends, *[score] * (score is not None)])
        ),
        style.axis("Share", range=[0, 1.05 * bars.totals(spectrum.shares).max()]),
    )
    note = style.quality(spectrum)
    return style.figure("Spectrum", traces, *axes, note, height, barmode="overlay", shapes=shapes)


def profile_figure(spectrum: Spectrum, rounds: int, threshold: float, height: int) -> Figure:
    best, here = grover.best_split(spectrum, rounds), spectrum.split(threshold)
    splits = shown_splits(spectrum, best, here)
    x, y = thresholds_at(spectrum, splits), rule_profile(spectrum, splits, rounds)
    traces = [
        style.line("Angle rule", "threshold", x, y),
        style.points("Peak", "best", x[splits == best], y[splits == best], "star", 13),
        style.current_point(x[splits == here], y[splits == here]),
    ]
    if spectrum.replicate_splits:
        sides = spectrum.replicate_splits.at(splits)
        values = sides.expectation(grover.best_chance(sides.marked_share, rounds))
        margin = margin_of_error(spectrum.plotted_ratio(values))
        traces.insert(0, style.band("95% interval", "threshold", x, y - margin, y + margin))
    heights = style.padded(np.concatenate([trace["y"] for trace in traces]), 0.07)
    axes = (
        style.axis("Threshold", range=style.padded(x)),
        style.axis(style.ratio_title(spectrum), range=heights),
    )
    title = f"Threshold profile at p = {rounds:,}"
    return style.figure(title, traces, *axes, style.quality(spectrum), height)
