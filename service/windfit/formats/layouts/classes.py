"""Reads the classes of a frequency table, such as `4-6` and `345-15`, as their midpoints."""

import re
from dataclasses import replace

import numpy as np
import polars as pl

from windfit.arrays import Array
from windfit.formats.columns.meanings import SPEEDS, Kind
from windfit.formats.columns.spellings import folded
from windfit.formats.layouts.frequencies import weight_candidates, with_sector_directions
from windfit.formats.layouts.rebuilding import with_cells
from windfit.formats.tables.table import Table
from windfit.notices import Notice

_EDGE = r"([0-9]{1,3}(?:[.,][0-9]{1,6})?)"
_CLOSED = re.compile(rf"[(\[]? ?{_EDGE} ?(?:-|–|to|\.\.|, |;) ?<? ?{_EDGE} ?[)\]]?")
_BELOW = re.compile(rf"(?:<=?|≤) ?{_EDGE}")
_ABOVE = re.compile(rf"(?:>=?|≥) ?{_EDGE}|{_EDGE} ?\+")
_EDGE_NAME = re.compile(r"(?<![a-z])(?:min|max|from|to|low(?:er)?|high|upper|start|end|von|bis)\b")
_MOST_ROWS, _MOST_COLUMNS = 20_000, 12


def with_midpoints(table: Table) -> Table:
    """A table without frequencies stays as it is."""
    is_small = table.lines.size <= _MOST_ROWS and len(table.columns) <= _MOST_COLUMNS
    if not (is_small and weight_candidates(table)):
        return table
    table = _with_edges_joined(with_sector_directions(table))
    columns = table.of_kind(Kind.SPEED, Kind.DIRECTION, Kind.UNKNOWN)
    ready, notices = {}, []
    for column, cells in zip(columns, table.texts(columns), strict=True):
        lower, upper = np.array([edges_of(each) for each in cells]).reshape(-1, 2).T
        if 2 * np.count_nonzero(np.isfinite(upper - lower)) <= len(cells):
            continue
        if column.kind is Kind.DIRECTION:
            middles = (lower + (upper - lower) % 360 / 2) % 360
        else:
            middles = _middles(lower, upper)
            notices.append(_notice(bool(np.isinf(upper).any())))
        # A cell that is no class stays as it is: a number, `Calm`, or text to be reported.
        texts = (
            pl.Series(middles)
            .cast(pl.String)
            .str.replace(".", table.reading.decimal or ".", literal=True)
        )
        ready[column.position] = texts.zip_with(pl.Series(np.isfinite(middles)), cells)
    if not ready:
        return table
    return replace(with_cells(table, ready), notices=(*table.notices, *notices[:1]))


def _with_edges_joined(table: Table) -> Table:
    """Two columns that give each class's lower and upper speed become one of classes."""
    speeds = table.of_kind(*SPEEDS)
    pair = [each for each in speeds if _EDGE_NAME.search(folded(each.name))]
    if len(pair) != 2 or len(speeds) != 2 or table.of_kind(Kind.TIME):
        return table
    lower, upper = (each.values for each in table.numbers(pair))
    # One class starts where another ends.
    if (upper <= lower).any() or 2 * np.isin(upper, lower).sum() <= upper.size:
        return table
    first, last = (pl.Series(each, nan_to_null=True).cast(pl.String) for each in (lower, upper))
    classes = (first + "-" + last).fill_null(">" + first).fill_null("")
    kinds = {pair[0]: Kind.SPEED, pair[1]: Kind.OTHER}
    columns = [replace(each, kind=kinds.get(each, each.kind)) for each in table.columns]
    return replace(with_cells(table, {pair[0].position: classes}), columns=columns)


def edges_of(cell: str) -> tuple[float, float]:
    """NaN for a cell that is no class."""

    def numbers(match: re.Match[str]) -> list[float]:
        return [float(each.replace(",", ".")) for each in match.groups() if each]

    if match := _CLOSED.fullmatch(cell):
        lower, upper = numbers(match)
        return lower, upper
    if match := _BELOW.fullmatch(cell):
        return 0.0, numbers(match)[0]
    return (numbers(match)[0], np.inf) if (match := _ABOVE.fullmatch(cell)) else (np.nan, np.nan)


def _middles(lower: Array, upper: Array) -> Array:
    """An open last class is taken to be as wide as the one below it."""
    closed = np.flatnonzero(np.isfinite(upper))
    last = closed[upper[closed].argmax()]
    widths = np.where(np.isinf(upper), upper[last] - lower[last], upper - lower)
    return np.round(lower + widths / 2, 7)


def _notice(has_open_class: bool) -> Notice:
    rule = " The open class was taken to be as wide as the one below it." if has_open_class else ""
    return Notice(
        "class_midpoints",
        f"The speeds are classes, and each was read as its midpoint.{rule} To fit the classes "
        "themselves, send them as a `histogram`.",
    )
