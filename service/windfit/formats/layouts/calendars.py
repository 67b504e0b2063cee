"""Turns a table with hours, days or months across its top into one with a speed in each row."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from windfit.arrays import Array, Indices
from windfit.formats.columns.column import Column
from windfit.formats.columns.labels import describe_columns
from windfit.formats.columns.meanings import SPEEDS, Kind, kind_of
from windfit.formats.columns.spellings import folded
from windfit.formats.layouts import headings
from windfit.formats.layouts.rebuilding import Rebuilt
from windfit.formats.reading import too_large
from windfit.formats.stamps.calendar import dates_of
from windfit.formats.tables.table import Table
from windfit.limits import Limits
from windfit.records.record import Times

SPEED_NAME = "speed"

_DAY = re.compile(r"(?:days?|dy|dd|d|date|dia|jour|tag|dag|giorno|tanggal|tgl|)(?:\W+mo\w*)?")
_MONTH = re.compile(r"month|mo|mon|mm|mes|mois|monat|maand|mese|bulan")
_YEAR = re.compile(r"year|yr|yyyy|ano|annee|an|jahr|jaar|anno|tahun")
_A_YEAR = re.compile(r"(?<![0-9.,])(?:19|20)[0-9]{2}(?![0-9]|[.,][0-9]| ?m\b)")
_MONTH_AND_YEAR = re.compile(r"([a-z]{3,10})[-,. ]+((?:19|20)[0-9]{2})(?![0-9])")
_OTHER_QUANTITY = re.compile(r"temp|rain|precip|humid|pressure|radia|power|\b[km]wh?\b|direction")
_LEAP_YEAR = 2000


def one_speed_a_row(table: Table, limits: Limits) -> Table:
    """The table itself, unless it is laid out like a calendar."""
    # The days from 1 to 31 begin like the hours from 1 to 24, so they are tried first.
    for unstack in (_days_across, _months_across, _hours_across):
        if (unstacked := unstack(table, limits)) is not None:
            return unstacked
    return table


def _hours_across(table: Table, limits: Limits) -> Table | None:
    across, minutes = headings.longest_run(table.columns, headings.minute_of)
    if len(minutes) > 1 and not minutes[-1]:
        minutes[-1] = headings.MINUTES_A_DAY
    steps = set(np.diff(minutes).tolist())
    is_whole_day = len(steps) == 1 and steps.pop() * len(across) == headings.MINUTES_A_DAY
    # Eight numbers alone may as well be heights or channels.
    is_clear = len(across) >= 24 or (len(across) >= 4 and not across[1].name.isdecimal())
    if not (is_whole_day and is_clear):
        return None
    others = table.columns[: across[0].position - 1] + table.columns[across[-1].position :]
    is_dated = any(each.kind is Kind.TIME or _DAY.fullmatch(folded(each.name)) for each in others)
    if not (is_dated and _holds_speeds(table, across)):
        return None
    _check_size(table, across, limits)
    clocks = pl.Series([f"{each // 60:02}:{each % 60:02}" for each in minutes])
    cells = np.arange(table.lines.size * len(across))
    rows, places = np.divmod(cells, len(across))
    times = clocks.gather(places)
    if (days := _titled_days(table, across)) is not None:
        times = pl.Series(days[rows] + np.array(minutes, "timedelta64[m]")[places])
        others = [each for each in others if each != _named(table, _DAY, across)]
    return _unstacked(table, across, others, cells, times)


def _titled_days(table: Table, across: list[Column]) -> Times | None:
    """The dates of a table for one month, which only its title names."""
    day = _named(table, _DAY, across)
    titles = " ".join(table.notes[:20])[:2_000]
    months = {
        (headings.month_of(name), int(year))
        for name, year in _MONTH_AND_YEAR.findall(folded(titles))
        if headings.month_of(name)
    }
    if day is None or len(months) != 1 or _named(table, _MONTH, across):
        return None
    days, (month, year) = _whole_numbers(table, day, 1, 31), months.pop()
    if np.isnan(days).all() or _blocks(days).any():
        return None
    return dates_of(np.full(days.size, float(year)), month or 0, days)


def _months_across(table: Table, limits: Limits) -> Table | None:
    across, months = headings.longest_run(table.columns, headings.month_of)
    if months != list(range(1, 13)) or not _holds_speeds(table, across):
        return None
    day, year = _named(table, _DAY, across), _named(table, _YEAR, across)
    if year is not None and day is None:
        _check_size(table, across, limits)
        firsts = np.ones((table.lines.size, 1))
        return _by_date(table, across, year, np.array(months, float)[None, :], firsts)
    if day is None:
        return None
    days = _whole_numbers(table, day, 1, 31)
    if not {1, 28} <= set(days.tolist()):
        return None
    _check_size(table, across, limits)
    return _by_date(table, across, day, np.array(months, float)[None, :], days[:, None])


def _days_across(table: Table, limits: Limits) -> Table | None:
    across, days = headings.longest_run(table.columns, headings.day_of)
    month = _named(table, _MONTH, across) if days == list(range(1, 32)) else None
    if month is None or not _holds_speeds(table, across):
        return None
    _check_size(table, across, limits)
    (names,) = table.texts([month])
    numbers = {each: headings.month_of(headings.bare(each)) for each in names.unique().head(100)}
    months = np.array([numbers.get(each) for each in names], float)
    if np.isnan(months).all():
        return None
    return _by_date(table, across, month, months[:, None], np.array(days, float)[None, :])


def _by_date(table: Table, across: list[Column], down: Column, months: Array, days: Array) -> Table:
    """In the order of the calendar, without rows of totals or dates such as 30 February."""
    year = _named(table, _YEAR, across)
    blocks = _blocks(days[:, 0] if days.shape[1] == 1 else months[:, 0])
    years = _years(table, year, across, blocks)
    shape = (table.lines.size, len(across))
    in_year = np.full(shape[0], _LEAP_YEAR) if years is None else years
    y, m, d, block = (
        np.broadcast_to(each, shape).ravel()
        for each in (in_year[:, None], months, days, blocks[:, None])
    )
    dates = dates_of(y.astype(float), m, d)
    cells = np.flatnonzero(~np.isnat(dates))
    dates = dates[cells]
    order = np.lexsort((dates, block[cells]))
    others = [each for each in table.columns if each not in (*across, down, year)]
    stamps = None if years is None else pl.Series(dates[order])
    return _unstacked(table, across, others, cells[order], stamps)


def _years(
    table: Table, column: Column | None, across: list[Column], blocks: Indices
) -> Array | None:
    """From a column, where a year may stand only in its first row, or the names, or the title."""
    if column is not None:
        years = pl.Series(_whole_numbers(table, column, 1700, 2300), nan_to_null=True)
        years = years.fill_null(strategy="forward")
        return None if years.null_count() else years.to_numpy()
    named = {year for each in across if (year := headings.year_of(each.name)) is not None}
    titled = {int(year) for note in table.notes for year in _A_YEAR.findall(note[:400])}
    stated = named if len(named) == 1 else titled
    is_one_year = len(stated) == 1 and not blocks.any()
    return np.full(blocks.size, float(stated.pop())) if is_one_year else None


def _blocks(down: Array) -> Indices:
    """A new year or station begins where the days or months start again."""
    known = np.flatnonzero(~np.isnan(down))
    starts = np.zeros(down.size, bool)
    starts[known[1:][np.diff(down[known]) <= 0]] = True
    return np.cumsum(starts)


def _unstacked(
    table: Table,
    across: list[Column],
    others: list[Column],
    cells: Indices,
    times: pl.Series | None,
) -> Table:
    """`cells` are the places, counted along the rows, of those to keep."""
    rows, places = np.divmod(cells, len(across))
    stacked = pl.concat(list(table.texts(across)), rechunk=True)
    added = {SPEED_NAME: stacked.gather(places * table.lines.size + rows)}
    columns = [
        # What else stands beside the hours is a key or a total, and no rival of the speeds.
        replace(each, position=at + 1, kind=Kind.TIME if each.kind is Kind.TIME else Kind.OTHER)
        for at, each in enumerate(others)
    ]
    if times is not None:
        columns.append(Column(len(columns) + 1, "Time", Kind.TIME))
        added = {"Time": times, **added}
    columns.append(replace(_speed_column(table, across), position=len(columns) + 1))
    ready = dict(enumerate(added.values(), len(others) + 1))
    grid = Rebuilt(table.grid, rows, [each.position for each in others], ready)
    return replace(table, columns=columns, grid=grid)


def _speed_column(table: Table, across: list[Column]) -> Column:
    """The title is the only name that the speeds have."""
    (column,) = describe_columns([SPEED_NAME], [""], table.notes)
    titles = [each for each in table.notes[:20] if kind_of(each) in SPEEDS]
    (titled,) = describe_columns(titles[:1] or [SPEED_NAME], [""], [])
    scale = across[0].scale if not across[0].is_inferred else None
    if scale := scale or titled.scale:
        column = replace(column, scale=scale, is_inferred=False)
    return replace(column, height=titled.height)


def _holds_speeds(table: Table, across: list[Column]) -> bool:
    """Not if another column is named as the speed, or if the title names another quantity."""
    if any(each not in across for each in table.of_kind(Kind.SPEED)):
        return False
    titles = [folded(each) for each in table.notes[:20]]
    is_wind = any(kind_of(each) in SPEEDS for each in table.notes[:20])
    return is_wind or not any(map(_OTHER_QUANTITY.search, titles))


def _named(table: Table, pattern: re.Pattern[str], across: Sequence[Column]) -> Column | None:
    found = [e for e in table.columns if pattern.fullmatch(folded(e.name)) and e not in across]
    return max(found, key=lambda each: bool(each.name), default=None)


def _whole_numbers(table: Table, column: Column, least: int, most: int) -> Array:
    """NaN for any other cell."""
    (numbers,) = table.numbers([replace(column, kind=Kind.OTHER)])
    values = numbers.values
    return np.where((values >= least) & (values <= most) & (values % 1 == 0), values, np.nan)


def _check_size(table: Table, across: list[Column], limits: Limits) -> None:
    if table.lines.size * len(across) > limits.max_values:
        raise too_large("speeds", limits.max_values, "max_values")
