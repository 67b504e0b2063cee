"""Turns a caller's list of numbers into an array, refusing whatever is not a number."""

import numbers
import struct
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np

from windfit.arrays import Array, Mask
from windfit.errors import InvalidInputError

_CHUNK = 8192
_PLAIN = {float, int, type(None)}
_KINDS = {str: "text", bool: "true or false", np.bool_: "true or false", list: "a list"}


def to_array(given: Any, field: str) -> Array:
    """A flat array of floats, with NaN for null. An array of floats is taken without a copy."""
    if hasattr(given, "__array__"):
        return _from_array_like(given, field)
    if not isinstance(given, list | tuple | range):
        raise _not_a_list(field)
    result = np.empty(len(given))
    for start in range(0, len(given), _CHUNK):
        items, target = given[start : start + _CHUNK], result[start : start + _CHUNK]
        if not _convert_quickly(items, target):
            _convert_checked(items, target, start, field)
    return result


def located(faults: Mask) -> str:
    """How many faults there are and where the first is, in words."""
    count, first = np.count_nonzero(faults), int(np.argmax(faults))
    return (
        f"1 value, at index {first}" if count == 1 else f"{count:,} values, first at index {first}"
    )


def _convert_quickly(items: Sequence[Any], target: Array) -> bool:
    """Whether the items went into `target` and are plainly numbers, without a look at each type."""
    try:
        target[:] = _floats(items)
    except (TypeError, ValueError, OverflowError):
        return False
    # Booleans can hide only among the zeros and ones.
    suspects = np.flatnonzero((target == 0) | (target == 1)).tolist()
    return set(map(type, map(items.__getitem__, suspects))) <= _PLAIN


def _floats(items: Sequence[Any]) -> Array:
    try:
        # Twice as fast as numpy, and it refuses text.
        return np.frombuffer(struct.Struct(f"{len(items)}d").pack(*items))
    except struct.error:
        # numpy takes null, but would read "3.5" too. Adding up is the quickest way to trip on text.
        with np.errstate(all="ignore"):
            sum(filter(None, items), 0.0)
        return np.fromiter(items, float, len(items))


def _convert_checked(items: Sequence[Any], target: Array, start: int, field: str) -> None:
    wrong = {kind for kind in set(map(type, items)) - _PLAIN if not _is_number(kind)}
    if wrong:
        index, kind = next((i, type(item)) for i, item in enumerate(items) if type(item) in wrong)
        raise InvalidInputError(
            "not_a_number",
            f"`{field}` holds {_KINDS.get(kind, 'something other than a number')} at index "
            f"{start + index}. Give a flat list of numbers, without quotes.",
            field,
        )
    try:
        target[:] = items
    except OverflowError:
        raise InvalidInputError(
            "not_finite", f"`{field}` holds a number too large to compute with; remove it.", field
        ) from None


def _is_number(kind: type) -> bool:
    return kind is not bool and issubclass(kind, numbers.Real | Decimal)


def _from_array_like(given: Any, field: str) -> Array:
    array = np.asarray(given)
    if array.ndim != 1:
        raise _not_a_list(field)
    if array.dtype.kind in "fiu":
        floats = np.ascontiguousarray(array, dtype=float)
        return np.where(given.mask, np.nan, floats) if np.ma.is_masked(given) else floats
    if array.dtype.kind in "mM":
        raise InvalidInputError(
            "not_a_number", f"`{field}` holds times. Give the column of numbers instead.", field
        )
    if hasattr(given, "isna"):
        # pandas has a missing value of its own, which is neither None nor NaN.
        array = np.where(given.isna(), np.array(None), array)
    return to_array(array.tolist(), field)


def _not_a_list(field: str) -> InvalidInputError:
    return InvalidInputError(
        "invalid_field", f"`{field}` must be a flat list of numbers, in square brackets.", field
    )
