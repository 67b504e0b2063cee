"""Gives each row of a table its stamp, or says why it cannot."""

import re
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from windfit.arrays import Indices
from windfit.errors import InvalidInputError
from windfit.formats.columns.choosing import find_columns, listed
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.stamps.calendar import in_one_year, later
from windfit.formats.stamps.candidates import find_parts
from windfit.formats.stamps.parts import read_parts
from windfit.formats.stamps.readings import Order, Parsed, most_regular
from windfit.formats.stamps.roles import named_order
from windfit.formats.stamps.texts import read_formatted
from windfit.formats.tables.table import Table
from windfit.names import quoted
from windfit.notices import Notice
from windfit.records.record import Times

_SAMPLE = 200
_MOST_TRIED = 12
_EXAMPLE = "such as %d/%m/%Y %H:%M"


@dataclass(frozen=True)
class Timing:
    """What the user says of the stamps. What is left out is found."""

    columns: tuple[int | str, ...] = ()
    format: str | None = None
    day_first: bool | None = None


@dataclass(frozen=True, eq=False)
class Stamps:
    """`times` are on the clock of the first stamp, which is `utc_offset` seconds ahead of UTC."""

    times: Times
    columns: tuple[Column, ...]
    utc_offset: int | None = None
    day_first: bool | None = None
    """None if the spelling leaves no doubt."""
    notices: tuple[Notice, ...] = ()

    def take(self, rows: Indices) -> Self:
        return replace(self, times=self.times[rows])


def find_stamps(table: Table, timing: Timing) -> Stamps | None:
    """Stamps that cannot be read are refused only if `timing` says how to read them."""
    told = find_columns(table, timing.columns, "time_column")
    if timing.format is not None:
        return _formatted(table, told, timing.format)
    parts = find_parts(table, told or None)
    if parts is None:
        if told:
            raise _unreadable(table, told, "time_column", f"Set `time_format`, {_EXAMPLE}.")
        return None
    columns = list(parts.values())
    positions = (each.position for each in columns)
    readings = read_parts(parts, dict(zip(positions, table.cells(columns), strict=True)))
    best, *rivals = most_regular(_allowed(readings, table, columns, timing.day_first))
    stamps = _stamps(best, table, columns)
    return replace(stamps, notices=tuple(_order_notices(best, rivals, table, columns)))


def unread_notices(table: Table) -> list[Notice]:
    """For a table without stamps: says so if a column of it seems to hold dates."""
    columns = table.of_kind(Kind.TIME)[:_MOST_TRIED]
    first = table.take(np.arange(min(1, table.lines.size)))
    for column, cells in zip(columns, first.texts(columns), strict=True):
        if len(cells) and len(re.findall("[0-9]+", cells[0])) >= 3 and len(cells[0]) > 8:
            message = (
                f"The stamps in {listed([column])}, such as {quoted(cells[0])}, could not be read, "
                f"so the record has no times. Set `time_format`, {_EXAMPLE}."
            )
            return [Notice("unreadable_times", message)]
    return []


def _allowed(
    readings: list[Parsed], table: Table, columns: list[Column], day_first: bool | None
) -> list[Parsed]:
    most = max(each.count for each in readings)
    if day_first is None:
        stated = named_order(columns[0])
        return [e for e in readings if e.order is stated and e.count == most] or readings
    allowed = [e for e in readings if not e.order or (e.order is Order.DAY_FIRST) == day_first]
    # A stamp that is spelled wrongly here and there does not disprove the user's order.
    asked = [each for each in allowed if each.count >= 0.98 * most]
    if not asked:
        failed = np.isnat(allowed[0].times) if allowed else np.ones(1, bool)
        place = "day" if day_first else "month"
        remedy = f"They do not have the {place} first. Change or remove `day_first`."
        raise _unreadable(table, columns, "day_first", remedy, int(np.argmax(failed)))
    return asked


def _formatted(table: Table, told: list[Column], time_format: str) -> Stamps:
    """The cells of several columns are joined by spaces."""
    sample = table.take(np.arange(min(_SAMPLE, table.lines.size)))
    choices = [told]
    if not told:
        dated = table.of_kind(Kind.TIME, Kind.UNKNOWN)[:_MOST_TRIED] or table.columns[:1]
        choices = [dated[at : at + n] for n in range(1, 7) for at in range(len(dated) - n + 1)]
    for columns in choices:
        if 2 * read_formatted(_joined(sample, columns), time_format).count >= sample.lines.size:
            return _stamps(read_formatted(_joined(table, columns), time_format), table, columns)
    remedy = f"They do not match {quoted(time_format)}. Check `time_format` and `time_column`."
    raise _unreadable(
        table, told or table.of_kind(Kind.TIME)[:1] or choices[0], "time_format", remedy
    )


def _joined(table: Table, columns: list[Column]) -> pl.Series:
    joined, *others = table.texts(columns)
    for each in others:
        joined = joined + " " + each
    return joined


def _stamps(parsed: Parsed, table: Table, columns: list[Column]) -> Stamps:
    times, offset = parsed.times, None
    if parsed.offsets is not None:
        stated = parsed.offsets[~np.isnan(parsed.offsets) & ~np.isnat(times)]
        if stated.size:
            offset = int(stated[0])
            times = later(times, np.nan_to_num(offset - parsed.offsets))
    day_first = None if parsed.order is None else parsed.order is Order.DAY_FIRST
    return Stamps(in_one_year(times), tuple(columns), offset, day_first)


def _order_notices(
    best: Parsed, rivals: list[Parsed], table: Table, columns: list[Column]
) -> list[Notice]:
    for rival in rivals:
        differs = (best.times != rival.times) & ~np.isnat(best.times)
        if {best.order, rival.order} == {Order.DAY_FIRST, Order.MONTH_FIRST} and differs.any():
            row = int(np.argmax(differs))
            taken, other = (each.times[row].astype("datetime64[D]") for each in (best, rival))
            message = (
                f"The dates can be read with the day first or with the month first: "
                f"{_example(table, columns, row)} was read as {taken}, but may be {other}. Set "
                "`day_first` to true or false."
            )
            return [Notice("ambiguous_dates", message)]
    return []


def _example(table: Table, columns: list[Column], row: int) -> str:
    text = _joined(table.take(np.array([row])), columns)[0]
    return f"{quoted(text.strip())} on line {table.lines[row]}"


def _unreadable(
    table: Table, columns: list[Column], field: str, remedy: str, row: int = 0
) -> InvalidInputError:
    return InvalidInputError(
        "unreadable_times",
        f"The stamps in {listed(columns)} cannot be read, such as "
        f"{_example(table, columns, row)}. {remedy}",
        field,
    )
