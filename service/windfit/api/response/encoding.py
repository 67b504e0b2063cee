"""Writes replies in chunks, so that a long one holds up neither the event loop nor memory."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import orjson

from windfit.arrays import Array

_VALUES_A_CHUNK = 50_000


def json_chunks(value: Any, depth: int = 2) -> Iterator[bytes]:
    """JSON text. Long arrays, mappings and lists of mappings are split, down to `depth` levels."""
    if isinstance(value, np.ndarray) and len(value) > _VALUES_A_CHUNK:
        for place, numbers in enumerate(_numbers(value)):
            yield (b"," if place else b"[") + numbers
        yield b"]"
    elif isinstance(value, Mapping) and value and depth:
        for place, (key, item) in enumerate(value.items()):
            yield (b"," if place else b"{") + _dumps(key) + b":"
            yield from json_chunks(item, depth - 1)
        yield b"}"
    elif isinstance(value, list) and value and depth and isinstance(value[0], Mapping):
        for place, item in enumerate(value):
            yield (b"," if place else b"[") + _dumps(item)
        yield b"]"
    else:
        yield _dumps(value)


def line_chunks(value: Any) -> Iterator[bytes]:
    yield from json_chunks(value)
    yield b"\n"


def csv_chunks(values: Array) -> Iterator[bytes]:
    yield b"speed\n"
    for numbers in _numbers(values):
        yield numbers.replace(b",", b"\n") + b"\n"


def _numbers(values: Array) -> Iterator[bytes]:
    for start in range(0, len(values), _VALUES_A_CHUNK):
        yield _dumps(values[start : start + _VALUES_A_CHUNK])[1:-1]


def _dumps(value: Any) -> bytes:
    return orjson.dumps(value, option=orjson.OPT_SERIALIZE_NUMPY)
