"""The ways in which some stamps can be read, and the choice among them."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from windfit.arrays import Array
from windfit.records.record import Times

_DAY = 86_400_000


class Order(StrEnum):
    """Where two readings are equally good, the earlier one here is taken."""

    DAY_FIRST = "dmy"
    MONTH_FIRST = "mdy"
    YEAR_FIRST = "ymd"


@dataclass(frozen=True, eq=False)
class Parsed:
    """One reading of the stamps, as they are written. `order` is None if it is not in doubt."""

    times: Times
    order: Order | None = None
    offsets: Array | None = None
    """Seconds ahead of UTC, with NaN for a stamp that gives none."""

    @property
    def count(self) -> int:
        return int(np.count_nonzero(~np.isnat(self.times)))


def most_regular(readings: Sequence[Parsed]) -> list[Parsed]:
    """The readings that no other betters, from the shortest period to the longest."""
    most = max(each.count for each in readings)
    readings = [each for each in readings if each.count == most]
    if len(readings) == 1 or not most:
        return readings[:1]
    faults = [faults_of(each.times) for each in readings]
    best = [each for each, found in zip(readings, faults, strict=True) if found == min(faults)]
    return sorted(best, key=lambda each: int(np.ptp(_known(each.times))))


def faults_of(times: Times) -> tuple[int, int]:
    """The numbers of unusual steps, and of steps against the direction of the file."""
    return _irregular_steps(times), _reversals(times)


def _irregular_steps(times: Times) -> int:
    """How many steps between the distinct stamps are not the usual one."""
    steps = _steps(times)
    return int(steps.size - np.unique(steps, return_counts=True)[1].max(initial=0))


def is_series(times: Times) -> bool:
    """Whether these are evenly spaced whole minutes, as numbers are not by chance."""
    steps = _steps(times)
    return bool(
        steps.size >= 5
        and 10 * np.count_nonzero(np.isnat(times)) <= times.size
        and 4 * _irregular_steps(times) <= steps.size
        and np.median(steps) % 60_000 == 0
        and 10 * _reversals(times) <= steps.size
    )


def distinct(times: Times) -> int:
    return np.unique(_known(times)).size


def _known(times: Times) -> np.ndarray:
    return times[~np.isnat(times)].view(np.int64)


def _steps(times: Times) -> np.ndarray:
    """Months count as equally long, and so do years."""
    steps = np.diff(np.unique(_known(times)))
    steps[np.isin(steps, _DAY * np.arange(28, 32))] = 30 * _DAY
    steps[steps == 366 * _DAY] = 365 * _DAY
    return steps


def _reversals(times: Times) -> int:
    """A file may run from its oldest row or from its newest, but not both ways."""
    steps = np.diff(_known(times))
    return int(min(np.count_nonzero(steps < 0), np.count_nonzero(steps > 0)))
