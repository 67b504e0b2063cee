"""How much less a series in time order knows than as many independent values would.

Where the times are known, values stand in their slots and a gap counts as zeros, so that only pairs
that were measured a lag apart give the correlation at that lag. Without times, gaps close up.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import special

from windfit.arrays import Array, Indices
from windfit.assessment.bootstrap.copula import GaussianSeries, gaussian_correlations
from windfit.assessment.series import Series, is_sorted
from windfit.errors import InvalidInputError

# Longer series are summed in blocks first, which keeps their long-run variance.
MOST_BLOCKS = 2**16
# The cosines that are averaged have half-periods of at least this many memory times.
TIMES_PER_COSINE = 3
FEWEST_COSINES = 3
# A faint slow swing, such as the seasons of a one-year record, leaves at least this many.
COSINES_KEPT = 12
# A lag with a smaller share of the pairs that evenly spread gaps would leave is too noisy to use.
FEWEST_PAIRS = 0.2


@dataclass(frozen=True)
class LongRunVariance:
    """The covariance of a series' column sums, and the degrees of freedom of that estimate."""

    covariance: Array
    dof: int


def effective_size(series: Series) -> float:
    """The number of independent, equally weighted values whose mean would be as precise."""
    speeds, weights = series.speeds, series.weights
    size = float(speeds.size if weights is None else weights.sum())
    if speeds.size < 2 or speeds.min() == speeds.max():
        return size
    if is_sorted(speeds):
        raise InvalidInputError(
            "invalid_value",
            "The speeds are sorted, so their order in time is lost. Send them as they were "
            "measured, or leave out `dependence`.",
            "dependence",
        )
    speeds = speeds / speeds.max()
    variance_of_sum = float(covariance_of_sums([speeds], series).covariance[0, 0])
    variance = np.average((speeds - np.average(speeds, weights=weights)) ** 2, weights=weights)
    inflation = variance_of_sum * (size - 1) / (size**2 * float(variance))
    return max(1.0, size / max(1.0, inflation))


def covariance_of_sums(terms: Iterable[Array], series: Series) -> LongRunVariance:
    """The covariance of weighted sums. Each array of `terms` has a term for each speed.

    It is the mean square of the lowest cosine coefficients. Unlike a kernel's, this estimate has a
    known, chi-squared, error, so intervals can allow for it when the memory is long.
    """
    from scipy.fft import dct

    weights, places = series.weights, series.places
    columns = np.column_stack(
        [_block_sums(_in_slots(_centred(each, weights), places)) for each in terms]
    )
    filled = None if places is None else _block_sums(_in_slots(np.ones(places.size), places))
    n = len(columns)
    times = np.array([_memory_time(_autocorrelations(column, filled)) for column in columns.T])
    count = _cosine_count(n, float(times.max()), filled, series.years)
    coefficients = dct(columns, axis=0, norm="ortho")[1 : count + 1]
    # The spectrum falls away from frequency zero: undo the fall of a first-order autoregression.
    half_angles = np.arange(1, count + 1)[:, None] * math.pi / (2 * n)
    coefficients *= np.sqrt(1 + (times**2 - 1) * np.sin(half_angles) ** 2)
    squares = n * coefficients.T @ coefficients
    if weights is None and places is None:
        return LongRunVariance(squares / count, count)
    each = np.ones(series.speeds.size) if weights is None else weights
    mass, spread = (_block_sums(_in_slots(power, places)) for power in (each, each * each))
    # Centring takes one cosine from an even record, and more where the weight lies unevenly.
    lost = n * float((dct(mass, norm="ortho")[: count + 1] ** 2).sum() / mass.sum() ** 2)
    return LongRunVariance(squares / max(count + 1 - lost, 1.0), _uneven_dof(spread, count))


def _centred(terms: Array, weights: Array | None) -> Array:
    centred: Array = terms - np.average(terms, weights=weights)
    return centred if weights is None else centred * weights


def _in_slots(terms: Array, places: Indices | None) -> Array:
    """The terms on the grid of times, with zeros in the gaps."""
    return terms if places is None else np.bincount(places, terms).astype(float)


def _block_sums(terms: Array) -> Array:
    length = math.ceil(terms.size / MOST_BLOCKS)
    return np.add.reduceat(terms, np.arange(0, terms.size, length)) if length > 1 else terms


def _uneven_dof(variances: Array, cosines: int) -> int:
    """Satterthwaite's degrees of freedom, where gaps or weights make some stretches count more."""
    starts = np.arange(cosines + 1) * variances.size // (cosines + 1)
    stretches = np.add.reduceat(variances, starts) / np.diff(starts, append=variances.size)
    return max(1, round(float(stretches.sum() ** 2 / stretches.dot(stretches))) - 1)


def _autocorrelations(terms: Array, filled: Array | None) -> Array:
    """From lag 0 to half the length. `filled` is the number of values in each slot."""
    products = _lagged_products(terms - terms.mean() if filled is None else terms)
    if products[0] <= 0:
        return np.append(1.0, np.zeros(products.size - 1))
    if filled is not None:
        lags, pairs = np.arange(products.size), _lagged_products(filled)
        share = pairs / (terms.size - lags)
        known = share > FEWEST_PAIRS * filled.mean() ** 2
        products = np.interp(lags, lags[known], products[known] / share[known], right=0.0)
    correlations: Array = np.clip(products / float(products[0]), -1.0, 1.0)
    return correlations


