"""From a good peak to the last digit: finer samples, kinks, edges and limits."""

from dataclasses import replace

import numpy as np

from windfit.arrays import Array
from windfit.estimation.optimiser.finite_differences import STEP
from windfit.estimation.optimiser.lockstep import Search, peaks_from
from windfit.estimation.optimiser.objective import Objective
from windfit.estimation.optimiser.surface import SETTLED, Peak

_TOLERANCE = 1e-7
# A limit is reported at the mildest parameters that come this near it, in log-likelihood.
_NEAR_LIMIT = 1e-3
# A condensed sample that agrees with the whole to this, a speed, has the same peak to eight digits.
AGREEMENT = 1e-10
_MOST_CORRECTIONS = 4
_SIMPLEX_REACHES = (0.1, 0.02, 0.1, 0.02, 0.1)


def polish(peak: Peak, objective: Objective) -> Search[list[Peak]]:
    """The peak on a finer sample; none if it is out of bounds there."""
    surface = replace(peak.surface, objective=objective)
    return peaks_from(surface, peak.place[None], _TOLERANCE, radius=0.25)


def walk_past_kinks(peak: Peak) -> Peak:
    """Go on without derivatives where they failed.

    With cells the objective has a kink wherever a bound crosses an edge, and may peak on it.
    """
    if peak.settled:
        return peak
    from scipy.optimize import minimize  # Rarely needed, and slow to import.

    surface, size = peak.surface, peak.surface.objective.size
    low, high = surface.space.box
    for reach in _SIMPLEX_REACHES:
        inward = np.where(peak.place + reach < high, reach, -reach)
        simplex = np.vstack([peak.place, peak.place + np.diag(inward)])
        result = minimize(
            lambda place: -surface(place[None])[0],
            peak.place,
            method="Nelder-Mead",
            bounds=list(zip(low, high, strict=True)),
            options={"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-5 / size},
        )
        gain = (-result.fun - peak.value) * size
        peak = peak.moved(result.x, -result.fun)
        if gain < SETTLED / 10:
            return replace(peak, settled=True)
    return peak


def reach_limits(peak: Peak) -> Peak:
    """Step onto a limit's edge if that is no lower, and on from it as far as it pays."""
    surface, size = peak.surface, peak.surface.objective.size
    for index, coordinate in enumerate(surface.space.coordinates):
        for edge in (coordinate.low, coordinate.high):
            if edge is None or edge.kind != "limit" or abs(peak.place[index] - edge.at) > 0.1:
                continue
            places = peak.along(index, np.array([edge.at, *edge.onward]))
            values = surface(places)
            if values[0] >= peak.value - 10 * _TOLERANCE / size or peak.edges.get(index) is edge:
                rung = np.argmax(values >= values.max() - _NEAR_LIMIT / size)
                peak = peak.moved(places[rung], values[rung])
    return peak


def finish_exactly(peak: Peak, exact: Objective) -> Search[Peak]:
    """Move a peak of the condensed sample onto that of the whole one.

    The two objectives differ by a tiny, smooth amount. Its slope costs one pass over the whole
    sample for each coordinate, and tilting the condensed objective by it moves the peak into place.
    """
    fine = peak.surface
    whole = replace(fine, objective=exact)
    low, high = fine.space.box

    def gap(places: Array) -> Array:
        return whole(places) - fine(places)

    place = np.clip(peak.place, low, high)
    gap_here = gap(place[None])[0]
    if abs(gap_here) < AGREEMENT:
        return peak
    peak = peak.moved(place, fine(place[None])[0] + gap_here)
    for _ in range(_MOST_CORRECTIONS):
        steps = np.where(peak.place + STEP < high, STEP, -STEP)
        tilt = (gap(peak.place + np.diag(steps)) - gap_here) / steps
        found = yield from peaks_from(fine, peak.place[None], _TOLERANCE, radius=0.1, tilt=tilt)
        if not found or found[0].is_spike != peak.is_spike:
            break
        place = found[0].place
        if np.abs(place - peak.place).max() < 1e-4:
            peak = peak.moved(place, peak.value)
            break
        value = whole(place[None])[0]
        if value <= peak.value:
            break
        peak, gap_here = peak.moved(place, value), value - fine(place[None])[0]
    return reach_limits(peak.moved(peak.place, fine(peak.place[None])[0]))
