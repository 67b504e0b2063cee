"""The mathematical properties of a model: its family's law, mixed with the calms at zero.

Mass below zero stays where the family puts it, so that the figures are the textbook ones.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windfit.arrays import Array
from windfit.families.model import Model
from windfit.families.numerics.mode import mode
from windfit.families.numerics.quadrature import expectation, power_moment, raw_moment

# Central moments come from raw ones unless that would cancel more than four digits.
_MOST_CANCELLATION = 1e4


@dataclass(frozen=True)
class Properties:
    """A figure that does not exist is infinite or NaN. The lists start at order 1."""

    support: tuple[float, float]
    mean: float
    variance: float
    skewness: float
    excess_kurtosis: float
    median: float
    mode: float
    raw_moments: list[float]
    central_moments: list[float]
    cumulants: list[float]
    bowley_skewness: float
    moors_kurtosis: float


@dataclass(frozen=True)
class Curves:
    pdf: Array
    cdf: Array
    sf: Array
    hazard: Array


@np.errstate(all="ignore")
def describe(model: Model, orders: int) -> Properties:
    distribution, windy = model.distribution, 1 - model.calm_fraction
    highest = max(orders, 4)
    raw = np.array([1.0, *(windy * raw_moment(distribution, r) for r in range(1, highest + 1))])
    central = np.array([1.0, *(_central_moment(model, raw, r) for r in range(1, highest + 1))])
    q1, q2, q3, q4, q5, q6, q7 = _quantile(model, np.arange(1, 8) / 8)
    low, high = distribution.support
    return Properties(
        support=(min(low, 0.0), max(high, 0.0)) if model.calm_fraction else (low, high),
        mean=float(raw[1]),
        variance=float(central[2]),
        skewness=float(central[3] / central[2] ** 1.5),
        excess_kurtosis=float(central[4] / central[2] ** 2 - 3),
        median=float(q4),
        mode=mode(distribution),
        raw_moments=raw[1 : orders + 1].tolist(),
        central_moments=central[1 : orders + 1].tolist(),
        cumulants=_cumulants(raw[1], central)[:orders],
        bowley_skewness=float((q6 - 2 * q4 + q2) / (q6 - q2)),
        moors_kurtosis=float((q7 - q5 + q3 - q1) / (q6 - q2)),
    )


def _central_moment(model: Model, raw: Array, order: int) -> float:
    if order >= model.distribution.tail_index:
        return math.inf
    if order == 1:
        return 0.0
    mean, lower = raw[1], np.arange(order + 1)
    terms = special.binom(order, lower) * raw[: order + 1] * (-mean) ** (order - lower)
    if np.abs(terms).sum() < _MOST_CANCELLATION * abs(terms.sum()):
        return float(terms.sum())
    rest = power_moment(model.distribution, order, about=mean)
    return float(model.calm_fraction * (-mean) ** order + (1 - model.calm_fraction) * rest)


def _cumulants(mean: float, central: Array) -> list[float]:
    cumulants = [0.0, 0.0]
    for r in range(2, len(central)):
        lower = sum(
            math.comb(r - 1, j - 1) * cumulants[j] * central[r - j] for j in range(2, r - 1)
        )
        cumulants.append(float(central[r] - lower))
    return [float(mean), *cumulants[2:]]


def _quantile(model: Model, probability: Array) -> Array:
    calm, distribution = model.calm_fraction, model.distribution
    without_calms = distribution.quantile(np.minimum(probability / (1 - calm), 1.0))
    past_calms = distribution.quantile(np.maximum((probability - calm) / (1 - calm), 0.0))
    above_zero = np.where(probability > calm, np.maximum(past_calms, 0.0), 0.0)
    return np.where(without_calms < 0, without_calms, above_zero)


@np.errstate(all="ignore")
def curves(model: Model, x: ArrayLike) -> Curves:
    """The model at given speeds. The density is that of the part outside the calms."""
    calm, distribution = model.calm_fraction, model.distribution
    under_zero = np.asarray(x) < 0
    pdf = (1 - calm) * distribution.pdf(x)
    sf = (1 - calm) * distribution.sf(x) + calm * under_zero
    cdf = (1 - calm) * distribution.cdf(x) + calm * ~under_zero
    return Curves(pdf, cdf, sf, np.where(under_zero, pdf / sf, distribution.hazard(x)))


@np.errstate(all="ignore")
def mgf(model: Model, t: float) -> float:
    """E[exp(t·x)]; infinite where it does not exist or is too large for a float."""
    distribution = model.distribution
    if t == 0:
        return 1.0
    if not distribution.family.mgf_exists(t, distribution.p):
        return math.inf

    def integrand(hazard: Array) -> tuple[Array, Array]:
        return np.ones_like(hazard), t * distribution.quantile_at_hazard(hazard)

    closed = distribution.family.log_mgf(t, distribution.p)
    rest = expectation(integrand) if closed is None else float(np.exp(closed))
    return model.calm_fraction + (1 - model.calm_fraction) * rest


@np.errstate(all="ignore")
def order_statistic_pdf(model: Model, x: ArrayLike, rank: int, n: int) -> Array:
    """The density of the `rank`-th lowest of `n` speeds."""
    at = curves(model, x)
    # Each factor is taken from the smaller tail, as n may be millions.
    log_cdf = np.where(at.cdf < 0.5, np.log(at.cdf), np.log1p(-at.sf))
    log_sf = np.where(at.cdf < 0.5, np.log1p(-at.cdf), np.log(at.sf))
    log_weight = (rank - 1) * log_cdf if rank > 1 else np.zeros_like(log_cdf)
    if rank < n:
        log_weight = log_weight + (n - rank) * log_sf
    density: Array = at.pdf * np.exp(log_weight - special.betaln(rank, n - rank + 1))
    return density
