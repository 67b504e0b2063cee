"""A weighted sum of log densities and log probabilities: the form of every objective."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windfit.arrays import PIECE, Array, Indices, Numbers, pieces
from windfit.estimation.optimiser.condense import condense
from windfit.estimation.optimiser.terms import CalmCell, Terms, log_probabilities
from windfit.families.family import Family, Values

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

    def shared_edges(self) -> tuple[Array, Indices]:
        """The distinct ends, and the index among them of each lower and each upper end."""
        if not self.weights.size:
            return self.lower, np.empty((2, 0), dtype=np.intp)
        edges, index = np.unique(np.concatenate([self.lower, self.upper]), return_inverse=True)
        return edges, index.reshape(2, -1)

    def log_probabilities(self, family: Family, p: Values) -> Numbers:
        return log_probabilities(family, p, *self.shared_edges())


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
        total = sum(piece(family, p, calm) for piece in self._pieces)
        return np.where(total < np.inf, total, -np.inf)

    @cached_property
    def whole(self) -> Terms:
        edges, ends = self.intervals.shared_edges()
        calm, of_intervals = np.array(self.calm_cell or ()), self.intervals.weights
        return Terms(ends, edges, of_intervals, self.points, self.weights, self.constant, calm)

    @cached_property
    def _pieces(self) -> list[Terms]:
        longest = max(len(self.points), len(self.intervals.weights))
        if longest <= PIECE:
            return [self.whole]
        first, *others = (
            Objective(self.size, self.points[some], self.weights[some], self.intervals[some])
            for some in pieces(longest)
        )
        first = replace(first, calm_cell=self.calm_cell, constant=self.constant)
        return [piece.whole for piece in (first, *others)]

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
