"""The lines that predict a site's speeds from a reference, and their jackknife replicates."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from windfit.arrays import Array, Indices, Mask


@dataclass(frozen=True, eq=False)
class Correction:
    """How each row of a record was predicted.

    `intercepts` and `slopes` have a column for each line. Their first row comes from the whole
    overlap, and each later row from the overlap with one month left out.
    """

    reference: Array
    """The reference's speed in each row of the record."""
    lines: NDArray[np.int8]
    """The line that each row takes."""
    intercepts: Array
    slopes: Array
    r2: float
    concurrent_days: float
    pairs: int
    """The steps at which both the site and the reference were measured."""
    overcorrection: float
    """The share by which the mean is off if the site follows only the correlated part of the
    reference's change. The replicates miss it, since a windy year's months are all windy."""

    @property
    def replicates(self) -> int:
        return len(self.slopes) - 1

    @property
    def nbytes(self) -> int:
        return self.reference.nbytes + self.lines.nbytes

    def take(self, rows: Indices | Mask) -> "Correction":
        return replace(self, reference=self.reference[rows], lines=self.lines[rows])

    def scaled(self, factor: float) -> "Correction":
        return replace(self, intercepts=factor * self.intercepts, slopes=factor * self.slopes)

    def predict(self, replicate: int = 0) -> Array:
        """The site's speeds by the whole overlap, or by a replicate counted from 1."""
        intercepts, slopes = self.intercepts[replicate], self.slopes[replicate]
        speeds: Array = intercepts[self.lines] + slopes[self.lines] * self.reference
        return np.maximum(speeds, 0.0)
