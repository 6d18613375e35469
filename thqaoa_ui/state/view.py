"""All that a user has chosen, as one frozen value. Links and saved files hold exactly this."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, field, fields, replace
from typing import Any

from thqaoa_core import Graph, Instance
from thqaoa_core.mixers import MIXERS, SEPARATORS, has_rule, obstacle
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.schedule import Schedule
from thqaoa_core.spectra import METHODS
from thqaoa_ui.state.sources import Recipe, Source, ValueTable

MAX_RULE_ROUNDS = 16_384
MAX_OTHER_ROUNDS = 32
MAX_SHOTS = 10**6
ANGLE_MODES = ("best", "pi", "all", "last", "schedule")
PAIRS = tuple(f"{mixer}/{separator}" for mixer in MIXERS for separator in SEPARATORS)

Runs = tuple[tuple[float, float, int], ...]
Check = Callable[[Any], Any]


def _require(holds: bool, value: Any) -> Any:
    if not holds:
        raise ValueError(value)
    return value


def _one_of(choices: Collection[str]) -> Check:
    return lambda value: _require(isinstance(value, str) and value in choices, value)


def _whole(low: int, high: int) -> Check:
    return lambda value: _require(type(value) is int and low <= value <= high, value)


def _real(low: float, high: float) -> Check:
    return lambda value: float(
        _require(type(value) in (int, float) and low <= value <= high, value)
    )


def _optional(check: Check) -> Check:
    return lambda value: None if value is None else check(value)


def _list_of(check: Check, limit: int) -> Check:
    def checked(value: Any) -> tuple[Any, ...]:
        return tuple(
            map(check, _require(isinstance(value, list | tuple) and len(value) <= limit, value))
        )

    return checked


def _flag(value: Any) -> bool:
    return _require(isinstance(value, bool), value)


def _text(value: Any) -> str:
    return _require(
        isinstance(value, str) and len(value) <= 4000 and bool(value.encode() or 1), value
    )


# Useful γ grow as the weights shrink.
_angle = _real(-1e120, 1e120)


def _run(value: Any) -> tuple[float, float, int]:
    beta, gamma, length = value
    return _angle(beta), _angle(gamma), _whole(1, MAX_RULE_ROUNDS)(length)


def _setting(default: Any, check: Check) -> Any:
    return field(default=default, metadata={"check": check})


@dataclass(frozen=True)
class View:
    """Links leave out the defaults, so a default must never change within a format version."""

    source: Source = field(default_factory=lambda: Recipe.of("gnp", seed=1, n=14, q=0.5))
    problem: str = _setting("maxcut", _one_of(PROBLEMS))
    k: int = _setting(7, _whole(1, 999))
    method: str = _setting("auto", _one_of(METHODS))
    seed: int = _setting(0, _whole(0, 2**31))
    mixer: str = _setting("grover", _one_of(MIXERS))
    separator: str = _setting("threshold", _one_of(SEPARATORS))
    # None follows the best threshold.
    threshold: float | None = _setting(None, _optional(_real(-1e300, 1e300)))
    rounds: int = _setting(3, _whole(1, MAX_RULE_ROUNDS))
    angles: str = _setting("best", _one_of(ANGLE_MODES))
    beta: float = _setting(math.pi, _angle)
    gamma: float = _setting(math.pi, _angle)
    schedule: Runs = _setting((), _list_of(_run, 256))
    family: bool = _setting(False, _flag)
    presenting: bool = _setting(False, _flag)

    picked: tuple[int, ...] = _setting((), _list_of(_whole(0, 999), 1000))
    show_best: bool = _setting(False, _flag)
    angles_tab: str = _setting(
        "landscape", _one_of(("landscape", "optimise", "amplitudes", "shots"))
    )
    # 0 is the last round that does anything.
    round: int = _setting(0, _whole(0, MAX_RULE_ROUNDS))
    surface: bool = _setting(False, _flag)
    shots: int = _setting(100, _whole(1, MAX_SHOTS))
    pairs: tuple[str, ...] = _setting(PAIRS[:2], _list_of(_one_of(PAIRS), len(PAIRS)))
    compare_rounds: int = _setting(6, _whole(1, MAX_OTHER_ROUNDS))
    growth: float = _setting(1.5, _real(1.05, 2))
    search_shots: int = _setting(0, _whole(0, MAX_SHOTS))
    linear: bool = _setting(False, _flag)
    search_tab: str = _setting("probes", _one_of(("probes", "cost", "baseline")))
    rules_tab: str = _setting("claims", _one_of(("claims", "schedule", "hunt")))
    # The marked share typed on the Rules page. None checks the current graph.
    typed_share: float | None = _setting(None, _optional(_real(0, 1)))
    own_betas: str = _setting("", _text)
    own_gammas: str = _setting("", _text)
    study: str = _setting("figure-3", _text)
    study_graphs: int = _setting(3, _whole(1, 1000))
    # Empty is a folder named after the study. A shared server ignores it.
    study_folder: str = _setting("", _text)
    lesson: str = _setting("", _text)
    # The link query of the lesson's own view. Empty is the view that the lesson starts on.
    lesson_view: str = _setting("", _text)

    @property
    def graph(self) -> Graph | None:
        return None if isinstance(self.source, ValueTable) else self.source.graph

    @property
    def instance(self) -> Instance | None:
        """None for a table of values. Raises for a graph without edges."""
        if self.graph is None:
            return None
        return Instance(self.graph, self.problem, self.k if self.takes_k else None)

    @property
    def takes_k(self) -> bool:
        return PROBLEMS[self.problem].size == "k"

    @property
    def has_rule(self) -> bool:
        return has_rule(self.mixer, self.separator)

    @property
    def max_rounds(self) -> int:
        return MAX_RULE_ROUNDS if self.has_rule else MAX_OTHER_ROUNDS

    @property
    def is_posed(self) -> bool:
        return self.graph is None or bool(self.graph.edges)

    def mixer_obstacle(self, mixer: str) -> str | None:
        return obstacle(mixer, self.instance, self.method) if self.is_posed else None


_CHECKS: dict[str, Check] = {f.name: f.metadata["check"] for f in fields(View) if f.metadata}
DEFAULTS = {f.name: f.default for f in fields(View) if f.metadata}


def with_settings(view: View, settings: dict[str, Any]) -> tuple[View, list[str]]:
    """Apply untrusted settings. Also returns the names of those that were refused."""
    accepted, refused = {}, []
    for name, value in settings.items():
        try:
            accepted[name] = _CHECKS[name](value)
        except (KeyError, ValueError, TypeError):
            refused.append(name)
    return replace(view, **accepted), refused


def made_consistent(view: View) -> tuple[View, list[str]]:
    """The nearest view whose settings fit each other, and what a user should hear about it."""
    notices = []
    if (graph := view.graph) is not None:
        view = replace(view, picked=tuple(v for v in view.picked if v < graph.n))
        if view.takes_k and graph.edges and view.k >= graph.n:
            notices.append(
                f"k = {view.k} is impossible on {graph.n} vertices, so k is {graph.n // 2}."
            )
            view = replace(view, k=graph.n // 2)
    if reason := view.mixer_obstacle(view.mixer):
        notices.append(f"Switched to the Grover mixer. {reason}")
        view = replace(view, mixer="grover")
    if view.rounds > view.max_rounds:
        notices.append(f"This mixer and separator run up to {view.max_rounds} rounds.")
        view = replace(view, rounds=view.max_rounds)
    if view.angles == "last" and not view.has_rule:
        view = replace(view, angles="all")
    if view.angles == "schedule" and not view.schedule:
        view = replace(view, angles="best")
    return view, notices


def schedule_of(runs: Runs, rounds: int) -> Schedule:
    """Cut short, or filled up with rounds at zero angles."""
    betas: list[float] = []
    gammas: list[float] = []
    for beta, gamma, length in runs:
        count = min(length, rounds - len(betas))
        betas, gammas = betas + [beta] * count, gammas + [gamma] * count
    return Schedule.of(betas, gammas).resized(rounds)
