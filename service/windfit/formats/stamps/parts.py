"""Reads stamps from the columns that hold their parts."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import polars as pl

from windfit.arrays import Array
from windfit.formats.columns.column import Column
from windfit.formats.stamps import numbers
from windfit.formats.stamps.calendar import NAT, dates_of, dates_of_ordinals, later
from windfit.formats.stamps.readings import Parsed
from windfit.formats.stamps.roles import Role, names_a_stamp, names_hhmm, names_unix_time
from windfit.formats.stamps.texts import month_numbers, read_clock_texts, read_texts

Parts: TypeAlias = Mapping[Role, Column]
CellsByPosition: TypeAlias = Mapping[int, pl.Series]

_SAMPLE = 200
# Above the nanoseconds of any stamp.
_LARGEST = 1e19


def read_parts(parts: Parts, cells: CellsByPosition) -> list[Parsed]:
    """Each way in which the stamps can be read. There is at least one."""
    by_role = {role: cells[column.position] for role, column in parts.items()}
    if Role.DATE in parts:
        dates = by_role[Role.DATE]
        if Role.CLOCK in parts and dates.dtype == pl.String:
            # A date may stand only beside the first row of its day.
            dates = dates.replace("", None).forward_fill().fill_null("")
        readings = _read_dates(dates, parts[Role.DATE])
    else:
        readings = [Parsed(_joined_dates(by_role))]
    if Role.CLOCK not in parts:
        return readings
    seconds, offsets = _clock(by_role, parts[Role.CLOCK])
    return [replace(each, times=later(each.times, seconds), offsets=offsets) for each in readings]


def plain_numbers(cells: pl.Series) -> Array:
    if cells.dtype.is_temporal():
        return np.full(len(cells), np.nan)
    if cells.dtype == pl.String:
        cells = cells.str.replace(",", ".", literal=True)
    values = cells.cast(pl.Float64, strict=False).to_numpy()
    return np.where(np.abs(values) < _LARGEST, values, np.nan)


def _are_numbers(cells: pl.Series) -> bool:
    sample = cells.gather_every(max(1, len(cells) // _SAMPLE)).cast(pl.String)
    filled = sample.filter(sample.str.contains("[0-9]"))
    return 2 * int(np.count_nonzero(~np.isnan(plain_numbers(filled)))) > len(filled)


def _read_dates(cells: pl.Series, column: Column) -> list[Parsed]:
    if cells.dtype.is_temporal():
        return [_of_typed(cells)]
    if not _are_numbers(cells):
        return read_texts(cells.cast(pl.String).fill_null(""))
    values = plain_numbers(cells)
    digits = cells.cast(pl.String).fill_null("").str.strip_suffix(".0")
    (compact,) = read_texts(digits.zip_with(digits.str.contains("^[0-9]+$"), pl.Series([""])))
    known = np.count_nonzero(~np.isnan(values))
    if compact.count >= 0.9 * known:
        return [compact]
    readings = [numbers.unix_times(values), *numbers.packed_stamps(values)]
    if names_a_stamp(column):
        readings.append(numbers.early_unix_times(values, is_stated=names_unix_time(column)))
        # Five digits are a spreadsheet's days, unless they are a date that has lost its zero.
        readings += [numbers.serial_dates(values), *numbers.packed_dates(values)]
    whole = [each for each in readings if each and each.count >= 0.98 * known]
    return whole or [Parsed(np.full(len(cells), NAT))]


def _of_typed(cells: pl.Series) -> Parsed:
    if getattr(cells.dtype, "time_zone", None) is None:
        return Parsed(cells.cast(pl.Datetime("ms")).to_numpy())
    local = cells.dt.replace_time_zone(None).cast(pl.Datetime("ms")).to_numpy()
    ahead = cells.dt.base_utc_offset() + cells.dt.dst_offset()
    return Parsed(local, offsets=ahead.dt.total_seconds().cast(pl.Float64).to_numpy())


def _joined_dates(cells: Mapping[Role, pl.Series]) -> np.ndarray:
    year = plain_numbers(cells[Role.YEAR])
    if Role.DAY_OF_YEAR in cells:
        return dates_of_ordinals(year, plain_numbers(cells[Role.DAY_OF_YEAR]))
    month = month_numbers(cells[Role.MONTH].cast(pl.String)) if Role.MONTH in cells else 1.0
    return dates_of(year, month, plain_numbers(cells[Role.DAY]) if Role.DAY in cells else 1.0)


def _clock(cells: Mapping[Role, pl.Series], column: Column) -> tuple[Array, Array | None]:
    clock, offsets = cells[Role.CLOCK], None
    if Role.HALF in cells:
        clock = clock.cast(pl.String) + " " + cells[Role.HALF].cast(pl.String)
    if _are_numbers(clock):
        seconds = numbers.clock_seconds(plain_numbers(clock), is_hhmm=names_hhmm(column))
    else:
        seconds, stated = read_clock_texts(clock.cast(pl.String).fill_null(""))
        offsets = None if np.isnan(stated).all() else stated
    for role, length in ((Role.MINUTE, 60), (Role.SECOND, 1)):
        if role in cells and not (seconds % (60 * length) > 0).any():
            values = plain_numbers(cells[role])
            seconds = seconds + length * np.where((values >= 0) & (values <= 60), values, np.nan)
            if role is Role.MINUTE and (values == 60).any() and not (seconds <= 3600).any():
                # Hours 1 to 24 with minutes up to 60: hour 1 is then the hour that ends at 01:00.
                seconds -= 3600
    return seconds, offsets
