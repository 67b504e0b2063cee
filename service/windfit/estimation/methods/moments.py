"""The method of moments: match the mean, and with two parameters the variance too."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from windfit.arrays import Array, Mask
from windfit.errors import InvalidInputError
from windfit.estimation.estimate import Solution
from windfit.estimation.likelihood import likelihood_objective
from windfit.estimation.optimiser.problem import frame_of, solution_at, spaces_of
from windfit.estimation.optimiser.surface import Peak, Surface
from windfit.estimation.sample import Sample
from windfit.families.distribution import Distribution
from windfit.families.family import Family
from windfit.families.numerics.quadrature import power_moment, raw_moment
from windfit.notices import Notice

MOST_PARAMETERS = 2
_MATCHED = 1e-7
_TRIES = 4
_HOPELESS = 1e6


def solve(family: Family, sample: Sample, fixed: Mapping[str, float]) -> Solution:
    if sample.has_cells:
        raise InvalidInputError(
            "method_not_applicable",
            "Method `moments` needs exact speeds and cannot use cells. Use `mle`, or give `data` "
            "without `resolution`, `censor_below` and `censor_above`.",
            "method",
        )
    mean = float(sample.values @ sample.counts) / sample.n
    std = math.sqrt((sample.values - mean) ** 2 @ sample.counts / (sample.n - sample.size_known))
    # Moments know nothing of the extremes, so a bound may lie anywhere on its side of the mean.
    frame = replace(frame_of(sample), low=mean, high=mean)
    surface = Surface(family, spaces_of(family, frame, fixed)[0], likelihood_objective(sample))
    free = len(surface.space.coordinates)

    def mismatch(place: Array) -> Array:
        return _mismatch(Distribution(family, surface.values_at(place)), mean, std, free)

    place = _closest(surface, mismatch) if free else np.empty(0)
    solution = solution_at(Peak(surface, place, 0.0, True))
    misses = np.abs(mismatch(place)) > _MATCHED
    if not misses.any():
        return solution
    if misses[0] or solution.status == "converged":
        raise InvalidInputError(
            "cannot_fit",
            f"No {family.name} has this sample's {'mean and variance' if free > 1 else 'mean'}. "
            "Use method `mle`, or free any `fixed` parameter.",
            "method",
        )
    notice = Notice(
        "moments_not_matched",
        f"No {family.name} has this sample's variance. The fit has its mean, and the nearest "
        "variance. Prefer another family.",
    )
    return replace(solution, notices=(*solution.notices, notice))


def _mismatch(distribution: Distribution, mean: float, std: float, count: int) -> Array:
    """How far the model's mean and deviation are from the sample's, on a log-like scale."""
    own_mean = raw_moment(distribution, 1)
    misses = [np.arcsinh((own_mean - mean) / std)]
    if count > 1:
        variance = np.float64(raw_moment(distribution, 2)) - np.square(own_mean)
        if variance < 1e-4 * np.square(own_mean):
            variance = np.float64(power_moment(distribution, 2, about=own_mean))
        misses.append(np.log(variance / std**2) / 2)
    return np.nan_to_num(misses[:count], nan=_HOPELESS, posinf=_HOPELESS, neginf=-_HOPELESS)


def _closest(surface: Surface, mismatch: Callable[[Array], Array]) -> Array:
    """The place that matches the moments; failing that, the mean on the nearest edge."""
    from scipy.optimize import least_squares  # Slow to import, and only this method needs it.

    space = surface.space
    low, high = space.box

    def descend(start: Array, moving: Mask, moments: slice) -> Array:
        def placed(free: Array) -> Array:
            place = start.copy()
            place[moving] = free
            return place

        found = least_squares(
            lambda free: mismatch(placed(free))[moments],
            start[moving],
            bounds=(low[moving], high[moving]),
            method="dogbox",
            ftol=1e-15,
            xtol=1e-15,
            gtol=1e-15,
        )
        return placed(found.x)

    def distance(place: Array) -> float:
        return float(np.abs(mismatch(place)).max())

    everything = np.ones(len(low), dtype=bool)
    ends = []
    for start in sorted(space.widened().starts, key=distance)[:_TRIES]:
        ends.append(descend(start, everything, slice(None)))
        if distance(ends[-1]) < _MATCHED:
            return ends[-1]
    place = min(ends, key=distance)
    # A limit is neared ever more slowly, so the descent may have stopped just short of it.
    place = np.where(place > high - 0.01, high, np.where(place < low + 0.01, low, place))
    inside = (place > low) & (place < high)
    return descend(place, inside, slice(1)) if inside.any() else place
