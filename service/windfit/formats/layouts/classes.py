"""Reads the classes of a frequency table, such as `4-6` and `345-15`, as their midpoints."""

import re
from dataclasses import replace

import numpy as np
import polars as pl

from windfit.arrays import Array
from windfit.formats.columns.meanings import Kind
from windfit.formats.layouts.frequencies import weight_candidates, with_sector_directions
from windfit.formats.layouts.rebuilding import Rebuilt
from windfit.formats.tables.table import Table
from windfit.notices import Notice

_EDGE = r"([0-9]{1,3}(?:[.,][0-9]{1,6})?)"
_CLOSED = re.compile(rf"[(\[]? ?{_EDGE} ?(?:-|–|to|\.\.|, |;) ?<? ?{_EDGE} ?[)\]]?")
_BELOW = re.compile(rf"(?:<=?|≤) ?{_EDGE}")
_ABOVE = re.compile(rf"(?:>=?|≥) ?{_EDGE}|{_EDGE} ?\+")
_MOST_ROWS, _MOST_COLUMNS = 20_000, 12


def with_midpoints(table: Table) -> Table:
    """A table without frequencies stays as it is."""
    is_small = table.lines.size <= _MOST_ROWS and len(table.columns) <= _MOST_COLUMNS
    if not (is_small and weight_candidates(table)):
        return table
    table = with_sector_directions(table)
    columns = table.of_kind(Kind.SPEED, Kind.DIRECTION, Kind.UNKNOWN)
    ready, notices = {}, []
    for column, cells in zip(columns, table.texts(columns), strict=True):
        lower, upper = np.array([_edges(each) for each in cells]).reshape(-1, 2).T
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
    kept = [each.position for each in table.columns]
    grid = Rebuilt(table.grid, np.arange(table.lines.size), kept, ready)
    return replace(table, grid=grid, notices=(*table.notices, *notices[:1]))


def _edges(cell: str) -> tuple[float, float]:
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
