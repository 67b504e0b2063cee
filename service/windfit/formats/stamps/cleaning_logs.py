"""Reads a cleaning log: a table of the periods in which some sensor is not to be trusted."""

import re

import numpy as np
import polars as pl

from windfit.errors import InvalidInputError
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.spellings import folded
from windfit.formats.reading import too_large
from windfit.formats.stamps.calendar import later
from windfit.formats.stamps.finding import Stamps
from windfit.formats.stamps.parts import read_parts
from windfit.formats.stamps.readings import Order, Parsed
from windfit.formats.stamps.roles import Role
from windfit.formats.tables.frames import table_of_columns
from windfit.formats.tables.lines import lines_of, split
from windfit.formats.tables.table import Table
from windfit.formats.tables.tokens import DATE_AND_CLOCK, MISSING_WORDS
from windfit.limits import Limits
from windfit.names import quoted
from windfit.notices import Notice
from windfit.records.periods import Period
from windfit.records.record import Times

_LONGEST_PREAMBLE, _MOST_COLUMNS = 50, 50
_START = re.compile(r"(?<![a-z])(?:start|from|begin\w*|von|debut|inicio|desde)")
_STOP = re.compile(r"(?<![a-z])(?:stop|end(?:e|date|time)?\b|to\b|until|finish|bis\b|fin\b|hasta)")
_SENSOR = re.compile(r"sensor|column|channel|signal|instrument|variable|capteur")
_REMARK = re.compile(r"reason|comment|remark|note|flag|cause|description")


def log_in_text(text: str, limits: Limits) -> Table | None:
    """Every line under a header of start and stop, or None without such a header.

    The general reader would pass over a period whose start is empty or misspelled.
    """
    lines = lines_of(text, limits)
    for at, line in enumerate(lines.head(_LONGEST_PREAMBLE)):
        separator = max(",;\t|", key=line.count)
        names = split(line, separator)
        if _named(names, _START) and _named(names, _STOP) and 1 < len(names) <= _MOST_COLUMNS:
            below = lines.slice(at + 1)
            filled = np.flatnonzero(~below.str.contains(r'^[\s,;|"]*(?:#|$)').to_numpy())
            if filled.size > limits.max_points:
                raise too_large("periods", limits.max_points, "max_points")
            rows = [split(each, separator) + [""] * len(names) for each in below.gather(filled)]
            series = [
                pl.Series(name, [row[place] for row in rows], pl.String)
                for place, name in enumerate(names)
            ]
            return table_of_columns(series, "text", lines=filled + at + 2)
    return None


def read_periods(
    table: Table, record: Stamps | None, day_first: bool | None
) -> tuple[list[Period], list[Notice]]:
    """The periods, on the clock of the `record`. An empty start or stop leaves that side open."""
    if faults := [each for each in table.notices if each.code in ("skipped_rows", "ragged_rows")]:
        raise _refusal(f"has lines that cannot be read. {faults[0].message}")
    if stray := [each for each in table.notes if re.search(rf"\t{DATE_AND_CLOCK}(?:\t|$)", each)]:
        raise _refusal(f"has a row that cannot be read: {quoted(stray[0])}. Save the log as CSV.")
    first, last = _bounds(table)
    if not table.lines.size:
        return [], []
    starts, stops = _readings(table, first), _readings(table, last)
    orders, notices = _orders(starts, stops, record, day_first), []
    start, stop = (
        _times(table, columns, each.get(orders[0]) or next(iter(each.values())), record)
        for columns, each in ((first, starts), (last, stops))
    )
    if len(orders) > 1:
        message = (
            "The dates of the cleaning log can be read with the day first or with the month first. "
            "The day was taken to be first. Write them as 2031-03-14, or set `day_first`."
        )
        notices.append(Notice("ambiguous_dates", message))
    if (backward := np.flatnonzero(stop < start)).size:
        raise _refusal(
            f"has a stop before its start on line {table.lines[backward[0]]}. Correct it."
        )
    periods = [
        Period(None if np.isnat(a) else a, None if np.isnat(b) else b, sensor)
        for a, b, sensor in zip(start, stop, _sensors(table, [*first, *last]), strict=True)
    ]
    return periods, notices


