"""The Weibull with k = 1 + 3.69 / (mean cube / cubed mean)², and the sample's mean."""

from windfit.estimation.methods.weibull_recipes import (
    apart_from_calms,
    mean_of,
    pattern_factor,
    require_moments,
    with_mean,
)
from windfit.estimation.sample import Sample

_COEFFICIENT = 3.69


def solve(sample: Sample) -> tuple[float, float]:
    """The shape and scale."""
    require_moments(sample, "energy_pattern_factor")
    return apart_from_calms(_from_pattern, sample)


def _from_pattern(sample: Sample) -> tuple[float, float]:
    shape = 1 + _COEFFICIENT / pattern_factor(sample) ** 2
    return with_mean(shape, mean_of(sample), "energy_pattern_factor")
