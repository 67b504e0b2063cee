"""Reads a body as JSON. For all but small bodies, this runs in a worker."""

import json
from typing import Any

import numpy as np
import orjson
from pydantic_core import from_json

from windfit.api.errors import HttpError
from windfit.api.request.fast_json import read_long_lists
from windfit.errors import InvalidInputError, TooLargeError
from windfit.limits import Limits

# Each item becomes a Python object while it is read, so the count is what bounds the memory.
_SERIES_A_BODY = 3
_ITEMS_BESIDE_SERIES = 1_000_000
_MOST_CONTAINERS = 2_000_000
_COUNTED_PIECE = 2**18


def read_json(content: bytes, limits: Limits) -> dict[str, Any]:
    if (usual := read_long_lists(content, _SERIES_A_BODY * limits.max_values)) is not None:
        return usual
    _check_count(content, limits)
    try:
        fields = orjson.loads(content)
    except orjson.JSONDecodeError:
        fields = _read_leniently(content)
    if not isinstance(fields, dict):
        raise InvalidInputError(
            "invalid_request",
            'The body must be a JSON object of fields, such as {"data": [4.1, 5.3, 6.2]}.',
        )
    return fields


def _check_count(content: bytes, limits: Limits) -> None:
    most = _SERIES_A_BODY * limits.max_values + _ITEMS_BESIDE_SERIES
    if len(content) > most and _commas(content) > most:
        raise TooLargeError(
            "too_many_values",
            f"The body holds more than {most:,} values in all; a series may have "
            f"{limits.max_values:,}. Split it over several requests.",
        )
    if len(content) > _MOST_CONTAINERS and sum(map(content.count, b"[{")) > _MOST_CONTAINERS:
        raise InvalidInputError(
            "invalid_request",
            f"The body holds more than {_MOST_CONTAINERS:,} lists or objects. Give each series "
            "as one flat list of numbers.",
        )


def _commas(content: bytes) -> int:
    """Several times quicker than `bytes.count`."""
    codes = np.frombuffer(content, np.uint8)
    starts = range(0, len(codes), _COUNTED_PIECE)
    return sum(int(np.count_nonzero(codes[i : i + _COUNTED_PIECE] == ord(","))) for i in starts)


def _read_leniently(content: bytes) -> Any:
    """The slower parser reads a bare NaN, and this the encodings that Windows tools write."""
    try:
        encoding = json.detect_encoding(content)
        return from_json(content if encoding == "utf-8" else content.decode(encoding))
    except UnicodeError:
        raise _not_json("it is not text") from None
    except ValueError as error:
        reason = str(error).replace("recursion limit exceeded", "it is nested too deeply")
        raise _not_json(reason if content.strip() else "it is empty") from None


def _not_json(reason: str) -> HttpError:
    return HttpError(
        400,
        "invalid_json",
        f'The body is not JSON: {reason}. Send an object such as {{"data": [4.1, 5.3, 6.2]}}, '
        "or upload a file to a /file route.",
    )
