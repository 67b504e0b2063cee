"""Reads the usual body, long lists of numbers and a few options, straight into arrays.

Making a Python float of each number would be the largest cost of a simple fit. So each long list is
lifted out of the text and read apart, and a mark keeps its place in the outline that is left.
Whatever is unusual goes to the general parsers, so that it is read, or refused, in one way only.
"""

from typing import Any

import numpy as np
import orjson
import simdjson

from windfit.arrays import Array

_SERIES_FIELDS = ("data", "direction")
_LONG_LIST_BYTES = 4096
_MOST_LISTS = 20_000
_MOST_OUTLINE_BYTES = 2**20
# The parser's working memory for a piece of this size stays in the processor's cache.
_PIECE_BYTES = 2**17
# The quick parser takes numbers only, so this one stands in for null.
_GAP = -1.2345e-300
_GAP_TEXT = f" {_GAP} ".encode()


class _UnusualError(Exception):
    """The body is for the general parsers."""


def read_long_lists(content: bytes, most_values: int) -> dict[str, Any] | None:
    """The fields, with long series as arrays and NaN for null; None for any other kind of body."""
    try:
        outline, arrays = _lift_lists(content, most_values)
        fields = orjson.loads(outline) if arrays else None
    except (_UnusualError, ValueError, TypeError, RuntimeError):
        return None
    if not isinstance(fields, dict):
        return None
    _put_back(fields, _SERIES_FIELDS, arrays)
    if isinstance(series := fields.get("series"), dict):
        _put_back(series, tuple(series), arrays)
    return None if arrays else fields


def _lift_lists(content: bytes, most_values: int) -> tuple[bytes, dict[str, Array]]:
    """The outline, and the array that each mark in it stands for."""
    spans = _long_lists(content)
    after_brackets = [0, *(stop + 1 for _, stop in spans)]
    at_brackets = [*(start - 1 for start, _ in spans), len(content)]
    between = [slice(*pair) for pair in zip(after_brackets, at_brackets, strict=True)]
    if not spans or sum(each.stop - each.start for each in between) > _MOST_OUTLINE_BYTES:
        raise _UnusualError
    # A mark holds an escape, so a text without any can neither forge one nor hide one in a string.
    if any(b"\\" in content[each] for each in between):
        raise _UnusualError
    arrays: dict[str, Array] = {}
    parser, outline = simdjson.Parser(), [content[between[0]]]
    for span, after in zip(spans, between[1:], strict=True):
        mark = f"\0{len(arrays)}"
        arrays[mark] = _numbers(parser, content, *span, most_values)
        most_values -= len(arrays[mark])
        outline += orjson.dumps(mark), content[after]
    return b"".join(outline), arrays


def _long_lists(content: bytes) -> list[tuple[int, int]]:
    """Where the inside of each long list without inner lists starts and stops."""
    spans, stop = [], 0
    for _ in range(_MOST_LISTS):
        start = content.find(b"[", stop) + 1
        stop = content.find(b"]", start)
        if not 0 < start <= stop:
            break
        if stop - start >= _LONG_LIST_BYTES and content.find(b"[", start, stop) < 0:
            spans.append((start, stop))
    return spans


def _numbers(parser: simdjson.Parser, content: bytes, start: int, stop: int, most: int) -> Array:
    parts, text = [], memoryview(content)
    while start <= stop:
        comma = content.find(b",", start + _PIECE_BYTES, stop)
        end = stop if comma < 0 else comma
        parts.append(_piece(parser, b"".join((b"[", text[start:end], b"]"))))
        most -= len(parts[-1])
        # An empty piece follows a stray comma.
        if most < 0 or not parts[-1].size:
            raise _UnusualError
        start = end + 1
    return np.concatenate(parts)


def _piece(parser: simdjson.Parser, text: bytes) -> Array:
    if b"n" not in text:
        listed: Any = parser.parse(text)
        return np.frombuffer(listed.as_buffer(of_type="d"))
    filled = text.replace(b"null", _GAP_TEXT)
    if b"n" in filled:
        raise _UnusualError
    numbers = _piece(parser, filled)
    is_gap = numbers == _GAP
    nulls = (len(filled) - len(text)) // (len(_GAP_TEXT) - len(b"null"))
    # More gaps than nulls means that the sender wrote the stand-in as a number.
    if np.count_nonzero(is_gap) != nulls:
        raise _UnusualError
    return np.where(is_gap, np.nan, numbers)


def _put_back(holder: dict[str, Any], names: tuple[str, ...], arrays: dict[str, Array]) -> None:
    for name in names:
        if isinstance(mark := holder.get(name), str) and mark in arrays:
            holder[name] = arrays.pop(mark)
