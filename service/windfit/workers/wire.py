"""Messages between a worker and its owner: a length, then a pickle."""

import pickle
import socket
import struct
from typing import Any

import numpy as np

LENGTH = struct.Struct("!Q")
_WORTH_JOINING = 2**16


class _Parts(list[memoryview]):
    """A file for the pickler, which hands over large arrays and bytes without copying them."""

    def write(self, part: bytes | pickle.PickleBuffer) -> None:
        self.append(part.raw() if isinstance(part, pickle.PickleBuffer) else memoryview(part))


def encode(message: Any) -> list[memoryview]:
    """The buffers to send, in order."""
    parts = _Parts()
    pickle.Pickler(parts, protocol=5).dump(message)
    size = sum(part.nbytes for part in parts)
    parts.insert(0, memoryview(LENGTH.pack(size)))
    return [memoryview(b"".join(parts))] if size < _WORTH_JOINING else parts


def send(connection: socket.socket, parts: list[memoryview]) -> None:
    for part in parts:
        connection.sendall(part)


def receive(connection: socket.socket) -> memoryview:
    """The next pickle. Raises EOFError if the other side has gone."""
    (size,) = LENGTH.unpack(_exactly(connection, LENGTH.size))
    return _exactly(connection, size)


def blank(size: int) -> memoryview:
    """A buffer to receive into. Unlike a bytearray, it takes no time to be zeroed."""
    return np.empty(size, np.uint8).data


def _exactly(connection: socket.socket, size: int) -> memoryview:
    received = rest = blank(size)
    while rest:
        count = connection.recv_into(rest)
        if count == 0:
            raise EOFError
        rest = rest[count:]
    return received
