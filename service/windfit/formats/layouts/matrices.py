"""Turns a matrix of frequencies, by speed and direction, into a table with a row for each cell."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from windfit.arrays import Array, Indices
from windfit.errors import InvalidInputError
from windfit.formats.columns.column import Column
from windfit.formats.columns.labels import describe_columns
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.numbers import read_numbers
from windfit.formats.columns.spellings import folded, speed_scales, without_units
from windfit.formats.layouts.classes import edges_of
from windfit.formats.layouts.frequencies import one_for_each_sector
from windfit.formats.tables.frames import Frame
from windfit.formats.tables.table import Table

_MOST_LABELS, _FEWEST_SPEEDS = 200, 3
_FASTEST = 300


def one_frequency_a_row(table: Table) -> Table:
    """The table itself, unless it has speeds down and directions across, or the reverse."""
    is_small = 4 < len(table.columns) <= _MOST_LABELS and 3 < table.lines.size <= _MOST_LABELS
    if not is_small or table.columns[0].kind is Kind.TIME:
        return table
    return _unstacked(_with_names(table)) or table


def _with_names(table: Table) -> Table:
    """Numbers across the top look like one more row, where the other rows start with text too."""
    if any(each.name for each in table.columns):
        return table
    first = table.take(np.arange(1)).texts(table.columns)
    columns = [replace(e, name=cells[0]) for e, cells in zip(table.columns, first, strict=True)]
    return replace(table.take(np.arange(1, table.lines.size)), columns=columns)


def _unstacked(table: Table) -> Table | None:
    corner, *across = table.columns
    down = [_label(each) for each in next(table.texts([corner]))]
    names = [_label(each.name) for each in across]
    if (sectors := _sectors(names)).size and (speeds := _speeds(down)).size:
        labels, bearings, cells = down, names, _frequencies(table, across).T
        lines = np.tile(table.lines[speeds], sectors.size)
    elif (sectors := _sectors(down)).size and (speeds := _speeds(names)).size:
        labels, bearings, cells = names, down, _frequencies(table, across)
        lines = np.repeat(table.lines[sectors], speeds.size)
    else:
        return None
    cells = cells[np.ix_(sectors, speeds)]
    _check_frequencies(cells, lines)
    series = (
        pl.Series([labels[at] for at in speeds] * sectors.size),
        pl.Series([bearings[at] for at in sectors for _ in speeds]),
        pl.Series(cells.ravel()),
    )
    return replace(table, columns=_columns(table), grid=Frame(series, lines))


def _label(text: str) -> str:
    bare = without_units(text).strip(" °").removesuffix("()").strip()
    return "0" if bare.startswith("calm") else bare


def _frequencies(table: Table, across: Sequence[Column]) -> Array:
    """An empty cell is a frequency of zero, and one with text is NaN."""
    columns = []
    for cells in table.texts(across):
        numbers = read_numbers(cells.str.strip_chars_end("% "), table.lines, table.reading.decimal)
        is_text = np.isin(table.lines, numbers.text_rows)
        columns.append(np.where(is_text, np.nan, np.nan_to_num(numbers.values)))
    return np.column_stack(columns)


def _sectors(labels: list[str]) -> Indices:
    """Which labels are directions, if these divide the circle evenly. The rest are totals."""
    points = read_numbers(pl.Series(labels), np.arange(len(labels)), None, is_direction=True)
    lower, upper = np.array([edges_of(each) for each in labels]).T
    middles = lower + np.where(np.isfinite(upper), upper - lower, np.nan) % 360 / 2
    directions = np.where(np.isnan(middles), points.values, middles)
    found = np.flatnonzero(~np.isnan(directions))
    is_circle = one_for_each_sector(directions, allows_gaps=False) and len(labels) - found.size < 4
    return found if is_circle else found[:0]


def _speeds(labels: list[str]) -> Indices:
    """Which labels are speeds or classes of them, if these rise from the first to the last."""
    values = read_numbers(pl.Series(labels), np.arange(len(labels)), None).values
    lower, upper = np.array([edges_of(each) for each in labels]).T
    values = np.where(np.isnan(lower), values, (lower + np.minimum(upper, lower + 1)) / 2)
    found = np.flatnonzero((values >= 0) & (values < _FASTEST))
    rises = found.size >= _FEWEST_SPEEDS and (np.diff(values[found]) > 0).all()
    return found if rises and len(labels) - found.size < 4 else found[:0]


def _check_frequencies(cells: Array, lines: Indices) -> None:
    if (faulty := ~((cells >= 0) & (cells < 1e100))).any():
        raise InvalidInputError(
            "invalid_weights",
            "The table of speeds and directions holds text, or a negative or huge frequency, on "
            f"line {lines[faulty.argmax()]}. Correct it.",
            "file",
        )
    sums = (each[each > 0] for each in (cells.sum(axis=0), cells.sum(axis=1)))
    if any(np.allclose(each, total, rtol=0.02) for each in sums for total in (1, 100, 1000)):
        raise InvalidInputError(
            "not_a_record",
            "Each row or each column of the frequencies adds up to a whole, so the table does not "
            "tell how often each of them occurs. Send frequencies that add up over the whole "
            "table, or a .tab file.",
            "file",
        )


def _columns(table: Table) -> list[Column]:
    """The unit of the speeds may stand in the corner, in the names or in the title."""
    heading = " ".join(f"{each.name} {each.qualifier}" for each in table.columns[:3])
    weight = "hours" if "hours" in folded(f"{heading} {' '.join(table.notes[:9])}") else "frequency"
    speed, *others = describe_columns(["speed", "direction", weight], [""] * 3, table.notes)
    if scales := speed_scales(heading):
        speed = replace(speed, scale=scales[0], is_inferred=False)
    return [speed, others[0], replace(others[1], kind=Kind.OTHER, scale=None)]
