"""Profile-likelihood intervals for the quantiles of the extreme-value families.

A quantile's interval is the range of that quantile over all the parameters whose deviance is under
the cut. One region of parameters therefore serves any number of quantiles, and both limits rise
with the return period.
"""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from windfit.arrays import Array, Numbers
from windfit.assessment.intervals import critical_value
from windfit.assessment.profile_region import region_boundary
from windfit.estimation.estimate import Estimate
from windfit.estimation.optimiser.problem import likelihood_problem
from windfit.estimation.sample import Sample
from windfit.families.catalogue import CATALOGUE
from windfit.families.family import Family
from windfit.families.kinds.gumbel import reduced_variate
from windfit.families.numerics.tail_shape import from_variate
from windfit.notices import Notice

FAMILIES_OF_MAXIMA = ("gumbel", "gev")
FAMILIES_OF_PEAKS = ("exponential", "generalized_pareto")

# At exactly −1 the best upper bound lies on the highest value, which no finite coordinate reaches.
_LOWEST_XI, _HIGHEST_XI = -0.999, 1.0
_REACH = 6.0
_LEVELS_AT_ONCE = 256

Origin: TypeAlias = Literal["known", "estimated", "counted"]
"""Of peaks: the threshold is known, or it is estimated, or it is known and their rate is not."""

UNBOUNDED = Notice(
    "unbounded_interval",
    "The data cannot bound some levels from above, so the upper ends of their intervals are null. "
    "So few values do not rule out a tail that is too heavy to have a mean (`xi` of 1). Use a "
    "longer record, or a distribution without `xi`.",
)


@dataclass(frozen=True)
class _Surface:
    """A likelihood over `xi` and two coordinates that keep every value inside the support."""

    log_likelihood: Callable[[Array], Array]
    location_and_scale: Callable[[Numbers, Numbers, Numbers], tuple[Numbers, Numbers]]
    """A quantile is location + scale·from_variate(variate, xi)."""
    variate: Callable[[Array], Numbers]
    """From −ln of a quantile's survival."""
    start: tuple[float, float]


def has_profile(family: Family, held: Iterable[str], sample: Sample) -> bool:
    """Whether `profile_limits` applies to a fit with these parameters held."""
    is_extreme = family.name in FAMILIES_OF_MAXIMA + FAMILIES_OF_PEAKS
    is_plain = sample.size_known and not sample.has_calm_cell
    return is_extreme and is_plain and set(held) <= {"xi", "threshold"}


@np.errstate(all="ignore")
def profile_limits(
    fitted: Estimate,
    sample: Sample,
    hazards: Array,
    confidence: float,
    counted: bool = False,
    effective_n: float | None = None,
) -> Array:
    """A row of two limits for each quantile whose survival is exp(−hazard).

    An upper limit that the data cannot bound is infinite. With `counted`, the hazards rest on the
    rate of the sample's peaks, and the limits allow for the Poisson error of that rate.
    Values that depend on each other count as `effective_n`.
    """
    distribution = fitted.model.distribution
    parameters, is_free = distribution.parameters, "xi" in fitted.fitted
    if distribution.family.name in FAMILIES_OF_MAXIMA:
        surface = _of_maxima(sample)
    elif "threshold" in fitted.fitted:
        surface = _of_peaks(sample, max(float(sample.cells[0][0]), 0.0), "estimated")
    else:
        origin: Origin = "counted" if counted else "known"
        surface = _of_peaks(sample, parameters.get("threshold", 0.0), origin)
    xi = parameters.get("xi", 0.0)
    box = (
        np.array([_LOWEST_XI if is_free else xi, -_REACH, -_REACH]),
        np.array([_HIGHEST_XI if is_free else xi, _REACH, _REACH]),
    )
    fall = critical_value(confidence, max(1, round(sample.n) - len(fitted.fitted))) ** 2 / 2
    if is_free and distribution.family.name in FAMILIES_OF_PEAKS:
        # Few peaks give too low a `xi`, and the plain cut covered only 91%. This is the factor that
        # frees a variance of its bias, for three parameters: scale, shape and rate.
        fall *= sample.n / max(1.0, sample.n - 3)
    start = np.array([0.0, *surface.start])
    places = region_boundary(surface.log_likelihood, start, box, effective_n or sample.n, fall)
    estimates = fitted.model.quantile_at_hazard(hazards)
    if not places.size:
        return np.tile([0.0, np.inf], (len(hazards), 1))

    # A limit that is reached on the edge of the search is set by that edge, and not by the data.
    on_edge = (places[..., 2] <= -_REACH) | (is_free & (places[..., 0] >= _HIGHEST_XI))
    beyond_calms = np.maximum(hazards + math.log1p(-fitted.model.calm_fraction), 0.0)
    limits = _extremes_over(places, on_edge.ravel(), surface, beyond_calms, sample.span[1])
    lower, upper = np.fmin(limits[0], estimates), np.fmax(limits[1], estimates)
    return np.column_stack([np.maximum(lower, 0.0), upper])


