"""The likelihood of the Burr distribution with `k` solved for.

With z = c·ln(x/scale) and T the mean of ln(1 + exp(z)), the best k is 1/T. That leaves
ln c + mean(z) − ln T − T to maximise over the slope and the level of z.
"""

import math

import numpy as np

from windfit.arrays import Array
from windfit.families.family import Starts, Summit

_MOST_STEPS = 10
# A step of this size, in the log of c and in z, is the error that is left.
_LAST_STEP = 1e-8
# A longer step may pass the peak that the start saw.
_LONGEST_STEP = 1.5
_SAME_K = 1e-5
# Beyond these, a limit may be higher than the peak, or as high to the last digit.
_LEAST_K, _MOST_K = 0.02, 100.0


def climb_burr(x: Array, weights: Array, starts: Starts) -> Summit | None:
    """The peak that every start leads to."""
    ends = [_climb(x, weights, c, scale) for c, _, scale in starts]
    ks = [end.values[1] for end in ends if end]
    return ends[0] if len(ks) == len(ends) and max(ks) < (1 + _SAME_K) * min(ks) else None


def _climb(x: Array, weights: Array, c: float, scale: float) -> Summit | None:
    """The level is stepped in ln(1 + exp(level)), which brings the Weibull limit to zero."""
    logs = np.log(x)
    centre = float(logs @ weights)
    logs -= centre
    powers = np.array([weights, weights * logs, weights * logs * logs])
    level = c * (centre - math.log(scale))
    for _ in range(_MOST_STEPS):
        z = c * logs + level
        softplus = np.logaddexp(0.0, z)
        total = float(softplus @ weights)
        if not _LEAST_K * total < 1 < _MOST_K * total:
            return None
        rise = np.exp(z - softplus)
        k = 1 / total
        # The derivatives of T in the level, and in c times c.
        t_l, t_c, _ = (powers @ rise * (1, c, 1)).tolist()
        t_ll, t_lc, t_cc = (powers @ (rise - rise * rise) * (1, c, c * c)).tolist()
        slope_l, slope_c = 1 - (k + 1) * t_l, 1 - (k + 1) * t_c
        nearness = float(np.logaddexp(0.0, level))
        share = -math.expm1(-nearness)
        bowl_ll = (k + 1) * t_ll - (k * t_l) ** 2 + slope_l * (1 - share)
        bowl_lc = (k + 1) * t_lc - k * k * t_l * t_c
        bowl_cc = (k + 1) * t_cc - (k * t_c) ** 2 + 1
        determinant = bowl_ll * bowl_cc - bowl_lc**2
        if not (bowl_cc > 0 and determinant > 0):
            return None
        step_l = (bowl_cc * slope_l - bowl_lc * slope_c) / determinant
        step_c = (bowl_ll * slope_c - bowl_lc * slope_l) / determinant
        if max(abs(step_l), abs(step_c)) < _LAST_STEP:
            values = c, k, math.exp(centre - level / c)
            return Summit(values, _information(c, k, z, rise, weights))
        nearness += share * step_l
        if max(abs(step_l), abs(step_c)) > _LONGEST_STEP or nearness <= 0 or step_c <= -1:
            return None
        c, level = c * (1 + step_c), nearness + math.log(-math.expm1(-nearness))
    return None


def _information(c: float, k: float, z: Array, rise: Array, weights: Array) -> Array:
    """At the peak, in the logs of c, k and scale. `rise` is the logistic function of z."""
    bend = (k + 1) * (rise - rise * rise) * weights
    c_k, c_scale, k_scale = k * ((rise * z) @ weights), -c * (bend @ z), -k * c / (k + 1)
    return np.array(
        [
            [1 + bend @ (z * z), c_k, c_scale],
            [c_k, 1.0, k_scale],
            [c_scale, k_scale, c * c * bend.sum()],
        ]
    )
