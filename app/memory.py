"""Spares the process some costly housekeeping of its memory."""

import ctypes
import gc
import platform
from collections.abc import Iterator
from contextlib import contextmanager

_TRIM_THRESHOLD, _TOP_PAD, _MMAP_THRESHOLD = -1, -2, -3
_MEGABYTE = 2**20


@contextmanager
def uncollected() -> Iterator[None]:
    """For imports: what they make is never garbage, so the cycle collector need not walk it, now or later."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        if collecting:
            gc.enable()


def keep_freed_memory() -> None:
    """glibc returns large arrays to the system at once, and each slider move then faults them in again."""
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        for option, megabytes in ((_TRIM_THRESHOLD, 64), (_TOP_PAD, 32), (_MMAP_THRESHOLD, 32)):
            mallopt(option, megabytes * _MEGABYTE)
