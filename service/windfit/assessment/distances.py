"""Distances between a sample's CDF and a model's.

Each row of a sample lifts the empirical CDF by its share. An exact row lifts it in one jump; a cell
lifts it from edge to edge in proportion to the model, so that only what is seen at the edges
counts. The integrals over that path have closed forms, which for jumps are the textbook sums.
"""

import math
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from windfit.arrays import Array, pieces
from windfit.estimation.sample import Sample
from windfit.families.distribution import Distribution
from windfit.families.model import Model


class Edges(NamedTuple):
    """The model at one side of each row."""

    log_cdf: Array
    log_sf: Array
    cdf: Array

    @classmethod
    def from_tails(cls, log_cdf: Array, log_sf: Array) -> "Edges":
        return cls(log_cdf, log_sf, np.exp(log_cdf))


class Rises(NamedTuple):
    """Successive rows of a sample as steps of its CDF, with all that no model changes."""

    shares: Array
    halves: Array
    through: Array
    """The empirical CDF at the top of each step."""
    middles: Array
    of_log_cdf: Array
    of_log_sf: Array
    """With `of_log_cdf`, the weights of the two tails in the Anderson-Darling sum."""
    within: float
    """The variance of the empirical CDF within the steps."""

    @classmethod
    def of(cls, counts: Array, passed: float, n: float) -> "Rises":
        """`passed` of the `n` speeds lie under these rows."""
        shares, through = counts / n, (counts.cumsum() + passed) / n
        halves = shares / 2
        middles, within = through - halves, float(shares.dot(halves * halves)) / 3
        of_tails = shares * middles, shares * (1 - middles)
        return cls(shares, halves, through, middles, *of_tails, within)


@lru_cache(maxsize=2)
def _rises_without_ties(n: int) -> Rises:
    """These depend on the size alone, so the replicates of a bootstrap share them."""
    return Rises.of(np.ones(n), 0.0, n)


class Steps(NamedTuple):
    """Steps of a sample's CDF, beside the model's CDF at their edges."""

    rises: Rises
    lower: Edges
    upper: Edges
    """The same object as `lower` where every row is exact."""


class Distances(NamedTuple):
    ks: float
    ad: float
    """Infinite where the model gives some value no chance."""
    cvm: float
    r2: float | None
    rmse: float
    """Like `r2`, of the CDF over the observations: at mid-jump, or at the top of a cell."""
    under_cuts: Array
    """The share of the rows whose top is at or under each of the cuts that were asked for."""


class _Sums(NamedTuple):
    """What one run of steps adds to the distances."""

    largest_gap: float
    ad: float
    cvm: float
    error: float
    share: float
    mean: float
    spread: float


def tested_rows(distribution: Distribution, sample: Sample) -> tuple[slice, float]:
    """All rows but an exact one on which a bound sits, and their number of speeds.

    The CDF on a bound is 0 or 1 by construction.
    """
    lower, upper = sample.cells
    low, high = distribution.support
    start = int(lower[0] == upper[0] == low)
    stop = lower.size - int(lower[-1] == upper[-1] == high)
    if start >= stop or stop - start == lower.size:
        return slice(0, lower.size), sample.n
    return slice(start, stop), float(sample.counts[start:stop].sum())


def staircase(model: Model, sample: Sample, rows: slice, n: float) -> Iterator[Steps]:
    """Exact values are held against the family alone, and cells against the model with calms."""
    counts, lowers, uppers = (each[rows] for each in (sample.counts, *sample.cells))
    passed = 0.0
    for piece in pieces(len(counts)):
        if sample.has_cells:
            log_cdf, log_sf = _log_tails(model, np.array([lowers[piece], uppers[piece]]))
            lower, upper = map(Edges.from_tails, log_cdf, log_sf)
        else:
            lower = upper = Edges.from_tails(*model.distribution.log_tails(uppers[piece]))
        some = counts[piece]
        if len(some) == len(counts) == n and some.max() == 1:
            yield Steps(_rises_without_ties(len(some)), lower, upper)
        else:
            yield Steps(Rises.of(some, passed, n), lower, upper)
            passed += some.sum()


