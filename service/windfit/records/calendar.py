"""The years, months, seasons and hours that a record's rows fall in."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from windfit.arrays import Indices
from windfit.records.record import Times
from windfit.records.times import HOUR, milliseconds

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
_SEASONS = ("DJF", "MAM", "JJA", "SON")


def months(times: Times) -> Indices:
    """Months since January 1970, for sorted times."""
    if len(times):
        first, last = times[[0, -1]].astype("datetime64[M]").view(np.int64)
        if last - first < len(times):
            # Finding where each month begins is many times quicker than converting each stamp.
            numbers = np.arange(first, last + 1)
            starts = np.searchsorted(times, month_starts(numbers))
            return np.repeat(numbers, np.diff(starts, append=len(times)))
    return times.astype("datetime64[M]").view(np.int64)


def month_starts(numbers: Indices) -> Times:
    return numbers.astype("datetime64[M]").astype("datetime64[ms]")


def month_name(number: int) -> str:
    return f"{1970 + number // 12:04d}-{number % 12 + 1:02d}"


def hours(times: Times) -> Indices:
    """The hour of the day, 0 to 23."""
    elapsed = milliseconds(times) // HOUR
    return elapsed - elapsed // 24 * 24


@dataclass(frozen=True)
class Grouping:
    """A way to split a record: the key of each of `months` or of `hours`, and each key's name."""

    key: Callable[[Indices], Indices]
    name: Callable[[int], str]
    of_hours: bool = False

    def keys(self, times: Times) -> Indices:
        return self.key(hours(times) if self.of_hours else months(times))


GROUPINGS = {
    "year": Grouping(lambda month: 1970 + month // 12, "{:04d}".format),
    "month": Grouping(lambda month: month % 12 + 1, "{:02d}".format),
    "year_month": Grouping(lambda month: month, month_name),
    "season": Grouping(lambda month: (month + 1) % 12 // 3, _SEASONS.__getitem__),
    "hour": Grouping(lambda hour: hour, "{:02d}".format, of_hours=True),
}
