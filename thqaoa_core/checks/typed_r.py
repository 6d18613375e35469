"""r as people type it. Exact arithmetic keeps the marked share when r is very close to 1."""

import re
from fractions import Fraction

from thqaoa_core.support.errors import InputError

_R = re.compile(
    r"(1-)?(\d{1,60}/0*[1-9]\d{0,60}|(?:\d\.?\d{0,60}|\.\d{1,60})(?:e-\d{1,3})?)", re.ASCII
)


def parse_r(text: str) -> float:
    """The marked share 1 − r.

    >>> parse_r("3/4"), parse_r("0,9"), parse_r("1 - 1e-30")
    (0.25, 0.1, 1e-30)
    """
    match = _R.fullmatch("".join(text.lower().split()).replace(",", ".").replace("−", "-"))
    if not match or Fraction(match[2]) > 1:
        raise InputError(f"r cannot be {text!r}. Write a number from 0 to 1: 0.9, 3/4 or 1-1e-12.")
    return float(Fraction(match[2]) if match[1] else 1 - Fraction(match[2]))


def format_r(marked_share: float) -> str:
    """
    >>> format_r(0.1), format_r(1e-30)
    ('0.9', '1-1e-30')
    """
    if 0 < marked_share < 1e-6:
        return f"1-{marked_share!r}"
    return str(float(1 - Fraction(repr(marked_share))))
