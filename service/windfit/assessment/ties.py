"""Which fits a record cannot tell from the best one.

The lead of one fit over another is a sum over the speeds, and is held against its own standard
error. That error is linear in each fit's log-likelihoods, so a fit needs to hand back only a short
vector, its `scatter`: the distance between two such vectors is the error of the lead.
"""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from windfit.arrays import Array, Indices, pieces
from windfit.assessment.advice import looks_serial
from windfit.assessment.series import Series
from windfit.estimation.likelihood import row_log_likelihoods
from windfit.estimation.resolution import cell_centres
from windfit.estimation.sample import Sample
from windfit.families.model import Model

COSINES = 24
# Student's t for 95%, with one degree of freedom for each cosine.
CRITICAL_VALUE = 2.064
# The slowest cosines are nearly straight within one of so many stretches of the record.
_STRETCHES = 128
# A log-likelihood barely changes within one of these groups of neighbouring speeds.
_EVEN_GROUPS, _TAIL_GROUPS = 256, 128
_TABLE_SIZE = 16_384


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
    def of(cls, sample: Sample, series: Series | None, has_time_order: bool) -> "TieBasis":
        """A table has no `series`. Correlation shows a time order that was not stated."""
        is_correlated = series is not None and looks_serial(series.speeds)
        in_time_order = has_time_order or is_correlated
        starts = _group_starts(sample)
        groups = _middle_rows(sample, starts)
        if series is None or not (in_time_order or sample.is_weighted):
            return cls(groups, np.sqrt(groups.counts))
        speeds, weights = series.speeds, series.weights
        if sample.calms and not sample.has_cells:
            # The calms of an exact sample are no part of its likelihood.
            speeds, weights = speeds[speeds > 0], None if weights is None else weights[speeds > 0]
        rows = _group_of_each(speeds, sample, starts)
        if in_time_order:
            return cls(groups, _cosine_loadings(rows, weights, starts.size), is_correlated)
        squares = None if weights is None else weights * weights
        return cls(groups, np.sqrt(np.bincount(rows, squares, starts.size)))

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
    """A table over the range of speeds settles nearly all of them, far faster than a search."""
    if sample.resolution is not None:
        speeds = np.maximum(cell_centres(speeds, sample.resolution), 0.0)
    tops = np.append(sample.cells[1][starts[1:] - 1], np.inf)
    scale = _TABLE_SIZE / float(speeds.max())
    # Each entry is for a speed just under its range, so it never names too high a group.
    table = tops.searchsorted((np.arange(_TABLE_SIZE + 1) - 0.01) / scale)
    groups = np.empty(speeds.size, np.intp)
    for piece in pieces(speeds.size):
        some = speeds[piece]
        found = table.take((some * scale).astype(np.intp))
        beyond = np.flatnonzero(some > tops.take(found))
        found[beyond] = tops.searchsorted(some[beyond])
        groups[piece] = found
    return groups


def _cosine_loadings(rows: Indices, weights: Array | None, groups: int) -> Array:
    """The DCT-II of each group's weights over time, scaled to give √(n·mean c²) as a length."""
    n = rows.size
    count, cosines = min(n, _STRETCHES), min(n - 1, COSINES)
    ends = np.arange(count + 1) * n // count
    middles = (ends[1:] + ends[:-1]) / 2
    sums, moments = np.empty((2, count, groups))
    for index, (start, stop) in enumerate(pairwise(ends.tolist())):
        own = None if weights is None else weights[start:stop]
        offsets = np.arange(start + 0.5 - middles[index], stop - middles[index])
        sums[index] = np.bincount(rows[start:stop], own, groups)
        moments[index] = np.bincount(
            rows[start:stop], offsets if own is None else offsets * own, groups
        )
    rates = np.arange(1, cosines + 1)[:, None] * math.pi / n
    loadings: Array = np.cos(rates * middles) @ sums - rates * np.sin(rates * middles) @ moments
    return math.sqrt(2 / max(cosines, 1)) * loadings
