"""Reads stamps and clock times that are written as plain numbers."""

import numpy as np

from windfit.arrays import Array
from windfit.formats.stamps.calendar import SECONDS_A_DAY, dates_of, later
from windfit.formats.stamps.readings import Order, Parsed, is_series

_UNIX = np.datetime64("1970-01-01", "ms")
# Seconds from 1973 to 2103. Smaller numbers are more likely to be counts or elapsed times.
_UNIX_SECONDS = (1e8, 4.2e9)
# The day that each program gives the number of 1970-01-01: spreadsheets, and MATLAB.
_DAY_COUNTS = (25_569, 719_529)
_DAYS_FROM_1970 = (-15_000, 48_000)
# One number in this many may be a code for missing, or a slip of the hand.
_STRAYS = 0.02
_RUN = 200
_MONTH = 30 * SECONDS_A_DAY


def unix_times(values: Array) -> Parsed | None:
    """Seconds from 1970, or their thousandths, millionths or billionths."""
    for per_second in (1, 1e3, 1e6, 1e9):
        seconds = values / per_second
        if _nearly_all(_within(seconds, *_UNIX_SECONDS), values):
            known = np.where(_within(seconds, *_UNIX_SECONDS), seconds, np.nan)
            return Parsed(later(_UNIX, known), offsets=np.zeros(values.size))
    return None


def early_unix_times(values: Array, *, is_stated: bool) -> Parsed | None:
    """Seconds from 1970 that begin before 1973. Elapsed time starts at 0, and is left out."""
    known = values[~np.isnan(values)]
    if not known.size or (known % 60).any() or np.abs(known).max() > _UNIX_SECONDS[1]:
        return None
    is_early = known.min() < -_MONTH or (known.min() > _MONTH and known.max() > _UNIX_SECONDS[0])
    if not (is_stated or is_early):
        return None
    return Parsed(later(_UNIX, values), offsets=np.zeros(values.size))


def serial_dates(values: Array) -> Parsed | None:
    """Days with their fraction, as a spreadsheet shows a date that has lost its format."""
    for count in _DAY_COUNTS:
        is_date = _within(values - count, *_DAYS_FROM_1970)
        if _nearly_all(is_date, values):
            seconds = np.where(is_date, values - count, np.nan) * SECONDS_A_DAY
            return Parsed(later(_UNIX, _rounded(seconds)))
    return None


def packed_dates(values: Array) -> list[Parsed]:
    """Dates such as 310314 or 14032031, which may have lost a leading zero."""
    if not _nearly_all(_within(values, 101, 31_129_999), values):
        return []
    size = 100 if np.nanmedian(values) < 1e6 else 10_000
    year, first, following = values % size, values // size // 100, values // size % 100
    readings = [
        Parsed(dates_of(year, following, first), Order.DAY_FIRST),
        Parsed(dates_of(year, first, following), Order.MONTH_FIRST),
    ]
    if size == 100:
        readings.insert(0, Parsed(dates_of(first, following, year), Order.YEAR_FIRST))
    return readings


def packed_stamps(values: Array) -> list[Parsed]:
    """Stamps such as 31031406 and 3103140610: a year of two digits first, and an hour last."""
    readings = []
    for size in (100, 10_000):
        # In 14032031 the last digits are a year, and hardly change.
        has_hours = np.unique(values[:_RUN] % size).size >= 4
        if has_hours and _nearly_all(_within(values, 101 * size, 991_232 * size), values):
            date = values // size
            seconds = clock_seconds(values % size * (10_000 // size), is_hhmm=True)
            dates = dates_of(date // 10_000, date // 100 % 100, date % 100)
            readings.append(Parsed(later(dates, seconds)))
    return [each for each in readings if is_series(each.times)]


def clock_seconds(values: Array, *, is_hhmm: bool = False) -> Array:
    """Seconds from midnight, by the first way of counting that suits the whole column."""
    is_whole = _nearly_all(values % 1 == 0, values)
    if not is_whole and _nearly_all(_within(values, 0, 1), values):
        return _rounded(values * SECONDS_A_DAY)
    if not is_hhmm and _nearly_all(_within(values, 0, 24), values):
        return _rounded(np.where(_within(values, 0, 24), _hours(values) * 3600, np.nan))
    hundreds, rest = values // 100, values % 100
    countings = (
        np.where(rest < 60, 3600 * hundreds + 60 * rest, np.nan),
        np.where(
            (rest < 60) & (hundreds % 100 < 60),
            3600 * (hundreds // 100) + 60 * (hundreds % 100) + rest,
            np.nan,
        ),
        60 * values,
        values,
    )
    for seconds in countings if is_whole else ():
        if _nearly_all(is_valid := _within(seconds, 0, SECONDS_A_DAY), values):
            return np.where(is_valid, seconds, np.nan)
    return np.full(values.size, np.nan)


def _hours(values: Array) -> Array:
    """In 13.30 the decimals are minutes, if no row has 60 or more and some have under 50."""
    minutes = np.round(100 * (values % 1), 6)
    is_clock = not (minutes >= 60).any() and np.isin(minutes, (10, 15, 20, 30)).any()
    return np.floor(values) + minutes / 60 if is_clock else values


def _rounded(seconds: Array) -> Array:
    """A fraction with a few decimals misses its whole minute by some seconds."""
    minutes = 60 * np.round(seconds / 60)
    is_near = not (np.abs(seconds - minutes) > 5).any()
    return minutes if is_near else np.round(seconds)


def _within(values: Array, low: float, high: float) -> np.ndarray:
    return (values >= low) & (values <= high)


def _nearly_all(holds: np.ndarray, values: Array) -> bool:
    known = np.count_nonzero(~np.isnan(values))
    return bool(known) and bool(np.count_nonzero(holds) >= (1 - _STRAYS) * known)
