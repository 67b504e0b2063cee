"""How much less a series in time order knows than as many independent values would.

Gaps are closed up throughout. That leaves every sum as it was, and the joined series carries the
record's memory across short gaps and loses it across long ones, as the record itself does.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from windfit.arrays import Array
from windfit.assessment.bootstrap.copula import GaussianSeries, gaussian_correlations
from windfit.errors import InvalidInputError

# Longer series are summed in blocks first, which keeps their long-run variance.
MOST_BLOCKS = 2**16
# The cosines that are averaged have half-periods of at least this many memory times.
TIMES_PER_COSINE = 3
FEWEST_COSINES = 3
# A faint slow swing, such as the seasons of a one-year record, leaves at least this many.
COSINES_KEPT = 12
# Ten values fall in order by chance once in two million times.
FEWEST_TO_CALL_SORTED = 10


@dataclass(frozen=True)
class LongRunVariance:
    """The covariance of a series' column sums, and the degrees of freedom of that estimate."""

    covariance: Array
    dof: int


def present(series: Array) -> Array:
    """The series with its gaps closed up."""
    return series[~np.isnan(series)] if math.isnan(series.max(initial=0.0)) else series


def is_sorted(speeds: Array) -> bool:
    if speeds.size < FEWEST_TO_CALL_SORTED:
        return False
    rising = speeds if speeds[0] <= speeds[-1] else speeds[::-1]
    # The first few settle it for nearly any record.
    return all((each[1:] >= each[:-1]).all() for each in (rising[:64], rising))


def effective_size(series: Array) -> float:
    """The number of independent values whose mean would be as precise. NaN marks a gap."""
    speeds = present(series)
    if speeds.size < 2 or speeds.min() == speeds.max():
        return float(speeds.size)
    if is_sorted(speeds):
        raise InvalidInputError(
            "invalid_value",
            "The speeds are sorted, so their order in time is lost. Send them as they were "
            'measured, or leave out dependence="serial".',
            "dependence",
        )
    speeds = speeds / speeds.max()
    variance_of_sum = float(long_run_variance(block_sums(speeds)[:, None]).covariance[0, 0])
    inflation = variance_of_sum / (speeds.size * float(speeds.var(ddof=1)))
    return max(1.0, speeds.size / max(1.0, inflation))


def block_sums(series: Array) -> Array:
    """The centred series, summed in blocks where it is very long."""
    centred = series - series.mean()
    length = math.ceil(series.size / MOST_BLOCKS)
    return np.add.reduceat(centred, np.arange(0, series.size, length)) if length > 1 else centred


def long_run_variance(columns: Array) -> LongRunVariance:
    """The mean square of the lowest cosine coefficients of centred columns.

    Unlike a kernel's, this estimate has a known, chi-squared, error, so that intervals can allow
    for it: that is what keeps them honest when the memory is long beside the record.
    """
    from scipy.fft import dct

    n = len(columns)
    times = np.array([_memory_time(autocorrelations(column)) for column in columns.T])
    dof = _cosine_count(n, float(times.max()))
    coefficients = dct(columns, axis=0, norm="ortho")[1 : dof + 1]
    # The spectrum falls away from frequency zero: undo the fall of a first-order autoregression.
    half_angles = np.arange(1, dof + 1)[:, None] * math.pi / (2 * n)
    coefficients *= np.sqrt(1 + (times**2 - 1) * np.sin(half_angles) ** 2)
    return LongRunVariance(n * coefficients.T @ coefficients / dof, dof)


def autocorrelations(series: Array) -> Array:
    """The sample autocorrelations from lag 0 to half the length."""
    from scipy.fft import irfft, next_fast_len, rfft

    lags = series.size // 2 + 1
    size = next_fast_len(series.size + lags, real=True)
    covariances: Array = irfft(np.abs(rfft(series - series.mean(), size)) ** 2, size)[:lags]
    if covariances[0] <= 0:
        return np.append(1.0, np.zeros(lags - 1))
    return covariances / float(covariances[0])


@dataclass(frozen=True)
class Memory:
    """A Gaussian series with a record's autocorrelation, and how well the record tells it."""

    series: GaussianSeries
    dof: int


def memory_of(speeds: Array) -> Memory:
    """Fit the copula to the normal scores of speeds without gaps, allowing for their ties."""
    from scipy.optimize import nnls

    scores, thresholds, levels = _normal_scores(speeds)
    observed = autocorrelations(scores)
    dof = _cosine_count(speeds.size, _memory_time(observed))
    reach = min(max(2, _positive_reach(observed)), observed.size - 1)
    lags = np.unique(np.geomspace(1, reach, 60).round().astype(int))
    # Sample autocorrelations fall short (Kendall): by 3·lag/n of themselves, and by the share of
    # the variance that went into the sample's mean.
    lost = min(_correlation_time(observed) / speeds.size, 0.25)
    unbiased = observed[lags] * (1 + 3 * lags / speeds.size) * (1 - lost) + lost
    target = gaussian_correlations(unbiased, thresholds, levels)
    decays = np.exp(-1 / np.geomspace(0.25, max(1.0, reach), 40))
    # Each lag stands for those around it. The last row keeps the shares' sum, with noise, at 1.
    weights = np.append(np.sqrt(np.diff(lags, prepend=0) / lags), 100.0)
    curves = np.append(decays, 0.0) ** np.append(lags, 0)[:, None]
    shares = nnls(curves * weights[:, None], np.append(target, 1.0) * weights, maxiter=2000)[0]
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


def _cosine_count(n: int, memory_time: float) -> int:
    # The cap leaves weight on the slowest swings, which may be too faint to show at any one lag.
    count = min(n / (TIMES_PER_COSINE * memory_time), n ** (2 / 3))
    return min(max(FEWEST_COSINES, int(count)), n - 1)
