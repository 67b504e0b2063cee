"""The field that chooses a file's rows."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, TypeAlias

from pydantic import PlainValidator, WithJsonSchema

from windfit.errors import InvalidInputError
from windfit.formats.tables.conditions import Between, Condition
from windfit.names import quoted

_MOST_COLUMNS, _MOST_VALUES, _LONGEST_TEXT = 50, 10_000, 300
_LARGEST = 1e300


def _where(given: Any) -> dict[str, Condition]:
    if not isinstance(given, Mapping) or len(given) > _MOST_COLUMNS:
        raise InvalidInputError(
            "invalid_field",
            f'Give up to {_MOST_COLUMNS} columns, each with its condition: {{"origin": "JFK"}}, '
            '{"origin": ["JFK", "LGA"]} or {"Quality": {"min": 90}}.',
        )
    return {str(name)[:_LONGEST_TEXT]: _condition(str(name), each) for name, each in given.items()}


def _condition(name: str, given: Any) -> Condition:
    if isinstance(given, Mapping):
        return _between(name, {key: each for key, each in given.items() if each is not None})
    values = list(given) if isinstance(given, list | tuple) else [given]
    if not 0 < len(values) <= _MOST_VALUES:
        raise _invalid(name, f"must list from 1 to {_MOST_VALUES:,} values.")
    if not all(each is None or isinstance(each, str | bool) or _is_number(each) for each in values):
        raise _invalid(name, "must be a text, a number, a list of those, or `min` and `max`.")
    return ["" if each is None else str(each) for each in values]


def _between(name: str, ends: Mapping[Any, Any]) -> Between:
    if not ends or set(ends) - {"min", "max"} or not all(map(_is_number, ends.values())):
        raise _invalid(
            name, "must give min, max or both as numbers. For a period, use `start` and `end`."
        )
    between = Between(ends.get("min", -math.inf), ends.get("max", math.inf))
    if between.low > between.high:
        raise _invalid(name, "has a min above its max. Swap them.")
    return between


def _is_number(given: Any) -> bool:
    return isinstance(given, int | float) and not isinstance(given, bool) and abs(given) < _LARGEST


def _invalid(name: str, fault: str) -> InvalidInputError:
    return InvalidInputError("invalid_field", f"The condition on {quoted(name)} {fault}")


Where: TypeAlias = Annotated[
    dict[str, Condition], PlainValidator(_where), WithJsonSchema({"type": "object"})
]
