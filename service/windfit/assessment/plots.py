"""The numbers behind the diagnostic plots, a few hundred points at any sample size.

Speeds are in the sample's unit, and every share and probability is of all values, calms included.
"""

from dataclasses import dataclass

import numpy as np
from typing_extensions import TypedDict

from windfit.arrays import Array, Indices
from windfit.assessment.histogram import Histogram, histogram_of
from windfit.estimation.sample import Sample
from windfit.families.model import Model

_EVEN_POINTS = 80
_TAIL_POINTS = 30
_MOST_ROWS = _EVEN_POINTS + 2 * _TAIL_POINTS
_MARGIN = 0.05


class Curves(TypedDict):
    """The fitted model at each `speed`. A value that is infinite or undefined is null."""

    speed: list[float]
    pdf: list[float | None]
    cdf: list[float | None]
    sf: list[float | None]
    hazard: list[float | None]


class Empirical(TypedDict):
    """The share of the sample at or under each `speed`, and the share above it.

    When `grouped`, the speeds are edges of cells and nothing is known between them.
    """

    speed: list[float]
    cdf: list[float]
    sf: list[float]
    grouped: bool


class Pairs(TypedDict):
    """Points that lie on the diagonal when the model is right."""

    observed: list[float]
    fitted: list[float]


class Plots(TypedDict):
    """Numbers ready to draw. Shares and probabilities are of all values, calms included."""

    histogram: Histogram
    curves: Curves
    empirical: Empirical
    qq: Pairs
    pp: Pairs


@dataclass(frozen=True)
class _Rows:
    """The rows of a sample that are drawn."""

    values: Array
    lower: Array
    upper: Array
    share: Array
    share_above: Array


def plots_of(model: Model, sample: Sample, histogram: Histogram | None = None) -> Plots:
    """The `plots` of a reply, ready for JSON. Fits to one sample can share its `histogram`."""
    rows = _thinned(sample)
    histogram = histogram or histogram_of(sample)
    speeds, survival = _plotting_positions(rows, sample.binned or sample.is_open)
    return {
        "histogram": histogram,
        "curves": _curves(model, _grid(model, histogram["edges"], speeds)),
        "empirical": _empirical(rows, sample),
        "qq": _pairs(speeds, model.upper_quantile(survival)),
        "pp": _pairs(1 - survival, model.cdf(speeds)),
    }


def _thinned(sample: Sample) -> _Rows:
    at_or_above = np.cumsum(sample.counts[::-1])[::-1]
    kept = _rows_to_keep(at_or_above)
    counts = sample.counts[kept]
    return _Rows(
        values=sample.values[kept],
        lower=sample.cells[0][kept],
        upper=sample.cells[1][kept],
        share=counts / sample.total,
        share_above=(at_or_above[kept] - counts) / sample.total,
    )


def _rows_to_keep(at_or_above: Array) -> Indices:
    """Evenly spaced in probability through the bulk, and ever denser toward both extremes."""
    size = at_or_above.size
    if size <= _MOST_ROWS:
        return np.arange(size)
    levels = np.linspace(0, at_or_above[0], _EVEN_POINTS, endpoint=False)
    bulk = size - 1 - np.searchsorted(at_or_above[::-1], levels)
    widening = np.geomspace(1, size / 3, _TAIL_POINTS).astype(np.intp) - 1
    from_end = np.maximum(widening, np.arange(_TAIL_POINTS))
    return np.unique(np.concatenate([from_end, bulk, size - 1 - from_end]))


def _plotting_positions(rows: _Rows, ends_in_bin: bool) -> tuple[Array, Array]:
    """Speeds, and the observed probability of exceeding each.

    An exact value takes the middle of its ranks, (i - 1/2) / n without ties. A cell is compared at
    its upper edge, where its share is known. Nothing exceeds the top cell, so a rounded sample's
    maximum is taken as exact, and a table's last bin or a censored top is left out.
    """
    exact = rows.lower == rows.upper
    exact[-1] |= not ends_in_bin
    speeds = np.where(exact, rows.values, rows.upper)
    survival = rows.share_above + np.where(exact, rows.share / 2, 0.0)
    usable = survival > 0
    return speeds[usable], np.minimum(survival[usable], 1.0)


def _empirical(rows: _Rows, sample: Sample) -> Empirical:
    closed = np.isfinite(rows.upper)
    speeds, above = rows.upper[closed], rows.share_above[closed]
    if sample.total > sample.n:
        speeds, above = np.append(0.0, speeds), np.append(sample.n / sample.total, above)
    above = np.clip(above, 0.0, 1.0)
    return {
        "speed": speeds.tolist(),
        "cdf": (1 - above).tolist(),
        "sf": above.tolist(),
        "grouped": sample.binned or sample.resolution is not None,
    }


def _grid(model: Model, edges: list[float], observed: Array) -> Array:
    """Even steps, more where the data lie, and both sides of any jump at the model's bounds."""
    margin = _MARGIN * (edges[-1] - edges[0])
    low, high = max(edges[0] - margin, 0.0), edges[-1] + margin
    bounds = np.array(model.distribution.support)
    bounds = bounds[(bounds > low) & (bounds < high)]
    nudge = 1e-4 * (high - low)
    parts = [np.linspace(low, high, 121), observed[::4], bounds - nudge, bounds + nudge]
    return np.unique(np.clip(np.concatenate(parts), low, high))


def _curves(model: Model, speeds: Array) -> Curves:
    return {
        "speed": speeds.tolist(),
        "pdf": _nullable((1 - model.calm_fraction) * model.distribution.pdf(speeds)),
        "cdf": _nullable(model.cdf(speeds)),
        "sf": _nullable(model.sf(speeds)),
        # The calms scale density and survival alike, so they cancel here.
        "hazard": _nullable(model.distribution.hazard(speeds)),
    }


def _pairs(observed: Array, fitted: Array) -> Pairs:
    finite = np.isfinite(fitted)
    return {"observed": observed[finite].tolist(), "fitted": fitted[finite].tolist()}


def _nullable(values: Array) -> list[float | None]:
    listed: list[float | None] = values.tolist()
    for index in np.flatnonzero(~np.isfinite(values)):
        listed[index] = None
    return listed
