"""Figures for the Compare page."""

import numpy as np

from thqaoa_core import Spectrum
from thqaoa_core.angles import best_angles
from thqaoa_core.simulate.mixers import pair_title
from thqaoa_ui.plots import style
from thqaoa_ui.plots.style import Figure, Trace
from thqaoa_ui.screens.compare.curves import Curves

_HEIGHT = 350


def _traces(curves: Curves, name: str) -> list[Trace]:
    traces = []
    for (mixer, separator), curve in curves.items():
        rounds, values = np.arange(1, len(curve) + 1), [getattr(p, name) for p in curve]
        title = pair_title(mixer, separator)
        if curve and all(name in point.intervals for point in curve):
            low, high = np.array([point.intervals[name] for point in curve]).T
            traces.append(style.band(f"{title}: 95% interval", separator, rounds, low, high))
        traces.append(style.pair_line(title, mixer, separator, rounds, values))
    return traces


def comparison_figures(spectrum: Spectrum, curves: Curves, rounds: int) -> list[Figure]:
    searched = any(best_angles(*pair).searches for pair in curves)
    note = style.quality(spectrum) + ", best found angles" * searched
    x = style.rounds_axis(rounds) | {"range": [0.7, rounds + 0.3]}
    ratios = _traces(curves, "ratio" if spectrum.has_ratio else "normalised_ratio")
    ratios.append(style.random_line(spectrum, x["range"], rounds))
    first = style.figure(
        "Ratio against rounds", ratios, x, style.axis(style.ratio_title(spectrum)), note, _HEIGHT
    )
    title = "Chance of an optimum" if spectrum.optimum_proved else "Chance of the best found"
    if not spectrum.reaches_optimum:
        message = "The best value lies beyond the depth of the estimate, so its chance is unknown."
        return [first, {"title": title, "message": message, "height": _HEIGHT}]
    chance = style.axis("Chance", rangemode="tozero")
    return [first, style.figure(title, _traces(curves, "p_optimal"), x, chance, note, _HEIGHT)]
