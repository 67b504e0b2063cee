"""Which fits a record cannot tell from the best one.

The lead of one fit over another is a sum over the speeds, and is held against its own standard
error. That error is linear in each fit's log-likelihoods, so a fit needs to hand back only a short
vector, its `scatter`: the distance between two such vectors is the error of the lead.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array, Indices
from windfit.assessment.advice import looks_serial
from windfit.assessment.series import Series
from windfit.estimation.likelihood import row_log_likelihoods
from windfit.estimation.sample import Sample
from windfit.families.model import Model

COSINES = 24
# Student's t for 95%, with one degree of freedom for each cosine.
CRITICAL_VALUE = 2.064
# The slowest cosines barely change within one of so many stretches of the record.
_STRETCHES = 512
# Nor does a log-likelihood change much within one of these groups of neighbouring speeds.
_EVEN_GROUPS, _TAIL_GROUPS = 256, 128


@dataclass(frozen=True)
class TieBasis:
    """What the fits of one comparison share. Its size does not grow with the record's."""

    groups: Sample
    """One row for each group of the sample's rows, with the count of the whole group."""
    loadings: Array
    """In time order, a row for each cosine over the groups. Otherwise one factor a group."""
    is_correlated: bool = False
    """The speeds are clearly not independent, as Akaike weights take them to be."""

    @classmethod
    def of(cls, sample: Sample, series: Series | None, in_time_order: bool) -> "TieBasis":
        """`series` is needed for a time order, and for weights."""
        starts = _group_starts(sample)
        groups = _middle_rows(sample, starts)
        if series is None or not (in_time_order or sample.is_weighted):
            return cls(groups, np.sqrt(groups.counts))
        rows = _group_of_each(series.speeds, sample, starts)
        weights = np.ones(rows.size) if series.weights is None else series.weights
        # The calms of an exact sample are no part of its likelihood.
        rows, weights = rows[rows >= 0], weights[rows >= 0]
        if in_time_order:
            return cls(
                groups, _cosine_loadings(rows, weights, starts.size), looks_serial(series.speeds)
            )
        return cls(groups, np.sqrt(np.bincount(rows, weights * weights, starts.size)))

    def scatter(self, model: Model) -> Array:
        likelihoods = row_log_likelihoods(model, self.groups)
        with np.errstate(invalid="ignore"):
            centred: Array = likelihoods - likelihoods @ self.groups.shares
            return self.loadings @ centred if self.loadings.ndim == 2 else self.loadings * centred


def is_tied(delta_aic: float, scatter: Array, scatter_of_best: Array) -> bool:
    error = float(np.linalg.norm(scatter - scatter_of_best))
    return delta_aic == 0 or delta_aic / 2 <= CRITICAL_VALUE * error


def _group_starts(sample: Sample) -> Indices:
    """Groups of equal probability, which shrink to single rows toward both ends."""
    size = len(sample.values)
    if size <= _EVEN_GROUPS + 2 * _TAIL_GROUPS:
        return np.arange(size)
    even = sample.shares.cumsum().searchsorted(np.arange(_EVEN_GROUPS) / _EVEN_GROUPS)
    from_end = np.geomspace(1, size / 2, _TAIL_GROUPS).astype(np.intp)
    return np.unique(np.concatenate([even, from_end, size - from_end]))


def _middle_rows(sample: Sample, starts: Indices) -> Sample:
    counts = np.add.reduceat(sample.counts, starts)
    ends = np.append(starts[1:], len(sample.values)) - 1
    middles = np.clip(
        sample.counts.cumsum().searchsorted(counts.cumsum() - counts / 2), starts, ends
    )
    return replace(
        sample,
        values=sample.values[middles],
        counts=counts,
        lower=None if sample.lower is None else sample.lower[middles],
        upper=None if sample.upper is None else sample.upper[middles],
        observations=None,
    )


def _group_of_each(speeds: Array, sample: Sample, starts: Indices) -> Indices:
    """Each speed's group, found among the groups' edges, which are fewer than the rows."""
    tops = sample.cells[1][np.append(starts[1:], len(sample.values)) - 1]
    cells = tops if sample.has_cells else None
    return replace(sample, values=tops, lower=cells, upper=cells).rows_of(speeds)


def _cosine_loadings(rows: Indices, weights: Array, groups: int) -> Array:
    """The DCT-II of each group's weights over time, scaled to give √(n·mean c²) as a length."""
    n = rows.size
    count, cosines = min(n, _STRETCHES), min(n - 1, COSINES)
    stretch = np.arange(n) * count // n
    sums = np.bincount(stretch * groups + rows, weights, count * groups).reshape(count, groups)
    lengths = np.bincount(stretch)
    angles = math.pi * (lengths.cumsum() - lengths / 2) / n
    waves = np.cos(np.arange(1, cosines + 1)[:, None] * angles)
    loadings: Array = math.sqrt(2 / max(cosines, 1)) * waves @ sums
    return loadings
