"""The angles of every round, and angles as people type them."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from thqaoa_core.support.arrays import Floats
from thqaoa_core.support.errors import InputError

Runs = tuple[tuple[float, float, int], ...]

# Useful γ grow as the weights shrink, yet an angle times a value must stay finite.
MAX_ANGLE = 1e120

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?"
_ANGLE = re.compile(rf"([+-]?)({_NUMBER})?(\*?pi)?(?:/({_NUMBER}))?")


@dataclass(frozen=True, eq=False)
class Schedule:
    betas: Floats
    gammas: Floats

    @classmethod
    def of(cls, betas: Sequence[float] | Floats, gammas: Sequence[float] | Floats) -> "Schedule":
        if len(betas) != len(gammas):
            raise InputError(
                f"There are {len(betas)} betas and {len(gammas)} gammas. Give one of each a round."
            )
        schedule = cls(np.array(betas, dtype=float), np.array(gammas, dtype=float))
        if not (np.abs([schedule.betas, schedule.gammas]) <= MAX_ANGLE).all():
            raise InputError(f"Angles must be finite numbers, at most {MAX_ANGLE:g} in size.")
        return schedule

    @classmethod
    def constant(cls, beta: float, gamma: float, rounds: int) -> "Schedule":
        return cls(np.full(rounds, beta, dtype=float), np.full(rounds, gamma, dtype=float))

    @classmethod
    def from_runs(cls, runs: Runs, rounds: int) -> "Schedule":
        """Cut short, or filled up with rounds at zero angles."""
        betas, gammas, lengths = np.reshape(runs, (-1, 3)).T
        kept = np.diff(np.minimum(np.cumsum(lengths), rounds), prepend=0).astype(int)
        return cls(np.repeat(betas, kept), np.repeat(gammas, kept)).resized(rounds)

    def __len__(self) -> int:
        return len(self.betas)

    def __getitem__(self, rounds: slice) -> "Schedule":
        return Schedule(self.betas[rounds], self.gammas[rounds])

    def __iter__(self) -> Iterator[tuple[float, float]]:
        return zip(self.betas.tolist(), self.gammas.tolist(), strict=True)

    def resized(self, rounds: int) -> "Schedule":
        """Cut short, or filled up with rounds at zero angles, which do nothing."""
        padding = (0, max(rounds - len(self), 0))
        return Schedule(np.pad(self.betas, padding)[:rounds], np.pad(self.gammas, padding)[:rounds])

    def with_round(self, index: int, beta: float, gamma: float) -> "Schedule":
        changed = Schedule(self.betas.copy(), self.gammas.copy())
        changed.betas[index], changed.gammas[index] = beta, gamma
        return changed

    def _changes(self) -> list[int]:
        differs = (np.diff(self.betas) != 0) | (np.diff(self.gammas) != 0)
        return (np.flatnonzero(differs) + 1).tolist()

    @property
    def has_few_runs(self) -> bool:
        """Whether powers of matrices beat stepping through the rounds."""
        return len(self._changes()) < 16

    def runs(self) -> Iterator[tuple[float, float, int]]:
        """Each stretch of equal rounds as (β, γ, length)."""
        start = 0
        for stop in [*self._changes(), len(self)] if len(self) else []:
            yield float(self.betas[start]), float(self.gammas[start]), stop - start
            start = stop


def parse_angle(text: str) -> float:
    """Radians from a number, or from a multiple or fraction of pi.

    >>> parse_angle("-3pi/4") == -3 * math.pi / 4, parse_angle("0.5")
    (True, 0.5)
    """
    compact = "".join(text.lower().split()).replace("π", "pi").replace("−", "-").replace(",", ".")
    if (match := _ANGLE.fullmatch(compact)) and not re.search(r"\d\s+[\d.]", text):
        sign, factor, pi, divisor = match.groups()
        if (factor or pi) and float(divisor or 1):
            angle = float(factor or 1) * (math.pi if pi else 1) / float(divisor or 1)
            if math.isfinite(angle):
                return -angle if sign == "-" else angle
    raise InputError(f"{text.strip()!r} is not an angle. Write radians, such as 1.57 or pi/2.")


def parse_angles(text: str) -> list[float]:
    """Angles separated by semicolons, commas, line ends or spaces, with or without brackets.

    >>> parse_angles("0,5; 1"), parse_angles("[1 -2 3]"), parse_angles("1, 2 * pi / 2")[0]
    ([0.5, 1.0], [1.0, -2.0, 3.0], 1.0)
    """
    bare = re.sub(r"\s*([*/])\s*", r"\1", text.strip().strip("[]()"))
    parts = re.split(r"[;\n]" if ";" in bare else r"[,\n]" if "," in bare else r"\s", bare)
    return [parse_angle(part) for part in parts if part.strip()]


def format_angle(angle: float) -> str:
    """Text that `parse_angle` reads back.

    >>> format_angle(-math.pi / 2), format_angle(0.25)
    ('-pi/2', '0.25')
    """
    for divisor in (1, 2, 3, 4):
        factor = round(angle * divisor / math.pi)
        if 0 < abs(factor) <= 8 and math.isclose(angle, factor * math.pi / divisor, rel_tol=1e-14):
            prefix = {1: "", -1: "-"}.get(factor, str(factor))
            return f"{prefix}pi" + (f"/{divisor}" if divisor > 1 else "")
    return f"{angle:.6g}"
