"""What every mixer provides, and the circuit and gradient that follow from it."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator

import numpy as np

from thqaoa_core.problems.objective import Objective
from thqaoa_core.simulate.schedule import Schedule
from thqaoa_core.spectra.spectrum import Spectrum
from thqaoa_core.support.arrays import Amplitudes, Array, Floats
from thqaoa_core.support.progress import SILENT, Progress

_SCAN_SECONDS = 5

# The unmarked levels: one number, one for each round, or None for the standard separator.
Split = int | Array | None


def separator_diagonal(spectrum: Spectrum, split: Split) -> Floats:
    """H_P on each level. With a split for each round, it has a row for each."""
    if split is None:
        return spectrum.gains
    return (np.arange(len(spectrum.values)) >= np.asarray(split)[..., None]).astype(float)


def _in_round(diagonal: Floats, index: int) -> Floats:
    return diagonal[index] if diagonal.ndim > 1 else diagonal


class Simulator(ABC):
    """A mixer on one instance. `diagonal` is always H_P, given for each level of the spectrum."""

    # Whether it keeps one amplitude for each level, and so knows no single state.
    on_levels = False
    # Search for β within ± this.
    beta_reach = math.pi
    # Whether β and β + 2π act alike, as they do when all eigenvalues are whole numbers.
    beta_wraps = True
    # Seconds for one round on two cores, to size a search without looking at a clock.
    round_cost: float

    def __init__(self, spectrum: Spectrum, objective: Objective | None = None) -> None:
        self.spectrum, self.objective = spectrum, objective

    @abstractmethod
    def start(self) -> Amplitudes:
        """The uniform state."""

    @abstractmethod
    def mix(self, state: Amplitudes, beta: float) -> None:
        """Apply exp(−iβ H_M) in place."""

    @abstractmethod
    def hamiltonian(self, state: Amplitudes) -> Amplitudes:
        """H_M applied to the state."""

    @abstractmethod
    def scale(self, state: Amplitudes, factors: Amplitudes) -> None:
        """Multiply each amplitude by the factor of its level, in place."""

    @abstractmethod
    def level_products(self, left: Amplitudes, right: Amplitudes) -> Amplitudes:
        """⟨left|right⟩ within each level."""

    def chances(self, state: Amplitudes) -> Floats:
        return self.level_products(state, state).real

    def states(
        self,
        diagonal: Floats,
        schedule: Schedule,
        progress: Progress = SILENT,
        start: Amplitudes | None = None,
    ) -> Iterator[Amplitudes]:
        """One array, yielded at the start and after each phase step and each mixing step."""
        state = self.start() if start is None else start.copy()
        yield state
        for done, (beta, gamma) in enumerate(schedule):
            progress(done / len(schedule))
            self.scale(state, np.exp(-1j * gamma * _in_round(diagonal, done)))
            yield state
            self.mix(state, beta)
            yield state

    def run(self, diagonal: Floats, schedule: Schedule, progress: Progress = SILENT) -> Amplitudes:
        *_, state = self.states(diagonal, schedule, progress)
        return state

    def final_chances(
        self, split: Split, schedule: Schedule, progress: Progress = SILENT
    ) -> Floats:
        """The chance of each level after the run."""
        return self.chances(self.run(separator_diagonal(self.spectrum, split), schedule, progress))

    def best_split(self, schedule: Schedule, progress: Progress = SILENT) -> int:
        """The best threshold for fixed angles. A costly mixer with many levels tries a sample."""
        affordable = _SCAN_SECONDS / (self.round_cost * len(schedule))
        splits = self.spectrum.representative_splits(int(np.clip(affordable, 48, 4096)))[1:]
        values = []
        for done, split in enumerate(splits):
            progress(done / len(splits))
            values.append(self.expectation(separator_diagonal(self.spectrum, split), schedule))
        return int(splits[np.argmax(self.spectrum.sign * np.array(values))])

    def two_level_share(self, split: int | None) -> float | None:
        """The marked share, if the state at this split is just two amplitudes."""
        if self.on_levels and split is not None:
            return float(self.spectrum.splits.marked_share[split])
        return None

    def ascend(self, diagonal: Floats, points: Floats) -> tuple[Floats, int] | None:
        """Climb from each row of angles, in place, if there is a compiled way.

        Returns each ⟨C⟩ and the evaluations spent.
        """
        return None

    def expectation(self, diagonal: Floats, schedule: Schedule) -> float:
        return float(self.chances(self.run(diagonal, schedule)) @ self.spectrum.values)

    def expectations(self, diagonal: Floats, betas: Floats, gammas: Floats) -> Floats:
        """⟨C⟩ for each row of angles."""
        rows = zip(betas, gammas, strict=True)
        return np.array([self.expectation(diagonal, Schedule(*row)) for row in rows])

    def gradient(self, diagonal: Floats, schedule: Schedule) -> tuple[float, Floats]:
        """⟨C⟩, and its derivatives by all β and then all γ, from one adjoint pass."""
        state = self.run(diagonal, schedule)
        adjoint = state.copy()
        self.scale(adjoint, self.spectrum.values.astype(complex))
        value = self.level_products(state, adjoint).sum().real
        slopes = np.zeros((2, len(schedule)))
        for index, (beta, gamma) in reversed(list(enumerate(schedule))):
            slopes[0, index] = 2 * self.level_products(adjoint, self.hamiltonian(state)).imag.sum()
            self.mix(state, -beta)
            self.mix(adjoint, -beta)
            slopes[1, index] = (
                2 * self.level_products(adjoint, state).imag @ _in_round(diagonal, index)
            )
            undo = np.exp(1j * gamma * _in_round(diagonal, index))
            self.scale(state, undo)
            self.scale(adjoint, undo)
        return float(value), slopes.ravel()

    def sketch(self, split: int | None) -> tuple["Simulator", Floats]:
        """A simulator and diagonal to search on, which may be smaller and nearly equal."""
        return self, separator_diagonal(self.spectrum, split)
