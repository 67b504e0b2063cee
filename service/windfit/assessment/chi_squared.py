"""Pearson's statistic, on bins of equal model probability or the nearest unions of cells."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from windfit.arrays import Array
from windfit.estimation.sample import Sample
from windfit.families.model import Model

LEAST_EXPECTED = 5


@dataclass(frozen=True)
class ChiSquared:
    statistic: float
    bins: int
    least_expected: float


def equal_cuts(n: float, bins: int | None) -> Array:
    """The model's CDF between bins. Without `bins`, no bin expects under five values."""
    wanted = bins or max(1, min(1 + int(math.log2(n)), int(n / LEAST_EXPECTED)))
    return np.arange(1, wanted) / wanted


@np.errstate(all="ignore")
def pearson_of_cells(
    model: Model, sample: Sample, rows: slice, n: float, bins: int | None
) -> ChiSquared:
    """`bins` is kept as far as the cells allow."""
    upper = sample.cells[1]
    cuts = _nearest_edges(model.quantile(equal_cuts(n, bins)), sample)
    cdf = model.cdf(cuts)
    kept = _cuts_that_leave(cdf, (1e-9 if bins else LEAST_EXPECTED) / n)
    under = upper[rows].searchsorted(cuts[kept] * (1 + 1e-13), side="right")
    return pearson(n, np.append(0.0, sample.counts[rows].cumsum())[under] / n, cdf[kept])


def pearson(n: float, observed: Array, expected: Array) -> ChiSquared:
    """From the shares of the sample and of the model that lie under each cut."""
    seen, due = _between(observed), _between(expected)
    statistic = n * sum((one - other) ** 2 / other for one, other in zip(seen, due, strict=True))
    return ChiSquared(statistic, len(due), n * min(due))


def _between(cumulative: Array) -> list[float]:
    return [high - low for low, high in pairwise([0.0, *cumulative.tolist(), 1.0])]


def _nearest_edges(speeds: Array, sample: Sample) -> Array:
    """The cell edge nearest to each speed, whether or not a value fell beside it."""
    if sample.edges is not None:
        inner = sample.edges[1:-1]
        speeds = inner[np.searchsorted((inner[1:] + inner[:-1]) / 2, speeds)]
    elif sample.resolution is not None:
        step, origin = sample.resolution, sample.grid_edge
        lowest = math.floor(-origin / step + 1e-6) + 1
        speeds = origin + step * np.maximum(np.rint((speeds - origin) / step), lowest)
    if sample.censor_top is not None:
        speeds = np.minimum(speeds, sample.censor_top)
    return speeds if sample.censor_edge is None else np.maximum(speeds, sample.censor_edge)


def _cuts_that_leave(cdf: Array, least_share: float) -> list[int]:
    kept, last = [], 0.0
    for index, share in enumerate(cdf.tolist()):
        if min(share - last, 1 - share) >= least_share:
            kept.append(index)
            last = share
    return kept
