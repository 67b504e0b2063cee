"""Reads the table of wind speeds in a JSON file, with the units that the file states."""

import json
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np
import polars as pl

from windfit.formats.containers.json_shapes import DEEPEST, Columns, Path, find_tables, is_nested
from windfit.formats.containers.named_columns import (
    LONGEST_CELL,
    NamedColumn,
    check_size,
    named_table,
)
from windfit.formats.containers.points import Point, nearest_point
from windfit.formats.containers.sheets import choose_sheet
from windfit.formats.reading import Reading, too_large, unreadable
from windfit.formats.tables.table import Table
from windfit.limits import Limits

# Parsed, a number takes 32 bytes, and a list or an object takes several times as many.
_LIMIT_BYTES_A_VALUE, _VALUES_A_CONTAINER = 24, 4
_MOST_TABLES = 200
_UNIT_OF_COLUMN = re.compile(r"(.+?)(?:_u|U)nits?")
_UNIT_KEYS, _DESCRIPTION_KEYS = ("units", "unit"), ("description", "longname", "long_name")


def read_json(text: str, reading: Reading, limits: Limits) -> Table:
    document, point = _at_point(_parsed(text, limits), reading)
    found = dict(islice(find_tables(document, limits), _MOST_TABLES))
    # A single row is an object of settings, or the present weather.
    tables = {_name(path): (path, each) for path, each in found.items() if _length(each) > 1}
    if not tables:
        raise unreadable(
            "The JSON file holds no table. Give columns of values under their names, or a list "
            "of rows."
        )

    def read(name: str) -> Table:
        table = _table(document, *tables[name], point, limits)
        sheet = name if len(tables) > 1 else None
        return replace(table, reading=Reading(encoding=reading.encoding, sheet=sheet))

    table = choose_sheet(list(tables), list(tables), reading.sheet, read)
    return replace(table, sheets=tuple(tables) if len(tables) > 1 else ())


def _parsed(text: str, limits: Limits) -> Any:
    most = limits.max_body_bytes // _LIMIT_BYTES_A_VALUE
    if text.count(",") + _VALUES_A_CONTAINER * (text.count("[") + text.count("{")) > most:
        raise too_large("values in JSON", most, "max_body_bytes")
    try:
        # Unlike stricter parsers, this one takes the NaN that Python programs write.
        document, end = json.JSONDecoder(parse_int=float).raw_decode(text := text.strip())
        if end < len(text):
            return [json.loads(line, parse_int=float) for line in text.split("\n") if line.strip()]
    except json.JSONDecodeError as error:
        raise unreadable(
            f"The JSON file is damaged or cut short ({error}). Save or download it again."
        ) from None
    except RecursionError:
        raise unreadable("The JSON file is nested too deeply to hold a table.") from None
    return document


def _at_point(document: Any, reading: Reading) -> tuple[Any, Point | None]:
    """Open-Meteo gives an object for each place, with its position and its tables."""
    places = document if isinstance(document, list) else [document]
    if not places or not all(map(_is_place, places)):
        return document, None
    north, east = (np.array([each[key] for each in places]) for key in ("latitude", "longitude"))
    point = nearest_point(north, east, reading)
    return places[point.index], point


def _is_place(node: Any) -> bool:
    return (
        isinstance(node, dict)
        and all(isinstance(node.get(key), float) for key in ("latitude", "longitude"))
        and any(key.endswith("_units") for key in node)
    )


def _name(path: Path) -> str:
    return _plain(".".join(path)) or "top"


def _length(columns: Columns) -> int:
    return len(next(iter(columns.values())))


def _table(
    document: Any, path: Path, columns: Columns, point: Point | None, limits: Limits
) -> Table:
    check_size(_length(columns), len(columns), limits)
    own = f"{path[-1] if path else ''}_units"
    objects = list(_objects(document, "", 0))
    units: dict[str, str] = {}
    descriptions: dict[str, str] = {}
    # The table's own units come last, to replace those of other tables.
    for key, node in sorted(objects, key=lambda each: each[0] == own):
        if key.lower().endswith(_UNIT_KEYS):
            units |= {name: unit for name, unit in node.items() if isinstance(unit, str)}
        for name, unit in node.items():
            if isinstance(unit, str) and (column := _UNIT_OF_COLUMN.fullmatch(name)):
                units[column[1]] = unit
        name = _first_text(node, ("name",)) or key
        if unit := _first_text(node, _UNIT_KEYS):
            units[name], descriptions[name] = unit, _first_text(node, _DESCRIPTION_KEYS)
    named = []
    for name, values in columns.items():
        key = name if name in units else name.rpartition(".")[2]
        if unit := _unit_beside(name, columns):
            key, units[name] = name, unit
        cells = _cells(values).alias("" if name.startswith("#") else _plain(name))
        named.append(
            NamedColumn(cells, _plain(units.get(key, "")), (_plain(descriptions.get(key, "")),))
        )
    general = ("", "wind", "speed", "wind_speed", *path[-1:])
    notes = [f"unit {_plain(units[key])}" for key in general if key in units]
    table = named_table("json", named, notes, point.notices if point else ())
    return replace(table, point=(point.latitude, point.longitude)) if point else table


def _unit_beside(name: str, columns: Columns) -> str:
    """Each row may hold an object such as {"value": 18, "unitCode": "wmoUnit:km_h-1"}."""
    stem, _, last = name.rpartition(".")
    for key in (*_UNIT_KEYS, "unitCode") if stem and last == "value" else ():
        found = {each for each in columns.get(f"{stem}.{key}", ()) if isinstance(each, str)}
        if len(found) == 1:
            return found.pop().rpartition(":")[2]
    return ""


def _objects(node: Any, key: str, depth: int) -> Iterator[tuple[str, dict[str, Any]]]:
    """The objects that may describe columns, each with the key that it stands under."""
    if depth > DEEPEST or not is_nested(node) or len(node) > _MOST_TABLES:
        return
    if isinstance(node, dict):
        yield key, node
    children = node.items() if isinstance(node, dict) else ((key, each) for each in node)
    for name, child in children:
        yield from _objects(child, name, depth + 1)


def _first_text(node: dict[str, Any], keys: tuple[str, ...]) -> str:
    return next((node[key] for key in keys if isinstance(node.get(key), str)), "")


def _cells(values: list[Any]) -> pl.Series:
    if set(map(type, values)) <= {float, type(None)}:
        return pl.Series(values, dtype=pl.Float64)
    return pl.Series([None if e is None else _as_text(e) for e in values], dtype=pl.String)


def _as_text(value: Any) -> str:
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return "(nested)" if is_nested(value) else _plain(str(value))


def _plain(text: str) -> str:
    """JSON can spell half of a surrogate pair, which is no character."""
    return text[:LONGEST_CELL].encode(errors="replace").decode()
