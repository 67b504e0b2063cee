"""The likelihood equations that Weibull, Fréchet and Gumbel share after a change of variable."""

import math

import numpy as np

from windfit.arrays import Array

EULER = float(np.euler_gamma)
# The standard deviation of the standard Gumbel distribution.
GUMBEL_STD = math.pi / math.sqrt(6)
_MOST_STEPS = 200


def fit_minimum(y: Array, weights: Array) -> tuple[float, float]:
    """The location and the steepness k of S(y) = exp(−exp(k·(y − location))).

    The location has a closed form given k, which leaves one rising function of k to bring to zero.
    """
    top = max(y[0], y[-1])
    below = y - top
    mean = float(below @ weights)
    k = GUMBEL_STD / math.sqrt((below - mean) ** 2 @ weights)
    low, high = 0.0, math.inf
    for _ in range(_MOST_STEPS):
        tilted = np.exp(k * below)
        total = float(tilted @ weights)
        tilted *= below
        first = float(tilted @ weights) / total
        tilted *= below
        variance = float(tilted @ weights) / total - first * first
        excess = first - mean - 1 / k
        step = -excess / (variance + 1 / k**2)
        if abs(step) < 1e-7 * k:
            break
        low, high = (k, high) if excess < 0 else (low, k)
        k = k + step if low < k + step < high else (low + high) / 2
    # So small a step needs no further pass: its effect on the total is its Taylor series.
    log_total = math.log(total) + step * first + step * step * variance / 2
    return float(top + log_total / (k + step)), k + step
