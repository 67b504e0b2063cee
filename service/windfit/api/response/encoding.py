"""Writes replies in chunks, so that a long one holds up neither the event loop nor memory."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
import orjson

from windfit.arrays import Array

_VALUES_A_CHUNK = 50_000


def json_chunks(value: Any, *, is_outermost: bool = True) -> Iterator[bytes]:
    """JSON text, split at the outermost fields and within those that hold objects or arrays."""
    if isinstance(value, np.ndarray) and len(value) > _VALUES_A_CHUNK:
        for place, numbers in enumerate(_numbers(value)):
            yield (b"," if place else b"[") + numbers
        yield b"]"
    elif isinstance(value, dict) and value and (is_outermost or _has_large_items(value.values())):
        for place, (key, item) in enumerate(value.items()):
            yield (b"," if place else b"{") + _dumps(key) + b":"
            yield from json_chunks(item, is_outermost=False)
        yield b"}"
    elif isinstance(value, list) and _has_large_items(value[:1]):
        for place, item in enumerate(value):
            yield (b"," if place else b"[") + _dumps(item)
        yield b"]"
    else:
        yield _dumps(value)


def _has_large_items(items: Iterable[Any]) -> bool:
    return any(isinstance(each, dict | np.ndarray) for each in items)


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
