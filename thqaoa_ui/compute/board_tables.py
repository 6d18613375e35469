"""The numbers behind the Explore board, in the shape that the browser looks them up."""

from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from thqaoa_core import Result, Spectrum
from thqaoa_core.simulate import grover
from thqaoa_core.simulate.base import Simulator, separator_diagonal
from thqaoa_core.simulate.landscape import gamma_reach
from thqaoa_core.simulate.levels import GroverSimulator
from thqaoa_core.spectra.spectrum import Splits, margin_factor
from thqaoa_core.support.arrays import Array
from thqaoa_core.support.progress import Progress
from thqaoa_ui.compute.engine import Posed
from thqaoa_ui.compute.levels import Bars, shown_splits, thresholds_at
from thqaoa_ui.model.fields import MAX_RULE_ROUNDS

ROUND_STOPS = [*range(1, 32), *np.geomspace(32, MAX_RULE_ROUNDS, 55).round().astype(int).tolist()]
_SWEEP_SECONDS = 1.0


@lru_cache(maxsize=4)
def _best_splits(spectrum: Spectrum) -> list[int]:
    return [grover.best_split(spectrum, rounds) for rounds in ROUND_STOPS]


def threshold_stops(current: Posed) -> Array:
    """The slider's splits. When levels are thinned, every peak that it can reach is kept."""
    spectrum, view = current.spectrum, current.view
    wanted = [] if view.threshold is None else [spectrum.split(view.threshold)]
    splits = shown_splits(spectrum, *wanted)
    if len(splits) < len(spectrum.values) and view.mixer == "grover":
        splits = np.union1d(
            splits, [*_best_splits(spectrum), grover.best_split(spectrum, view.rounds)]
        )
    return splits


def _sides(splits: Splits) -> dict[str, Any]:
    return {
        "share": splits.marked_share,
        "marked": splits.marked_mean,
        "unmarked": splits.unmarked_mean,
    }


def spectrum_tables(spectrum: Spectrum, splits: Array, bars: Bars) -> dict[str, Any]:
    sides, thresholds = spectrum.splits.at(splits), thresholds_at(spectrum, splits)
    tables = {
        "thresholds": thresholds,
        "sides": _sides(sides),
        "r": sides.unmarked_share,
        "isExact": [spectrum.is_exact_at(split) for split in splits.tolist()],
        "isKnown": [spectrum.is_known_at(threshold) for threshold in thresholds.tolist()],
        "mean": spectrum.mean,
        "optimum": spectrum.optimum,
        "minimum": spectrum.minimum,
        "proved": spectrum.optimum_proved,
        "optimalShare": spectrum.shares[-1] if spectrum.reaches_optimum else None,
        "bars": {
            "centres": bars.centres,
            "width": bars.width,
            "shares": bars.totals(spectrum.shares),
            "shareAbove": np.append(spectrum.splits.marked_share[bars.starts[1:]], 0),
        },
    }
    if spectrum.replicates is not None and spectrum.replicate_splits:
        others = _sides(spectrum.replicate_splits.at(splits))
        tables["replicates"] = [
            {name: rows[run] for name, rows in others.items()} | {"optimalShare": shares[-1]}
            for run, shares in enumerate(spectrum.replicates)
        ]
        tables["marginFactor"] = margin_factor(len(spectrum.replicates))
    return tables


def live_levels(spectrum: Spectrum, bars: Bars) -> dict[str, Any]:
    """What the browser runs the standard separator on while a handle is held."""
    sketch = GroverSimulator(spectrum).sketch(None)[0].spectrum
    firsts = np.searchsorted(spectrum.values, sketch.values - spectrum.tolerance)
    return {
        "values": sketch.values,
        "shares": sketch.shares,
        "bars": np.searchsorted(bars.starts, firsts, side="right") - 1,
        "isExact": spectrum.exact and sketch is spectrum,
    }


def _sweep(
    current: Posed, simulator: Simulator, result: Result, progress: Progress
) -> dict[str, Any]:
    """⟨C⟩ over the threshold or, when there is none, over the last round's γ."""
    spectrum, schedule, split = current.spectrum, result.schedule, result.split
    cost = (simulator.round_cost + 1e-7 * len(spectrum.values)) * len(schedule)
    count = int(np.clip(_SWEEP_SECONDS / cost, 15, 121))
    if split is None:
        reach, last = gamma_reach(spectrum, "standard"), len(schedule) - 1
        x = np.union1d(np.linspace(-reach, reach, count), schedule.gammas[-1:])
        runs = [(None, schedule.with_round(last, schedule.betas[last], gamma)) for gamma in x]
    else:
        splits = np.union1d(spectrum.representative_splits(count), [split])
        x, runs = thresholds_at(spectrum, splits), [(each, schedule) for each in splits.tolist()]
    values = []
    for done, (each, angles) in enumerate(runs):
        progress(done / len(runs))
        values.append(simulator.expectation(separator_diagonal(spectrum, each), angles))
    return {"x": x, "y": values}


def simulated_frame(current: Posed, progress: Progress) -> dict[str, Any]:
    """One picture of the board, for a pair that the browser cannot run by closed form."""
    view, spectrum = current.view, current.spectrum
    result, simulator = current.result(progress.part(0, 0.8)), current.simulator(view.mixer)
    if current.run.angles.searches:
        by_rounds = [each.expectation for each in current.curve(current.run, view.rounds)]
    else:
        states = simulator.states(result.diagonal, result.schedule, progress.part(0.8, 0.8))
        by_rounds = [
            float(simulator.chances(state) @ spectrum.values)
            for state in islice(states, 2, None, 2)
        ]

    def margin(name: str) -> float | None:
        low, high = result.intervals.get(name, (None, None))
        return None if low is None or high is None else (high - low) / 2

    return {
        "threshold": result.threshold,
        "expectation": result.expectation,
        "isExact": result.exact,
        "margins": {"expectation": margin("expectation"), "optimal": margin("p_optimal")},
        "r": result.r,
        "share": result.marked_share,
        "chance": result.p_marked,
        "optimal": result.p_optimal,
        "runs": list(result.schedule.runs()),
        "byRounds": {"x": list(range(1, view.rounds + 1)), "y": by_rounds},
        "sweep": _sweep(current, simulator, result, progress.part(0.8, 1)),
        "after": Bars.of(spectrum).totals(result.chances),
    }
