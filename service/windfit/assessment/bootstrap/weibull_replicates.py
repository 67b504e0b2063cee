"""Replicates of the commonest fit, a Weibull by likelihood to exact speeds, in half the passes.

The log of a Weibull speed is a shifted and stretched log hazard, and the fit and the tests are
unchanged by that. So a replicate can be fitted and tested as log hazards, with no speeds at all.
"""

import math
from collections.abc import Iterator

import numpy as np

from windfit.arrays import Array, Numbers, pieces, summed
from windfit.assessment.bootstrap.resampling import Recording, sorted_hazards
from windfit.assessment.chi_squared import equal_cuts, pearson
from windfit.assessment.distances import Edges, Steps, distances_along
from windfit.estimation.estimate import Estimate
from windfit.families.distribution import Distribution
from windfit.families.model import Model
from windfit.families.numerics.extreme_value import fit_minimum

# With fewer, a replicate may be too small to fit, and the general way is as quick.
_FEWEST_SPEEDS = 200
# While the shape moves by less than this share, so many terms give the fit to twelve digits.
_SERIES_REACH, _SERIES_TERMS = 0.05, 9
# From this hazard on, 1 − exp(−hazard) keeps thirteen digits, and is quicker than expm1.
_SMALL_HAZARD = 1e-3


def applies(estimate: Estimate, recording: Recording) -> bool:
    cells = recording.resolution, recording.censor_edge, recording.censor_top
    is_exact = all(each is None for each in (*cells, recording.copula, recording.weights))
    return (
        (estimate.model.distribution.family.name, estimate.method) == ("weibull", "mle")
        and estimate.fitted == ("shape", "scale")
        and is_exact
        and recording.edges is None
        and recording.size * (1 - estimate.model.calm_fraction) >= _FEWEST_SPEEDS
    )


def refit(
    model: Model, size: int, rng: np.random.Generator, chi2_bins: int | None
) -> tuple[Model, tuple[float, ...]]:
    """The model and the test statistics that the general way gives from the same draws."""
    hazards = sorted_hazards(size, rng)
    of_calms = -math.log1p(-model.calm_fraction)
    calms = int(hazards.searchsorted(of_calms, side="right"))
    n = size - calms
    hazards = hazards[calms:] - of_calms if of_calms else hazards
    logs = np.log(hazards)
    location, steepness = _fit_by_series(hazards, logs) or fit_minimum(logs, np.full(n, 1 / n))

    shape, scale = model.distribution.values
    values = shape * steepness, scale * math.exp(location / shape)
    cuts = equal_cuts(n, chi2_bins)
    found = distances_along(_staircase(logs, location, steepness), n, cuts)
    statistics = found.ks, found.ad, found.cvm, pearson(n, found.under_cuts, cuts).statistic
    return Model(Distribution(model.distribution.family, values), calms / size), statistics


def _fit_by_series(hazards: Array, logs: Array) -> tuple[float, float] | None:
    """What `fit_minimum` gives, if the steepness is near 1, without a single exponential.

    The mean of hazard^(1 + d) is a power series in d, whose terms are plain products.
    """
    n = len(logs)
    sums = summed(_powers_of_logs, hazards, logs)
    series = [each / (n * math.factorial(order)) for order, each in enumerate(sums)]
    mean_log, d = float(logs.sum()) / n, 0.0
    for _ in range(8):
        total = slope = half_bend = 0.0
        for term in reversed(series):
            total, slope, half_bend = total * d + term, slope * d + total, half_bend * d + slope
        excess = slope / total - mean_log - 1 / (1 + d)
        if abs(excess) < 1e-14:
            return math.log(total) / (1 + d), 1 + d
        d -= excess / (2 * half_bend / total - (slope / total) ** 2 + 1 / (1 + d) ** 2)
        if not abs(d) < _SERIES_REACH:
            break
    return None


def _powers_of_logs(hazards: Array, logs: Array) -> list[Numbers]:
    """The sums of hazard·log^order."""
    sums, product = [hazards.sum(), hazards @ logs], hazards
    while len(sums) < _SERIES_TERMS:
        product = product * logs
        sums.append(product @ logs)
    return sums


def _staircase(logs: Array, location: float, steepness: float) -> Iterator[Steps]:
    n = len(logs)
    for piece in pieces(n):
        hazards = np.exp(steepness * (logs[piece] - location))
        log_sf, small = -hazards, hazards.searchsorted(_SMALL_HAZARD)
        cdf = 1 - np.exp(log_sf)
        cdf[:small] = -np.expm1(log_sf[:small])
        edges = Edges(np.log(cdf), log_sf, cdf)
        through = np.arange(piece.start + 1.0, piece.stop + 1.0) / n
        yield Steps(np.full(len(cdf), 1 / n), through, edges, edges)
