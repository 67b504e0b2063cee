"""The likelihood of the Burr distribution with `k` solved for.

With z = c·ln(x/scale) and T the mean of ln(1 + exp(z)), the best k is 1/T. That leaves
ln c + mean(z) − ln T − T to maximise over the slope and the level of z.
"""

import math
from functools import partial

import numpy as np

from windfit.arrays import Array, Numbers, summed
from windfit.families.family import Maximum, Starts

_MOST_STEPS = 10
# A step of this size, in the log of c and in z, is the error that is left.
_LAST_STEP = 1e-8
# A longer step may pass the peak that the start saw.
_LONGEST_STEP = 1.5
_SAME_K = 1e-5
# Beyond these, a limit may be higher than the peak, or as high to the last digit.
_LEAST_K, _MOST_K = 0.02, 100.0


def climb_burr(x: Array, weights: Array, starts: Starts) -> Maximum | None:
    """The peak that every start leads to."""
    ends = [_climb(x, weights, c, scale) for c, _, scale in starts]
    ks = [end.values[1] for end in ends if end]
    return ends[0] if len(ks) == len(ends) and max(ks) < (1 + _SAME_K) * min(ks) else None


def _climb(x: Array, weights: Array, c: float, scale: float) -> Maximum | None:
    """The level is stepped in ln(1 + exp(level)), which brings the Weibull limit to zero."""
    logs = np.log(x)
    centre = float(weights.dot(logs))
    logs -= centre
    level = c * (centre - math.log(scale))
    for _ in range(_MOST_STEPS):
        sums = summed(partial(_softplus_sums, c, level), logs, weights)
        total, t_l, t_c, t_ll, t_lc, t_cc = sums
        if not _LEAST_K * total < 1 < _MOST_K * total:
            return None
        k = 1 / total
        slope_l, slope_c = 1 - (k + 1) * t_l, 1 - (k + 1) * t_c
        nearness = float(np.logaddexp(0.0, level))
        share = -math.expm1(-nearness)
        curvature_ll = (k + 1) * t_ll - (k * t_l) ** 2 + slope_l * (1 - share)
        curvature_lc = (k + 1) * t_lc - k * k * t_l * t_c
        curvature_cc = (k + 1) * t_cc - (k * t_c) ** 2 + 1
        determinant = curvature_ll * curvature_cc - curvature_lc**2
        if not (curvature_cc > 0 and determinant > 0):
            return None
        step_l = (curvature_cc * slope_l - curvature_lc * slope_c) / determinant
        step_c = (curvature_ll * slope_c - curvature_lc * slope_l) / determinant
        if max(abs(step_l), abs(step_c)) < _LAST_STEP:
            values = c, k, math.exp(centre - level / c)
            return Maximum(values, _information(c, level, *sums))
        nearness += share * step_l
        if max(abs(step_l), abs(step_c)) > _LONGEST_STEP or nearness <= 0 or step_c <= -1:
            return None
        c, level = c * (1 + step_c), nearness + math.log(-math.expm1(-nearness))
    return None


def _softplus_sums(c: float, level: float, logs: Array, weights: Array) -> list[Numbers]:
    """T, and its first and second derivatives in the level and in c, each of those times c."""
    slanted = c * logs
    z = slanted + level
    softplus = np.maximum(z, 0.0) + np.log1p(np.exp(-np.abs(z)))
    rise = np.exp(z - softplus)
    leaning = weights * slanted
    bend = rise - rise * rise
    firsts = [weights.dot(softplus), weights.dot(rise), leaning.dot(rise)]
    return [*firsts, weights.dot(bend), leaning.dot(bend), leaning.dot(bend * slanted)]


def _information(c: float, level: float, *sums: float) -> Array:
    """At the peak, in the logs of c, k and scale."""
    total, t_l, t_c, t_ll, t_lc, t_cc = sums
    k = 1 / total
    c_c = 1 + (k + 1) * (t_cc + level * (2 * t_lc + level * t_ll))
    c_k, c_scale = k * (t_c + level * t_l), -c * (k + 1) * (t_lc + level * t_ll)
    k_scale, scale_scale = -k * c / (k + 1), c * c * (k + 1) * t_ll
    return np.array([[c_c, c_k, c_scale], [c_k, 1.0, k_scale], [c_scale, k_scale, scale_scale]])
