"""Checks a request's fields, and words the first fault for the caller."""

from collections.abc import Mapping
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from windfit.errors import InvalidInputError, WindfitError
from windfit.limits import Limits
from windfit.names import quoted

R = TypeVar("R", bound=BaseModel)

_EXPECTED = {
    "bool_type": "true or false",
    "dict_type": "an object of names and values",
    "finite_number": "a finite number",
    "float_type": "a number, without quotes",
    "greater_than": "above {gt:g}",
    "greater_than_equal": "at least {ge:g}",
    "int_type": "a whole number, without quotes",
    "less_than": "under {lt:g}",
    "less_than_equal": "at most {le:g}",
    "list_type": "a list",
    "model_type": "an object of fields",
    "string_too_long": "at most {max_length} characters long",
    "string_type": "text",
    "too_long": "at most {max_length} entries long",
    "too_short": "at least {min_length} entry long",
}


def parse(model_class: type[R], fields: Mapping[str, Any], limits: Limits) -> R:
    """The request, or one short error that never repeats the caller's data."""
    try:
        return model_class.model_validate(fields, context=limits)
    except ValidationError as invalid:
        first = invalid.errors(include_url=False, include_input=False)[0]
    raise _refusal(first)


def _refusal(fault: ErrorDetails) -> WindfitError:
    context = fault.get("ctx", {})
    field = str(fault["loc"][0]) if fault["loc"] else None
    if isinstance(error := context.get("error"), WindfitError):
        return type(error)(error.code, error.detail, field or error.field)
    path = _path(fault["loc"])
    if fault["type"] == "missing":
        return InvalidInputError("missing_field", f"`{path}` is required; add it.", field)
    if fault["type"] in _EXPECTED:
        detail = f"`{path}` must be {_EXPECTED[fault['type']].format(**context)}."
    else:
        detail = f"`{path}` is not valid: {fault['msg']}."
    return InvalidInputError("invalid_field", detail, field)


def _path(steps: tuple[int | str, ...]) -> str:
    parts = (f"[{step}]" if isinstance(step, int) else f".{quoted(step)[1:-1]}" for step in steps)
    return "".join(parts).removeprefix(".") or "request"
