"""Brings a site and its reference to one clock and one step, and checks that the clocks agree."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from windfit.arrays import Array, Indices
from windfit.errors import InvalidInputError
from windfit.notices import Notice
from windfit.records.record import Record, Times
from windfit.records.times import DAY, HOUR, SECOND, milliseconds, usual_step

FULL_SLOT = 0.9
LONGEST_LAG = 24 * HOUR
# Five years show a lag as well as forty, and bound the memory that a stray stamp can claim.
_LAG_WINDOW = 5 * 365 * DAY
_FEWEST_LAGGED_PAIRS = 20
# Weather takes an hour or two to cross a reanalysis cell, and records stamp either end of a step.
HARMLESS_LAG = 2 * HOUR
_CLEAR_GAIN, _CLEAR_CORRELATION = 0.01, 0.5
# A lag of two hours is still told if it costs this much of the correlation.
_COSTLY_GAIN = 0.05


@dataclass(frozen=True, eq=False)
class Series:
    """Valid speeds in time order. `step` and `clock` are in milliseconds."""

    clock: NDArray[np.int64]
    speeds: Array
    directions: Array | None
    step: int

    @classmethod
    def of(cls, record: Record, times: Times, field: str) -> "Series":
        rows = np.flatnonzero(~np.isnan(record.speeds) & ~np.isnat(times))
        clock = milliseconds(times)
        rows = rows[np.argsort(clock[rows], kind="stable")]
        step = round(usual_step(times[rows]) * SECOND)
        if not 0 < step <= DAY:
            who = "The reference" if field == "reference" else "The site's record"
            fault = (
                f"has a step of {step / DAY:.3g} days"
                if step
                else "has fewer than two valid speeds with a time stamp"
            )
            raise InvalidInputError(
                "invalid_reference",
                f"{who} {fault}. A long-term correction needs a speed at least once a day, in "
                "both the site's record and `reference`.",
                field,
            )
        directions = None if record.directions is None else record.directions[rows]
        return cls(clock[rows], record.speeds[rows], directions, step)

    @property
    def times(self) -> Times:
        return self.clock.view("datetime64[ms]")

    @property
    def phase(self) -> int:
        """How long after a whole step the stamps usually fall."""
        phases, counts = np.unique(self.clock % self.step, return_counts=True)
        return int(phases[counts.argmax()])

    def take(self, rows: Indices) -> "Series":
        directions = None if self.directions is None else self.directions[rows]
        return Series(self.clock[rows], self.speeds[rows], directions, self.step)

    def averaged(self, step: int, phase: int) -> "Series":
        """The means of the slots that are full enough. A value counts where its middle falls."""
        slots = (self.clock + (self.step - 1) // 2 - phase) // step
        starts = np.flatnonzero(np.diff(slots, prepend=slots[:1] - 1))
        if starts.size == slots.size and step < 2 * self.step:
            return replace(self, clock=slots * step + phase, step=step)
        sizes = np.diff(starts, append=slots.size)
        speeds = np.add.reduceat(self.speeds, starts) / sizes
        directions = None if self.directions is None else _mean_directions(self.directions, starts)
        means = Series(slots[starts] * step + phase, speeds, directions, step)
        # Copies and extra reports do not fill a slot.
        own_slots = (self.clock - self.phase + self.step // 2) // self.step
        filled = np.add.reduceat(np.diff(own_slots, prepend=own_slots[:1] - 1) > 0, starts)
        return means.take(np.flatnonzero(np.maximum(filled, 1) >= FULL_SLOT * (step // self.step)))


def _mean_directions(directions: Array, starts: Indices) -> Array:
    angles, known = np.radians(directions), ~np.isnan(directions)
    east, north = (np.add.reduceat(np.where(known, f(angles), 0), starts) for f in (np.sin, np.cos))
    means = np.degrees(np.arctan2(east, north)).round(9) % 360
    return np.where(np.logical_or.reduceat(known, starts), means, np.nan)


def at_common_step(site: Series, reference: Series) -> tuple[Series, Series]:
    """Both at the longer of their steps, on the stamps of the one that has it."""
    coarser = site if site.step > reference.step else reference
    step, phase = coarser.step, coarser.phase
    return site.averaged(step, phase), reference.averaged(step, phase)


def concurrent_rows(site: Series, reference: Series) -> tuple[Indices, Indices]:
    """The rows of each that share a stamp. Neither may repeat a stamp."""
    if not reference.clock.size:
        return np.empty(0, np.intp), np.empty(0, np.intp)
    places = np.minimum(np.searchsorted(reference.clock, site.clock), reference.clock.size - 1)
    rows = np.flatnonzero(reference.clock[places] == site.clock)
    return rows, places[rows]


def correlation(x: Array, y: Array) -> float:
    """Pearson's, or 0 where either is constant."""
    x, y = x - x.mean(), y - y.mean()
    spread = np.sqrt(x.dot(x)) * np.sqrt(y.dot(y))
    return float(x.dot(y) / spread) if spread > 0 else 0.0


def clock_notices(site: Series, reference: Series, start: int) -> list[Notice]:
    """A warning if the two, at a common step and from `start` on, agree best hours apart."""
    step = site.step * max(1, round(HOUR / site.step))
    reach = max(1, LONGEST_LAG // step)
    y, x = (_dense(each, start, step) for each in (site, reference))
    rows = np.flatnonzero(~np.isnan(y))
    padded = np.pad(x, reach, constant_values=np.nan)
    lags = np.arange(-reach, reach + 1)
    found = np.array([_where_known(padded[rows + reach - lag], y[rows]) for lag in lags])
    best = int(found.argmax())
    lag, gain = int(lags[best]) * step, found[best] - found[reach]
    least_gain = _COSTLY_GAIN if abs(lag) <= HARMLESS_LAG else _CLEAR_GAIN
    if abs(lag) <= HOUR or gain < least_gain or found[best] < _CLEAR_CORRELATION:
        return []
    message = (
        f"The site's clock seems to be {abs(lag) / HOUR:.0f} hours "
        f"{'ahead of' if lag > 0 else 'behind'} the clock of `reference`: with that shift the "
        f"correlation rises from {found[reach]:.2f} to {found[best]:.2f}. No shift was applied. "
        "Write both records in one time zone, or give the stamps of both their UTC offsets."
    )
    return [Notice("clock_offset", message)]


def _dense(series: Series, start: int, step: int) -> Array:
    """The mean of each slot in the window from `start`, or NaN."""
    first, last = np.searchsorted(series.clock, [start, start + _LAG_WINDOW])
    slots, size = (series.clock[first:last] - start) // step, _LAG_WINDOW // step + 1
    with np.errstate(invalid="ignore"):
        sums = np.bincount(slots, series.speeds[first:last], size)
        return np.asarray(sums / np.bincount(slots, minlength=size))


def _where_known(x: Array, y: Array) -> float:
    known = ~np.isnan(x)
    return correlation(x[known], y[known]) if known.sum() >= _FEWEST_LAGGED_PAIRS else 0.0
