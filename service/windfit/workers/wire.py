"""Messages between a worker and its owner.

A message is its length, a table of sizes, a pickle, and the large arrays that the pickle refers to.
Those are sent from where they lie and used where they arrive, without a copy.
"""

import pickle
import socket
import struct
from typing import Any

import numpy as np

LENGTH = struct.Struct("!Q")
_WORTH_JOINING = 2**16
_ALIGNMENT = 16


class _Parts(list[memoryview]):
    """A file for the pickler, which hands over large bytes without copying them."""

    def write(self, part: bytes | pickle.PickleBuffer) -> None:
        self.append(part.raw() if isinstance(part, pickle.PickleBuffer) else memoryview(part))


def encode(message: Any) -> list[memoryview]:
    """The buffers to send, in order."""
    parts, arrays = _Parts(), list[memoryview]()

    def stays_inside(buffer: pickle.PickleBuffer) -> bool:
        if (raw := buffer.raw()).nbytes >= _WORTH_JOINING:
            arrays.append(raw)
        return raw.nbytes < _WORTH_JOINING

    pickle.Pickler(parts, protocol=5, buffer_callback=stays_inside).dump(message)
    sizes = [array.nbytes for array in arrays]
    parts.insert(0, memoryview(struct.pack(f"!{len(sizes) + 1}Q", len(sizes), *sizes)))
    size = sum(part.nbytes for part in parts)
    for array in arrays:
        padding = -size % _ALIGNMENT
        parts += [memoryview(bytes(padding)), array] if padding else [array]
        size += padding + array.nbytes
    parts.insert(0, memoryview(LENGTH.pack(size)))
    return [memoryview(b"".join(parts))] if size < _WORTH_JOINING else parts


def decode(received: memoryview) -> Any:
    """The object in a message without its length."""
    (count,) = LENGTH.unpack_from(received)
    arrays, stop = [], len(received)
    # Each array starts on a boundary and has less than one step of padding after it, so their
    # places follow from the end, without the length of the pickle.
    for size in reversed(struct.unpack_from(f"!{count}Q", received, LENGTH.size)):
        start = (stop - size) // _ALIGNMENT * _ALIGNMENT
        arrays.append(received[start : start + size])
        stop = start
    return pickle.loads(received[LENGTH.size * (count + 1) :], buffers=arrays[::-1])


def send(connection: socket.socket, parts: list[memoryview]) -> None:
    for part in parts:
        connection.sendall(part)


def receive(connection: socket.socket) -> memoryview:
    """The next message without its length. Raises EOFError if the other side has gone."""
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
