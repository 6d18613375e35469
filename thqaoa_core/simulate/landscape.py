"""⟨C⟩ over the two angles of one round, with the other rounds held."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from thqaoa_core.simulate import grover
from thqaoa_core.simulate.base import Simulator, separator_diagonal
from thqaoa_core.simulate.schedule import Schedule
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.support.arrays import Floats
from thqaoa_core.support.progress import SILENT, Progress

_FINE, _COARSE = 81, 17
_SECONDS = 2.0


@dataclass(frozen=True, eq=False)
class Landscape:
    """`expectations[i, j]` belongs to `gammas[i]` and `betas[j]`. Unfinished, it lacks rows."""

    betas: Floats
    gammas: Floats
    expectations: Floats


def gamma_reach(spectrum: Spectrum, separator: str) -> float:
    """Useful γ lie within ± this: a period for whole-number values, unless that is too fine."""
    if separator == "threshold" or not spectrum.deviation:
        return math.pi
    period = math.pi / np.median(np.diff(spectrum.gains))
    return float(np.clip(period, math.pi / spectrum.deviation, 10 * math.pi / spectrum.deviation))


def round_landscape(
    simulator: Simulator,
    split: int | None,
    schedule: Schedule,
    index: int,
    progress: Progress = SILENT,
    unfinished: Landscape | None = None,
    on_row: Callable[[Landscape], None] = lambda so_far: None,
) -> Landscape:
    spectrum, before, after = simulator.spectrum, schedule[:index], schedule[index + 1 :]
    if split is not None and simulator.on_levels:
        sides, axis = spectrum.splits.at(split), np.linspace(-math.pi, math.pi, _FINE)
        share = sides.marked_share
        varied = grover.round_matrix(share, axis[None, :], axis[:, None])
        whole = (
            grover.schedule_matrix(share, after) @ varied @ grover.schedule_matrix(share, before)
        )
        return Landscape(axis, axis, sides.expectation(grover.chance_after(whole, share)))

    cost = (simulator.round_cost + 1e-4 + 1e-7 * len(spectrum.values)) * (len(after) + 1)
    points = int(np.clip(math.sqrt(_SECONDS / cost), _COARSE, _FINE)) | 1
    reach = gamma_reach(spectrum, "standard" if split is None else "threshold")
    betas, gammas = np.linspace(-math.pi, math.pi, points), np.linspace(-reach, reach, points)
    diagonal = separator_diagonal(spectrum, split)
    start = simulator.run(diagonal, before, progress.part(0, 0))
    rows = list(unfinished.expectations) if unfinished else []
    for gamma in gammas[len(rows) :]:
        row: list[float] = []
        for beta in betas:
            progress((len(rows) + len(row) / points) / points)
            rest = schedule[index:].with_round(0, float(beta), float(gamma))
            *_, state = simulator.states(diagonal, rest, start=start)
            row.append(float(simulator.chances(state) @ spectrum.values))
        rows.append(np.array(row))
        on_row(Landscape(betas, gammas, np.array(rows)))
    return Landscape(betas, gammas, np.array(rows))
