"""Makes an option of each field of a request, and the fields of the options that were given."""

import json
import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import click

from windfit.cli.text import flag_of
from windfit.errors import InvalidInputError
from windfit.limits import Limits
from windfit.operations.schemas.fields import Fields
from windfit.operations.schemas.forms import FieldSpec, field_specs, form_fields, number_of


class FieldOption(click.Option):
    heading = "Climate"


def options_of(request: type[Fields]) -> Iterator[FieldOption]:
    specs = field_specs(request)
    for spec in specs.values():
        if spec.name == "site":
            # Its position and height are also fields of their own.
            yield FieldOption(["--site-name"], help="The name to write into an export.")
        elif spec.name != "file":
            yield _option(spec)


def input_files(request: type[Fields], given: Mapping[str, Any]) -> list[str]:
    return [given[name] for name, spec in field_specs(request).items() if _is_file(spec, given)]


def fields_of(request: type[Fields], given: Mapping[str, Any], limits: Limits) -> dict[str, Any]:
    """Each option is read as the form field of its name."""
    specs = field_specs(request)
    given = {name: value for name, value in given.items() if value not in (None, ())}
    parts: list[tuple[str, bytes]] = []
    for name, value in given.items():
        if (spec := specs.get(name)) is None:
            continue
        if _is_file(spec, given):
            # An empty part would count as no file at all.
            parts.append((name, _read(value, limits) or b" "))
        elif _has_pairs(spec):
            parts.append((name, _utf8(_as_json(spec, value))))
        else:
            parts += [(name, _utf8(str(each))) for each in (value if spec.is_list else [value])]
    if "site_name" in given:
        parts.append(("site", _utf8(json.dumps({"name": given["site_name"]}, ensure_ascii=False))))
    return form_fields(request, parts)


def _option(spec: FieldSpec) -> FieldOption:
    flag, words = flag_of(spec.name), spec.schemas[0].get("enum")
    text = (spec.file and spec.file.description) or spec.description
    text += f" One of {', '.join(words)}." if words else ""
    text += f" By default {spec.default}." if spec.default else ""
    if spec.types == {"boolean"}:
        option = FieldOption([f"{flag}/--no-{flag[2:]}"], default=None, help=text)
    else:
        repeats = spec.is_list or _has_pairs(spec)
        option = FieldOption([flag], metavar=_metavar(spec), multiple=repeats, help=text)
    option.heading = spec.heading
    return option


def _metavar(spec: FieldSpec) -> str:
    if spec.file:
        return "FILE"
    if _has_pairs(spec):
        return "NAME=VALUE"
    return "LIST" if spec.is_list else "NUMBER" if spec.types <= {"number", "integer"} else "TEXT"


def _is_file(spec: FieldSpec, given: Mapping[str, Any]) -> bool:
    """Where a field takes a file or JSON, the JSON may stand in place of the file's name."""
    text = given.get(spec.name)
    if spec.file is None or text is None:
        return False
    return spec.is_required or not text.startswith(("{", "[")) or Path(text[:255]).exists()


def _has_pairs(spec: FieldSpec) -> bool:
    return spec.file is None and "object" in spec.types


def _as_json(spec: FieldSpec, texts: tuple[str, ...]) -> str:
    if len(texts) == 1 and texts[0].lstrip().startswith("{"):
        return texts[0]
    values = spec.schemas[0].get("additionalProperties")
    are_numbers = isinstance(values, dict) and values.get("type") == "number"
    pairs = {}
    for pair in ",".join(texts).split(",") if are_numbers else texts:
        name, sign, value = map(str.strip, pair.partition("="))
        if not sign:
            raise InvalidInputError("invalid_field", f"`{spec.name}` takes NAME=VALUE, or JSON.")
        pairs[name] = number_of(spec.name, value) if are_numbers else value
    return json.dumps(pairs, ensure_ascii=False)


def _utf8(argument: str) -> bytes:
    return argument.encode(errors="replace")


def _read(path: str, limits: Limits) -> bytes:
    """One byte past the limit is enough for the reader to refuse."""
    if path == "-":
        return sys.stdin.buffer.read(limits.max_body_bytes + 1)
    try:
        with Path(path).open("rb") as stream:
            return stream.read(limits.max_body_bytes + 1)
    except OSError as error:
        raise InvalidInputError(
            "unreadable_file", f"Cannot read {path}: {error.strerror}."
        ) from None
