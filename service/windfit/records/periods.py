"""Periods of time, to keep or to leave out."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windfit.arrays import Mask
from windfit.records.record import Record, Times


@dataclass(frozen=True)
class Period:
    """From `start` up to but not including `end`. A side that is None is open."""

    start: np.datetime64 | None
    end: np.datetime64 | None
    sensor: str | None = None
    """The beginning of the names of the columns that it applies to. None means all."""

    def applies_to(self, name: str) -> bool:
        sensor = (self.sensor or "").strip().casefold()
        return sensor == "all" or name.strip().casefold().startswith(sensor)


def within(times: Times, periods: Sequence[Period]) -> Mask:
    """Which of the sorted times lie in any of the periods."""
    earliest, never = np.datetime64(-(2**62), "ms"), np.datetime64(2**62, "ms")
    starts = [earliest if each.start is None else each.start for each in periods]
    ends = [never if each.end is None else each.end for each in periods]
    first = np.searchsorted(times, np.array(starts, dtype="datetime64[ms]"))
    stop = np.maximum(np.searchsorted(times, np.array(ends, dtype="datetime64[ms]")), first)
    size = len(times) + 1
    depth = np.cumsum(np.bincount(first, minlength=size) - np.bincount(stop, minlength=size))
    return depth[:-1] > 0


def exclude(record: Record, periods: Sequence[Period]) -> Record:
    """The sorted record, with each sensor's values missing in the periods that apply to it."""
    times = record.dated

    def rows(name: str) -> Mask:
        return within(times, [each for each in periods if each.applies_to(name)])

    return record.without(
        rows(record.name),
        rows(record.direction_name),
        [rows(each.name) for each in record.channels],
    )
