"""The Grover mixer, with one amplitude for each level (Eq. 24)."""

from dataclasses import replace

import numpy as np

from thqaoa_core.arrays import Amplitudes, Array, Floats
from thqaoa_core.mixers.base import Simulator
from thqaoa_core.problems import Instance
from thqaoa_core.schedule import Schedule
from thqaoa_core.spectrum import Spectrum

_SKETCH_LEVELS = 400


def merged(spectrum: Spectrum, starts: Array) -> Spectrum:
    """Neighbouring levels joined at their mean. Each group begins at one of `starts`."""
    shares = np.add.reduceat(spectrum.shares, starts)
    values = np.add.reduceat(spectrum.shares * spectrum.values, starts) / shares
    return replace(spectrum, values=values, shares=shares, counts=np.zeros(0), replicates=None)


class GroverSimulator(Simulator):
    def __init__(self, spectrum: Spectrum, instance: Instance | None = None) -> None:
        self.spectrum = spectrum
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

    def _scratch(self, rounds: int) -> Amplitudes:
        return np.empty((rounds + 2, len(self.uniform)), dtype=complex)

    def expectations(self, diagonal: Floats, betas: Floats, gammas: Floats) -> Floats:
        from thqaoa_core.mixers.levels_kernel import run_rows

        angles = np.ascontiguousarray(betas), np.ascontiguousarray(gammas)
        scratch, out = self._scratch(betas.shape[1]), np.empty(len(betas))
        run_rows(self.uniform, self.spectrum.values, diagonal, *angles, scratch, out)
        return out

    def gradient(self, diagonal: Floats, schedule: Schedule) -> tuple[float, Floats]:
        from thqaoa_core.mixers.levels_kernel import adjoint_pass, forward_pass

        scratch, slopes = self._scratch(len(schedule)), np.empty(2 * len(schedule))
        betas, gammas = schedule.betas, schedule.gammas
        value = forward_pass(self.uniform, self.spectrum.values, diagonal, betas, gammas, scratch)
        adjoint_pass(self.uniform, diagonal, betas, scratch, slopes)
        return value, slopes

    def ascend(self, diagonal: Floats, points: Floats) -> tuple[Floats, int]:
        """Climb from each row of angles, in place. Returns each ⟨C⟩ and the evaluations spent."""
        from thqaoa_core.mixers.levels_ascent import ascend_rows

        size, mean, deviation = points.shape[1], self.spectrum.mean, self.spectrum.deviation or 1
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
            return GroverSimulator(coarse), coarse.values
        return super().sketch(split)
