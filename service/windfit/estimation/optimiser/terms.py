"""The terms of an objective as plain arrays, which may hold several samples along a first axis."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windfit.arrays import Array, Indices, Numbers
from windfit.families.family import Family, Values
from windfit.families.numerics.tails import log_between


class CalmCell(NamedTuple):
    """The lowest cell, whose probability is calm + (1 − calm)·F(edge)."""

    edge: Numbers
    share: Numbers

    def best_calm(self, log_sf: Numbers) -> Numbers:
        """The excess of the cell's share over what the family puts there, if any."""
        return np.maximum(-np.expm1(np.log1p(-self.share) - log_sf), 0.0)

    def term(self, family: Family, p: Values, calm: Numbers) -> Numbers:
        tails = family.log_tails_anywhere(np.asarray(self.edge)[..., None], p)
        log_cdf, log_sf = (tail[..., 0] for tail in tails)
        if calm is None:
            calm = self.best_calm(log_sf)
        in_cell = np.where(calm == 0, log_cdf, np.log(calm + (1 - calm) * np.exp(log_cdf)))
        return self.share * in_cell + (1 - self.share) * np.log1p(-calm)


def log_probabilities(family: Family, p: Values, edges: Array, ends: Indices) -> Numbers:
    """Of intervals whose lower and upper ends are the two rows of `ends`, as indices of `edges`."""
    log_cdf, log_sf = family.log_tails_anywhere(edges, p)
    lower, upper = ((log_cdf.take(end, axis=-1), log_sf.take(end, axis=-1)) for end in ends)
    return log_between(lower, upper)


class Terms(NamedTuple):
    """Weighted log densities at `points`, and weighted log probabilities between `edges`."""

    ends: Indices
    """Of the intervals. The samples of a stack have these in common."""
    edges: Array
    interval_weights: Array
    points: Array
    weights: Array
    constant: Numbers = 0.0
    calm_cell: Array = np.empty(0)
    """Its edge and its share, or nothing."""

    @classmethod
    def stacked(cls, alike: Sequence["Terms"]) -> "Terms":
        """Terms of one layout, shaped to broadcast against several candidates for each sample."""
        if len(alike) == 1:
            return alike[0]
        _, *columns = zip(*alike, strict=True)
        return cls(alike[0].ends, *[np.array(column)[:, None] for column in columns])

    def take(self, samples: Indices) -> "Terms":
        """Rows of a stack of several samples."""
        ends, *columns = self
        return Terms(ends, *[column.take(samples, axis=0) for column in columns])

    @property
    def layout(self) -> tuple[int, int, bytes]:
        return self.points.shape[-1], self.calm_cell.shape[-1], self.ends.tobytes()

    @property
    def size(self) -> int:
        """The number of terms for one sample."""
        return int(self.points.shape[-1] + self.ends.shape[-1])

    def __call__(self, family: Family, p: Values, calm: Numbers = None) -> Numbers:
        """The sum for each candidate; at its best calm fraction, unless one is given."""
        total = self.constant
        if self.points.size:
            total = total + np.vecdot(family.logpdf(self.points, p), self.weights)
        if self.edges.size:
            within = log_probabilities(family, p, self.edges, self.ends)
            total = total + np.vecdot(within, self.interval_weights)
        if self.calm_cell.size:
            cell = CalmCell(self.calm_cell[..., 0], self.calm_cell[..., 1])
            total = total + cell.term(family, p, calm)
        return total
