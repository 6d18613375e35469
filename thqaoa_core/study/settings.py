"""What a study runs, and its TOML form."""

import tomllib
from dataclasses import dataclass, fields
from typing import Any

import tomlkit

from thqaoa_core.formats.encoding import decode
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.problems.graph import MAX_VERTICES
from thqaoa_core.simulate.mixers import MIXERS, SEPARATORS
from thqaoa_core.support.errors import InputError
from thqaoa_core.support.rounds import MAX_ROUNDS

VERSION = 2
MAX_GRAPHS = 1000
AXES = ("rounds", "threshold", "n", "cx")
# In place of a rule: the paper's where it holds, and a search elsewhere.
BEST = "best"
# All that version 1 knows. A study that needs no more keeps the text that names its folder.
_FIRST_SETTINGS = ("problem", "n", "q", "k", "rounds", "mixer", "separator", "axis", "max_graphs")
_FIRST_PROBLEMS = {"maxcut", "bisection", "densest", "cover"}
_SINGLE = ("axis", "max_graphs", "maximise")

Number = int | float | str


def _check(name: str, values: tuple[Any, ...], allowed: Any, expected: str = "") -> None:
    if not values:
        raise InputError(f"The study needs at least one value for {name}.")
    for value in values:
        if not (
            allowed(value) if callable(allowed) else isinstance(value, str) and value in allowed
        ):
            raise InputError(f"{name} cannot be {value!r}. Use {expected or ', '.join(allowed)}.")


def _check_whole(name: str, values: tuple[Any, ...], low: int, high: int) -> None:
    expected = f"whole numbers from {low} to {high:,}"
    _check(name, values, lambda value: type(value) is int and low <= value <= high, expected)


def _check_numbers(name: str, values: tuple[Any, ...]) -> None:
    _check(name, values, lambda value: type(value) in (int, float, str), "numbers or formulas")


@dataclass(frozen=True)
class Sweep:
    """Every combination of these values. `axis` is what its figure has on the x axis."""

    problem: tuple[str, ...]
    n: tuple[int, ...]
    q: tuple[float, ...] = (0.5,)
    k: tuple[int | str, ...] = ("n/2",)
    rounds: tuple[int, ...] = tuple(range(1, 11))
    mixer: tuple[str, ...] = ("grover",)
    separator: tuple[str, ...] = ("threshold", "standard")
    axis: str = "rounds"
    max_graphs: int = MAX_GRAPHS
    clauses: tuple[int | str, ...] = ("4n",)
    maximise: bool = False
    rule: tuple[str, ...] = (BEST,)
    assume_r: tuple[Number, ...] = ()
    parameters: tuple[tuple[str, tuple[Number, ...]], ...] = ()

    def __post_init__(self) -> None:
        _check("problem", self.problem, PROBLEMS)
        _check_whole("n", self.n, 2, MAX_VERTICES)
        _check("q", self.q, lambda q: type(q) in (int, float) and 0.01 <= q <= 1, "0.01 to 1")
        _check("k", self.k, lambda k: type(k) in (int, str), "numbers, or formulas such as n/4")
        _check("clauses", self.clauses, lambda m: type(m) in (int, str), "numbers, or such as 4n")
        _check("maximise", (self.maximise,), lambda flag: type(flag) is bool, "true or false")
        _check("rule", self.rule, lambda rule: type(rule) is str, "a name or formulas, in quotes")
        for name, values in (
            *self.parameters,
            *[("assume_r", self.assume_r)] * bool(self.assume_r),
        ):
            _check_numbers(name, values)
        _check_whole("rounds", self.rounds, 1, MAX_ROUNDS)
        _check("mixer", self.mixer, MIXERS)
        _check("separator", self.separator, SEPARATORS)
        _check("axis", (self.axis,), AXES)
        _check_whole("max_graphs", (self.max_graphs,), 1, MAX_GRAPHS)
        if self.axis == "threshold" and (self.mixer, self.separator) != (
            ("grover",),
            ("threshold",),
        ):
            raise InputError(
                'The threshold axis needs mixer = "grover" and separator = "threshold".'
            )

    @property
    def table(self) -> dict[str, Any]:
        """For TOML. The later settings stand in it only where they are used."""
        later = [f.name for f in fields(self) if getattr(self, f.name) != f.default]
        table = {name: getattr(self, name) for name in (*_FIRST_SETTINGS, *later)}
        return table | ({"parameters": dict(self.parameters)} if self.parameters else {})

    @property
    def version(self) -> int:
        is_first = len(self.table) == len(_FIRST_SETTINGS) and self.axis != "cx"
        return 1 if is_first and set(self.problem) <= _FIRST_PROBLEMS else VERSION


@dataclass(frozen=True)
class Study:
    sweeps: tuple[Sweep, ...]
    title: str = "Untitled"
    graphs: int = 30
    seed: int = 0

    def __post_init__(self) -> None:
        _check("sweep", self.sweeps, lambda sweep: isinstance(sweep, Sweep), "[[sweep]] tables")
        _check("title", (self.title,), lambda title: isinstance(title, str), "text")
        _check_whole("graphs", (self.graphs,), 1, MAX_GRAPHS)
        _check_whole("seed", (self.seed,), 0, 2**31)

    def to_toml(self) -> str:
        version = max(sweep.version for sweep in self.sweeps)
        top = {"version": version, "title": self.title, "graphs": self.graphs, "seed": self.seed}
        return tomlkit.dumps(top | {"sweep": [sweep.table for sweep in self.sweeps]})


def _listed(value: Any) -> tuple[Any, ...]:
    return tuple(value) if isinstance(value, list) else (value,)


def _sweep_from(table: Any) -> Sweep:
    names = [field.name for field in fields(Sweep)]
    if not isinstance(table, dict) or not {"problem", "n"} <= table.keys():
        raise InputError("Each [[sweep]] needs at least problem and n.")
    if unknown := table.keys() - names:
        raise InputError(f"A sweep has no setting {min(unknown)!r}. Use {', '.join(names)}.")
    if not isinstance(parameters := table.get("parameters", {}), dict):
        raise InputError("Give the parameters by name, as in: parameters = { a = [0.5, 1] }.")
    lists = {name: _listed(value) for name, value in table.items() if name not in _SINGLE}
    lists["parameters"] = tuple((name, _listed(value)) for name, value in parameters.items())
    return Sweep(**{**table, **lists})


def study_from_toml(content: bytes) -> Study:
    """Settings at the top level, without any [[sweep]] table, make one sweep."""
    try:
        document = tomllib.loads(decode(content, None, []))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"The study file is not valid TOML: {error}.") from None
    if document.pop("version", VERSION) not in range(1, VERSION + 1):
        raise InputError("This study file is from a newer release. Upgrade thqaoa to open it.")
    top = {name: document.pop(name) for name in ("title", "graphs", "seed") if name in document}
    tables = document.pop("sweep", [{}])
    tables = tables if isinstance(tables, list) else [tables]
    return Study(
        tuple(_sweep_from(document | t if isinstance(t, dict) else t) for t in tables), **top
    )
