"""Distances between a sample's CDF and a model's.

Each row of a sample lifts the empirical CDF by its share. An exact row lifts it in one jump; a cell
lifts it from edge to edge in proportion to the model, so that only what is seen at the edges
counts. The integrals over that path have closed forms, which for jumps are the textbook sums.
"""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from windfit.arrays import Array
from windfit.estimation.sample import Sample
from windfit.families.distribution import Distribution
from windfit.families.model import Model


@dataclass(frozen=True)
class Edges:
    """The model's log CDF and log survival at one side of each row."""

    log_cdf: Array
    log_sf: Array
    cdf: Array

    @classmethod
    def from_tails(cls, log_cdf: Array, log_sf: Array) -> "Edges":
        return cls(log_cdf, log_sf, np.exp(log_cdf))

    @classmethod
    def from_log_sf(cls, log_sf: Array) -> "Edges":
        cdf = -np.expm1(log_sf)
        return cls(np.log(cdf), log_sf, cdf)


@dataclass(frozen=True)
class Staircase:
    """The rows of a sample as steps of its CDF, beside the model's CDF at their edges."""

    n: float
    shares: Array
    through: Array
    """The empirical CDF at the top of each step."""
    lower: Edges
    upper: Edges
    """The same object as `lower` where every row is exact."""

    @cached_property
    def middles(self) -> Array:
        return self.through - self.shares / 2

    @cached_property
    def gaps(self) -> tuple[Array, Array]:
        """The empirical CDF less the model's at mid-step, and the rise of that over the step."""
        if self.lower is self.upper:
            return self.middles - self.upper.cdf, self.shares
        low, high = self.lower.cdf, self.upper.cdf
        return self.middles - (low + high) / 2, self.shares - (high - low)


def staircase(model: Model, sample: Sample) -> Staircase:
    """Exact values are held against the family alone, and cells against the model with calms."""
    rows = _rows_off_bounds(model.distribution, sample)
    counts = sample.counts[rows]
    n = float(counts.sum())
    if sample.lower is None or sample.upper is None:
        lower = upper = Edges.from_tails(*model.distribution.log_tails(sample.values[rows]))
    else:
        log_cdf, log_sf = _log_tails(model, np.stack([sample.lower[rows], sample.upper[rows]]))
        lower, upper = map(Edges.from_tails, log_cdf, log_sf)
    return Staircase(n, counts / n, np.cumsum(counts) / n, lower, upper)


def kolmogorov_smirnov(steps: Staircase) -> float:
    middle, rise = steps.gaps
    return max(float((np.abs(middle) + rise / 2).max()), 0.0)


def cramer_von_mises(steps: Staircase) -> float:
    middle, rise = steps.gaps
    return steps.n * float(steps.shares @ middle**2 + steps.shares @ rise**2 / 12)


@np.errstate(all="ignore")
def anderson_darling(steps: Staircase) -> float:
    """Infinite where the model gives some value no chance."""
    lower, upper, shares = steps.lower, steps.upper, steps.shares
    terms = steps.middles * upper.log_cdf + (1 - steps.middles) * lower.log_sf
    if lower is not upper:
        terms += _sag(lower.log_cdf - upper.log_cdf, steps.through, shares)
        terms += _sag(upper.log_sf - lower.log_sf, 1 - steps.through + shares, shares)
    statistic = -steps.n * (1 + 2 * float(shares @ terms))
    return math.inf if math.isnan(statistic) else max(statistic, 0.0)


def r2_and_rmse(steps: Staircase) -> tuple[float | None, float]:
    """Of the CDF, over the observations: at mid-jump for exact values, at the top of a cell."""
    empirical = steps.middles
    if steps.lower is not steps.upper:
        empirical = np.where(steps.lower.log_cdf == steps.upper.log_cdf, empirical, steps.through)
    error = float(steps.shares @ (empirical - steps.upper.cdf) ** 2)
    spread = float(steps.shares @ (empirical - steps.shares @ empirical) ** 2)
    return (1 - error / spread if spread > 0 else None), math.sqrt(error)


def _rows_off_bounds(distribution: Distribution, sample: Sample) -> slice:
    """All rows but an exact one on which a bound sits: its CDF is 0 or 1 by construction."""
    lower, upper = sample.cells
    low, high = distribution.support
    start = int(lower[0] == upper[0] == low)
    stop = lower.size - int(lower[-1] == upper[-1] == high)
    return slice(start, stop) if start < stop else slice(None)


def _log_tails(model: Model, edges: Array) -> tuple[Array, Array]:
    log_cdf, log_sf = model.distribution.log_tails(edges)
    if model.calm_fraction:
        rest, inside = math.log1p(-model.calm_fraction), edges > -math.inf
        log_cdf = np.logaddexp(math.log(model.calm_fraction), rest + log_cdf)
        return np.where(inside, log_cdf, -math.inf), np.where(inside, rest + log_sf, 0.0)
    return log_cdf, log_sf


def _sag(log_ratio: Array, height: Array, shares: Array) -> Array:
    """∫₀¹ (height − share·t) ln(1 − d·t) dt, where a tail falls by the fraction d across a cell."""
    d = -np.expm1(log_ratio)
    ratio = 1 - d
    ratio_log_ratio = np.where(ratio > 0, ratio * log_ratio, 0.0)
    narrow = d < 1e-3
    mean = np.where(narrow, -d * (1 / 2 + d * (1 / 6 + d / 12)), -1 - ratio_log_ratio / d)
    moment = np.where(
        narrow,
        -d * (1 / 3 + d * (1 / 8 + d / 15)),
        -((1 + d) * ratio_log_ratio / d + 1) / (2 * d) - 1 / 4,
    )
    return height * mean - shares * moment
