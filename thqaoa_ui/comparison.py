"""The best result of several mixers and separators at each number of rounds."""

from collections.abc import Callable
from dataclasses import dataclass

from thqaoa_core import Result, Spectrum
from thqaoa_core.curves import Searched
from thqaoa_core.mixers import MIXERS, has_rule
from thqaoa_core.progress import Progress
from thqaoa_core.result import rule_result
from thqaoa_ui.engine import Posed

Pair = tuple[str, str]
_TIE = 5e-5  # Ratios that are equal as shown.


@dataclass(frozen=True, eq=False)
class Point:
    result: Result
    evaluations: int


Curves = dict[Pair, tuple[Point, ...]]


def _points(found: tuple[Searched, ...]) -> tuple[Point, ...]:
    return tuple(Point(each.result, each.optimum.evaluations) for each in found)


def compare(
    current: Posed,
    pairs: list[Pair],
    rounds: int,
    progress: Progress,
    on_point: Callable[[Curves], None],
) -> Curves:
    """What is known comes at once. The rest goes round by round, so that curves grow together."""
    curves: Curves = {
        pair: tuple(Point(rule_result(current.spectrum, p), 0) for p in range(1, rounds + 1))
        if has_rule(*pair)
        else _points(current.searched(*pair, None)[:rounds])
        for pair in pairs
    }
    on_point(curves)
    missing = [(p, pair) for p in range(1, rounds + 1) for pair in pairs if p > len(curves[pair])]
    for done, (count, pair) in enumerate(missing):
        part = progress.part(done / len(missing), (done + 1) / len(missing))
        curves = curves | {pair: _points(current.search(*pair, None, count, part))}
        on_point(curves)
    return curves


def verdicts(spectrum: Spectrum, curves: Curves) -> list[str]:
    """For each mixer that ran with both separators, which one is ahead."""
    sentences = []
    for mixer, entry in MIXERS.items():
        sides = curves.get((mixer, "threshold"), ()), curves.get((mixer, "standard"), ())
        leads = [
            spectrum.plotted_ratio(t.result.expectation)
            - spectrum.plotted_ratio(s.result.expectation)
            for t, s in zip(*sides, strict=False)
        ]
        if not leads:
            continue
        if lost := [str(p) for p, lead in enumerate(leads, 1) if lead < -_TIE]:
            where = "every p" if len(lost) == len(leads) > 1 else f"p = {', '.join(lost)}"
            outcome = f"**standard wins** at {where}, by up to {-min(leads):.4f}"
        elif max(leads) > _TIE:
            outcome = f"threshold is never behind, and leads by up to {max(leads):.4f}"
        else:
            outcome = "the separators tie"
        sentences.append(f"{entry.title} mixer, up to p = {len(leads)}: {outcome}.")
    return sentences
