"""The likelihood of a shifted family as a function of its threshold alone.

At any threshold the base family's parameters have a direct solution, so Newton's method has one
dimension left, and its derivatives follow from the base family's.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from windfit.arrays import Array, Numbers, summed
from windfit.families.family import Maximum, ShiftableFamily

_MOST_STEPS = 12
# A step of this share of the gap is the error that is left.
_LAST_STEP = 1e-8
_LONGEST_STEP = 1.0
# In nearness. Further off, the information cancels to too few digits; nearer, a spike is likely.
_FARTHEST, _NEAREST = 0.02, 12.0


class _Point(NamedTuple):
    """The best fit at one threshold. The slope is in the log of its gap to the lowest speed."""

    values: tuple[float, ...]
    slope: float
    information: list[list[float]]


def climb_threshold(
    base: ShiftableFamily, x: Array, weights: Array, thresholds: Sequence[float]
) -> Maximum | None:
    """Climb from the first threshold. The profile must rise toward that peak at all the others."""
    maximum = _climb(base, x, weights, thresholds[0])
    if maximum is None:
        return None
    for threshold in thresholds[1:]:
        point = _point_at(base, x, weights, threshold)
        if point is None or not point.slope * (threshold - maximum.values[-1]) > 0:
            return None
    return maximum


def _climb(base: ShiftableFamily, x: Array, weights: Array, threshold: float) -> Maximum | None:
    """Steps are in the nearness, ln(1 + deviation/gap), where the profile is nearly a parabola."""
    lowest = float(x[0])
    mean = weights.dot(x)
    deviation = math.sqrt(*summed(lambda x, weights: [weights.dot((x - mean) ** 2)], x, weights))
    low, high = -math.inf, math.inf
    for _ in range(_MOST_STEPS):
        gap = lowest - threshold
        point = _point_at(base, x, weights, threshold) if gap > 0 else None
        if point is None:
            return None
        nearness, share = math.log1p(deviation / gap), deviation / (deviation + gap)
        curvature = _profiled(point.information) - point.slope * (1 - share)
        if abs(point.slope) < _LAST_STEP * curvature:
            return Maximum((*point.values, threshold), np.array(point.information))
        low, high = (nearness, high) if point.slope < 0 else (low, nearness)
        length = abs(point.slope) * share / curvature if curvature > 0 else math.inf
        nearness -= math.copysign(min(length, _LONGEST_STEP, 0.7 * nearness), point.slope)
        if not low < nearness < high:
            nearness = (low + high) / 2
        if not _FARTHEST < nearness < _NEAREST:
            return None
        threshold = lowest - deviation / math.expm1(nearness)
    return None


def _point_at(base: ShiftableFamily, x: Array, weights: Array, threshold: float) -> _Point | None:
    above = x - threshold
    values = base.solve_likelihood(above, weights)
    if values is None:
        return None
    p = tuple(map(np.float64, values))
    of_base = base.information(above, weights, p)
    if of_base is None:
        return None

    def derivatives(some: Array, weights: Array) -> list[Numbers]:
        elasticity, along_x, *along_parameters = base.elasticities(some, p)
        # How far the log of each distance moves with the log of the gap.
        pull = above[0] / some
        pulled = pull * weights
        bend = (elasticity - along_x).dot(pulled * pull)
        return [pulled.dot(elasticity), bend, *[-pulled.dot(each) for each in along_parameters]]

    slope, bend, *shared = summed(derivatives, above, weights)
    own = bend - slope
    rows = [[*row, cross] for row, cross in zip(np.asarray(of_base).tolist(), shared, strict=True)]
    return _Point(values, slope, [*rows, [*shared, own]]) if math.isfinite(slope + own) else None


def _profiled(information: list[list[float]]) -> float:
    """The information on the last coordinate when the others follow it: Gaussian elimination."""
    while len(information) > 1:
        (pivot, *first), *rest = information
        if not pivot > 0:
            return math.nan
        information = [
            [entry - lead * above / pivot for entry, above in zip(row, first, strict=True)]
            for lead, *row in rest
        ]
    return information[0][0]
