"""The speeds of one sensor, and all that is known beside them."""

from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from windfit.arrays import Array, Indices, Mask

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

    @classmethod
    def of_bins(cls, bins: Bins) -> "Record":
        return cls(np.empty(0), bins=bins)

    def take(self, rows: Indices | Mask) -> "Record":
        arrays = {name: getattr(self, name) for name in _BY_ROW}
        return replace(self, **{k: each[rows] for k, each in arrays.items() if each is not None})

    @property
    def nbytes(self) -> int:
        return sum(each.nbytes for name in _BY_ROW if (each := getattr(self, name)) is not None)
