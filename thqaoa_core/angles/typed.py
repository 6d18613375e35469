"""Single numbers as people type them: an angle, an r, a rule for k. Each may be a formula."""

import math
import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from thqaoa_core.angles.language.arithmetic import CONSTANTS, exact_value, value_of
from thqaoa_core.angles.language.parser import parse_formula
from thqaoa_core.angles.language.tree import FormulaError, Node
from thqaoa_core.simulate.schedule import MAX_ANGLE
from thqaoa_core.support.errors import InputError


def _checked(text: str, names: Mapping[str, float]) -> Node:
    formula = parse_formula(text, names)
    if unknown := [name for name in formula.names if name not in {*names, *CONSTANTS}]:
        raise FormulaError(f"{unknown[0]} has no value here.")
    if any(node.kind in ("list", "at") for node in formula.walk()):
        raise FormulaError("It must be one number.")
    return formula


def _formula(text: str, names: Mapping[str, float]) -> Node:
    """Without brackets a comma is a decimal point, and neither case nor spacing counts."""
    if not re.search(r"[({\[\\]", text):
        compact = "".join(text.lower().split()).replace(",", ".")
        with suppress(FormulaError):
            return _checked(re.sub(r"^([-+−]?)\*(?=pi|π)", r"\1", compact), names)
    return _checked(text, names)


def parse_number(text: str, **names: float) -> Fraction:
    """A formula in these names, with no rounding in + − × and ÷.

    >>> parse_number("3n/4 - 1", n=10)
    Fraction(13, 2)
    """
    formula = _formula(text, names)
    try:
        return exact_value(formula, {**CONSTANTS, **names})
    except (ArithmeticError, ValueError):
        raise FormulaError("It has no real and finite value.") from None


def _quoted(text: str) -> str:
    return repr(text.strip() if len(text) <= 60 else f"{text[:59]}…")


def parse_angle(text: str, what: str = "an angle") -> float:
    """
    >>> parse_angle("-3pi/4") == -3 * math.pi / 4 == parse_angle("-π(1 − 1/4)"), parse_angle("0,5")
    (True, 0.5)
    """
    try:
        if re.search(r"\d\s+[\d.]", text):
            raise FormulaError("An operator is missing between two numbers.")
        angle = float(value_of(_formula(text, {}), CONSTANTS))
        if not abs(angle) <= MAX_ANGLE:
            raise FormulaError(f"It must be real, and at most {MAX_ANGLE:g} in size.")
    except FormulaError as error:
        advice = "Write a number or a formula, such as 1.57 or pi/2."
        raise InputError(f"{_quoted(text)} is not {what}. {error.cause} {advice}") from None
    return angle


def _outside_brackets(text: str) -> Iterator[tuple[int, str]]:
    depth = 0
    for place, character in enumerate(text):
        depth += (character in "({") - (character in ")}")
        if depth == 0:
            yield place, character


def split_angles(text: str) -> list[str]:
    """The items of a list with semicolons, commas, line ends or spaces, in brackets or not."""
    bare = re.sub(r" ?([*/^]) ?| ([-+−]) ", r"\1\2", re.sub(r"[^\S\n]+", " ", text))
    bare = re.sub(r"\s*([*/])\s*", r"\1", bare).strip().strip("[]()")
    # Give back the brackets that belonged to the first and the last formula.
    depth = lowest = 0
    for character in bare:
        depth += (character == "(") - (character == ")")
        lowest = min(lowest, depth)
    bare = "(" * -lowest + bare + ")" * (depth - lowest)
    free = list(_outside_brackets(bare))
    marks = next((mark for mark in ";," if any(mark == each for _, each in free)), " ") + "\n"
    cuts = [-1, *(place for place, each in free if each in marks), len(bare)]
    parts = (bare[start + 1 : stop].strip() for start, stop in pairwise(cuts))
    return [part for part in parts if part]


def parse_angles(text: str) -> list[float]:
    """
    >>> parse_angles("0,5; 1"), parse_angles("[1 -2 3]"), parse_angles("(1 + 2)/3, max(1, 2)")
    ([0.5, 1.0], [1.0, -2.0, 3.0], [1.0, 2.0])
    """
    return [parse_angle(part) for part in split_angles(text)]


def parse_r(text: str) -> float:
    """The marked share 1 − r, which stays exact when r is very close to 1.

    >>> parse_r("3/4"), parse_r("0,9"), parse_r("1 - 1e-30"), parse_r("1 - 2^-2")
    (0.25, 0.1, 1e-30, 0.25)
    """
    with suppress(FormulaError):
        if 0 <= (r := parse_number(text)) <= 1:
            return float(1 - r)
    raise InputError(f"r cannot be {_quoted(text)}. Write 0 to 1, such as 0.9, 3/4 or 1-1e-12.")


def format_r(marked_share: float) -> str:
    """
    >>> format_r(0.1), format_r(1e-30)
    ('0.9', '1-1e-30')
    """
    if 0 < marked_share < 1e-6:
        return f"1-{marked_share!r}"
    return str(float(1 - Fraction(repr(marked_share))))


def resolve_k(rule: int | str, n: int) -> int:
    """A number, or a formula in n, rounded down.

    >>> resolve_k("3n/4", 15), resolve_k("n-10", 100), resolve_k("sqrt(n)", 20), resolve_k(5, 20)
    (11, 90, 4, 5)
    """
    try:
        return rule if isinstance(rule, int) else math.floor(parse_number(rule, n=n))
    except FormulaError as error:
        advice = "Write a number, or a formula such as 3n/4 or n-10."
        raise InputError(f"k cannot be {_quoted(str(rule))}. {error.cause} {advice}") from None
