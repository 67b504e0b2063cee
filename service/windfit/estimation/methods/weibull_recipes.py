"""What the wind industry's recipes for the Weibull distribution have in common."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from windfit.errors import InvalidInputError
from windfit.estimation.likelihood import best_calm_fraction
from windfit.estimation.sample import Sample
from windfit.families.catalogue import CATALOGUE
from windfit.families.distribution import Distribution
from windfit.families.family import Family

Values = TypeVar("Values", bound=tuple[float, ...])

# Under this shape, Γ(1 + 3/k) leaves the range of a float.
LEAST_SHAPE = 0.02

_MOST_PASSES = 200
_SETTLED = 1e-10


def require_moments(sample: Sample, method: str) -> None:
    """Refuse a sample with a cell that has no centre to stand for its speeds."""
    if sample.censor_edge is not None:
        cause, remedy = "speeds under `censor_below`", "leave `censor_below` out"
    elif sample.censor_top is not None:
        cause, remedy = "speeds over `censor_above`", "leave `censor_above` out"
    elif sample.is_open:
        cause, remedy = "the histogram's open last bin", "give that bin an upper edge"
    else:
        return
    raise InvalidInputError(
        "method_not_applicable",
        f"Method `{method}` needs moments, and cannot use {cause}. Use method `mle`, or {remedy}.",
        "method",
    )


def mean_of(sample: Sample) -> float:
    """The mean of the rows."""
    return float(sample.values @ sample.counts) / sample.n


def pattern_factor(sample: Sample) -> float:
    """The rows' mean cube over their cubed mean."""
    relative = sample.values / mean_of(sample)
    return float((relative * relative * relative) @ sample.counts) / sample.n


def with_mean(shape: float, mean: float, method: str) -> tuple[float, float]:
    """The shape and scale of the Weibull that has this shape and mean."""
    if not shape > LEAST_SHAPE:
        raise no_weibull(method)
    return shape, mean / math.gamma(1 + 1 / shape)


def no_weibull(method: str) -> InvalidInputError:
    return InvalidInputError(
        "cannot_fit",
        f"Method `{method}` finds no Weibull for these speeds. List any codes in "
        "`missing_values`, or use method `mle`.",
        "method",
    )


def apart_from_calms(
    recipe: Callable[[Sample], Values], sample: Sample, family: Family = CATALOGUE["weibull"]
) -> Values:
    """Apply a recipe to the speeds that are not calms.

    In the cell that holds zero, the calms are the excess over what the family puts there. Each
    depends on the other, so they are found in turn.
    """
    values = recipe(sample)
    calm_fraction = 0.0
    for _ in range(_MOST_PASSES if sample.has_calm_cell else 0):
        excess = best_calm_fraction(Distribution(family, values), sample)
        if abs(excess - calm_fraction) < _SETTLED:
            break
        calm_fraction, counts = excess, sample.counts.copy()
        counts[0] = max(counts[0] - excess * sample.n, 0.0)
        values = recipe(replace(sample, counts=counts))
    return values
