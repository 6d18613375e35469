"""Three ways to a spectrum, and the choice between them."""

import time
from concurrent.futures import Executor
from dataclasses import dataclass

from thqaoa_core.errors import InputError
from thqaoa_core.form import quadratic_form
from thqaoa_core.problems import Instance
from thqaoa_core.progress import SILENT, Progress
from thqaoa_core.spectra import store
from thqaoa_core.spectra.count_plan import plan_count
from thqaoa_core.spectra.listing import listed_spectrum
from thqaoa_core.spectrum import Spectrum

METHODS = {
    "auto": "Automatic",
    "exact": "Full count",
    "tail": "Exact top tail",
    "estimate": "Estimate",
}
MAX_LISTED_STATES = 2**21
MAX_REAL_STEPS = 2**23
MAX_TAIL_SIZE = 20
AUTO_COUNT_SECONDS = 20
MAX_COUNT_SECONDS = 3600
MAX_CLUSTER_SECONDS = 30 * 3600
_WORTH_STORING_SECONDS = 0.3


@dataclass(frozen=True)
class Route:
    """The method that will be used, and the seconds it should take on two cores."""

    method: str
    seconds: float


def _is_small(instance: Instance) -> bool:
    return instance.states <= (
        MAX_LISTED_STATES if instance.size is None else MAX_LISTED_STATES // 8
    )


def choose_route(
    instance: Instance, method: str = "auto", max_seconds: float = MAX_COUNT_SECONDS
) -> Route:
    """Refuses, before any work, a method that cannot serve this instance."""
    if method not in METHODS:
        raise InputError(f"There is no method {method!r}. Choose from {', '.join(METHODS)}.")
    n, size = instance.graph.n, instance.size
    if method in ("auto", "exact"):
        if _is_small(instance):
            return Route("exact", 0.02)
        plan = plan_count(quadratic_form(instance))
        if not plan.tallied and plan.steps() > MAX_REAL_STEPS:
            if method == "exact":
                raise InputError(
                    f"Weights this finely spread are counted up to {MAX_REAL_STEPS:,} states, and "
                    f"this has {instance.states:.3g}. Round them, or use the auto method."
                )
        elif plan.seconds <= (max_seconds if method == "exact" else AUTO_COUNT_SECONDS):
            return Route("exact", plan.seconds + 0.05)
        elif method == "exact":
            raise InputError(
                f"{instance.states:.3g} states are too many to count within "
                f"{max_seconds / 60:g} minutes. Use fewer vertices, or the auto method to estimate."
            )
    has_tail = size is not None and min(size, n - size) <= MAX_TAIL_SIZE
    if method == "tail" and not has_tail:
        raise InputError(
            f"The exact tail needs a fixed k with k or n − k at most {MAX_TAIL_SIZE}. "
            "Use the auto method."
        )
    seconds = 2 + (n / 300) ** 2 + len(instance.graph.edges) / 10_000
    if has_tail and method != "estimate":
        return Route("tail", seconds + 1)
    return Route("estimate", seconds)


def find_spectrum(
    instance: Instance,
    method: str = "auto",
    seed: int = 0,
    progress: Progress = SILENT,
    cluster: Executor | None = None,
) -> Spectrum:
    route = choose_route(instance, method, MAX_CLUSTER_SECONDS if cluster else MAX_COUNT_SECONDS)
    if route.method == "exact" and _is_small(instance):
        return listed_spectrum(quadratic_form(instance))
    if seed < 0:
        raise InputError(f"The seed {seed} is negative. Choose 0 or more.")
    name = f"{route.method}-{0 if route.method == 'exact' else seed}-{instance.key}"
    if stored := store.load_spectrum(name):
        return stored

    started = time.monotonic()
    if route.method == "exact":
        from thqaoa_core.spectra.count import count_spectrum

        spectrum = count_spectrum(instance, progress, cluster)
    else:
        from thqaoa_core.spectra.estimate import estimate_spectrum

        spectrum = estimate_spectrum(instance, seed, progress, route.method == "tail")
    if time.monotonic() - started > _WORTH_STORING_SECONDS:
        store.save_spectrum(name, spectrum)
    return spectrum


def compute_spectrum(instance: Instance, *, method: str = "auto", seed: int = 0) -> Spectrum:
    """The values of C and their shares (Section IV), counted or estimated.

    >>> from thqaoa_core import Graph
    >>> spectrum = compute_spectrum(Instance(Graph.from_edges([(0, 1), (1, 2)]), "maxcut"))
    >>> spectrum.values.tolist(), spectrum.counts.tolist()
    ([0.0, 1.0, 2.0], [2, 4, 2])
    """
    return find_spectrum(instance, method, seed)
