"""Autocorrelated speeds: a Gaussian series, sent through the model's quantile function."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.families.model import Model

HERMITE_ORDERS = 80


@dataclass(frozen=True)
class GaussianSeries:
    """A stationary standard normal series: white noise plus first-order autoregressions.

    Its autocorrelation at lag h is Σ share·decayʰ. Several decays together mimic long memory.
    """

    shares: tuple[float, ...]
    decays: tuple[float, ...]

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        series = np.zeros(n)
        for share, decay in zip(self.shares, self.decays, strict=True):
            series += math.sqrt(share) * _autoregression(rng, n, decay)
        noise = 1 - sum(self.shares)
        if noise > 1e-9:
            series += math.sqrt(noise) * rng.standard_normal(n)
        return series


def correlated_draws(
    model: Model, rng: np.random.Generator, n: int, autocorrelation: float
) -> Array:
    """Draws from the model whose own lag-1 correlation is `autocorrelation`."""
    if autocorrelation == 0:
        return model.draw(rng, n)
    series = GaussianSeries((1.0,), (_gaussian_decay(model, autocorrelation),))
    return speeds_at(model, series.draw(rng, n))


def speeds_at(model: Model, normal_scores: Array) -> Array:
    """The speeds that are as rare under the model as these scores are under the normal law."""
    return model.quantile_at_hazard(hazards_at(normal_scores))


def hazards_at(normal_scores: Array) -> Array:
    hazards: Array = -special.log_ndtr(-normal_scores)
    return hazards


def gaussian_correlations(observed: Array, thresholds: Array, levels: Array) -> Array:
    """The correlations of normal scores that leave the `observed` ones after a step function.

    The function takes `levels[i]` between `thresholds[i - 1]` and `thresholds[i]`.
    """
    angles = np.linspace(-math.pi / 2, math.pi / 2, 4001)
    gaussian = np.sin(angles)
    passed = polyval(gaussian, _hermite_shares(thresholds, levels))
    return np.interp(observed, np.maximum.accumulate(passed), gaussian)


def _gaussian_decay(model: Model, autocorrelation: float) -> float:
    scores = np.linspace(-8.0, 8.0, 4001)
    thresholds, levels = (scores[1:] + scores[:-1]) / 2, speeds_at(model, scores)
    if model.distribution.tail_index <= 2 or not np.isfinite(levels).all():
        raise _refusal("This model's variance is infinite, so its speeds have no correlation.")
    if levels[-1] == levels[0]:
        raise _refusal("This model gives one speed only, so its speeds have no correlation.")
    levels = levels / levels[-1]
    least = float(polyval(-1.0, _hermite_shares(thresholds, levels)))
    if autocorrelation <= least:
        raise InvalidInputError(
            "invalid_value",
            f"Speeds as skewed as this model's cannot have a correlation of {least:.3f} or "
            "lower. Raise `autocorrelation`.",
            "autocorrelation",
        )
    return float(gaussian_correlations(np.array(autocorrelation), thresholds, levels))


def _refusal(cause: str) -> InvalidInputError:
    return InvalidInputError(
        "invalid_value", f"{cause} Leave `autocorrelation` out.", "autocorrelation"
    )


def _hermite_shares(thresholds: Array, levels: Array) -> Array:
    """A step function's shares of variance by Hermite order.

    By Mehler's formula it turns a Gaussian correlation ρ into Σ shareₖ·ρᵏ.
    """
    below, above = special.ndtr(thresholds), special.ndtr(-thresholds)
    masses = np.where(
        np.append(thresholds, math.inf) <= 0,
        np.diff(below, prepend=0.0, append=1.0),
        -np.diff(above, prepend=1.0, append=0.0),
    )
    variance = float(masses @ (levels - masses @ levels) ** 2)
    jumps = np.diff(levels) * np.exp(-(thresholds**2) / 2) / math.sqrt(2 * math.pi)
    shares = np.zeros(HERMITE_ORDERS + 2)
    previous, hermite = np.zeros_like(thresholds), np.ones_like(thresholds)
    for order in range(1, HERMITE_ORDERS + 1):
        shares[order] = (jumps @ hermite) ** 2 / (order * variance)
        following = (thresholds * hermite - math.sqrt(order - 1) * previous) / math.sqrt(order)
        previous, hermite = hermite, following
    shares[-1] = max(0.0, 1 - shares.sum())
    return shares / float(shares.sum())


def _autoregression(rng: np.random.Generator, n: int, decay: float) -> Array:
    """A stationary series of unit variance, summed by doubling the reach of each shock."""
    series = rng.standard_normal(n)
    series[1:] *= math.sqrt(1 - decay**2)
    reach, weight = 1, decay
    while reach < n and abs(weight) > 1e-9:
        series[reach:] += weight * series[:-reach]
        reach, weight = 2 * reach, weight * weight
    return series
