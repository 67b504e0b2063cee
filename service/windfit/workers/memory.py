"""Tunes a process's memory. Each step is skipped where the system lacks it."""

import ctypes
import gc
import sys

_LIBC = ctypes.CDLL(None) if sys.platform == "linux" else None
_M_TRIM_THRESHOLD = -1
_M_MMAP_THRESHOLD = -3
_M_MMAP_MAX = -4


def keep_freed_memory(*, block: int | None, total: int) -> None:
    """Have glibc reuse freed blocks under `block` bytes, or of any size, up to `total` bytes.

    By default it hands numpy's temporaries back to the kernel, and faults them in again page by
    page for the next expression.
    """
    mallopt = getattr(_LIBC, "mallopt", None)
    if mallopt is not None:
        mallopt(*((_M_MMAP_MAX, 0) if block is None else (_M_MMAP_THRESHOLD, block)))
        mallopt(_M_TRIM_THRESHOLD, total)


def release_memory() -> None:
    """Free the arrays that tracebacks hold in cycles, and hand freed memory back."""
    gc.collect()
    trim = getattr(_LIBC, "malloc_trim", None)
    if trim is not None:
        trim(0)
