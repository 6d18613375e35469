"""The decorator for compiled kernels. Importing Numba is slow, so kernel modules load lazily."""

from collections.abc import Callable
from typing import Any

import numba

_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "nsz"},
    # Without reference counts a row view is free, which matters in short inner loops.
    "_nrt": False,
}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use. A kernel runs without the GIL and cannot allocate arrays."""
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:  # No folder is writable: compile in every process instead.
        return numba.njit(**_OPTIONS)(function)
