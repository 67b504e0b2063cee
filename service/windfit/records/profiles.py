"""A record's course through time, the year and the day, in few enough numbers to draw."""

import numpy as np

from windfit.arrays import Array, Indices
from windfit.records import calendar
from windfit.records.record import Record, Times
from windfit.records.times import SECOND, milliseconds

MOST_POINTS = 1500


def timeline(record: Record, step: float) -> tuple[Times, Array, Array, Array]:
    """Even slots of a sorted record: the start, and the mean, least and greatest speed or NaN."""
    clock, length = milliseconds(record.dated), max(round(step * SECOND), 1)
    span = int(clock[-1] - clock[0])
    length *= span // length // MOST_POINTS + 1
    starts = clock[0] + length * np.arange(span // length + 1)
    is_valid = ~np.isnan(record.speeds)
    speeds = record.speeds[is_valid]
    rows = np.searchsorted(clock[is_valid], starts)
    counts = np.diff(rows, append=len(speeds))
    mean, least, greatest = np.full((3, len(starts)), np.nan)
    filled = counts > 0
    with np.errstate(over="ignore"):
        mean[filled] = np.add.reduceat(speeds, rows[filled]) / counts[filled]
    least[filled] = np.minimum.reduceat(speeds, rows[filled])
    greatest[filled] = np.maximum.reduceat(speeds, rows[filled])
    return starts.astype("datetime64[ms]"), mean, least, greatest


def cycles(record: Record) -> tuple[Array, Array, Array]:
    """The weighted mean speed by calendar month, by hour, and by both. NaN where there is none."""
    is_valid = ~np.isnan(record.speeds)
    times, speeds = record.dated[is_valid], record.speeds[is_valid]
    weights = np.ones(len(speeds)) if record.weights is None else record.weights[is_valid]
    cells: Indices = calendar.months(times) % 12 * 24 + calendar.hours(times)
    with np.errstate(all="ignore"):
        totals = np.bincount(cells, weights, minlength=288).reshape(12, 24)
        sums = np.bincount(cells, weights * speeds, minlength=288).reshape(12, 24)
        return sums.sum(1) / totals.sum(1), sums.sum(0) / totals.sum(0), sums / totals