def _named(names: list[str], words: re.Pattern[str]) -> list[int]:
    return [at for at, name in enumerate(names) if words.search(folded(name).replace("_", " "))]


def _bounds(table: Table) -> tuple[list[Column], list[Column]]:
    """The columns of the start and of the stop: one each, or a date and a clock time."""
    first, last = (
        [table.columns[at] for at in _named([each.name for each in table.columns], words)]
        for words in (_START, _STOP)
    )
    dated = table.of_kind(Kind.TIME)
    if not (first and last) and len(dated) in (2, 4):
        first, last = dated[: len(dated) // 2], dated[len(dated) // 2 :]
    if not (1 <= len(first) <= 2 and 1 <= len(last) <= 2):
        raise _refusal("needs columns named Sensor, Start and Stop. Check its header.")
    return first, last


def _readings(table: Table, columns: list[Column]) -> dict[Order | None, Parsed]:
    parts = dict(zip((Role.DATE, Role.CLOCK), columns, strict=False))
    cells = dict(zip((each.position for each in columns), table.cells(columns), strict=True))
    return {each.order: each for each in read_parts(parts, cells)}


def _orders(
    starts: dict[Order | None, Parsed],
    stops: dict[Order | None, Parsed],
    record: Stamps | None,
    day_first: bool | None,
) -> list[Order | None]:
    """The orders of day and month that suit the log best, and that give different periods."""
    if day_first is None and record is not None:
        day_first = record.day_first
    scores, periods = {}, {}
    for order in dict.fromkeys([*starts, *stops]):
        start, stop = (each.get(order) or next(iter(each.values())) for each in (starts, stops))
        periods[order] = start.times.tobytes() + stop.times.tobytes()
        # Each of these counts only where all those before it are equal.
        scores[order] = (
            start.count + stop.count,
            -np.count_nonzero(stop.times < start.times),
            order is not Order.YEAR_FIRST and day_first is (order is Order.DAY_FIRST),
            _overlaps(start.times, stop.times, record),
            order in (Order.DAY_FIRST, Order.MONTH_FIRST),
        )
    best = [order for order, score in scores.items() if score == max(scores.values())]
    return best if len({periods[order] for order in best}) > 1 else best[:1]


def _overlaps(starts: Times, stops: Times, record: Stamps | None) -> int:
    """How many of the periods touch the record."""
    if record is None or np.isnat(record.times).all():
        return 0
    first, last = np.nanmin(record.times), np.nanmax(record.times)
    return int(np.count_nonzero((stops >= first) & (starts <= last)))


def _times(table: Table, columns: list[Column], parsed: Parsed, record: Stamps | None) -> Times:
    (cells,) = table.texts(columns[:1])
    is_open = cells.str.to_lowercase().is_in(list(MISSING_WORDS)).to_numpy()
    if (unread := np.flatnonzero(np.isnat(parsed.times) & ~is_open)).size:
        raise _refusal(
            f"has {quoted(cells[int(unread[0])])} on line {table.lines[unread[0]]}, which is not a "
            "stamp. Write it as 2031-03-14 06:00."
        )
    if parsed.offsets is None or record is None or record.utc_offset is None:
        return parsed.times
    return later(parsed.times, np.nan_to_num(record.utc_offset - parsed.offsets))


def _sensors(table: Table, bounds: list[Column]) -> list[str | None]:
    others = [each for each in table.columns if each not in bounds]
    named = [each for each in others if _SENSOR.search(folded(each.name))] or [
        each for each in others if each.position == 1 and not _REMARK.search(folded(each.name))
    ]
    if not named:
        return [None] * table.lines.size
    (cells,) = table.texts(named[:1])
    return [None if cell.lower() in ("", "all", "*") else cell for cell in cells]


def _refusal(fault: str) -> InvalidInputError:
    return InvalidInputError("invalid_cleaning_log", f"The cleaning log {fault}", "exclude")
