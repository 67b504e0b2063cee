"""The description of a sample, and the warnings that it earns whatever is fitted to it."""

import math

import numpy as np
from typing_extensions import TypedDict

from windfit.arrays import Array, Numbers, summed
from windfit.estimation.sample import Sample
from windfit.estimation.tally import Tally
from windfit.notices import Notice

# In m/s. Mean winds above it belong to the core of the strongest cyclones, while the lowest of the
# usual codes for a missing value is 99.
HIGHEST_PLAUSIBLE_SPEED = 75.0
# With fewer, the large-sample theory behind the errors and the criteria is only a rough guide.
FEWEST_SPEEDS = 30


class SampleSummary(TypedDict):
    """The values that are not missing, calms included, in the sample's unit.

    `resolution` is the step found in them. A histogram's moments are those of its bin centres.
    With weights, the median and the moments are weighted, and the four counts stay counts.
    """

    n: int | None
    missing: int
    calms: int
    distinct: int
    min: float
    median: float | None
    mean: float | None
    max: float | None
    std: float | None
    skewness: float | None
    excess_kurtosis: float | None
    resolution: float | None
    effective_n: float | None


def summarise_speeds(tally: Tally, step: float | None, effective_n: float | None) -> SampleSummary:
    values, counts = tally.values, tally.counts
    passed = counts.cumsum()
    # The margin keeps a split into exact halves, whatever the rounding of the weights.
    halves = passed[-1] / 2 * np.array([1 - 1e-13, 1 + 1e-13])
    below, above = values[passed.searchsorted(halves)].tolist()
    mean, std, skewness, excess_kurtosis = _moments(values, counts, tally.size_known)
    true_counts = counts if tally.observations is None else tally.observations
    if effective_n is None and tally.observations is not None:
        effective_n = float(passed[-1])
    return {
        "n": round(true_counts.sum()) if tally.size_known else None,
        "missing": tally.missing,
        "calms": round(true_counts[0]) if values[0] == 0 and tally.size_known else 0,
        "distinct": len(values),
        "min": float(values[0]),
        "median": (below + above) / 2,
        "mean": mean,
        "max": float(values[-1]),
        "std": std,
        "skewness": skewness,
        "excess_kurtosis": excess_kurtosis,
        "resolution": step,
        "effective_n": effective_n,
    }


def summarise_histogram(sample: Sample) -> SampleSummary:
    """Speeds in an open last bin could be anything, so they leave the moments undefined."""
    lower, upper = np.maximum(sample.cells[0], 0.0), sample.cells[1]
    passed = np.cumsum(sample.counts)
    row = int(np.searchsorted(passed, sample.n / 2))
    into_row = 1 - (passed[row] - sample.n / 2) / sample.counts[row]
    median = float(lower[row] + into_row * (upper[row] - lower[row]))
    is_open = math.isinf(upper[-1])
    mean, std, skewness, excess_kurtosis = (
        (None,) * 4 if is_open else _moments(sample.values, sample.counts, sample.size_known)
    )
    return {
        "n": round(sample.n) if sample.size_known else None,
        "missing": 0,
        "calms": 0,
        "distinct": len(sample.values),
        "min": float(lower[0]),
        "median": median if math.isfinite(median) else None,
        "mean": mean,
        "max": None if is_open else float(upper[-1]),
        "std": std,
        "skewness": skewness,
        "excess_kurtosis": excess_kurtosis,
        "resolution": None,
        "effective_n": None,
    }


def _moments(
    values: Array, counts: Array, size_known: bool
) -> tuple[float, float | None, float | None, float | None]:
    """The mean, the deviation with divisor n − 1, and the plain moment ratios."""
    n = float(counts.sum())
    mean = float(counts @ values) / n

    def central_sums(values: Array, counts: Array) -> tuple[Numbers, ...]:
        deviations = values - mean
        squares = deviations * deviations
        weighted = squares * counts
        return counts @ squares, weighted @ deviations, weighted @ squares

    variance, third, fourth = (each / n for each in summed(central_sums, values, counts))
    if variance**2 == 0 or n <= 1:
        return mean, None, None, None
    std = math.sqrt(variance * n / (n - 1) if size_known else variance)
    return mean, std, third / variance**1.5, fourth / variance**2 - 3


def size_notices(sample: Sample) -> tuple[Notice, ...]:
    if not sample.size_known:
        remedy = "Give its `n`" if sample.binned else "Give counts in place of shares"
        message = (
            "The table has shares but no sample size, so the likelihood, criteria, p-values and "
            f"errors are null. {remedy} to get them."
        )
        return (Notice("sample_size_unknown", message),)
    if round(sample.n) >= FEWEST_SPEEDS:
        return ()
    cause = (
        f"The weighted speeds are worth only {sample.n:.0f} equally weighted ones"
        if sample.is_weighted
        else f"Only {sample.n:.0f} speeds were fitted"
    )
    message = (
        f"{cause}, so the parameters are uncertain and the tests can hardly tell distributions "
        "apart. Send a longer record, or choose a distribution with few parameters."
    )
    return (Notice("small_sample", message),)


def speed_notices(
    values: Array, counts: Array, unit: str, metres_per_second: float
) -> tuple[Notice, ...]:
    """A warning if any of these rising speeds is higher than real wind."""
    limit = HIGHEST_PLAUSIBLE_SPEED / metres_per_second
    if values[-1] <= limit:
        return ()
    share = counts[values > limit].sum() / counts.sum()
    message = (
        f"{100 * share:.3g}% of the speeds are above {limit:.0f} {unit}, up to {values[-1]:.6g}, "
        "which no real wind reaches. Check `unit`, and list any codes in `missing_values`."
    )
    return (Notice("implausible_speed", message),)
