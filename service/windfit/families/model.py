"""A distribution of wind speeds with its calms."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from windfit.arrays import Array
from windfit.families.distribution import Distribution
from windfit.families.numerics.quadrature import power_moment, raw_moment

# Mass under zero that is smaller than this changes no digit of a moment.
_NEGLIGIBLE_HAZARD = 1e-20


@dataclass(frozen=True)
class Model:
    """A point mass at zero, and a distribution for the rest whose mass below zero is calm too."""

    distribution: Distribution
    calm_fraction: float = 0.0

    def cdf(self, x: ArrayLike) -> Array:
        below = self.calm_fraction + (1 - self.calm_fraction) * self.distribution.cdf(x)
        return np.where(np.asarray(x) < 0, 0.0, below)

    def sf(self, x: ArrayLike) -> Array:
        return np.where(np.asarray(x) < 0, 1.0, (1 - self.calm_fraction) * self.distribution.sf(x))

    @np.errstate(all="ignore")
    def quantile(self, probability: ArrayLike) -> Array:
        return self.quantile_at_hazard(-np.log1p(-np.asarray(probability, dtype=float)))

    @np.errstate(all="ignore")
    def upper_quantile(self, survival: ArrayLike) -> Array:
        return self.quantile_at_hazard(-np.log(np.asarray(survival, dtype=float)))

    @np.errstate(all="ignore")
    def quantile_at_hazard(self, hazard: Array) -> Array:
        """The speed whose survival is exp(−hazard)."""
        beyond_calms = hazard + np.log1p(-self.calm_fraction) if self.calm_fraction else hazard
        speeds = np.maximum(self.distribution.quantile_at_hazard(np.abs(beyond_calms)), 0.0)
        return np.where(beyond_calms > 0, speeds, 0.0) if self.calm_fraction else speeds

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return self.quantile_at_hazard(rng.standard_exponential(n))

    def moment(self, order: int) -> float:
        """E[speed^order], calms included; infinite if it does not exist."""
        return self.moments(order)[0]

    @np.errstate(all="ignore")
    def moments(self, *orders: int) -> list[float]:
        """The moments of rising orders, which a family may find together."""
        distribution, index = self.distribution, self.distribution.tail_index
        finite = [order for order in orders if not order >= index]
        closed = distribution.family.moments_above_zero(finite, distribution.p) if finite else []
        found = [
            (1 - self.calm_fraction) * (_above_zero(distribution, order) if m is None else m)
            for order, m in zip(finite, closed, strict=True)
        ]
        return found + [math.inf] * (len(orders) - len(finite))


def _above_zero(distribution: Distribution, order: int) -> float:
    """The moment by quadrature, unless the mass under zero is too small to count."""
    low, high = distribution.support
    if low >= 0:
        return raw_moment(distribution, order)
    if not high > 0:
        return 0.0
    at_zero = -float(distribution.log_tails(0.0)[1])
    if at_zero < _NEGLIGIBLE_HAZARD:
        return raw_moment(distribution, order)
    return power_moment(distribution, order, from_hazard=at_zero)
