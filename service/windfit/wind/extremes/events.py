"""Finds the annual maxima or the storm peaks of a dated record."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

import numpy as np

from windfit.arrays import Array, Indices, Mask, pieces
from windfit.records import calendar
from windfit.records.record import Times
from windfit.records.times import DAY, HOUR, SECOND, milliseconds, usual_step

YEAR = 365.25 * DAY
FEWEST_DEFAULT_STORMS, DEFAULT_STORMS_A_YEAR = 20, 4
# A stamp that comes a little late leaves no gap.
_LONGEST_REGULAR_INTERVAL = 1.5


@dataclass(frozen=True, eq=False)
class Observations:
    """Valid speeds at rising, distinct times."""

    times: Times
    speeds: Array
    step: float
    """The record's usual step, in milliseconds."""

    @classmethod
    def of(cls, times: Times, speeds: Array) -> "Observations":
        """From sorted times, and speeds that may be NaN. A repeated stamp keeps its highest."""
        step, is_valid = usual_step(times) * SECOND, ~np.isnan(speeds)
        times, speeds = times[is_valid], speeds[is_valid]
        is_first = np.ones(len(times), dtype=bool)
        is_first[1:] = times[1:] > times[:-1]
        firsts = np.flatnonzero(is_first)
        return cls(times[firsts], np.maximum.reduceat(speeds, firsts), step)

    def without(self, rows: Mask) -> "Observations":
        return Observations(self.times[~rows], self.speeds[~rows], self.step)

    @property
    def is_yearly(self) -> bool:
        """The record is already a list of annual values."""
        return self.step > YEAR / 2

    @cached_property
    def durations(self) -> Array:
        """The milliseconds that each speed stands for: until the next, but not across a gap."""
        intervals = np.diff(milliseconds(self.times).astype(float), append=np.inf)
        return np.where(intervals <= _LONGEST_REGULAR_INTERVAL * self.step, intervals, self.step)

    @property
    def years(self) -> float:
        """The time that was observed, gaps left out."""
        return float(self.durations.sum()) / YEAR


@dataclass(frozen=True, eq=False)
class Events:
    """Annual maxima, or storm peaks over a `threshold`, in time order."""

    times: Times
    speeds: Array
    years: float
    threshold: float | None = None

    @property
    def per_year(self) -> float:
        return len(self.speeds) / self.years


@dataclass(frozen=True, eq=False)
class Years:
    """For each year that has a stamp: its number, its coverage and the row of its highest speed.

    A year has the number of the calendar year in which it begins. Its row is −1 without a speed.
    """

    numbers: Indices
    coverage: Array
    highest: Indices

    def complete(self, min_coverage: float) -> Mask:
        return (self.highest >= 0) & (self.coverage >= min_coverage - 1e-9)


def years_of(observed: Observations, stamps: Times, first_month: int) -> Years:
    """`stamps` are all those of the record, so that a year without a valid speed is listed too."""
    offset = first_month - 1
    since_1970 = np.unique((calendar.months(stamps) - offset) // 12)
    starts, ends = (calendar.month_starts(12 * (since_1970 + more) + offset) for more in (0, 1))
    firsts, stops = np.searchsorted(observed.times, starts), np.searchsorted(observed.times, ends)
    highest = [
        first + observed.speeds[first:stop].argmax() if first < stop else -1
        for first, stop in zip(firsts, stops, strict=True)
    ]
    covered = np.append(0.0, observed.durations.cumsum())
    coverage = (covered[stops] - covered[firsts]) / (ends - starts).astype(float)
    coverage = np.where(observed.is_yearly, firsts < stops, np.minimum(coverage, 1.0))
    return Years(1970 + since_1970, coverage, np.array(highest, dtype=np.intp))


def annual_maxima(observed: Observations, years: Years, min_coverage: float) -> Events:
    rows = years.highest[years.complete(min_coverage)]
    return Events(observed.times[rows], observed.speeds[rows], float(len(rows)))


def peaks_over(observed: Observations, threshold: float, separation: float, most: int) -> Events:
    """The highest `most` peaks above the threshold. `separation` is in hours."""
    rows = np.fromiter(islice(_peak_rows(observed, separation, threshold), most), dtype=np.intp)
    rows.sort()
    return Events(observed.times[rows], observed.speeds[rows], observed.years, threshold)


def default_storms(observed: Observations) -> int:
    return max(FEWEST_DEFAULT_STORMS, round(DEFAULT_STORMS_A_YEAR * observed.years))


def default_threshold(observed: Observations, separation: float) -> float | None:
    """The peak that follows the default number of storms, or None if there are too few peaks.

    Rounded speeds can tie at that place. The tied storms are then all kept, and the threshold is
    halfway down to the next peak, where their rounding cell ends.
    """
    peaks = (float(observed.speeds[row]) for row in _peak_rows(observed, separation, -np.inf))
    kept = list(islice(peaks, default_storms(observed)))
    following = next(peaks, None)
    if following is None or following < kept[-1]:
        return following
    lower = next((peak for peak in peaks if peak < following), None)
    return None if lower is None else (following + lower) / 2


def _peak_rows(observed: Observations, separation: float, above: float) -> Iterator[int]:
    """The highest speed, then the highest more than `separation` from any taken, and so on."""
    clock, reach = milliseconds(observed.times).astype(float), separation * HOUR
    candidates = np.flatnonzero(observed.speeds > above)
    falling = candidates[np.argsort(-observed.speeds[candidates], kind="stable")]
    is_near = np.zeros(len(clock), dtype=bool)
    for piece in pieces(len(falling)):
        for row in falling[piece][~is_near[falling[piece]]].tolist():
            if not is_near[row]:
                yield row
                first = clock.searchsorted(clock[row] - reach)
                is_near[first : clock.searchsorted(clock[row] + reach, side="right")] = True
