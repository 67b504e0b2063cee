"""Turns a table with hours, days or months across its top into one with a speed in each row."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
import polars as pl

from windfit.arrays import Array, Indices
from windfit.formats.columns.column import Column
from windfit.formats.columns.labels import describe_columns
from windfit.formats.columns.meanings import SPEEDS, Kind, kind_of
from windfit.formats.columns.spellings import folded, without_units
from windfit.formats.layouts.rebuilding import Rebuilt
from windfit.formats.reading import too_large
from windfit.formats.tables.table import Table
from windfit.limits import Limits

SPEED_NAME = "speed"

_CLOCK = re.compile(
    r"(?:h|hr|he|hour|hora|heure|stunde|uur|ore?a?)?[ _.]?([0-9]{1,2})"
    r"(?:[:h.]?([0-5][0-9]))?(?::00)? ?(?:h|hrs?|uhr|utc|z)? ?([ap]m)?"
)
_DAY_NUMBER = re.compile(r"(?:d|day|dia|jour|tag|dag|value)?[ _.]?([0-9]{1,2})")
_MONTHS = (
    *("jan|ene|gen", "feb|fev", "mar|mrz|mrt|maa", "apr|abr|avr", "may|mai|mei|mag|maj"),
    *("jun|juin|giu", "jul|juil|lug", "aug|ago|aou", "sep|set", "oct|okt|out|ott", "nov"),
    "dec|dez|dic|des",
)
_DAY = re.compile(r"(?:days?|dy|dd|d|date|dia|jour|tag|dag|giorno|tanggal|tgl|)(?:\W+mo\w*)?")
_MONTH = re.compile(r"month|mo|mon|mm|mes|mois|monat|maand|mese|bulan")
_YEAR = re.compile(r"year|yr|yyyy|ano|annee|an|jahr|jaar|anno|tahun")
_A_YEAR = re.compile(r"(?<![0-9.,])(?:19|20)[0-9]{2}(?![0-9]|[.,][0-9]| ?m\b)")
_OTHER_QUANTITY = re.compile(r"temp|rain|precip|humid|pressure|radia|power|\b[km]wh?\b|direction")
_MINUTES_A_DAY = 24 * 60
_LEAP_YEAR = 2000


def one_speed_a_row(table: Table, limits: Limits) -> Table:
    """The table itself, unless it is laid out like a calendar."""
    # The days from 1 to 31 begin like the hours from 1 to 24, so they are tried first.
    for unstack in (_days_across, _months_across, _hours_across):
        if (unstacked := unstack(table, limits)) is not None:
            return unstacked
    return table


def _hours_across(table: Table, limits: Limits) -> Table | None:
    across, minutes = _run(table, _minute_of)
    steps = set(np.diff(minutes).tolist())
    is_whole_day = len(steps) == 1 and steps.pop() * len(across) == _MINUTES_A_DAY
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
    return _unstacked(table, across, others, cells, clocks.gather(cells % len(across)))


def _months_across(table: Table, limits: Limits) -> Table | None:
    across, months = _run(table, _month_of)
    day = _named(table, _DAY, across) if months == list(range(1, 13)) else None
    if day is None or not _holds_speeds(table, across):
        return None
    days = _whole_numbers(table, day, 1, 31)
    if not {1, 28} <= set(days.tolist()):
        return None
    _check_size(table, across, limits)
    return _by_date(table, across, day, np.array(months, float)[None, :], days[:, None])


def _days_across(table: Table, limits: Limits) -> Table | None:
    across, days = _run(table, _day_of)
    month = _named(table, _MONTH, across) if days == list(range(1, 32)) else None
    if month is None or not _holds_speeds(table, across):
        return None
    _check_size(table, across, limits)
    (names,) = table.texts([month])
    numbers = {each: _month_of(_bare(each)) for each in names.unique().head(100)}
    months = np.array([numbers.get(each) for each in names], float)
    if np.isnan(months).all():
        return None
    return _by_date(table, across, month, months[:, None], np.array(days, float)[None, :])


def _by_date(table: Table, across: list[Column], down: Column, months: Array, days: Array) -> Table:
    """In the order of the calendar, without rows of totals or dates such as 30 February."""
    year = _named(table, _YEAR, across)
    blocks = _blocks(days[:, 0] if days.shape[1] == 1 else months[:, 0])
    years = _years(table, year, blocks)
    shape = (table.lines.size, len(across))
    in_year = np.full(shape[0], _LEAP_YEAR) if years is None else years
    y, m, d, block = (
        np.broadcast_to(each, shape).ravel()
        for each in (in_year[:, None], months, days, blocks[:, None])
    )
    cells = np.flatnonzero(~np.isnan(y + m + d))
    firsts = ((y[cells] - 1970) * 12 + m[cells] - 1).astype(int).astype("datetime64[M]")
    dates = firsts.astype("datetime64[D]") + (d[cells] - 1).astype(int)
    is_real = dates.astype("datetime64[M]") == firsts
    cells, dates = cells[is_real], dates[is_real]
    order = np.lexsort((dates, block[cells]))
    others = [each for each in table.columns if each not in (*across, down, year)]
    stamps = None if years is None else pl.Series(dates[order].astype("datetime64[ms]"))
    return _unstacked(table, across, others, cells[order], stamps)


def _years(table: Table, column: Column | None, blocks: Indices) -> Array | None:
    """From a column, where a year may stand only in its first row, or else from the title."""
    if column is not None:
        years = pl.Series(_whole_numbers(table, column, 1700, 2300), nan_to_null=True)
        years = years.fill_null(strategy="forward")
        return None if years.null_count() else years.to_numpy()
    stated = {year for note in table.notes for year in _A_YEAR.findall(note[:400])}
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


def _run(table: Table, number_of: Callable[[str], int | None]) -> tuple[list[Column], list[int]]:
    """The longest run of neighbouring columns whose names are numbers of one sort."""
    numbered = [(each, number_of(_bare(each.name))) for each in table.columns]
    runs = (list(run) for is_gap, run in groupby(numbered, lambda e: e[1] is None) if not is_gap)
    longest = max(runs, key=len, default=[])
    return [column for column, _ in longest], [number or 0 for _, number in longest]


def _bare(name: str) -> str:
    return without_units(name).strip(" ()[].")


def _minute_of(name: str) -> int | None:
    if not (clock := _CLOCK.fullmatch(name)):
        return None
    hour = int(clock[1]) % 12 + 12 * (clock[3] == "pm") if clock[3] else int(clock[1])
    minute = 60 * hour + int(clock[2] or 0)
    return minute if minute <= _MINUTES_A_DAY else None


def _day_of(name: str) -> int | None:
    return int(day[1]) if (day := _DAY_NUMBER.fullmatch(name)) else None


def _month_of(name: str) -> int | None:
    if re.fullmatch("0?[1-9]|1[0-2]", name):
        return int(name)
    found = (at for at, each in enumerate(_MONTHS, 1) if re.fullmatch(f"(?:{each})[a-z]*", name))
    return next(found, None)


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