def _lagged_products(terms: Array) -> Array:
    from scipy.fft import irfft, next_fast_len, rfft

    lags = terms.size // 2 + 1
    size = next_fast_len(terms.size + lags, real=True)
    products: Array = irfft(np.abs(rfft(terms, size)) ** 2, size)[:lags]
    return products


@dataclass(frozen=True)
class Memory:
    """A Gaussian series with a record's autocorrelation, and how well the record tells it."""

    series: GaussianSeries
    dof: int


def memory_of(series: Series) -> Memory:
    """Fit the copula to the normal scores of the speeds, allowing for their ties."""
    from scipy.optimize import nnls

    scores, thresholds, levels = _normal_scores(series.speeds)
    weights, places = series.weights, series.places
    filled = None if places is None else _in_slots(np.ones(places.size), places)
    scores = scores if places is None else _in_slots(scores - scores.mean(), places)
    observed = _autocorrelations(scores, filled)
    dof = count = _cosine_count(scores.size, _memory_time(observed), filled)
    # The slots over which the record has values, not counting its long gaps.
    span = scores.size * (1 if filled is None else (_uneven_dof(filled, count) + 1) / (count + 1))
    if weights is not None or filled is not None:
        squares = np.ones(series.speeds.size) if weights is None else weights * weights
        dof = _uneven_dof(_in_slots(squares, places), count)
    reach = min(max(2, _positive_reach(observed)), observed.size - 1)
    lags = np.unique(np.geomspace(1, reach, 60).round().astype(int))
    # Sample autocorrelations fall short (Kendall): by 3·lag/n of themselves, and by the share of
    # the variance that went into the sample's mean.
    lost = min(_correlation_time(observed) / span, 0.25)
    unbiased = observed[lags] * (1 + 3 * lags / span) * (1 - lost) + lost
    target = gaussian_correlations(unbiased, thresholds, levels)
    decays = np.exp(-1 / np.geomspace(0.25, max(1.0, reach), 40))
    # Each lag stands for those around it. The last row keeps the shares' sum, with noise, at 1.
    stress = np.append(np.sqrt(np.diff(lags, prepend=0) / lags), 100.0)
    curves = np.append(decays, 0.0) ** np.append(lags, 0)[:, None]
    shares = nnls(curves * stress[:, None], np.append(target, 1.0) * stress, maxiter=2000)[0]
    shares = shares[:-1] / shares.sum()
    used = shares > 0
    return Memory(GaussianSeries(tuple(shares[used].tolist()), tuple(decays[used].tolist())), dof)


def _normal_scores(speeds: Array) -> tuple[Array, Array, Array]:
    """Each speed's score, and the step function that made them: its thresholds and levels."""
    values, counts = np.unique(speeds, return_counts=True)
    through = np.cumsum(counts) / speeds.size
    # Finer steps than these take nothing measurable from a correlation.
    ends = np.unique(np.searchsorted(through, special.ndtr(np.linspace(-4.0, 4.0, 801))))
    ends = np.union1d(ends, [0, values.size - 1])
    thresholds = special.ndtri(through[ends[:-1]])
    densities = np.exp(-(thresholds**2) / 2) / math.sqrt(2 * math.pi)
    levels = -np.diff(densities, prepend=0.0, append=0.0) / np.diff(through[ends], prepend=0.0)
    return levels[np.searchsorted(values[ends], speeds)], thresholds, levels


def _positive_reach(correlations: Array) -> int:
    """The first lag at which two neighbouring autocorrelations no longer sum above zero."""
    pairs = correlations[:-1:2] + correlations[1::2]
    return 2 * int(np.argmax(np.append(pairs, 0.0) <= 0))


def _correlation_time(correlations: Array) -> float:
    """The sum of the autocorrelations over all lags, cut off by Geyer's rule; at least 1."""
    return max(1.0, 2 * float(correlations[: _positive_reach(correlations)].sum()) - 1)


def _memory_time(correlations: Array) -> float:
    """The correlation time of the autoregression whose correlations lie at the same mean lag.

    Under fast noise this finds the slow swings, which make most of a long sum's variance.
    """
    positive = correlations[: _positive_reach(correlations)]
    time = _correlation_time(correlations)
    mean_lag = 2 * float(positive @ np.arange(positive.size)) / time
    longest = 2 * correlations.size / (TIMES_PER_COSINE * COSINES_KEPT)
    return max(time, min(mean_lag + math.hypot(mean_lag, 1.0), longest))


def _cosine_count(
    n: int, memory_time: float, filled: Array | None, years: int | None = None
) -> int:
    # The cap leaves weight on the slowest swings, which may be too faint to show at any one lag.
    count = min(n / (TIMES_PER_COSINE * memory_time), n ** (2 / 3))
    # One cosine a year sees how the years differ. Two would reach the seasons, which are no chance.
    count = min(count, years or count)
    # The cosines span the gaps too, and tell nothing there.
    fewest = FEWEST_COSINES * (1 if filled is None else n / np.count_nonzero(filled))
    return min(int(max(fewest, count)), n - 1)
