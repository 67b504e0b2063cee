"""Turns the text of form fields and of command-line options into the fields of a request.

How a text is read follows from the field's JSON schema, unless the field has a marker below.
"""

import json
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any, TypeVar

from windfit.errors import InvalidInputError, TooLargeError
from windfit.names import quoted
from windfit.operations.schemas.fields import Fields

M = TypeVar("M")

_NUMBER = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,3})?")
_FLAGS = {"true": True, "1": True, "on": True, "yes": True}
_FLAGS |= {"false": False, "0": False, "off": False, "no": False}
_NUMERIC = {"number", "integer"}
_LONGEST_FIELD = 2**20
_LONGEST_NUMBER = 40


@dataclass(frozen=True)
class FormFile:
    """Marks a field that takes the bytes of a file. The description replaces the field's own."""

    description: str = ""


@dataclass(frozen=True)
class FormText:
    """Marks a field that reads its own text."""

    read: Callable[[str], Any]


@dataclass(frozen=True)
class FieldSpec:
    """What the three faces need to know of a field."""

    name: str
    description: str
    default: Any
    is_required: bool
    heading: str
    schemas: list[dict[str, Any]]
    """The JSON schema of each form that it may take, but null."""
    file: FormFile | None
    text: FormText | None

    @property
    def types(self) -> set[str]:
        return {each.get("type", "object" if "$ref" in each else "string") for each in self.schemas}

    @property
    def is_list(self) -> bool:
        """It may be given more than once."""
        return "array" in self.types and self.file is None


@cache
def field_specs(model: type[Fields]) -> dict[str, FieldSpec]:
    """In the order of the model's fields."""
    specs = {}
    for name, schema in model.model_json_schema()["properties"].items():
        field = model.model_fields[name]
        specs[name] = FieldSpec(
            name=name,
            description=" ".join((field.description or "").split()),
            default=schema.get("default"),
            is_required=field.is_required(),
            heading=_heading(model, name),
            schemas=[each for each in schema.get("anyOf", [schema]) if each.get("type") != "null"],
            file=_marker(field.metadata, FormFile),
            text=_marker(field.metadata, FormText),
        )
    return specs


def form_schema(model: type[Fields]) -> dict[str, Any]:
    """The JSON schema of the form. A nested field is JSON text, and a list may have commas."""
    return {
        "type": "object",
        "properties": {name: _flat(spec) for name, spec in field_specs(model).items()},
        "required": ["file"],
        "additionalProperties": False,
    }


def form_fields(model: type[Fields], parts: Iterable[tuple[str, bytes]]) -> dict[str, Any]:
    """An empty field counts as not given, since that is what a browser sends for one."""
    specs = field_specs(model)
    fields: dict[str, Any] = {}
    for name, content in parts:
        if name not in specs:
            raise model.unknown_field(name)
        if not content and not specs[name].is_required:
            continue
        value = _value(specs[name], content)
        if specs[name].is_list:
            fields.setdefault(name, []).extend(value)
        elif name in fields:
            raise InvalidInputError(
                "invalid_field", f"`{name}` is given twice. Give it once.", name
            )
        else:
            fields[name] = value
    return fields


def number_of(name: str, text: str) -> int | float:
    if len(text) > _LONGEST_NUMBER or not _NUMBER.fullmatch(text):
        raise InvalidInputError(
            "invalid_field",
            f"`{name}` must be a number such as 2 or 0.5, not {quoted(text)}.",
            name,
        )
    return int(text) if text.lstrip("+-").isdigit() else float(text)


def json_of(name: str, text: str | bytes) -> Any:
    try:
        value = json.loads(text if isinstance(text, str) else _text(name, text))
        # Half of a surrogate pair is valid to the parser, and could not be sent back.
        json.dumps(value, ensure_ascii=False).encode()
    except TooLargeError:
        raise
    except (ValueError, RecursionError):
        raise InvalidInputError(
            "invalid_field", f"`{name}` must be JSON text, with names in double quotes.", name
        ) from None
    return value


def _marker(metadata: list[Any], kind: type[M]) -> M | None:
    return next((each for each in metadata if isinstance(each, kind)), None)


def _heading(model: type[Fields], name: str) -> str:
    """The docstring of the class that first declares the field, or of its nearest base with one."""
    bases = [each for each in model.__mro__ if name in getattr(each, "model_fields", ())]
    return next(each.__doc__ for each in bases[-1].__mro__ if each.__doc__)


def _flat(spec: FieldSpec) -> dict[str, Any]:
    """Defaults are left out, as a form that sent them all would override what the file says."""
    if spec.file is not None:
        description = spec.file.description or spec.description
        return {"type": "string", "format": "binary", "description": description}
    if spec.is_list:
        return {"type": "string", "description": f"{spec.description} With commas, or as JSON."}
    if "object" in spec.types:
        return {"type": "string", "description": f"{spec.description} As JSON text."}
    plain = spec.schemas[0] if len(spec.schemas) == 1 else {"type": "string"}
    kept = {key: value for key, value in plain.items() if key not in ("default", "title")}
    return kept | {"description": spec.description}


def _value(spec: FieldSpec, content: bytes) -> Any:
    if spec.file is not None:
        return content
    if spec.text is not None:
        return spec.text.read(_text(spec.name, content))
    text = _text(spec.name, content).strip()
    if spec.is_list:
        return _items(spec, text)
    if "object" in spec.types:
        return json_of(spec.name, text)
    if spec.types == {"boolean"}:
        return _FLAGS.get(text.lower(), text)
    is_word = any(each.get("const") == text for each in spec.schemas)
    return number_of(spec.name, text) if spec.types & _NUMERIC and not is_word else text


def _text(name: str, content: bytes) -> str:
    if len(content) > _LONGEST_FIELD:
        raise TooLargeError("field_too_large", f"`{name}` is over 1 MiB. Shorten it.", name)
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", "replace")


def _items(spec: FieldSpec, text: str) -> list[Any]:
    if text.startswith(("[", "{")):
        value = json_of(spec.name, text)
        return value if isinstance(value, list) else [value]
    items = [item.strip() for item in text.split(",") if item.strip()]
    if any("number" in each.get("items", {}).get("type", "") for each in spec.schemas):
        return [number_of(spec.name, item) for item in items]
    return items
