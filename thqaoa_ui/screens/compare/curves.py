"""The best result of several mixers and separators at each number of rounds."""

from collections.abc import Callable

from thqaoa_core import Result, Spectrum
from thqaoa_core.simulate.mixers import MIXERS
from thqaoa_core.support.progress import Progress
from thqaoa_ui.compute.engine import Posed

Pair = tuple[str, str]
_TIE = 5e-5  # Ratios that are equal as shown.


Curves = dict[Pair, tuple[Result, ...]]


def compare(
    current: Posed,
    pairs: list[Pair],
    rounds: int,
    progress: Progress,
    on_point: Callable[[Curves], None],
) -> Curves:
    """What is known comes at once. The rest goes round by round, so that curves grow together."""
    runs = {pair: current.best_run(*pair) for pair in pairs}
    curves: Curves = {
        pair: tuple(current.curve(run, run.angles.rounds_at_hand(rounds)))
        for pair, run in runs.items()
    }
    on_point(curves)
    missing = [(p, pair) for p in range(1, rounds + 1) for pair in pairs if p > len(curves[pair])]
    for done, (count, pair) in enumerate(missing):
        part = progress.part(done / len(missing), (done + 1) / len(missing))
        curves = curves | {pair: tuple(current.curve(runs[pair], count, part))}
        on_point(curves)
    return curves


def verdicts(spectrum: Spectrum, curves: Curves) -> list[str]:
    """For each mixer that ran with both separators, which one is ahead."""
    sentences = []
    for mixer, entry in MIXERS.items():
        sides = curves.get((mixer, "threshold"), ()), curves.get((mixer, "standard"), ())
        leads = [
            spectrum.plotted_ratio(t.expectation) - spectrum.plotted_ratio(s.expectation)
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
