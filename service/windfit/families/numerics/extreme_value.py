"""The likelihood equations that Weibull, Fréchet and Gumbel share after a change of variable."""

import math
from collections.abc import Callable

import numpy as np

from windfit.arrays import Array, Numbers, summed

EULER = float(np.euler_gamma)
# The standard deviation of the standard Gumbel distribution.
GUMBEL_STD = math.pi / math.sqrt(6)
_MOST_STEPS = 200
# Halley's method cubes the error, so a step of this share of k leaves about 1e-13.
_LAST_STEP = 5e-5


def fit_minimum(y: Array, weights: Array) -> tuple[float, float]:
    """The location and the steepness k of S(y) = exp(−exp(k·(y − location))).

    The location has a closed form given k, which leaves one rising function of k to bring to zero.
    """
    top = float(max(y[0], y[-1]))
    centre = float(weights.dot(y))
    mean, square = summed(lambda y, w: _two_moments(y - centre, w), y, weights)
    mean, k = mean + (centre - top), GUMBEL_STD / math.sqrt(square - mean**2)
    low, high = 0.0, math.inf
    for _ in range(_MOST_STEPS):
        total, first, variance, third = _tilted_cumulants(y, weights, top, k)
        excess, slope, bend = first - mean - 1 / k, variance + 1 / k**2, third - 2 / k**3
        step = -excess / max(slope - excess * bend / (2 * slope), slope / 2)
        if abs(step) < _LAST_STEP * k:
            break
        low, high = (k, high) if excess < 0 else (low, k)
        k = k + step if low < k + step < high else (low + high) / 2
    # So small a step needs no further pass: its effect on the total is its Taylor series.
    log_total = math.log(total) + step * (first + step * (variance + step * third / 3) / 2)
    return float(top + log_total / (k + step)), k + step


def curvatures(
    log_hazard_at: Callable[[Array], Array], x: Array, weights: Array
) -> tuple[float, float]:
    """At the peak, the information on ln k, and that which it shares with −k·location."""

    def sums_of(x: Array, weights: Array) -> tuple[float, float]:
        log_hazard = log_hazard_at(x)
        return _two_moments(log_hazard, np.exp(log_hazard) * weights)

    first, second = summed(sums_of, x, weights)
    return 1 + second, first


def _two_moments(y: Array, weights: Array) -> tuple[float, float]:
    return weights.dot(y), weights.dot(y * y)


def _tilted_cumulants(
    y: Array, weights: Array, top: float, k: float
) -> tuple[float, float, float, float]:
    """The total of weights·exp(k·(y − top)), and three cumulants of y − top under those weights."""

    def sums_of(y: Array, weights: Array) -> list[Numbers]:
        below = y - top
        tilted = k * below
        np.exp(tilted, out=tilted)
        sums = [tilted.dot(weights)]
        for factor in (weights, below, below):
            tilted *= factor
            sums.append(tilted.dot(below))
        return sums

    total, *raw = summed(sums_of, y, weights)
    first, second, third = (each / total for each in raw)
    return total, first, second - first**2, third - 3 * first * second + 2 * first**3
