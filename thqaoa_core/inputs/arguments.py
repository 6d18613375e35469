"""The angles and numbers of a call to `solve`, in the forms that people pass them."""

from typing import Any

import numpy as np

from thqaoa_core.support.numbers import real_number
from thqaoa_core.support.rounds import check_rounds


def _listed(angles: Any) -> list[float] | float | None:
    if angles is None:
        return None
    if isinstance(angles, str) or not np.iterable(angles):
        return real_number(angles, "An angle")
    return [real_number(angle, "An angle") for angle in angles]


def angle_lists(betas: Any, gammas: Any, rounds: int | None) -> list[list[float] | None]:
    """A single number stands for every round.

    >>> angle_lists(0.3, (1, 2), None)
    [[0.3, 0.3], [1.0, 2.0]]
    """
    both = [_listed(betas), _listed(gammas)]
    lengths = [len(each) for each in both if isinstance(each, list)]
    check_rounds(length := lengths[0] if lengths else 1 if rounds is None else rounds)
    return [[each] * length if isinstance(each, float) else each for each in both]
