"""Keeps HiGHS off standard output, to which its C++ code prints even when told to be quiet."""

import ctypes
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

_STDOUT = 1
_lock = threading.Lock()
_users = 0
_kept: int | None = None


@contextmanager
def silenced() -> Iterator[None]:
    """Discard the process's standard output until the last thread that asked has left."""
    global _users, _kept
    with _lock:
        _users += 1
        if _users == 1:
            with suppress(OSError):  # a program without a console has nothing to keep quiet
                _flush()
                _kept = os.dup(_STDOUT)
                nowhere = os.open(os.devnull, os.O_WRONLY)
                os.dup2(nowhere, _STDOUT)
                os.close(nowhere)
    try:
        yield
    finally:
        with _lock:
            _users -= 1
            if _users == 0 and _kept is not None:
                _flush()
                os.dup2(_kept, _STDOUT)
                os.close(_kept)
                _kept = None


def _flush() -> None:
    """C holds back what it prints into a pipe, and would write it after the switch."""
    with suppress(OSError, AttributeError):
        _c_library().fflush(None)


@cache
def _c_library() -> ctypes.CDLL:
    return ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None)
