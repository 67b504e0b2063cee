"""Pearson's statistic, on bins of equal model probability or the nearest unions of cells."""

import math
from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array, Indices
from windfit.assessment.distances import Staircase
from windfit.estimation.sample import Sample
from windfit.families.model import Model

LEAST_EXPECTED = 5


@dataclass(frozen=True)
class ChiSquared:
    statistic: float
    bins: int
    least_expected: float


@np.errstate(all="ignore")
def chi_squared(model: Model, sample: Sample, steps: Staircase, bins: int | None) -> ChiSquared:
    """`bins` is kept as far as cells allow. Without it, no bin expects under five values."""
    if sample.upper is None:
        return chi_squared_of_exact(steps, bins)
    cuts = _nearest_edges(model.quantile(_targets(steps, bins)), sample, sample.upper)
    cdf = model.cdf(cuts)
    kept = _cuts_that_leave(cdf, (1e-9 if bins else LEAST_EXPECTED) / steps.n)
    rows = np.searchsorted(sample.upper, cuts[kept] * (1 + 1e-13), side="right")
    return _pearson(steps, rows, cdf[kept])


def chi_squared_of_exact(steps: Staircase, bins: int | None) -> ChiSquared:
    targets = _targets(steps, bins)
    return _pearson(steps, steps.upper.cdf.searchsorted(targets, side="right"), targets)


def _targets(steps: Staircase, bins: int | None) -> Array:
    wanted = bins or max(1, min(1 + int(math.log2(steps.n)), int(steps.n / LEAST_EXPECTED)))
    return np.arange(1, wanted) / wanted


def _pearson(steps: Staircase, rows: Indices, cdf: Array) -> ChiSquared:
    """From the number of rows under each cut, and the model's CDF there."""
    below = np.where(rows > 0, steps.through[np.minimum(rows, steps.through.size) - 1], 0.0)
    observed, expected = _between(below), _between(cdf)
    statistic = steps.n * float(((observed - expected) ** 2 / expected).sum())
    return ChiSquared(statistic, expected.size, steps.n * float(expected.min()))


def _between(cumulative: Array) -> Array:
    bounded: Array = np.concatenate([[0.0], cumulative, [1.0]])
    return bounded[1:] - bounded[:-1]


def _nearest_edges(speeds: Array, sample: Sample, upper: Array) -> Array:
    """The cell edge nearest to each speed, whether or not a value fell beside it."""
    if sample.edges is not None:
        inner = sample.edges[1:-1]
        speeds = inner[np.searchsorted((inner[1:] + inner[:-1]) / 2, speeds)]
    elif sample.resolution is not None:
        step, origin = sample.resolution, upper[-1]
        lowest = math.floor(-origin / step + 1e-6) + 1
        speeds = origin + step * np.maximum(np.rint((speeds - origin) / step), lowest)
    return speeds if sample.censor_edge is None else np.maximum(speeds, sample.censor_edge)


def _cuts_that_leave(cdf: Array, least_share: float) -> list[int]:
    kept, last = [], 0.0
    for index, share in enumerate(cdf.tolist()):
        if min(share - last, 1 - share) >= least_share:
            kept.append(index)
            last = share
    return kept
