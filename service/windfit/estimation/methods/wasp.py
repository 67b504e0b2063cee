"""WAsP's Weibull: it has the sample's mean cube, and its share of speeds above the mean."""

import math

import numpy as np

from windfit.arrays import Array
from windfit.estimation.methods.weibull_recipes import (
    LEAST_SHAPE,
    mean_of,
    no_weibull,
    pattern_factor,
    require_moments,
)
from windfit.estimation.sample import Sample
from windfit.notices import Notice

_GREATEST_SHAPE = 1e12
_BISECTIONS = 56
# A value that equals the mean but for rounding error is not above it, in any unit.
_NOISE = 1e-12
# A tie of this share beside the mean can move the shape by about 5%. Fewer tied speeds are chance.
_NOTABLE_TIE, _FEWEST_TIED = 0.03, 10


def solve(sample: Sample) -> tuple[float, float]:
    """The shape and scale. Calms stay in the moments."""
    require_moments(sample, "wasp")
    in_rows = sample.n / sample.total
    mean = in_rows * mean_of(sample)
    shape, scale = match(1.0, pattern_factor(sample) / in_rows**2, _share_above(sample, mean))
    return shape, scale * mean


def _share_above(sample: Sample, speed: float) -> float:
    if sample.size_known or sample.has_cells:
        return float(count_above(sample, np.array([speed * (1 + _NOISE)]))[0]) / sample.total
    # The speeds of a table of shares stand for classes, which meet halfway between them.
    values, counts = sample.values, sample.counts
    if sample.calms:
        values, counts = np.append(0.0, values), np.append(sample.calms, counts)
    middles = (values[1:] + values[:-1]) / 2
    lowest, highest = max(2 * values[0] - middles[0], 0.0), 2 * values[-1] - middles[-1]
    under = np.interp(speed, [lowest, *middles, highest], np.append(0.0, counts.cumsum()))
    return 1 - float(under) / sample.total


def tie_notices(sample: Sample) -> tuple[Notice, ...]:
    """A warning where rounding, not the wind, decides the share of speeds above the mean."""
    above = int(np.searchsorted(sample.values, mean_of(sample) * sample.n / sample.total))
    beside = slice(max(above - 1, 0), above + 1)
    tied, repeats = float(sample.counts[beside].max()), sample.repeats[beside].max()
    is_interpolated = sample.has_cells or not sample.size_known
    if is_interpolated or tied < _NOTABLE_TIE * sample.total or repeats < _FEWEST_TIED:
        return ()
    message = (
        f"{tied / sample.total:.0%} of the speeds share one value next to the mean, so the shape "
        'that `wasp` finds depends on the rounding. Set `auto` to true, or `resolution` to "auto".'
    )
    return (Notice("rounded_data", message),)


def match(mean: float, mean_cube: float, share_above_mean: float) -> tuple[float, float]:
    """The k and A for which A³·Γ(1 + 3/k) is the mean cube and exp(−(mean/A)^k) the share."""
    if not 0 < share_above_mean < 1:
        raise no_weibull("wasp")
    log_hazard = math.log(-math.log(share_above_mean))
    log_pattern = math.log(mean_cube / mean**3)

    def excess(shape: float) -> float:
        # Convex in 1/k and negative at 0, so there is one root.
        return math.lgamma(1 + 3 / shape) - 3 / shape * log_hazard - log_pattern

    low, high = LEAST_SHAPE, _GREATEST_SHAPE
    if not excess(low) > 0 > excess(high):
        raise no_weibull("wasp")
    for _ in range(_BISECTIONS):
        shape = math.sqrt(low * high)
        low, high = (shape, high) if excess(shape) > 0 else (low, shape)
    return shape, mean * math.exp(-log_hazard / shape)


def count_above(sample: Sample, speeds: Array) -> Array:
    """How many of the rows' speeds exceed each of `speeds`, taken to lie evenly within a cell."""
    lower, upper = sample.cells
    row = np.minimum(np.searchsorted(upper, speeds, side="right"), upper.size - 1)
    start, end = np.maximum(lower[row], 0.0), upper[row]
    inside = (start < speeds) & (speeds < end)
    part = np.divide(end - speeds, end - start, out=(speeds < end).astype(float), where=inside)
    later = sample.n - np.cumsum(sample.counts)[row]
    above: Array = np.maximum(later, 0.0) + part * sample.counts[row]
    return above
