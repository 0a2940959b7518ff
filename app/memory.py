"""Has the C library keep freed memory for the next result."""

import ctypes
import platform

_TRIM_THRESHOLD, _TOP_PAD, _MMAP_THRESHOLD = -1, -2, -3
_MEGABYTE = 2**20


def keep_freed_memory() -> None:
    """glibc returns large arrays to the system at once, and each slider move then faults them in again."""
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        for option, megabytes in ((_TRIM_THRESHOLD, 64), (_TOP_PAD, 32), (_MMAP_THRESHOLD, 32)):
            mallopt(option, megabytes * _MEGABYTE)
