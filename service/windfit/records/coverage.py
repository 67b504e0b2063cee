"""How much of its time a record covers."""

from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array, Indices
from windfit.notices import Notice
from windfit.records import calendar
from windfit.records.record import Record, Times
from windfit.records.times import DAY, HOUR, SECOND, milliseconds, months_in_step, on_grid

LOW_COVERAGE = 0.9
# Over a longer span, which a wrong stamp can give, months without a speed are not listed.
MOST_EMPTY_MONTHS = 2400
# An hour of the day is absent if it has under this share of the fullest hour's speeds.
_ABSENT_HOUR = 0.05
_FEWEST_DAYS_FOR_HOURS = 3
_LONGEST_SAMPLING = 31 * DAY


@dataclass(frozen=True, eq=False)
class Coverage:
    """Of a sorted record with a step. A slot counts once, however many speeds it has."""

    step: float
    share: float
    longest_gap: float
    """The seconds of the longest stretch of slots without a speed."""
    filled: Times
    """A stamp for each slot that has a speed."""


def measure_coverage(record: Record, step: float) -> Coverage:
    places = on_grid(record.dated, step)[0]
    slots = int(places[-1]) + 1
    rows = np.flatnonzero(~np.isnan(record.speeds))
    places = places[rows]
    is_first = np.diff(places, prepend=-1) > 0
    gap = int(np.diff(places, prepend=-1, append=slots).max()) - 1
    filled = record.dated[rows[is_first]]
    return Coverage(step, len(filled) / slots, gap * step, filled)


def slots_in_months(numbers: Indices, step: float) -> Array:
    if months := months_in_step(step):
        return np.full(len(numbers), 1 / months)
    starts, ends = (milliseconds(calendar.month_starts(numbers + k)) for k in (0, 1))
    return (ends - starts) / (step * SECOND)


def monthly(record: Record, coverage: Coverage) -> tuple[Indices, Array, Array]:
    """The months from first to last, the coverage of the whole of each, and its mean or NaN."""
    first, last = calendar.months(record.dated[[0, -1]])
    is_valid = ~np.isnan(record.speeds)
    times, speeds = record.dated[is_valid], record.speeds[is_valid]
    if last - first < MOST_EMPTY_MONTHS:
        numbers = np.arange(first, last + 1)
    else:
        numbers = np.unique(calendar.months(times))
    starts = calendar.month_starts(numbers)
    rows = np.searchsorted(times, starts)
    counts = np.diff(rows, append=len(times))
    means = np.full(len(numbers), np.nan)
    with np.errstate(over="ignore"):
        means[counts > 0] = np.add.reduceat(speeds, rows[counts > 0]) / counts[counts > 0]
    filled = np.diff(np.searchsorted(coverage.filled, starts), append=len(coverage.filled))
    return numbers, np.minimum(filled / slots_in_months(numbers, coverage.step), 1.0), means


def coverage_notices(coverage: Coverage) -> list[Notice]:
    # Values this far apart are events, such as annual maxima on their own dates.
    if coverage.step * SECOND > _LONGEST_SAMPLING:
        return []
    findings = []
    if coverage.share < LOW_COVERAGE:
        findings.append(
            f"Only {coverage.share:.1%} of the time from the first stamp to the last has a valid "
            f"speed, and the longest gap lasts {_duration(coverage.longest_gap)}."
        )
    if absent := _absent_hours(coverage):
        listed = ", ".join(f"{hour:02d}" for hour in absent)
        findings.append(f"These hours of the day have almost no speeds: {listed}.")
    if not findings:
        return []
    advice = (
        "If the wind was different at the missing times, the result is biased. See `record.months` "
        "in the reply, and choose a well-covered period with `start` and `end` if there is one."
    )
    return [Notice("low_coverage", " ".join([*findings, advice]))]


def _absent_hours(coverage: Coverage) -> list[int]:
    """The hours in the parts of the day, each one step long, that are nearly always empty."""
    clock, step = milliseconds(coverage.filled), coverage.step * SECOND
    if not len(clock) or step > DAY / 2 or clock[-1] - clock[0] < _FEWEST_DAYS_FOR_HOURS * DAY:
        return []
    counts = np.bincount(calendar.hours(coverage.filled), minlength=24)
    is_seen = counts > _ABSENT_HOUR * counts.max()
    # A report every three hours stands for three hours.
    reach = int(np.ceil(step / HOUR))
    is_covered = np.any([np.roll(is_seen, shift) for shift in range(reach)], axis=0)
    absent: list[int] = np.flatnonzero(~is_covered).tolist()
    return absent


def _duration(seconds: float) -> str:
    for unit, length in (("days", DAY / SECOND), ("hours", HOUR / SECOND), ("minutes", 60)):
        if seconds >= 2 * length:
            return f"{seconds / length:,.0f} {unit}"
    return f"{seconds:g} seconds"
