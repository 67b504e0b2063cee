"""Finds the tables in a JSON document: columns of values, or rows of them, at any depth."""

import re
from collections import Counter
from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import islice
from typing import Any, TypeAlias

from windfit.formats.containers.named_columns import check_size
from windfit.limits import Limits

Columns: TypeAlias = dict[str, list[Any]]
Path: TypeAlias = tuple[str, ...]

DEEPEST = 6
_SAMPLE = 20
_NAME_LISTS = ("columns", "fields", "header", "headers")
_ROW_LISTS = ("data", "rows", "values")
# A row's key is its number, a count of milliseconds, or a date.
_ROW_KEY = re.compile(
    r"-?[0-9]+|[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}.{0,25}|[0-9]{8}[T:_ ].{2,9}"
)
_SHORTEST_STAMP = 8
# NASA POWER gives each year's mean as its month 13.
_YEAR_AND_MONTH = re.compile(r"(?:19|20)[0-9]{2}(?:0[1-9]|1[0-3])")


def find_tables(node: Any, limits: Limits, path: Path = ()) -> Iterator[tuple[Path, Columns]]:
    if len(path) > DEEPEST or not node or not is_nested(node):
        return
    if isinstance(node, list):
        if columns := _of_list(node, path, limits):
            yield path, columns
        for at, child in enumerate(node if len(node) <= _SAMPLE else ()):
            if isinstance(child, dict):
                yield from find_tables(child, limits, (*path, str(at + 1)))
    elif columns := _of_names_and_rows(node, limits) or _of_keyed(node, path, limits):
        yield path, columns
    else:
        if columns := _of_columns(node, limits):
            yield path, columns
        for name, child in node.items():
            if name not in columns:
                yield from find_tables(child, limits, (*path, name))


def is_nested(value: Any) -> bool:
    return isinstance(value, list | dict)


def _is_flat(values: Any) -> bool:
    return not any(map(is_nested, islice(values, _SAMPLE)))


def _of_list(items: list[Any], path: Path, limits: Limits) -> Columns:
    if _is_flat(items):
        return {path[-1] if path else "": items}
    if all(isinstance(each, dict) for each in items):
        return _of_rows(items, limits)
    if not all(isinstance(each, list) for each in items) or not _is_flat(items[0]):
        return {}
    if len(items) > 1 and all(isinstance(each, str) for each in items[0]) and _has_number(items[1]):
        return _of_lists(items[0], items[1:], limits)
    return _of_lists([f"#{at + 1}" for at in range(len(items[0]))], items, limits)


def _has_number(row: list[Any]) -> bool:
    return any(isinstance(each, float) for each in row)


def _of_rows(rows: list[dict[str, Any]], limits: Limits) -> Columns:
    """A row may leave out a name. Objects inside it give names such as `wind.speed`."""
    if not all(_is_flat(row.values()) for row in rows):
        rows = [dict(_flattened(row, "", 0)) for row in rows]
    names = dict.fromkeys(name for row in rows for name in row)
    check_size(len(rows), len(names), limits)
    return {name: [row.get(name) for row in rows] for name in names}


def _flattened(row: dict[str, Any], prefix: str, depth: int) -> Iterator[tuple[str, Any]]:
    for name, value in row.items():
        if not is_nested(value):
            yield prefix + name, value
        elif isinstance(value, dict) and depth < DEEPEST and not _has_row_keys(value):
            yield from _flattened(value, f"{prefix}{name[:40]}.", depth + 1)


def _of_lists(names: list[Any], rows: list[list[Any]], limits: Limits) -> Columns:
    check_size(len(rows), len(names), limits)
    if any(len(row) != len(names) for row in rows):
        return {}
    labels = [str(each).removesuffix(".0") for each in names]
    repeats = Counter(labels)
    return {
        label if repeats[label] == 1 else f"{label} #{at + 1}": [row[at] for row in rows]
        for at, label in enumerate(labels)
    }


def _of_names_and_rows(node: dict[str, Any], limits: Limits) -> Columns:
    """pandas' `split`: the names once, the rows as lists, and their index apart."""
    names = next((node[key] for key in _NAME_LISTS if isinstance(node.get(key), list)), None)
    rows = next((node[key] for key in _ROW_LISTS if isinstance(node.get(key), list)), None)
    if rows and "name" in node and _is_flat(rows):
        names, rows = [node["name"] or ""], [[each] for each in rows]
    if not names or not rows or not _is_flat(names) or not all(isinstance(e, list) for e in rows):
        return {}
    columns, index = _of_lists(names, rows, limits), node.get("index")
    if columns and isinstance(index, list) and len(index) == len(rows):
        return _with_index([str(each).removesuffix(".0") for each in index], columns)
    return columns


def _of_keyed(node: dict[str, Any], path: Path, limits: Limits) -> Columns:
    """Rows under their stamps or numbers, or columns that each hold their values under those."""
    if _has_row_keys(node):
        if _is_flat(node.values()):
            return _with_index(list(node), {path[-1] if path else "": list(node.values())})
        rows = list(node.values())
        if all(isinstance(each, dict) for each in rows) and not all(map(_has_row_keys, rows)):
            return _with_index(list(node), _of_rows(rows, limits))
    keyed = {
        name: each
        for name, each in node.items()
        if isinstance(each, dict) and _has_row_keys(each) and _is_flat(each.values())
    }
    keys = list(dict.fromkeys(key for each in keyed.values() for key in each))
    check_size(len(keys), len(keyed), limits)
    return _with_index(keys, {name: list(map(each.get, keys)) for name, each in keyed.items()})


def _has_row_keys(node: dict[str, Any]) -> bool:
    return bool(node) and all(map(_ROW_KEY.fullmatch, islice(node, _SAMPLE)))


def _with_index(keys: list[str], columns: Columns) -> Columns:
    if not columns:
        return {}
    if all(map(_YEAR_AND_MONTH.fullmatch, keys)):
        kept = [at for at, key in enumerate(keys) if not key.endswith("13")]
        columns = {name: [values[at] for at in kept] for name, values in columns.items()}
        keys = [f"{keys[at][:4]}-{keys[at][4:]}-01" for at in kept]
    is_dated = any(len(key) >= _SHORTEST_STAMP for key in keys[:_SAMPLE])
    return {"time": keys, **columns} if is_dated else columns


def _unwrapped(node: Any) -> Any:
    """A column may be an object that holds its values beside its unit."""
    lists = (
        [key for key, e in node.items() if isinstance(e, list)] if isinstance(node, dict) else []
    )
    return node[lists[0]] if len(lists) == 1 and lists[0] in _ROW_LISTS else node


def _of_columns(node: dict[str, Any], limits: Limits) -> Columns:
    """The longest lists of plain values. Shorter ones are settings, such as a position."""
    values = {name: _unwrapped(each) for name, each in node.items()}
    lists = {name: e for name, e in values.items() if isinstance(e, list) and e and _is_flat(e)}
    length = max(map(len, lists.values()), default=0)
    columns = {name: each for name, each in lists.items() if len(each) == length}
    check_size(length, len(columns), limits)
    stamps = _even_stamps(node.get("time"), length)
    return {"time": stamps, **columns} if stamps else columns


def _even_stamps(time: Any, count: int) -> list[str]:
    """As in a JSON request, a first stamp and a step in seconds may stand for all the stamps."""
    try:
        start, step = datetime.fromisoformat(time["start"]), timedelta(seconds=time["step"])
        return [(start + at * step).isoformat() for at in range(count)]
    except (TypeError, KeyError, ValueError, OverflowError):
        return []
