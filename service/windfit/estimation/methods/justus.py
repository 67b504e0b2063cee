"""Justus's Weibull: k = (deviation / mean)^−1.086, and the sample's mean."""

import math

from windfit.estimation.methods.weibull_recipes import (
    apart_from_calms,
    mean_of,
    require_moments,
    with_mean,
)
from windfit.estimation.sample import Sample

_EXPONENT = -1.086


def solve(sample: Sample) -> tuple[float, float]:
    """The shape and scale."""
    require_moments(sample, "justus")
    return apart_from_calms(_from_variation, sample)


def _from_variation(sample: Sample) -> tuple[float, float]:
    mean = mean_of(sample)
    divisor = sample.n - 1 if sample.size_known else sample.n
    variation = math.sqrt((sample.values / mean - 1) ** 2 @ sample.counts / divisor)
    return with_mean(variation**_EXPONENT, mean, "justus")
