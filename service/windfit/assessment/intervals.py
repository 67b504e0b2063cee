"""Intervals that stay inside the range of what they cover."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from scipy import special

from windfit.arrays import Array
from windfit.families.family import Parameter
from windfit.families.model import Model

Interval: TypeAlias = tuple[float, float]
Figures: TypeAlias = Callable[[Model], Mapping[str, float]]
"""Names the figures of a model that need intervals. They are never negative."""


@dataclass(frozen=True)
class Range:
    """Where a quantity may lie, and a scale that stretches that to the whole line."""

    low: float = -math.inf
    high: float = math.inf
    closed: bool = False
    """The ends can be reached, so intervals are cut off at them instead."""

    @classmethod
    def of(cls, parameter: Parameter) -> "Range":
        is_weight = parameter.role == "weight"
        closed = (parameter.includes_low or parameter.includes_high) and not is_weight
        return cls(parameter.low, parameter.high, closed)

    @property
    def is_linear(self) -> bool:
        return self.closed or self.low == -math.inf

    @np.errstate(all="ignore")
    def stretch(self, values: Array) -> Array:
        if self.is_linear:
            return values
        if self.high == math.inf:
            return np.log(values - self.low)
        return np.log((values - self.low) / (self.high - values))

    @np.errstate(all="ignore")
    def shrink(self, places: Array) -> Array:
        if self.is_linear:
            return np.asarray(np.clip(places, self.low, self.high))
        if self.high == math.inf:
            return np.exp(places) + self.low
        return np.asarray(self.low + (self.high - self.low) * special.expit(places))

    def slope(self, value: float) -> float:
        """The derivative of `stretch`."""
        if self.is_linear:
            return 1.0
        return 1 / (value - self.low) + 1 / (self.high - value)


ANYWHERE, POSITIVE = Range(), Range(0.0)
MEDIAN_INEFFICIENCY = math.sqrt(math.pi / 2)


@lru_cache(maxsize=16)
def critical_value(confidence: float, dof: int | None = None) -> float:
    """The normal one, or Student's where the variance was estimated with `dof` degrees."""
    tail = (1 - confidence) / 2
    return -float(special.ndtri(tail) if dof is None else special.stdtrit(dof, tail))


def small_sample_widening(confidence: float, n: float, n_parameters: int) -> float:
    """What turns a normal interval on a likelihood's variance into Student's exact one."""
    spare = max(1, round(n) - n_parameters)
    return math.sqrt(max(1.0, n / spare)) * student_widening(confidence, spare)


def student_widening(confidence: float, dof: int) -> float:
    return critical_value(confidence, dof) / critical_value(confidence)


def wald_interval(value: float, reach: float, allowed: Range) -> Interval | None:
    """The value ± reach, laid off on the stretched scale."""
    if allowed == POSITIVE and reach < 100 * value:
        return finite_interval(value * math.exp(-reach / value), value * math.exp(reach / value))
    if allowed == ANYWHERE:
        return finite_interval(value - reach, value + reach)
    offsets = np.array([-reach, reach]) * allowed.slope(value)
    return finite_interval(*allowed.shrink(allowed.stretch(np.array(value)) + offsets))


def positive_interval(value: float, reach: float) -> Interval | None:
    """Logarithmic for a value that is known to within its own size, and linear from there on.

    A quantile just above the calms is tiny beside its error, and its logarithm means nothing.
    """
    if value <= 0:
        return finite_interval(value, value + reach)
    ratio = reach / value
    rise = math.e * ratio if ratio > 1 else math.exp(ratio)
    return finite_interval(value * math.exp(-ratio), value * rise)


def replicate_interval(
    value: float, replicates: Array, confidence: float, allowed: Range, widening: float
) -> Interval | None:
    """Percentiles of the replicates, moved against their bias on the stretched scale.

    The replicates' median is off the estimate as the estimate is off the truth, so the centre
    moves back by twice that. `widening` then stretches the interval about its centre.
    """
    percentiles = replicate_percentiles(replicates, confidence)
    low, median, high, centre = allowed.stretch(np.append(percentiles, value)).tolist()
    if not math.isfinite(median - centre):
        return finite_interval(min(percentiles[0], value), max(percentiles[2], value))
    bias = _beyond_chance(median - centre, high - low, replicates.size, confidence)
    places = centre - bias + widening * (np.array([low, high]) - centre - bias)
    low, high = allowed.shrink(places)
    return finite_interval(min(low, value), max(high, value))


def _beyond_chance(bias: float, width: float, replicates: int, confidence: float) -> float:
    """The bias, shrunk by the median's own error, lest a few replicates shift it at random."""
    error = MEDIAN_INEFFICIENCY * width / (2 * critical_value(confidence) * math.sqrt(replicates))
    if not math.isfinite(error):
        return bias
    return math.copysign(math.sqrt(max(0.0, (bias - error) * (bias + error))), bias)


def replicate_percentiles(replicates: Array, confidence: float) -> Array:
    """The lower end, the median and the upper end: order statistics at p·(replicates + 1)."""
    tail = (1 - confidence) / 2
    places = np.array([tail, 0.5, 1 - tail]) * (replicates.size + 1)
    return np.asarray(np.interp(places, np.arange(1, replicates.size + 1), np.sort(replicates)))


def finite_interval(low: float, high: float) -> Interval | None:
    return (float(low), float(high)) if math.isfinite(low) and math.isfinite(high) else None
