"""Turns the text of form fields into the typed fields of a request."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from windfit.errors import InvalidInputError, TooLargeError
from windfit.names import nearest, quoted
from windfit.operations.files.fields import FileFields
from windfit.operations.schemas.fields import Request

_FROM_THE_FILE = ("data", "direction", "histogram", "series")
_LISTS = ("columns", "distributions", "missing_values")
_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_FLAGS = {"true": True, "1": True, "on": True, "yes": True}
_FLAGS |= {"false": False, "0": False, "off": False, "no": False}
_LONGEST_FIELD = 2**20
_LONGEST_NUMBER = 40


@dataclass(frozen=True)
class FileOperation:
    """A route that takes a file: how to read it, and the request that it feeds."""

    reading: type[FileFields]
    request: type[Request]


@cache
def form_schema(operation: FileOperation) -> dict[str, Any]:
    """The JSON schema of the form. A nested field is JSON text, and a list may have commas."""
    properties: dict[str, Any] = {}
    for model in (operation.reading, operation.request):
        for name, schema in model.model_json_schema()["properties"].items():
            if name not in _FROM_THE_FILE:
                properties[name] = _flat(name, schema)
    if "unit" in properties:
        properties["unit"]["description"] = "By default what the file states, or else m/s."
    return {
        "type": "object",
        "properties": properties,
        "required": ["file"],
        "additionalProperties": False,
    }


def form_fields(operation: FileOperation, parts: Iterable[tuple[str, bytes]]) -> dict[str, Any]:
    """An empty field counts as not given, since that is what a browser sends for one."""
    known = form_schema(operation)["properties"]
    fields: dict[str, Any] = {}
    for name, content in parts:
        if name not in known:
            raise unknown_field(name, known)
        if not content and name != "file":
            continue
        value = _value(name, content, known[name].get("type"))
        if name in _LISTS:
            fields.setdefault(name, []).extend(value)
        elif name in fields:
            raise InvalidInputError(
                "invalid_field", f"`{name}` is given twice. Give it once.", name
            )
        else:
            fields[name] = value
    return fields


def unknown_field(name: str, known: Iterable[str]) -> InvalidInputError:
    hint = "The speeds come from `file`." if name in _FROM_THE_FILE else ""
    return InvalidInputError(
        "unknown_field",
        f"There is no field {quoted(name)} here. "
        + (hint or f"Did you mean '{nearest(name, known)}'?"),
    )


def _flat(name: str, schema: dict[str, Any]) -> dict[str, Any]:
    """Defaults are left out, as a form that sent them all would override what the file says."""
    choices = [each for each in schema.get("anyOf", [schema]) if each.get("type") != "null"]
    description = schema.get("description", "")
    if name == "power_curve":
        description = "A table of m/s and kW, a .wtg file, or JSON with `speed` and `power`."
        return {"type": "string", "format": "binary", "description": description}
    if name in _LISTS:
        return {"type": "string", "description": f"{description} With commas, or as JSON."}
    if "$ref" in choices[0] or choices[0].get("type") == "object":
        return {"type": "string", "description": f"{description} As JSON text."}
    plain = choices[0] if len(choices) == 1 else {"type": "string"}
    kept = {key: value for key, value in plain.items() if key not in ("default", "title")}
    return kept | {"description": description}


def _value(name: str, content: bytes, kind: str | None) -> Any:
    if name == "file" or (name == "power_curve" and not content.lstrip().startswith(b"{")):
        return content
    if len(content) > _LONGEST_FIELD:
        raise TooLargeError("field_too_large", f"`{name}` is over 1 MiB. Shorten it.", name)
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = content.decode("cp1252", "replace")
    if name == "separator":
        return text
    text = text.strip()
    if name in _LISTS:
        return _items(name, text)
    if name in ("fixed", "site", "power_curve"):
        return _json(name, text)
    if kind == "boolean":
        return _FLAGS.get(text.lower(), text)
    if name == "resolution" and text == "auto":
        return text
    return (
        form_number(name, text) if kind in ("number", "integer") or name == "resolution" else text
    )


def _items(name: str, text: str) -> list[Any]:
    if text.startswith(("[", "{")) and (name != "columns" or re.match(r'\[\s*["0-9\]]', text)):
        value = _json(name, text)
        return value if isinstance(value, list) else [value]
    if name == "columns":
        # A name may hold commas, so it is split only once the header is known.
        return [text]
    items = [item.strip() for item in text.split(",") if item.strip()]
    return [form_number(name, item) for item in items] if name == "missing_values" else list(items)


def form_number(name: str, text: str) -> int | float:
    if len(text) > _LONGEST_NUMBER or not _NUMBER.fullmatch(text):
        raise InvalidInputError(
            "invalid_field",
            f"`{name}` must be a number such as 2 or 0.5, not {quoted(text)}.",
            name,
        )
    return int(text) if text.lstrip("+-").isdigit() else float(text)


def _json(name: str, text: str) -> Any:
    try:
        value = json.loads(text)
        # Half of a surrogate pair is valid to the parser, and could not be sent back.
        json.dumps(value, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        raise InvalidInputError(
            "invalid_field", f"`{name}` must be JSON text, with names in double quotes.", name
        ) from None
    return value
