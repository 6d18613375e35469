"""What each operator and function does. Rounds lie along the last axis of every array."""

import math
import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from thqaoa_core.angles.language.tree import Node

CONSTANTS = {"pi": math.pi, "e": math.e}


class Function(NamedTuple):
    """`arguments` is None for two or more."""

    apply: Callable[..., Any]
    arguments: int | None = 1


_PLAIN = "sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh"
FUNCTIONS = {
    **{name: Function(getattr(np, name)) for name in _PLAIN.split()},
    "cot": Function(lambda x: 1 / np.tan(x)),
    "sec": Function(lambda x: 1 / np.cos(x)),
    "csc": Function(lambda x: 1 / np.sin(x)),
    "acot": Function(lambda x: np.atan2(1, x)),
    "atan2": Function(np.atan2, 2),
    "sqrt": Function(np.sqrt),
    "exp": Function(np.exp),
    "ln": Function(np.log),
    "log2": Function(np.log2),
    "log10": Function(np.log10),
    "abs": Function(np.abs),
    "sign": Function(np.sign),
    "floor": Function(np.floor),
    "ceil": Function(np.ceil),
    "round": Function(np.round),
    "min": Function(lambda *values: reduce(np.minimum, values), None),
    "max": Function(lambda *values: reduce(np.maximum, values), None),
    "clip": Function(np.clip, 3),
    "mod": Function(np.mod, 2),
    "pow": Function(np.power, 2),
}
OTHER_SPELLINGS = {"log": "ln", "log_2": "log2", "log_10": "log10", "sgn": "sign"} | {
    f"arc{name[1:]}": name for name in FUNCTIONS if name[0] == "a" and name != "abs"
}


def _truth(test: Callable[..., Any]) -> Callable[..., Any]:
    """1 or 0. What is not a number stays so, or a condition would hide it."""
    return lambda left, right: np.where(np.isnan(left) | np.isnan(right), np.nan, test(left, right))


def _choose(then: Any, condition: Any, otherwise: Any) -> Any:
    return np.where(np.isnan(condition), np.nan, np.where(condition != 0, then, otherwise))


def _in_round(values: Any, rounds: Any) -> Any:
    values, rounds = np.broadcast_arrays(np.atleast_1d(values), rounds)
    exists = (rounds >= 1) & (rounds <= values.shape[-1]) & (rounds % 1 == 0)
    places = np.where(exists, rounds - 1, 0).astype(int)
    return np.where(exists, np.take_along_axis(values, places, -1), np.nan)


COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "==": np.equal,
    "!=": np.not_equal,
}
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negative": lambda value: 0 - value,  # Never −0, which would turn atan2's π into −π.
    "and": lambda left, right: np.where(left == 0, 0, _truth(np.logical_and)(left, right)),
    "or": lambda left, right: np.where(abs(left) > 0, 1, _truth(np.logical_or)(left, right)),
    "not": lambda value: _truth(np.equal)(value, 0),
    "if": _choose,
    "no case": lambda: np.float64("nan"),
    "at": _in_round,
    **{kind: _truth(test) for kind, test in COMPARISONS.items()},
    **{name: function.apply for name, function in FUNCTIONS.items()},
}


def _listed(items: list[Any], rounds: int) -> Any:
    if len(items) != rounds:
        return np.float64("nan")
    shape = np.broadcast_shapes((rounds,), *{np.shape(item) for item in items})
    return np.stack([np.broadcast_to(item, shape)[..., i] for i, item in enumerate(items)], -1)


def _value(node: Node, names: Mapping[str, Any]) -> Any:
    if node.kind == "number":
        return np.float64(float(node.text))
    if node.kind == "name":
        return np.asarray(names[node.text], dtype=float)
    parts = [_value(part, names) for part in node.parts]
    if node.kind == "list":
        return _listed(parts, int(names["p"]))
    return _OPERATIONS[node.kind](*parts)


def value_of(node: Node, names: Mapping[str, Any]) -> Any:
    """Where there is no real and finite value, the array holds NaN or infinity."""
    with np.errstate(all="ignore"):
        return _value(node, names)


_EXACT: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "negative": operator.neg,
    "floor": math.floor,
    "ceil": math.ceil,
}


def exact_value(node: Node, names: Mapping[str, Any]) -> Fraction:
    """With no rounding in the four operations, so that 1 − 1e-30 stays apart from 1.

    Raises ArithmeticError or ValueError where there is no finite value.
    """
    if node.kind in _EXACT:
        return Fraction(_EXACT[node.kind](*(exact_value(part, names) for part in node.parts)))
    rounded = float(value_of(node, names))
    return Fraction(node.text if node.kind == "number" and 0 < rounded < math.inf else rounded)
