"""Puts years, months and days together. NaN in any of them gives NaT."""

import numpy as np

from windfit.arrays import Array
from windfit.records.record import Times

SECONDS_A_DAY = 86_400
NAT = np.datetime64("NaT", "ms")
FIRST_YEAR, LAST_YEAR = 1700, 2200

# A series of two-digit years that ends after this one lies in the twentieth century.
_LAST_SHORT_YEAR = 39
_DAY = np.timedelta64(1, "D")


def dates_of(year: Array, month: Array | float = 1.0, day: Array | float = 1.0) -> Times:
    year = _with_century(year)
    is_valid = _is_whole(year, FIRST_YEAR, LAST_YEAR) & _is_whole(month, 1, 12)
    is_valid &= _is_whole(day, 1, 31)
    months = np.where(is_valid, 12 * (year - 1970) + month - 1, 0).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + np.where(is_valid, day - 1, 0).astype(np.int64)
    is_valid &= days < months + 1
    return np.where(is_valid, days.astype("datetime64[ms]"), NAT)


def dates_of_ordinals(year: Array, day_of_year: Array) -> Times:
    """A fraction of the day is its time."""
    days = np.where((day_of_year >= 1) & (day_of_year < 367), day_of_year - 1, np.nan)
    return later(dates_of(year), np.round(days * SECONDS_A_DAY))


def later(times: Times | np.datetime64, seconds: Array) -> Times:
    is_known = np.abs(seconds) < 1e12
    steps = np.round(1000 * np.where(is_known, seconds, 0)).astype("timedelta64[ms]")
    return np.where(is_known, times + steps, NAT)


def in_one_year(times: Times) -> Times:
    """A typical year takes each month from another year. Other records stay as they are."""
    is_known = ~np.isnat(times)
    known = times[is_known]
    steps = np.diff(known)
    jumps = np.flatnonzero(np.abs(steps) > 300 * _DAY)
    if not 0 < jumps.size < 12:
        return times
    if np.count_nonzero(steps < 0 * _DAY) > np.count_nonzero(steps > 0 * _DAY):
        return in_one_year(times[::-1])[::-1]
    months = known.astype("datetime64[M]")
    month, within = months.astype(np.int64) % 12, known - months
    has_leap_day = bool(((month == 1) & (within > 28 * _DAY)).any())
    year = known[0].astype("datetime64[Y]")
    while _is_leap(year) != has_leap_day:
        year -= 1
    if month[-1] == 0 and not within[-1]:
        # 24:00 on the last of December.
        month[-1] = 12
    moved = (year.astype("datetime64[M]") + month).astype("datetime64[ms]") + within
    steps = np.diff(moved)
    if steps.min() < 0 * _DAY or steps[jumps].max() > 2 * _DAY or 2 * jumps.size > steps.size:
        return times
    result = times.copy()
    result[is_known] = moved
    return result


def _is_leap(year: np.datetime64) -> bool:
    return bool((year + 1).astype("datetime64[D]") - year.astype("datetime64[D]") == 366 * _DAY)


def _is_whole(values: Array | float, low: int, high: int) -> np.ndarray:
    return np.asarray((values >= low) & (values <= high) & (np.floor(values) == values))


def _with_century(year: Array) -> Array:
    """The widest gap among two-digit years lies between the last of the series and the first."""
    is_short = (year >= 0) & (year < 100)
    if not is_short.any():
        return year
    present = np.unique(year[is_short])
    last = present[np.argmax(np.diff(present, append=present[0] + 100))]
    century = 2000 if last <= _LAST_SHORT_YEAR else 1900
    return np.where(is_short, year + century - 100 * (year > last), year)
