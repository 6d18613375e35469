"""Keeps a long-running server's memory level."""

import ctypes
import sys
import threading

_M_ARENA_MAX = -8  # From malloc.h.
_PAUSE_SECONDS = 5


def keep_level(stopping: threading.Event) -> None:
    """glibc gives threads heaps of their own, which seldom shrink, and every run of a page is a
    new thread. So they share one heap, whose free pages go back to the system."""
    libc = ctypes.CDLL(None) if sys.platform == "linux" else None
    if libc and hasattr(libc, "malloc_trim"):
        libc.mallopt(_M_ARENA_MAX, 1)
        while not stopping.wait(_PAUSE_SECONDS):
            libc.malloc_trim(0)
