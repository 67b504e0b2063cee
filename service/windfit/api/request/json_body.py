"""Reads a body as JSON. For all but small bodies, this runs in a worker."""

import codecs
import json
import re
from collections import Counter
from typing import Any

import numpy as np
import orjson
from pydantic_core import from_json
from python_multipart.multipart import parse_options_header

from windfit.api.errors import HttpError
from windfit.api.request.fast_json import FIELDS_OF_NAMED_SERIES, join_long_lists, split_long_lists
from windfit.errors import InvalidInputError, TooLargeError
from windfit.limits import Limits
from windfit.names import quoted

# Speeds, directions, weights, three other heights, and a reference's speeds and directions.
_ARRAYS_A_BODY = 8
# Each other item becomes a Python object while it is read, so their count bounds the memory.
_SERIES_A_BODY = 3
_ITEMS_BESIDE_SERIES = 1_000_000
_MOST_CONTAINERS = 2_000_000
_COUNTED_PIECE = 2**18
# Python has codecs, such as punycode, that are no character sets and take very long.
_CHARSETS = re.compile(r"ascii|utf-(8|16|32)|iso8859|cp\d|mac-|koi8|shift_jis|euc_|gb|big5|tis-")


def read_json(content: bytes, limits: Limits, content_type: str = "") -> dict[str, Any]:
    content = _without_charset(content, content_type)
    outline, arrays = split_long_lists(content, _ARRAYS_A_BODY * limits.max_values)
    if arrays:
        _check_count(outline, limits)
        if (usual := join_long_lists(outline, arrays)) is not None:
            _check_names(usual, outline)
            return usual
    del outline, arrays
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
    _check_names(fields, content)
    return fields


def _without_charset(content: bytes, content_type: str) -> bytes:
    """The body in a form of Unicode. Which form it is, the parsers tell from its first bytes."""
    label = (
        parse_options_header(content_type.lower())[1].get(b"charset", b"utf-8").decode("latin-1")
    )
    if label == "utf-8" or json.detect_encoding(content) != "utf-8" or content.isascii():
        return content
    try:
        if _CHARSETS.match(name := codecs.lookup(label).name):
            return content if name == "ascii" else content.decode(name).encode()
    except UnicodeError:
        raise _not_json(f"it is not text in the charset {quoted(label)}") from None
    except (LookupError, ValueError):
        pass
    detail = f"The charset {quoted(label)} in Content-Type is not known. Send the body as UTF-8."
    raise HttpError(400, "unsupported_encoding", detail)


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


def _check_names(fields: dict[str, Any], text: bytes) -> None:
    """The quick parsers keep only the last series of a name, and do not say so."""
    named = [field for field in FIELDS_OF_NAMED_SERIES if isinstance(fields.get(field), dict)]
    if not named:
        return
    try:
        # `len` stands in for the numbers, which are not needed here.
        pairs = dict(json.loads(text, object_pairs_hook=list, parse_float=len, parse_int=len))
    except RecursionError:
        raise _not_json("it is nested too deeply") from None
    for field in named:
        for name, count in Counter(name for name, _ in pairs[field]).most_common(1):
            if count > 1:
                detail = f"`{field}` has the name {quoted(name)} {count} times. Use each name once."
                raise InvalidInputError("invalid_field", detail, field)


def _commas(content: bytes) -> int:
    """Several times quicker than `bytes.count`."""
    codes = np.frombuffer(content, np.uint8)
    starts = range(0, len(codes), _COUNTED_PIECE)
    return sum(int(np.count_nonzero(codes[i : i + _COUNTED_PIECE] == ord(","))) for i in starts)


def _read_leniently(content: bytes) -> Any:
    """Reads a bare NaN, and the UTF-16 and byte order marks that Windows tools write."""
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
