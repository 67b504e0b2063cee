"""The speeds of one sensor, and all that is known beside them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from windfit.arrays import Array, Indices, Mask
from windfit.records.site.correction import Correction

Times: TypeAlias = NDArray[np.datetime64]
"""In milliseconds, with NaT for a stamp that is missing."""

_BY_ROW = ("speeds", "times", "directions", "weights")


@dataclass(frozen=True, eq=False)
class Bins:
    """A histogram. The last edge may be infinite. Without a known size, counts are shares."""

    edges: Array
    counts: Array
    size_known: bool


@dataclass(frozen=True, eq=False)
class Channel:
    """Another sensor, row by row like the speeds.

    Speeds are in the record's unit, temperature in °C, pressure in hPa and humidity in per cent.
    """

    quantity: Literal["speed", "temperature", "pressure", "humidity"]
    values: Array
    name: str = ""
    height: float | None = None


@dataclass(frozen=True, eq=False)
class Record:
    """Each array has a row for each speed, with NaN where a value is missing.

    A record that was handed over as a histogram has `bins` and no rows.
    """

    speeds: Array
    times: Times | None = None
    """On the record's own clock."""
    directions: Array | None = None
    """Degrees clockwise from north that the wind comes from."""
    height: float | None = None
    """Metres above the ground."""
    weights: Array | None = None
    bins: Bins | None = None
    name: str = ""
    """The name of the speeds' column, by which a cleaning log knows the sensor."""
    direction_name: str = ""
    utc_offset: int | None = None
    """Seconds by which the record's clock is ahead of UTC, if its stamps say so."""
    channels: tuple[Channel, ...] = ()
    correction: Correction | None = None
    """Set where the speeds were predicted from a reference."""
    scaling: float = 1.0
    """What the speeds have been multiplied by since they were recorded."""
    frequencies: Literal["shares", "counts"] | None = None
    """Set where the rows are those of a frequency table, and `weights` say how often each occurs.

    Such rows are in no time order.
    """

    @classmethod
    def of_bins(cls, bins: Bins) -> "Record":
        return cls(np.empty(0), bins=bins)

    def take(self, rows: Indices | Mask) -> "Record":
        arrays = {name: getattr(self, name) for name in _BY_ROW}
        taken = {name: each[rows] for name, each in arrays.items() if each is not None}
        channels = tuple(replace(each, values=each.values[rows]) for each in self.channels)
        correction = None if self.correction is None else self.correction.take(rows)
        return replace(self, channels=channels, correction=correction, **taken)

    def without(self, speeds: Mask, directions: Mask, channels: Sequence[Mask]) -> "Record":
        """The record with the marked values of each sensor missing."""
        vane = None if self.directions is None else np.where(directions, np.nan, self.directions)
        others = tuple(
            replace(each, values=np.where(rows, np.nan, each.values))
            for each, rows in zip(self.channels, channels, strict=True)
        )
        kept = np.where(speeds, np.nan, self.speeds)
        return replace(self, speeds=kept, directions=vane, channels=others)

    def is_other(self, channel: Channel) -> bool:
        """False for the channel that repeats the record's own speeds, as a profile's may."""
        return not np.array_equal(channel.values, self.speeds, equal_nan=True)

    @property
    def is_series(self) -> bool:
        """Whether each row is one measurement, as it is not in a histogram or a frequency table."""
        return self.bins is None and self.frequencies is None

    @property
    def dated(self) -> Times:
        """The times, for a step that is only run on a record that has them."""
        if self.times is None:
            raise ValueError("The record has no times.")
        return self.times

    @property
    def mean(self) -> float | None:
        """The weighted mean of the valid speeds, if there are any."""
        is_valid = ~np.isnan(self.speeds)
        weights = None if self.weights is None else self.weights[is_valid]
        if not (is_valid.any() if weights is None else weights.any()):
            return None
        with np.errstate(over="ignore", invalid="ignore"):
            mean = float(np.average(self.speeds[is_valid], weights=weights))
        return mean if np.isfinite(mean) else None

    @property
    def nbytes(self) -> int:
        arrays = [getattr(self, name) for name in _BY_ROW] + [c.values for c in self.channels]
        return sum(each.nbytes for each in [*arrays, self.correction] if each is not None)
