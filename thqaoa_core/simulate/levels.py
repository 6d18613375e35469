"""The Grover mixer, with one amplitude for each level (Eq. 24)."""

from dataclasses import replace

import numpy as np

from thqaoa_core.problems.objective import Objective
from thqaoa_core.simulate import grover
from thqaoa_core.simulate.base import Simulator, Split
from thqaoa_core.simulate.schedule import Schedule
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.support.arrays import Amplitudes, Array, Floats
from thqaoa_core.support.progress import SILENT, Progress

_SKETCH_LEVELS = 400


def merged(spectrum: Spectrum, starts: Array) -> Spectrum:
    """Neighbouring levels joined at their mean. Each group begins at one of `starts`."""
    shares = np.add.reduceat(spectrum.shares, starts)
    values = np.add.reduceat(spectrum.shares * spectrum.values, starts) / shares
    return replace(spectrum, values=values, shares=shares, counts=np.zeros(0), replicates=None)


class GroverSimulator(Simulator):
    on_levels = True

    def __init__(self, spectrum: Spectrum, objective: Objective | None = None) -> None:
        super().__init__(spectrum, objective)
        self.uniform = np.sqrt(spectrum.shares)
        self.round_cost = 6e-9 * (10 + min(len(spectrum.values), _SKETCH_LEVELS))

    def start(self) -> Amplitudes:
        return self.uniform.astype(complex)

    def mix(self, state: Amplitudes, beta: float) -> None:
        state -= (1 - np.exp(-1j * beta)) * self.hamiltonian(state)

    def hamiltonian(self, state: Amplitudes) -> Amplitudes:
        return self.uniform * (self.uniform * state).sum()

    def scale(self, state: Amplitudes, factors: Amplitudes) -> None:
        state *= factors

    def level_products(self, left: Amplitudes, right: Amplitudes) -> Amplitudes:
        return left.conj() * right

    def final_chances(
        self, split: Split, schedule: Schedule, progress: Progress = SILENT
    ) -> Floats:
        if split is None or isinstance(split, np.ndarray):
            return super().final_chances(split, schedule, progress)
        chance = grover.marked_chance(self.spectrum.splits.marked_share[split], schedule)
        return grover.level_chances(self.spectrum.shares, split, chance)

    def best_split(self, schedule: Schedule, progress: Progress = SILENT) -> int:
        splits = self.spectrum.splits
        profile = splits.expectation(grover.marked_chance(splits.marked_share, schedule))
        return grover.peak_split(self.spectrum.sign * profile)

    def _scratch(self, rounds: int) -> Amplitudes:
        return np.empty((rounds + 2, len(self.uniform)), dtype=complex)

    def expectations(self, diagonal: Floats, betas: Floats, gammas: Floats) -> Floats:
        from thqaoa_core.simulate.levels_kernel import run_rows

        angles = np.ascontiguousarray(betas), np.ascontiguousarray(gammas)
        scratch, out = self._scratch(betas.shape[1]), np.empty(len(betas))
        run_rows(self.uniform, self.spectrum.values, diagonal, *angles, scratch, out)
        return out

    def gradient(self, diagonal: Floats, schedule: Schedule) -> tuple[float, Floats]:
        from thqaoa_core.simulate.levels_kernel import adjoint_pass, forward_pass

        scratch, slopes = self._scratch(len(schedule)), np.empty(2 * len(schedule))
        betas, gammas = schedule.betas, schedule.gammas
        value = forward_pass(self.uniform, self.spectrum.values, diagonal, betas, gammas, scratch)
        adjoint_pass(self.uniform, diagonal, betas, scratch, slopes)
        return value, slopes

    def ascend(self, diagonal: Floats, points: Floats) -> tuple[Floats, int]:
        from thqaoa_core.simulate.levels_ascent import ascend_rows

        size, mean, deviation = points.shape[1], self.spectrum.mean, self.spectrum.unit
        work = self._scratch(size // 2), np.empty((size + 6, size))
        values, out = (self.spectrum.values - mean) / deviation, np.empty(len(points))
        evaluations = ascend_rows(self.uniform, values, diagonal, points, *work, out)
        return mean + deviation * out, evaluations

    def sketch(self, split: int | None) -> tuple[Simulator, Floats]:
        levels = len(self.spectrum.values)
        if split is not None and 0 < split < levels:
            sides = merged(self.spectrum, np.array([0, split]))
            return GroverSimulator(sides), np.array([0.0, 1.0])
        if split is None and levels > _SKETCH_LEVELS:
            coarse = merged(self.spectrum, self.spectrum.representative_splits(_SKETCH_LEVELS)[:-1])
            return GroverSimulator(coarse), coarse.gains
        return super().sketch(split)
