"""Putting rows in time order, and finding the rows that say the same time twice."""

from dataclasses import dataclass

import numpy as np

from windfit.arrays import Indices, Mask
from windfit.records.record import Record, Times
from windfit.records.times import HOUR, SECOND, milliseconds, on_grid

# Fewer repeated stamps than this share of the rows cannot move a result.
HARMLESS_REPEATS = 0.01
# Where more rows than this disagree with another at their stamp, the record is several series.
_MOST_CONFLICTS = 0.2
# A clock is put back by an hour, once a year.
_BETWEEN_CLOCK_CHANGES = 300 * 24 * HOUR


def in_time_order(record: Record) -> Record:
    """The rows that have a stamp, earliest first. Rows with equal stamps keep their order."""
    if (undated := np.isnat(record.dated)).any():
        record = record.take(~undated)
    if is_in_order(record.dated):
        return record
    return record.take(np.argsort(milliseconds(record.dated), kind="stable"))


def is_in_order(times: Times) -> bool:
    clock = milliseconds(times)
    return bool((clock[1:] >= clock[:-1]).all())


@dataclass(frozen=True, eq=False)
class Repeats:
    """The valid speeds whose stamp an earlier valid speed already has."""

    copies: Mask
    """Rows with the stamp, the speed and the direction of an earlier row."""
    conflicts: int
    """How many other rows repeat a stamp. The hour of a clock change is not counted."""
    matter: bool = False
    """Whether there are enough repeats of either kind to move a result."""


def find_repeats(record: Record) -> Repeats:
    """The repeats of a sorted record."""
    copies = np.zeros(len(record.speeds), dtype=bool)
    clock = milliseconds(record.dated)
    if not (clock[1:] == clock[:-1]).any():
        return Repeats(copies, 0)
    valid = np.flatnonzero(~np.isnan(record.speeds))
    again = clock[valid][1:] == clock[valid][:-1]
    if not again.any():
        return Repeats(copies, 0)
    rows = valid[np.append(again, False) | np.append(False, again)]
    keys = [record.speeds, clock]
    if record.directions is not None:
        keys.insert(0, np.nan_to_num(record.directions, nan=-1.0))
    rows = rows[np.lexsort([key[rows] for key in keys])]
    is_copy = np.logical_and.reduce([key[rows][1:] == key[rows][:-1] for key in keys])
    conflicts = rows[1:][(clock[rows][1:] == clock[rows][:-1]) & ~is_copy]
    if _is_clock_change(record.dated, conflicts):
        conflicts = conflicts[:0]
    if len(conflicts) > max(_MOST_CONFLICTS * len(valid), is_copy.sum()):
        # Two stations that agree by chance are not copies of each other.
        return Repeats(copies, int(again.sum()), matter=True)
    copies[rows[1:][is_copy]] = True
    matter = bool(is_copy.sum() + len(conflicts) >= HARMLESS_REPEATS * len(valid))
    return Repeats(copies, len(conflicts), matter)


def _is_clock_change(times: Times, conflicts: Indices) -> bool:
    """Whether the stamps occur just twice, in one hour of a year that is not the whole record."""
    clock = milliseconds(times)
    repeated = clock[conflicts]
    if not len(repeated) or clock[-1] - clock[0] < 3 * HOUR or not np.diff(repeated).all():
        return False
    begins = np.append(True, np.diff(repeated) > _BETWEEN_CLOCK_CHANGES)
    return bool((repeated[np.roll(begins, -1)] - repeated[begins] < HOUR).all())


def extra_reports(record: Record, step: float) -> Mask:
    """The valid speeds of a sorted record that share a slot with one nearer its regular stamp."""
    extra = np.zeros(len(record.speeds), dtype=bool)
    intervals = np.diff(milliseconds(record.dated))
    if not ((intervals > 0) & (intervals < step * SECOND)).any():
        return extra
    valid = np.flatnonzero(~np.isnan(record.speeds))
    if not len(valid):
        return extra
    clock = milliseconds(record.dated)[valid]
    places, distances = on_grid(record.dated[valid], step)
    begins = np.append(True, places[1:] != places[:-1])
    starts, slot = np.flatnonzero(begins), np.cumsum(begins) - 1
    is_nearest = distances == np.minimum.reduceat(distances, starts)[slot]
    regular = np.minimum.reduceat(np.where(is_nearest, clock, clock[-1]), starts)
    # Without regular reports there are no extra ones.
    is_steady = np.abs(np.diff(regular) - step * SECOND) <= step * SECOND / 20
    if is_steady.sum() >= len(is_steady) / 3:
        extra[valid] = clock != regular[slot]
    return extra
