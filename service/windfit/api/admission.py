"""Bounds the requests in hand, by number and by bytes."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from windfit.errors import UnavailableError
from windfit.workers.memory import release_memory

_LARGE_BYTES = 2**23
_SECONDS_TO_UNWIND = 0.1


@dataclass
class Admission:
    most_requests: int
    most_bytes: int
    requests: int = 0
    bytes: int = 0

    @contextmanager
    def place(self) -> Iterator["Place"]:
        """A place in the queue, held from a request's first byte to its reply's last."""
        if self.requests >= self.most_requests:
            raise _queue_full(f"{self.most_requests:,} requests")
        place = Place(self)
        self.requests += 1
        try:
            yield place
        finally:
            self.requests -= 1
            self.bytes -= place.bytes
            if place.bytes > _LARGE_BYTES:
                asyncio.get_running_loop().call_later(_SECONDS_TO_UNWIND, release_memory)


@dataclass
class Place:
    admission: Admission
    bytes: int = 0

    def hold(self, size: int) -> None:
        """Grow to `size` bytes. A request that is alone always fits."""
        others = self.admission.bytes - self.bytes
        if size <= self.bytes:
            return
        if others and others + size > self.admission.most_bytes:
            raise _queue_full(f"{self.admission.most_bytes:,} bytes")
        self.admission.bytes, self.bytes = others + size, size


def _queue_full(bound: str) -> UnavailableError:
    return UnavailableError(
        "queue_full", f"The queue is full: it holds {bound}. Try again shortly."
    )