def _extremes_over(
    places: Array, on_edge: Numbers, surface: _Surface, hazards: Array, highest: float
) -> Array:
    """The lowest and the highest quantile over the places, for each hazard."""
    location, scale = surface.location_and_scale(*np.moveaxis(places, -1, 0))
    limits = np.empty((2, len(hazards)))
    for first in range(0, len(hazards), _LEVELS_AT_ONCE):
        some = slice(first, first + _LEVELS_AT_ONCE)
        variates = surface.variate(hazards[some])[:, None, None]
        levels = location + scale * from_variate(variates, places[:, :1, 0])
        levels = levels.reshape(len(variates), -1)
        upper = levels.max(axis=1)
        is_open = on_edge[levels.argmax(axis=1)] & (upper > highest)
        limits[:, some] = levels.min(axis=1), np.where(is_open, np.inf, upper)
    return limits


def _of_maxima(sample: Sample) -> _Surface:
    """The coordinates are the lowest value's variate, and the log of its gap to the highest's."""
    objective, (lowest, highest) = likelihood_problem(sample).fine, sample.span

    def location_and_scale(xi: Numbers, first: Numbers, gap: Numbers) -> tuple[Numbers, Numbers]:
        bottom = from_variate(first, xi)
        scale = (highest - lowest) / (np.exp(xi * first) * from_variate(np.exp(gap), xi))
        return lowest - scale * bottom, scale

    def log_likelihood(places: Array) -> Array:
        xi, first, gap = places.T[..., None]
        return objective(CATALOGUE["gev"], (*location_and_scale(xi, first, gap), xi))

    log_size = math.log(sample.n + 1)
    start = (-math.log(log_size), math.log(log_size + math.log(log_size)))
    return _Surface(log_likelihood, location_and_scale, reduced_variate, start)


def _of_peaks(sample: Sample, threshold: float, origin: Origin) -> _Surface:
    """The coordinates are the rate at which `threshold` is passed, and the log of the top hazard.

    Above any speed a generalised Pareto is one again. So an estimated threshold acts as a rate
    under 1 of passing the lowest value, and a rate can be folded into location and scale.
    """
    objective, width = likelihood_problem(sample).fine, sample.span[1] - threshold

    def log_rate_and_likelihood(u: Numbers) -> tuple[Numbers, Numbers]:
        if origin == "counted":
            return u, u - np.expm1(u)
        return -u * u * (origin == "estimated"), -u * u

    def location_and_scale(xi: Numbers, u: Numbers, top: Numbers) -> tuple[Numbers, Numbers]:
        scale, log_rate = width / from_variate(np.exp(top), xi), log_rate_and_likelihood(u)[0]
        return threshold + scale * from_variate(log_rate, xi), scale * np.exp(xi * log_rate)

    def log_likelihood(places: Array) -> Array:
        xi, u, top = places.T[..., None]
        values = (width / from_variate(np.exp(top), xi), xi, threshold)
        of_excesses = objective(CATALOGUE["generalized_pareto"], values)
        return np.asarray(of_excesses + log_rate_and_likelihood(u[:, 0])[1])

    start = (0.0, math.log(math.log(sample.n + 1)))
    return _Surface(log_likelihood, location_and_scale, lambda hazards: hazards, start)
