"""Turns a CF time coordinate, such as `hours since 1900-01-01`, into stamps."""

import math
import re
import warnings

import cftime
import numpy as np
import polars as pl
from numpy.typing import NDArray

from windfit.arrays import Array
from windfit.formats.containers.netcdf.variables import Variable
from windfit.records.record import Times

_UNITS = re.compile(r"([a-z]+?)s? since +(\S.*)", re.IGNORECASE)
# cftime would take 01-02-2018 for a day in the year 1.
_DATE = re.compile(r"[0-9]{1,4}-[0-9]{1,2}-[0-9]{1,2}(?![0-9])")
_MILLISECONDS = {
    **dict.fromkeys(("day", "d"), 86_400_000.0),
    **dict.fromkeys(("hour", "hr", "h"), 3_600_000.0),
    **dict.fromkeys(("minute", "min"), 60_000.0),
    **dict.fromkeys(("second", "sec", "s"), 1_000.0),
    "millisecond": 1.0,
    "microsecond": 1e-3,
    "nanosecond": 1e-6,
}
_LONGEST_STAMP = 64
_DAY = 86_400_000
_LONGEST_SPAN_DAYS = 1_000 * 366
_REAL_CALENDARS = ("standard", "gregorian", "proleptic_gregorian", "julian")


def is_time(variable: Variable) -> bool:
    return bool(_UNITS.fullmatch(variable.text("units")))


def spelled_stamps(variable: Variable, rows_a_read: int) -> pl.Series | None:
    """Stamps that are written as text, as WRF writes them. None if any is too long for one."""
    texts: list[bytes] = []
    is_letters = len(variable.shape) == 2
    if math.prod(variable.shape[1:]) * variable.data.dtype.itemsize > _LONGEST_STAMP:
        return None
    for first in range(0, variable.shape[0], rows_a_read):
        block = variable.data[first : first + rows_a_read]
        texts += [each.tobytes() for each in block] if is_letters else block.tolist()
        if max(map(len, texts[first:])) > _LONGEST_STAMP:
            return None
    return pl.Series(variable.name, [each.strip(b"\0 ").decode(errors="replace") for each in texts])


def stamps_of(variable: Variable, values: Array) -> Times | None:
    """None if the units or the calendar are not understood. An offset is moved to UTC."""
    units = _UNITS.fullmatch(variable.text("units"))
    if units is None or units[1].lower() not in _MILLISECONDS or not _DATE.match(units[2]):
        return None
    calendar = variable.text("calendar").lower() or "standard"
    elapsed = values * _MILLISECONDS[units[1].lower()]
    known = np.abs(elapsed) < 10 * _LONGEST_SPAN_DAYS * _DAY
    if not known.any() or np.ptp(elapsed[known]) > _LONGEST_SPAN_DAYS * _DAY:
        return None
    # Fractions of a day seldom fall on the very second that they stand for.
    precision = 1_000 if _MILLISECONDS[units[1].lower()] > 60_000 else 1
    whole = np.round(elapsed[known] / precision).astype(np.int64) * precision
    stamps = np.full(values.shape, np.datetime64("NaT", "ms"))
    try:
        with warnings.catch_warnings(action="ignore"):
            stamps[known] = _on_calendar(whole, f"milliseconds since {units[2]}", calendar)
    except (ValueError, TypeError, OverflowError):
        return None
    return stamps


def _on_calendar(elapsed: NDArray[np.int64], units: str, calendar: str) -> Times:
    """cftime makes an object of each stamp, so it is asked for as few as the calendar allows."""
    first = cftime.num2date(int(elapsed.min()), units, calendar)
    if calendar in _REAL_CALENDARS:
        start = np.datetime64(first.change_calendar("proleptic_gregorian").isoformat(), "ms")
        return np.asarray(start + (elapsed - elapsed.min()).astype("timedelta64[ms]"))
    clock = 1_000 * (3_600 * first.hour + 60 * first.minute + first.second)
    days, times = np.divmod(elapsed - elapsed.min() + clock, _DAY)
    distinct, places = np.unique(days, return_inverse=True)
    dates = cftime.num2date(distinct, f"days since {first.strftime('%Y-%m-%d')}", calendar)
    midnights = np.array([_real_date(each) for each in dates], dtype="datetime64[ms]")
    return np.asarray(midnights[places] + times.astype("timedelta64[ms]"))


def _real_date(date: "cftime.datetime") -> np.datetime64:
    """A climate model's 30 February has no stamp."""
    try:
        return np.datetime64(date.strftime("%Y-%m-%d"))
    except ValueError:
        return np.datetime64("NaT", "ms")
