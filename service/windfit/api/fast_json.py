"""Reads the usual body, a long list of plain numbers and a few options, straight into arrays.

Making a Python float of each number would be the largest cost of a simple fit. Whatever is unusual
is left to the general parsers, so that it is read, or refused, in one way only.
"""

from typing import Any

import numpy as np
import orjson
import simdjson

_LONG_LISTS = ("data", "direction")
# Looking a field up takes time in proportion to their number.
_MOST_FIELDS = 50


def read_plain_numbers(content: bytes) -> dict[str, Any] | None:
    """The fields, with `data` and `direction` as arrays; or None for any other kind of body."""
    # An escape could hide a bracket from the count below, or cut a field's name short.
    if b"\\" in content:
        return None
    try:
        document = simdjson.Parser().parse(content)
        if not isinstance(document, simdjson.Object) or len(document) > _MOST_FIELDS:
            return None
        return _fields(document, content)
    except (ValueError, TypeError, RuntimeError, KeyError):
        return None


def _fields(document: simdjson.Object, content: bytes) -> dict[str, Any] | None:
    names = list(document.keys())
    if set(names).isdisjoint(_LONG_LISTS) or len(set(names)) < len(names):
        return None
    arrays, others = {}, {}
    for name in names:
        value = document[name]
        if name in _LONG_LISTS and isinstance(value, simdjson.Array):
            arrays[name] = np.frombuffer(value.as_buffer(of_type="d"))
        else:
            others[name] = _plain(value)
    # as_buffer flattens lists in a list without a word, so every bracket must be accounted for.
    if _has_more_brackets(content, len(arrays) + orjson.dumps(others).count(b"[")):
        return None
    return {name: arrays[name] if name in arrays else others[name] for name in names}


def _has_more_brackets(content: bytes, expected: int) -> bool:
    """`find` scans many times faster than `count`."""
    place = -1
    return all((place := content.find(b"[", place + 1)) >= 0 for _ in range(expected + 1))


def _plain(value: Any) -> Any:
    if isinstance(value, simdjson.Array):
        return value.as_list()
    return value.as_dict() if isinstance(value, simdjson.Object) else value
