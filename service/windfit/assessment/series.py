"""The valid speeds of a record in their order, with their weights and their places in time."""

import math
from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array, Indices
from windfit.estimation.weights import effective_weights
from windfit.records.record import Record
from windfit.records.site.years import FEWEST_YEARS, YEAR
from windfit.records.times import SECOND, milliseconds, slots

# Ten values fall in order by chance once in two million times.
FEWEST_TO_CALL_SORTED = 10
# Gaps that add up to a smaller share of the values are closed up, which hardly moves an interval.
HARMLESS_GAPS = 0.05
# All gaps together keep at most this many slots for each value, which bounds time and memory.
MOST_GAP_SLOTS = 3


@dataclass(frozen=True)
class Series:
    speeds: Array
    weights: Array | None = None
    """They sum to Kish's size, as the counts of the sample do. None if they are equal."""
    places: Indices | None = None
    """Each speed's slot on a regular grid of times. None if the speeds follow without gaps."""
    years: int | None = None
    """Set where the record has so many years that its error can be read from how they differ."""

    @classmethod
    def of_record(cls, record: Record) -> "Series":
        """With the record's gaps, if it is dated."""
        if record.times is None:
            return cls.of(record.speeds, record.weights)
        series = cls.of(record.speeds, record.weights, slots(record.times))
        # Unless the record stands for an average year, an uneven share of the seasons is an error.
        if record.weights is None and record.correction is None:
            return series
        clock = milliseconds(record.times[~np.isnan(record.speeds)])
        years = 1 + np.count_nonzero(np.diff((clock - clock[:1]) // (YEAR * SECOND)))
        return replace(series, years=int(years)) if years >= FEWEST_YEARS else series

    @classmethod
    def of(
        cls, speeds: Array, weights: Array | None = None, slots: Indices | None = None
    ) -> "Series":
        """From rows in time order, with NaN for a missing speed. Without `slots`, gaps close up."""
        valid = ~np.isnan(speeds)
        return cls(
            present(speeds),
            None if weights is None else effective_weights(weights[valid]),
            None if slots is None else _places(slots[valid]),
        )


def present(speeds: Array) -> Array:
    """The speeds that are not missing."""
    return speeds[~np.isnan(speeds)] if math.isnan(speeds.max(initial=0.0)) else speeds


def is_sorted(speeds: Array) -> bool:
    if speeds.size < FEWEST_TO_CALL_SORTED:
        return False
    rising = speeds if speeds[0] <= speeds[-1] else speeds[::-1]
    # The first few settle it for nearly any record.
    return all((each[1:] >= each[:-1]).all() for each in (rising[:64], rising))


def _places(slots: Indices) -> Indices | None:
    """The slots counted from zero, with the longest gaps shortened.

    A record cannot measure a correlation over more slots than it has values, so a longer gap
    means the same as one of that length. Speeds that share a slot are taken as neighbours.
    """
    n = slots.size
    gaps = np.clip(np.diff(slots) - 1, 0, n)
    if gaps.sum() <= HARMLESS_GAPS * n:
        return None
    lengths = np.sort(gaps[gaps > 0])
    left = MOST_GAP_SLOTS * n - (lengths.cumsum() - lengths)
    # The shortest gaps are kept whole, and the others share what is left equally.
    longest = (left // np.arange(lengths.size, 0, -1)).max()
    return np.append(0, np.cumsum(np.minimum(gaps, longest) + 1))
