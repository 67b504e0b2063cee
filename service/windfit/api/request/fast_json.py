"""Reads the long series of a JSON body into arrays, a piece at a time.

As Python objects, numbers take four times the memory of an array. So each long list of numbers is
taken out of the text and read apart, and a placeholder stands for it in the outline that is left.
Whatever is unusual goes to the general parser, so that it is read, or refused, in one way only.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
import orjson

from windfit.arrays import Array
from windfit.operations.schemas.number_lists import to_array

_SERIES_FIELDS = ("data", "direction", "weights")
FIELDS_OF_NAMED_SERIES = ("series", "profile")
_LONG_LIST_BYTES = 4096
_MOST_LISTS = 20_000
# The Python objects of a piece of this size stay in the processor's cache.
_PIECE_BYTES = 2**16


def split_long_lists(content: bytes, most_values: int) -> tuple[bytes, dict[str, Array]]:
    """The outline, and the array for each placeholder in it, with NaN for null.

    There are no arrays if the body is unusual, or if they would hold more than `most_values`.
    """
    outline: list[bytes | memoryview] = []
    arrays: dict[str, Array] = {}
    text, position = memoryview(content), 0
    try:
        for start, stop in _long_lists(content):
            placeholder = f"\0{len(arrays)}"
            arrays[placeholder] = _numbers(content, start, stop, most_values)
            most_values -= len(arrays[placeholder])
            outline += text[position : start - 1], orjson.dumps(placeholder)
            position = stop + 1
    except ValueError:
        return content, {}
    joined = b"".join([*outline, text[position:]]) if arrays else content
    # A further NUL would be the sender's own, and could pass for a placeholder.
    return (joined, arrays) if arrays and joined.count(rb"\u0000") == len(arrays) else (content, {})


def join_long_lists(outline: bytes, arrays: dict[str, Array]) -> dict[str, Any] | None:
    """The fields, or None unless every array belongs to a field that takes a series."""
    try:
        fields = orjson.loads(outline)
    except orjson.JSONDecodeError:
        return None
    if not isinstance(fields, dict):
        return None
    for holder, name in _series_places(fields):
        if isinstance(placeholder := holder.get(name), str) and placeholder in arrays:
            holder[name] = arrays.pop(placeholder)
    return None if arrays else fields


def _series_places(fields: dict[str, Any]) -> Iterator[tuple[dict[str, Any], str]]:
    for record in (fields, fields.get("reference")):
        if isinstance(record, dict):
            yield from ((record, name) for name in _SERIES_FIELDS)
    for named in map(fields.get, FIELDS_OF_NAMED_SERIES):
        if isinstance(named, dict):
            yield from ((named, name) for name in named)


def _long_lists(content: bytes) -> Iterator[tuple[int, int]]:
    """Where the inside of each long list without inner lists or text starts and stops."""
    stop = 0
    for _ in range(_MOST_LISTS):
        start = content.find(b"[", stop) + 1
        stop = content.find(b"]", start)
        if not 0 < start <= stop:
            return
        is_long = stop - start >= _LONG_LIST_BYTES
        if is_long and all(content.find(sign, start, stop) < 0 for sign in b'"[{'):
            yield start, stop


def _numbers(content: bytes, start: int, stop: int, most: int) -> Array:
    parts, text = [], memoryview(content)
    while start <= stop:
        comma = content.find(b",", start + _PIECE_BYTES, stop)
        end = stop if comma < 0 else comma
        piece = b"".join((b"[", text[start:end], b"]"))
        items = orjson.loads(piece.replace(b"NaN", b"null") if b"N" in piece else piece)
        most -= len(items)
        if most < 0 or not items:
            raise ValueError("too many values, or a stray comma")
        parts.append(to_array(items, "data"))
        start = end + 1
    return np.concatenate(parts)
