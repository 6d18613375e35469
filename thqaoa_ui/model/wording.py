"""Phrases that pages and the command line share."""

import re

from thqaoa_core import Result, Spectrum
from thqaoa_core.support.notation import exact, quantity, superscript


def plain(text: str) -> str:
    """Users' text, made inert for Streamlit's Markdown.

    Links, emoji codes, colours and arrows are recognised after escapes are undone, so a
    zero-width space also goes inside whatever could start one.
    """
    broken = re.sub(r"(?i)(?<=www)(?=\.)|(?<=[:@<>~])(?=\S)|(?<=-)(?=>)", "\u200b", text)
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", broken)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{quantity(count)} {noun if count == 1 else plural or noun + 's'}"


def duration(seconds: float) -> str:
    """A rough time.

    >>> duration(0.2), duration(42), duration(400)
    ('1 s', '42 s', '7 min')
    """
    if seconds < 90:
        return f"{max(seconds, 1):.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 5400 else f"{seconds / 3600:.1f} h"


def provenance(spectrum: Spectrum) -> str:
    """Which numbers are exact, and whether the optimum is proved."""
    states, best = counted(spectrum.states, "state"), f"{spectrum.optimum:.10g}"
    if spectrum.exact:
        return f"Exact: all {states} counted. Optimum {best}."
    optimum = (
        f"Optimum {best}, proved." if spectrum.optimum_proved else f"Best found {best}, not proved."
    )
    if spectrum.method == "exact":
        return f"All {states} counted, but 16 digits cannot tell some values apart. {optimum}"
    if len(spectrum.counts):
        better, worse = ("up", "below") if spectrum.sign > 0 else ("down", "above")
        edge = spectrum.values[spectrum.exact_from]
        parts = f"exact from {exact(edge)} {better}, estimated {worse}"
        return f"{states}: {parts} (95% intervals). {optimum}"
    return f"{states}, estimated (95% intervals). {optimum}"


def marked_side(spectrum: Spectrum) -> str:
    return "above" if spectrum.sign > 0 else "below"


def power_of_ten(number: int) -> str:
    """A short tick label for 1, 30 or 10⁹."""
    return f"{number:,}" if number < 10**4 else "10" + superscript(len(str(number)) - 1)


def result_line(result: Result) -> str:
    """Markdown with a run's ratio, its threshold, and where its angles come from."""
    name = "ratio" if result.ratio is not None else "normalised_ratio"
    value = f"{getattr(result, name):.4f}"
    if name in result.intervals:
        low, high = result.intervals[name]
        value = f"≈ {value} ± {max((high - low) / 2, 1e-5):.5f}"
    title = "Approximation ratio" if name == "ratio" else "Normalised ratio"
    threshold = "" if result.threshold is None else f" at threshold {exact(result.threshold)}"
    angles = {
        "rule": "the paper's angle rule",
        "given": "your angles",
        "best found": "the best angles found",
    }
    unproved = "" if result.optimum_proved else " The optimum is not proved."
    return f"{title} **{value}**{threshold}, with {angles[result.angles]}.{unproved}"
