"""Bounds the requests in progress, by number and by bytes."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from windfit.errors import UnavailableError
from windfit.workers.memory import release_memory

_LARGE_BYTES = 2**23
_SECONDS_TO_UNWIND = 0.1
_SECONDS_OF_QUIET = 1.0


@dataclass
class Admission:
    most_requests: int
    most_bytes: int
    requests: int = 0
    bytes: int = 0
    _release: asyncio.TimerHandle | None = None

    @contextmanager
    def slot(self) -> Iterator["Slot"]:
        """A slot in the queue, held from a request's first byte to its reply's last."""
        if self.requests >= self.most_requests:
            raise _queue_full(f"{self.most_requests:,} requests")
        slot = Slot(self)
        self.requests += 1
        try:
            yield slot
        finally:
            self.requests -= 1
            if slot.bytes > _LARGE_BYTES:
                asyncio.get_running_loop().call_later(_SECONDS_TO_UNWIND, release_memory)
            elif self.bytes > _LARGE_BYTES:
                self._release_when_quiet()
            self.bytes -= slot.bytes

    def _release_when_quiet(self) -> None:
        """Many small requests grow the heap as one large one does."""
        if self._release is not None:
            self._release.cancel()
        self._release = asyncio.get_running_loop().call_later(_SECONDS_OF_QUIET, release_memory)


@dataclass
class Slot:
    admission: Admission
    bytes: int = 0

    def check_room(self, size: int) -> None:
        """Refuse a size that does not fit just now. A request that is alone always fits."""
        others = self.admission.bytes - self.bytes
        if others and others + size > self.admission.most_bytes:
            raise _queue_full(f"{self.admission.most_bytes:,} bytes")

    def hold(self, size: int) -> None:
        """Grow to `size` bytes."""
        if size > self.bytes:
            self.check_room(size)
            self.admission.bytes += size - self.bytes
            self.bytes = size


def _queue_full(bound: str) -> UnavailableError:
    return UnavailableError(
        "queue_full", f"The queue is full: it holds {bound}. Try again shortly."
    )
