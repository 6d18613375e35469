"""The engine behind caches: from a view to its spectrum, simulator and result."""

import math
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from thqaoa_core import Instance, Result, Spectrum, grover
from thqaoa_core.curves import Searched, searched_by_rounds
from thqaoa_core.mixers import build_simulator
from thqaoa_core.mixers.base import Simulator
from thqaoa_core.progress import SILENT, Progress
from thqaoa_core.result import evaluate, rule_result
from thqaoa_core.schedule import Schedule
from thqaoa_core.solver import best_split_for
from thqaoa_core.spectra import MAX_COUNT_SECONDS, Route, choose_route, find_spectrum
from thqaoa_ui.memo import Memo
from thqaoa_ui.server import room
from thqaoa_ui.state.sources import ValueTable
from thqaoa_ui.state.view import View, schedule_of

_MB = 2**20
_routes: Memo[Route] = Memo(256, _MB)
_spectra: Memo[Spectrum] = Memo(128, 200 * _MB)
_simulators: Memo[Simulator] = Memo(16, 150 * _MB)
_searches: Memo[tuple[Searched, ...]] = Memo(128, 100 * _MB)


def route(view: View) -> Route:
    """How the view's spectrum will be found. Raises if it cannot be."""
    if (instance := view.instance) is None:
        return Route("exact", 0)
    key, limit = (
        (instance.key, view.method),
        room.JOB_SECONDS if room.is_shared() else MAX_COUNT_SECONDS,
    )
    return _routes.get(key) or _routes.put(key, choose_route(instance, view.method, limit))


def spectrum_key(view: View) -> Hashable:
    if (instance := view.instance) is None:
        return view.source
    method = route(view).method
    return instance.key, method, 0 if method == "exact" else view.seed


def cached_spectrum(view: View) -> Spectrum | None:
    if isinstance(view.source, ValueTable):
        return view.source.spectrum
    return _spectra.get(spectrum_key(view))


def compute_spectrum(view: View, progress: Progress = SILENT) -> Spectrum:
    assert view.instance is not None
    spectrum = find_spectrum(view.instance, view.method, view.seed, progress)
    return _spectra.put(spectrum_key(view), spectrum, 8 * spectrum.values.nbytes)


@dataclass(frozen=True, eq=False)
class Posed:
    """A view with its spectrum. Nothing here touches Streamlit, so jobs can use it."""

    view: View
    spectrum: Spectrum

    @property
    def key(self) -> Hashable:
        return spectrum_key(self.view)

    @property
    def instance(self) -> Instance | None:
        return self.view.instance

    @property
    def fixed_threshold(self) -> float | None:
        return self.view.threshold if self.view.separator == "threshold" else None

    @property
    def rule_threshold(self) -> float:
        """The chosen threshold, or the best one under the angle rule."""
        if self.view.threshold is not None:
            return self.view.threshold
        return self.spectrum.threshold(grover.best_split(self.spectrum, self.view.rounds))

    @property
    def run_key(self) -> Hashable:
        """Equal for views with the same result."""
        view = self.view
        angles = {"best": view.seed, "pi": None, "schedule": view.schedule}
        given = angles.get(view.angles, (view.beta, view.gamma))
        return (
            self.key,
            view.mixer,
            view.separator,
            self.fixed_threshold,
            view.rounds,
            view.angles,
            given,
        )

    def is_heavy(self, mixer: str, searching: bool = False) -> bool:
        """Whether work with this mixer may take many seconds."""
        if mixer == "grover":
            return len(self.spectrum.values) > 2**15
        return searching or self.spectrum.states > 2**15

    def simulator(self, mixer: str) -> Simulator:
        if found := _simulators.get(key := (self.key, mixer)):
            return found
        size = 8 * self.spectrum.values.nbytes if mixer == "grover" else 100 * self.spectrum.states
        return _simulators.put(key, build_simulator(mixer, self.instance, self.spectrum), size)

    def _search_key(self, mixer: str, separator: str, threshold: float | None) -> Hashable:
        return self.key, mixer, separator, threshold, self.view.seed

    def searched(self, mixer: str, separator: str, threshold: float | None) -> tuple[Searched, ...]:
        """What earlier searches have found, from one round up."""
        return _searches.get(self._search_key(mixer, separator, threshold)) or ()

    def search(
        self,
        mixer: str,
        separator: str,
        threshold: float | None,
        rounds: int,
        progress: Progress,
        on_round: Callable[[tuple[Searched, ...]], None] = lambda found: None,
    ) -> tuple[Searched, ...]:
        """The best found at 1 to `rounds` rounds. Rounds searched before are not searched again."""
        key = self._search_key(mixer, separator, threshold)
        known = self.searched(mixer, separator, threshold)
        if len(known) < rounds:
            last = known[-1] if known else None
            simulator, seed = self.simulator(mixer), self.view.seed
            for found in searched_by_rounds(
                simulator, separator, rounds, threshold, seed, progress, last
            ):
                known = (*known, found)
                on_round(_searches.put(key, known, len(known) * found.result.chances.nbytes))
        return known[:rounds]

    def _given_schedule(self, marked_share: float = 0.0) -> Schedule:
        view = self.view
        if view.angles == "schedule":
            return schedule_of(view.schedule, view.rounds)
        if view.angles == "last":
            return grover.last_round_schedule(marked_share, view.rounds, view.beta, view.gamma)
        angles = (math.pi, math.pi) if view.angles == "pi" else (view.beta, view.gamma)
        return Schedule.constant(*angles, view.rounds)

    def result(self, progress: Progress = SILENT) -> Result:
        """Instant for the Grover mixer with the threshold separator. Other pairs need a job."""
        view, spectrum, threshold = self.view, self.spectrum, self.fixed_threshold
        if view.has_rule:
            threshold = self.rule_threshold
            if view.angles == "best":
                return rule_result(spectrum, view.rounds, threshold)
            schedule = self._given_schedule(spectrum.splits.marked_share[spectrum.split(threshold)])
            return evaluate(self.simulator("grover"), threshold, schedule)
        if view.angles == "best":
            return self.search(view.mixer, view.separator, threshold, view.rounds, progress)[
                -1
            ].result
        simulator, schedule = self.simulator(view.mixer), self._given_schedule()
        if view.separator == "threshold" and threshold is None:
            threshold = spectrum.threshold(
                best_split_for(simulator, schedule, progress.part(0, 0.9))
            )
        return evaluate(simulator, threshold, schedule, progress=progress.part(0.9, 1))

    def split_of(self, result: Result) -> int | None:
        return None if result.threshold is None else self.spectrum.split(result.threshold)
