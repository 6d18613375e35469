"""The table of mixers and separators."""

from dataclasses import dataclass
from importlib import import_module

from thqaoa_core.errors import InputError
from thqaoa_core.mixers.base import Simulator
from thqaoa_core.problems import Instance
from thqaoa_core.spectrum import Spectrum


@dataclass(frozen=True)
class Mixer:
    """`simulator` is "module.Class" in this package, imported on use because most need Numba.

    `fixed_size` says which problems it keeps feasible: True, False or, for both, None.
    `max_states` is None for a mixer that needs only the spectrum.
    """

    title: str
    summary: str
    simulator: str
    fixed_size: bool | None = None
    max_states: int | None = None


MIXERS = {
    "grover": Mixer("Grover", "Mixes all feasible states at once.", "levels.GroverSimulator"),
    "x": Mixer("X", "Flips one vertex at a time.", "x.XSimulator", False, 2**24),
    "ring": Mixer("Ring", "Swaps neighbours in vertex order.", "xy.RingSimulator", True, 2**20),
    "clique": Mixer("Clique", "Swaps any two vertices.", "xy.CliqueSimulator", True, 2**20),
}
SEPARATORS = {"threshold": "Threshold", "standard": "Standard"}


def obstacle(name: str, instance: Instance | None, method: str = "auto") -> str | None:
    """Why this mixer cannot run on the instance, or on a bare spectrum. None if it can."""
    if name not in MIXERS:
        return f"There is no mixer {name!r}. Choose from {', '.join(MIXERS)}."
    mixer = MIXERS[name]
    if mixer.max_states is None:
        return None
    if instance is None:
        return f"The {mixer.title} mixer needs a graph. Use the Grover mixer for a spectrum table."
    fixed_size = instance.size is not None
    if mixer.fixed_size not in (None, fixed_size):
        fault = "leaves the feasible set" if fixed_size else "cannot reach all solutions"
        fitting = [key for key, other in MIXERS.items() if other.fixed_size in (None, fixed_size)]
        return f"The {mixer.title} mixer {fault} of {instance.problem}. Use {' or '.join(fitting)}."
    if instance.states > mixer.max_states:
        return (
            f"The {mixer.title} mixer holds at most {mixer.max_states:,} states, and this has "
            f"{instance.states:.3g}. Use the Grover mixer (grover), or fewer vertices."
        )
    if method not in ("auto", "exact"):
        return f"The {mixer.title} mixer needs a full count, not an estimate. Use the auto method."
    return None


def check_pair(mixer: str, separator: str, instance: Instance | None, method: str = "auto") -> None:
    if separator not in SEPARATORS:
        raise InputError(f"There is no separator {separator!r}. Use {' or '.join(SEPARATORS)}.")
    if reason := obstacle(mixer, instance, method):
        raise InputError(reason)


def has_rule(mixer: str, separator: str) -> bool:
    """Whether the paper's angle rule and regions of r apply."""
    return (mixer, separator) == ("grover", "threshold")


def pair_title(mixer: str, separator: str) -> str:
    return f"{MIXERS[mixer].title}, {separator}"


def build_simulator(name: str, instance: Instance | None, spectrum: Spectrum) -> Simulator:
    if reason := obstacle(name, instance, spectrum.method):
        raise InputError(reason)
    module, class_name = MIXERS[name].simulator.split(".")
    return getattr(import_module(f"{__name__}.{module}"), class_name)(spectrum, instance)
