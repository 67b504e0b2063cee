"""The regular grid that a record's stamps lie on."""

import numpy as np
from numpy.typing import NDArray

from windfit.arrays import Indices
from windfit.records.record import Times

SECOND, MINUTE, HOUR, DAY = 1000, 60_000, 3_600_000, 86_400_000
"""In milliseconds, the unit of `Times`."""

_MEAN_MONTH = 365.25 * DAY / 12
_FEWEST_STEADY = 4


def milliseconds(times: Times) -> NDArray[np.int64]:
    return times.astype("datetime64[ms]", copy=False).view(np.int64)


def iso(time: np.datetime64, utc_offset: int | None = None) -> str:
    """The stamp in ISO 8601, with milliseconds only where it has some."""
    text = str(time.astype("datetime64[ms]")).removesuffix(".000")
    if utc_offset is None:
        return text
    hours, minutes = divmod(abs(utc_offset) // 60, 60)
    return f"{text}{'-' if utc_offset < 0 else '+'}{hours:02d}:{minutes:02d}"


def usual_step(times: Times) -> float:
    """Seconds from one regular stamp to the next, or 0 with fewer than two distinct stamps.

    The stamps may be in any order, and may repeat or be NaT.
    """
    intervals = np.diff(milliseconds(times[~np.isnat(times)]))
    if (intervals < 0).any():
        intervals = np.diff(np.sort(milliseconds(times[~np.isnat(times)])))
    intervals = intervals[intervals > 0]
    if not len(intervals):
        return 0.0
    lengths, counts = np.unique(intervals, return_counts=True)
    commonest = int(lengths[counts.argmax()])
    if counts.max() > 0.99 * len(intervals):
        return commonest / SECOND
    # Extra reports can outnumber the regular ones, but the regular ones fill most of the time.
    # Only an interval that follows its like counts, so that a gap is not taken for the step.
    steady = intervals[1:][intervals[1:] == intervals[:-1]]
    lengths, repeats = np.unique(steady, return_counts=True)
    filled = lengths * repeats.astype(float) * (repeats >= max(_FEWEST_STEADY, len(steady) / 100))
    if len(steady) > len(intervals) / 4 and filled.max() > filled.sum() / 2:
        return int(lengths[filled.argmax()]) / SECOND
    return _without_jitter(intervals, commonest, int(counts.max())) / SECOND


def _without_jitter(intervals: NDArray[np.int64], commonest: int, count: int) -> int:
    """A logger that stamps a little early or late scatters its intervals round the step."""
    if count == 1:
        commonest = int(np.quantile(intervals, 0.5, method="lower"))
    near = intervals[np.abs(intervals - commonest) <= commonest / 10]
    if count > len(near) / 2:
        return commonest
    middle = float(np.median(near))
    for unit in (HOUR, MINUTE, SECOND):
        if abs(round(middle / unit) * unit - middle) <= middle / 50:
            return round(middle / unit) * unit
    return round(middle)


def slots(times: Times, step: float | None = None) -> Indices:
    """Each row's place on the regular grid: 0 for the earliest stamp, and -1 for NaT.

    Copies and extra reports share the slot of the nearest regular stamp. A place can be far
    larger than the number of rows, so make no array of that length without a bound.
    """
    is_dated = ~np.isnat(times)
    places = np.full(len(times), -1, dtype=np.intp)
    if is_dated.any():
        places[is_dated] = on_grid(times[is_dated], usual_step(times) if step is None else step)[0]
    return places


def on_grid(times: Times, step: float) -> tuple[Indices, NDArray[np.int64]]:
    """Each stamp's slot, and its distance in milliseconds from the slot's regular stamp."""
    clock, length = milliseconds(times), max(round(step * SECOND), 1)
    if months := months_in_step(step):
        calendar = times.astype("datetime64[M]").view(np.int64)
        return (calendar - calendar.min()) // months, np.zeros_like(clock)
    elapsed = clock - clock.min()
    places = elapsed // length
    phases = elapsed - places * length
    if not phases.any():
        return places, phases
    values, counts = np.unique(phases, return_counts=True)
    elapsed -= values[counts.argmax()]
    places = (elapsed + length // 2) // length
    return places - places.min(), np.abs(elapsed - places * length)


def months_in_step(step: float) -> int:
    """The calendar months in a monthly or yearly step, whose length varies. Otherwise 0."""
    months = round(step * SECOND / _MEAN_MONTH)
    return months if abs(step * SECOND - months * _MEAN_MONTH) < 1.5 * DAY else 0
