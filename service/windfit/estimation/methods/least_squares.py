"""The straight line on Weibull paper: ln(−ln(1 − F)) = k·ln x − k·ln A."""

import numpy as np

from windfit.arrays import Array
from windfit.estimation.methods.weibull_recipes import LEAST_SHAPE, apart_from_calms, no_weibull
from windfit.estimation.sample import Sample

# A frequency table may count more speeds than memory holds. So many points draw the same line.
_MOST_POINTS = 10_000_000


def solve(sample: Sample) -> tuple[float, float]:
    """The shape and scale."""
    return apart_from_calms(_from_line, sample)


def _from_line(sample: Sample) -> tuple[float, float]:
    speeds, survival, weights = _cell_points(sample) if sample.has_cells else _rank_points(sample)
    drawn = (survival > 0) & (survival < 1) & (speeds > 0)
    x, y, weights = np.log(speeds[drawn]), np.log(-np.log(survival[drawn])), weights[drawn]
    if x.size < 2:
        raise no_weibull("least_squares")
    x_mean, y_mean = np.average(x, weights=weights), np.average(y, weights=weights)
    leverage = weights * (x - x_mean)
    shape = float(leverage @ (y - y_mean) / (leverage @ (x - x_mean)))
    if not shape > LEAST_SHAPE:
        raise no_weibull("least_squares")
    return shape, float(np.exp(x_mean - y_mean / shape))


def _rank_points(sample: Sample) -> tuple[Array, Array, Array]:
    """Every speed at its own rank. A weighted speed takes the middle of the ranks that it fills."""
    repeats = sample.repeats
    points = np.ceil(repeats * min(1.0, _MOST_POINTS / repeats.sum())).astype(np.intp)
    weights = np.repeat(sample.counts / points, points)
    ranks = np.cumsum(weights) - (weights - 1) / 2
    return np.repeat(sample.values, points), _median_survival(ranks, sample.n), weights


def _cell_points(sample: Sample) -> tuple[Array, Array, Array]:
    """Each cell at its upper edge, where F is known, and weighted by its count."""
    lower, upper = sample.cells
    reached = np.cumsum(sample.counts)
    middle_rank = reached - (sample.counts - 1) / 2
    at_edge = 1 - reached / reached[-1]
    survival = np.where(lower < upper, at_edge, _median_survival(middle_rank, sample.n))
    return upper, survival, sample.counts


def _median_survival(ranks: Array, n: float) -> Array:
    """One less Benard's median rank."""
    return 1 - (ranks - 0.3) / (n + 0.4)
