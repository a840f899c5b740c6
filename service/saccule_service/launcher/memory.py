"""Have the C library keep some freed memory for the next request."""

import ctypes
import platform

_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8  # from glibc's malloc.h
_MIB = 2**20


def keep_freed_memory() -> None:
    """Else each of a ride's arrays is mapped afresh, and pays for its page faults."""
    if platform.libc_ver()[0] == "glibc":
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_ARENA_MAX, 1)  # a thread's own arena would ignore the next two
        mallopt(_MMAP_THRESHOLD, 32 * _MIB)
        mallopt(_TRIM_THRESHOLD, 128 * _MIB)
