"""Fields of the view, each with a default and a check for untrusted values."""

from collections.abc import Callable, Collection
from dataclasses import field
from typing import Any

MAX_RULE_ROUNDS = 16_384
MAX_OTHER_ROUNDS = 32
MAX_SHOTS = 10**6

Check = Callable[[Any], Any]


def _require(holds: bool, value: Any) -> Any:
    if not holds:
        raise ValueError(value)
    return value


def one_of(choices: Collection[str]) -> Check:
    return lambda value: _require(isinstance(value, str) and value in choices, value)


def whole(low: int, high: int) -> Check:
    return lambda value: _require(type(value) is int and low <= value <= high, value)


def real(low: float, high: float) -> Check:
    return lambda value: float(
        _require(type(value) in (int, float) and low <= value <= high, value)
    )


def optional(check: Check) -> Check:
    return lambda value: None if value is None else check(value)


def list_of(check: Check, limit: int) -> Check:
    def checked(value: Any) -> tuple[Any, ...]:
        return tuple(
            map(check, _require(isinstance(value, list | tuple) and len(value) <= limit, value))
        )

    return checked


def flag(value: Any) -> bool:
    return _require(isinstance(value, bool), value)


def text(value: Any) -> str:
    return _require(
        isinstance(value, str) and len(value) <= 4000 and bool(value.encode() or 1), value
    )


# Useful γ grow as the weights shrink.
angle = real(-1e120, 1e120)


def stretch(value: Any) -> tuple[float, float, int]:
    beta, gamma, length = value
    return angle(beta), angle(gamma), whole(1, MAX_RULE_ROUNDS)(length)


def setting(default: Any, check: Check) -> Any:
    return field(default=default, metadata={"check": check})
