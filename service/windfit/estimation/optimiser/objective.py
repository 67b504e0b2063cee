"""A weighted sum of log densities and log probabilities: the form of every objective."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windfit.arrays import Array, Indices, Numbers, pieces
from windfit.estimation.optimiser.condense import condense
from windfit.families.family import Family, Values
from windfit.families.numerics.tails import log_between

# An interval this narrow, against the distance over which a density can change, equals its width
# times the density to nine digits. The difference of two CDFs would keep fewer.
_NARROW = 1e-4


@dataclass(frozen=True)
class Intervals:
    lower: Array
    upper: Array
    weights: Array

    def __getitem__(self, chosen: Numbers) -> "Intervals":
        return Intervals(self.lower[chosen], self.upper[chosen], self.weights[chosen])

    @cached_property
    def _shared_edges(self) -> tuple[Array, Indices, Indices]:
        edges, index = np.unique(np.concatenate([self.lower, self.upper]), return_inverse=True)
        return edges, index[: len(self.lower)], index[len(self.lower) :]

    def log_probabilities(self, family: Family, p: Values) -> Numbers:
        edges, lower, upper = self._shared_edges
        log_cdf, log_sf = family.log_tails_anywhere(edges, p)
        return log_between(
            (log_cdf[..., lower], log_sf[..., lower]), (log_cdf[..., upper], log_sf[..., upper])
        )


@dataclass(frozen=True)
class CalmCell:
    """The lowest cell, whose probability is calm + (1 − calm)·F(edge)."""

    edge: float
    share: float

    def best_calm(self, log_sf: Numbers) -> Numbers:
        """The excess of the cell's share over what the family puts there, if any."""
        return np.maximum(-np.expm1(np.log1p(-self.share) - log_sf), 0.0)


@dataclass(frozen=True)
class Objective:
    """Its weights are shares of `size` speeds, so that its value is a mean."""

    size: float
    points: Array
    weights: Array
    intervals: Intervals
    calm_cell: CalmCell | None = None
    constant: float = 0.0

    @classmethod
    def of(
        cls, size: float, points: Array, weights: Array, intervals: Intervals, calm: CalmCell | None
    ) -> "Objective":
        return cls(size, points, weights, intervals, calm)._with_densities_for(_NARROW)

    @property
    def terms(self) -> int:
        return len(self.points) + len(self.intervals.weights)

    def __call__(self, family: Family, p: Values, calm: Numbers = None) -> Array:
        """The value for each candidate; at its best calm fraction, unless one is given."""
        total: Numbers = self.constant
        for piece in pieces(len(self.points)):
            total = total + family.logpdf(self.points[piece], p) @ self.weights[piece]
        for intervals in self._interval_pieces:
            total = total + intervals.log_probabilities(family, p) @ intervals.weights
        if self.calm_cell is not None:
            total = total + _calm_terms(self.calm_cell, family, p, calm)
        return np.where(total < np.inf, total, -np.inf)

    @cached_property
    def _interval_pieces(self) -> list[Intervals]:
        return [self.intervals[piece] for piece in pieces(len(self.intervals.weights))]

    def condensed(self, runs: int) -> "Objective":
        """Nearly the same objective in a number of terms that depends on `runs` alone."""
        if self.terms <= 4 * runs:
            return self
        smooth = self._with_densities_for(8 / runs)
        points, weights = condense(smooth.points, smooth.weights, runs)
        return replace(smooth, points=points, weights=weights)

    def _with_densities_for(self, narrow: float) -> "Objective":
        """Replace each narrow interval by its width times the density at its middle."""
        lower, upper, weights = self.intervals.lower, self.intervals.upper, self.intervals.weights
        bounded = np.isfinite(lower) & np.isfinite(upper)
        if not bounded.any():
            return self
        middle = np.where(bounded, lower, 0.0) / 2 + np.where(bounded, upper, 0.0) / 2
        mean = np.average(middle, weights=weights * bounded)
        spread = np.average(np.abs(middle - mean), weights=weights * bounded)
        # A bound of the family may lie just outside the end intervals.
        room = np.minimum(lower - upper[bounded].min(), lower[bounded].max() - upper)
        width = upper - lower
        chosen = bounded & (width < narrow * np.minimum(room, spread))
        if not chosen.any():
            return self
        points = np.concatenate([self.points, middle[chosen]])
        order = np.argsort(points, kind="stable")
        return replace(
            self,
            points=points[order],
            weights=np.concatenate([self.weights, weights[chosen]])[order],
            intervals=self.intervals[~chosen],
            constant=self.constant + float(np.log(width[chosen]) @ weights[chosen]),
        )


def _calm_terms(cell: CalmCell, family: Family, p: Values, calm: Numbers) -> Numbers:
    log_cdf, log_sf = (tail[..., 0] for tail in family.log_tails_anywhere(np.array([cell.edge]), p))
    if calm is None:
        calm = cell.best_calm(log_sf)
    in_cell = np.where(calm == 0, log_cdf, np.log(calm + (1 - calm) * np.exp(log_cdf)))
    return cell.share * in_cell + (1 - cell.share) * np.log1p(-calm)
