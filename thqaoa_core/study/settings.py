"""What a study runs, and its TOML form."""

import re
import tomllib
from dataclasses import asdict, dataclass, fields
from typing import Any

import tomlkit

from thqaoa_core.formats.encoding import decode
from thqaoa_core.problems import PROBLEMS
from thqaoa_core.problems.graph import MAX_VERTICES
from thqaoa_core.simulate.mixers import MIXERS, SEPARATORS
from thqaoa_core.support.errors import InputError
from thqaoa_core.support.rounds import MAX_ROUNDS

VERSION = 1
MAX_GRAPHS = 1000
AXES = ("rounds", "threshold", "n")
_K_RULE = re.compile(r"(\d{0,3})n(?:/([1-9]\d{0,2}))?(?:-(\d{1,4}))?")


def resolve_k(rule: int | str, n: int) -> int:
    """A number, or a rule such as "n/4", "3n/4" or "n-10", rounded down.

    >>> resolve_k("3n/4", 15), resolve_k("n-10", 100), resolve_k(5, 20)
    (11, 90, 5)
    """
    if isinstance(rule, int):
        return rule
    if not (match := _K_RULE.fullmatch(rule.replace(" ", "").replace("−", "-"))):
        raise InputError(f"k cannot be {rule!r}. Write a number, or a rule such as 3n/4 or n-10.")
    return int(match[1] or 1) * n // int(match[2] or 1) - int(match[3] or 0)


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

    def __post_init__(self) -> None:
        _check("problem", self.problem, PROBLEMS)
        _check_whole("n", self.n, 2, MAX_VERTICES)
        _check("q", self.q, lambda q: type(q) in (int, float) and 0.01 <= q <= 1, "0.01 to 1")
        _check("k", self.k, lambda k: type(k) in (int, str), "numbers, or rules such as n/4")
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
        top = {"version": VERSION, "title": self.title, "graphs": self.graphs, "seed": self.seed}
        return tomlkit.dumps(top | {"sweep": [asdict(sweep) for sweep in self.sweeps]})


def _sweep_from(table: Any) -> Sweep:
    names = [field.name for field in fields(Sweep)]
    if not isinstance(table, dict) or not {"problem", "n"} <= table.keys():
        raise InputError("Each [[sweep]] needs at least problem and n.")
    if unknown := table.keys() - names:
        raise InputError(f"A sweep has no setting {min(unknown)!r}. Use {', '.join(names)}.")
    lists = {
        name: tuple(value) if isinstance(value, list) else (value,)
        for name, value in table.items()
        if name not in ("axis", "max_graphs")
    }
    return Sweep(**{**table, **lists})


def study_from_toml(content: bytes) -> Study:
    """Settings at the top level, without any [[sweep]] table, make one sweep."""
    try:
        document = tomllib.loads(decode(content, None, []))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"The study file is not valid TOML: {error}.") from None
    if document.pop("version", VERSION) != VERSION:
        raise InputError("This study file is from a newer release. Upgrade thqaoa to open it.")
    top = {name: document.pop(name) for name in ("title", "graphs", "seed") if name in document}
    tables = document.pop("sweep", [{}])
    tables = tables if isinstance(tables, list) else [tables]
    return Study(
        tuple(_sweep_from(document | t if isinstance(t, dict) else t) for t in tables), **top
    )
