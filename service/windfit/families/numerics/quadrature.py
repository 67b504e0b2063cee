"""Expectations by quadrature, each checked against the same rule at half the density.

With h = −ln S, E[g(x)] is the integral of g(x(h))·exp(−h). That needs only the quantile, and is
blind to a density's poles, bounds and scale.
"""

import math
from collections.abc import Callable

import numpy as np

from windfit.arrays import Array
from windfit.families.distribution import Distribution

LogIntegrand = Callable[[Array], tuple[Array, Array]]
"""From hazards to the sign and the log size of g at their quantiles."""

_FIRST_STEP = 1 / 8
_HALVINGS = 9
# The rule's error is about the square of this difference, but rounding in x sets it a floor.
_AGREEMENT = 1e-8
_LAST_RESORT = 1e-6
# Hazards reach from 1e-25 to 690, where the survival is about to underflow, or else to 1e10.
_START, _ENDS = -4.0, (6.5, 23.0)


@np.errstate(all="ignore")
def expectation(integrand: LogIntegrand, from_hazard: float = 0.0) -> float:
    """The integral over the hazards above `from_hazard`; NaN if the rule does not settle."""
    for end in _ENDS:
        step = _FIRST_STEP
        terms = _terms(integrand, np.arange(_START, end + step / 2, step), from_hazard)
        if abs(terms[-1]) <= 1e-17 * np.abs(terms).sum():
            break
    else:
        return math.inf if np.isinf(terms).any() else math.nan
    coarse, total, size = (
        2 * step * terms[::2].sum(),
        step * terms.sum(),
        step * np.abs(terms).sum(),
    )
    for _ in range(_HALVINGS):
        if not abs(total - coarse) > _AGREEMENT * size:
            return float(total)
        terms = _terms(integrand, np.arange(_START + step / 2, end, step), from_hazard)
        step /= 2
        coarse, total = total, total / 2 + step * terms.sum()
        size = size / 2 + step * np.abs(terms).sum()
    return float(total) if abs(total - coarse) <= _LAST_RESORT * size else math.nan


def _terms(integrand: LogIntegrand, t: Array, from_hazard: float) -> Array:
    """The double-exponential rule for integrands that decay like exp(−h)."""
    log_excess = t - np.exp(-t)
    hazard = from_hazard + np.exp(log_excess)
    sign, log_size = integrand(hazard)
    terms: Array = sign * np.exp(log_size - hazard + log_excess) * (1 + np.exp(-t))
    return terms


def power_moment(
    distribution: Distribution, order: int, about: float = 0.0, from_hazard: float = 0.0
) -> float:
    """E[(x − about)^order], for an order that exists."""
    index = distribution.tail_index
    # A power-law tail still counts where its quantiles overflow; by then their log is linear.
    straight_from = 600 * min(index, 1.0) if math.isfinite(index) else math.inf

    def integrand(hazard: Array) -> tuple[Array, Array]:
        reached = np.minimum(hazard, straight_from)
        deviation = distribution.quantile_at_hazard(reached) - about
        log_size = np.log(np.abs(deviation)) + (hazard - reached) / index
        return np.sign(deviation) ** order, order * log_size

    return expectation(integrand, from_hazard)


@np.errstate(all="ignore")
def raw_moment(distribution: Distribution, order: int) -> float:
    """E[x^order] in closed form where there is one; infinite if it does not exist."""
    if order >= distribution.tail_index:
        return math.inf
    closed = distribution.family.raw_moment(order, distribution.p)
    return power_moment(distribution, order) if closed is None else closed