@np.errstate(all="ignore")
def distances_along(parts_of_cdf: Iterable[Steps], n: float, cuts: Array) -> Distances:
    """`cuts` are values of the model's CDF."""
    parts, under_cuts = [], np.zeros(len(cuts))
    for steps in parts_of_cdf:
        parts.append(_sums_of(steps))
        rows = steps.upper.cdf.searchsorted(cuts, side="right")
        under_cuts = np.where(rows, steps.rises.through[rows - 1], under_cuts)
    gaps, ad, cvm, error, *_ = zip(*parts, strict=True)
    mean = sum(part.share * part.mean for part in parts)
    spread = sum(part.spread + part.share * (part.mean - mean) ** 2 for part in parts)
    a2 = -n * (1 + 2 * sum(ad))
    return Distances(
        ks=max(*gaps, 0.0),
        ad=math.inf if math.isnan(a2) else max(a2, 0.0),
        cvm=n * sum(cvm),
        r2=1 - sum(error) / spread if spread > 0 else None,
        rmse=math.sqrt(sum(error)),
        under_cuts=under_cuts,
    )


def _sums_of(steps: Steps) -> _Sums:
    (shares, halves, through, middles, of_log_cdf, of_log_sf, within_steps), lower, upper = steps
    ad = float(of_log_cdf.dot(upper.log_cdf) + of_log_sf.dot(lower.log_sf))
    share = float(through[-1] - through[0] + shares[0])
    if lower is upper:
        # The empirical CDF less the model's at mid-step, and half the rise of that over the step.
        gap, half_rise = middles - upper.cdf, halves
        error = squares = float(shares.dot(gap * gap))
        # Mid-steps have the mean and spread of a uniform variable, less its spread within steps.
        mean = float(through[-1]) - share / 2
        spread = share**3 / 12 - within_steps if len(shares) > 1 else 0.0
    else:
        gap, half_rise = middles - (lower.cdf + upper.cdf) / 2, halves - (upper.cdf - lower.cdf) / 2
        empirical = np.where(lower.log_cdf == upper.log_cdf, middles, through)
        error, squares = float(shares @ (empirical - upper.cdf) ** 2), float(shares @ (gap * gap))
        within_steps = float(shares @ (half_rise * half_rise)) / 3
        mean = float(shares @ empirical) / share
        spread = float(shares @ (empirical - mean) ** 2)
        ad += float(shares @ _sag(lower.log_cdf - upper.log_cdf, through, shares))
        ad += float(shares @ _sag(upper.log_sf - lower.log_sf, 1 - through + shares, shares))
    largest_gap = float((np.abs(gap) + half_rise).max())
    cvm = squares + within_steps
    return _Sums(largest_gap, ad, cvm, error, share, mean, spread)


def _log_tails(model: Model, edges: Array) -> tuple[Array, Array]:
    log_cdf, log_sf = model.distribution.log_tails(edges)
    if model.calm_fraction:
        rest, inside = math.log1p(-model.calm_fraction), edges > -math.inf
        log_cdf = np.logaddexp(math.log(model.calm_fraction), rest + log_cdf)
        return np.where(inside, log_cdf, -math.inf), np.where(inside, rest + log_sf, 0.0)
    return log_cdf, log_sf


def _sag(log_ratio: Array, height: Array, shares: Array) -> Array:
    """∫₀¹ (height − share·t) ln(1 − d·t) dt, where a tail falls by the fraction d across a cell."""
    d = -np.expm1(log_ratio)
    ratio = 1 - d
    ratio_log_ratio = np.where(ratio > 0, ratio * log_ratio, 0.0)
    narrow = d < 1e-3
    mean = np.where(narrow, -d * (1 / 2 + d * (1 / 6 + d / 12)), -1 - ratio_log_ratio / d)
    moment = np.where(
        narrow,
        -d * (1 / 3 + d * (1 / 8 + d / 15)),
        -((1 + d) * ratio_log_ratio / d + 1) / (2 * d) - 1 / 4,
    )
    return height * mean - shares * moment
