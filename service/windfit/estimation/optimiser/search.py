"""The global search: many starts on a rough sample, the best few on a fine one, then all of it."""

from collections.abc import Sequence

import numpy as np

from windfit.arrays import Mask
from windfit.estimation.optimiser.finite_differences import stencil
from windfit.estimation.optimiser.lockstep import Climb, Search, peaks_from
from windfit.estimation.optimiser.objective import Objective
from windfit.estimation.optimiser.refinement import (
    finish_exactly,
    polish,
    reach_limits,
    walk_past_kinks,
)
from windfit.estimation.optimiser.surface import Peak, Surface
from windfit.estimation.optimiser.trust_region import Ascent
from windfit.families.family import Family
from windfit.families.space import Space, crests

FINE_RUNS = 64
_ROUGH_RUNS = 20
# Under this many terms a step, numpy's overhead outweighs what a rough sample would save.
_CHEAP = 8_000
_FINALISTS = 4
_SCAN_PLACES = 48
_FLAT_PROFILE = 3.0


def first_surfaces(family: Family, spaces: Sequence[Space], fine: Objective) -> list[Surface]:
    """Each space with the objective on which its starts are weighed and climbed."""
    climbers = 1 if spaces[0].along_a_line else len(spaces[0].starts)
    effort = climbers * len(stencil(len(spaces[0].coordinates))[0]) * fine.terms
    first = fine if effort < _CHEAP else fine.condensed(_ROUGH_RUNS)
    return [Surface(family, space, first) for space in spaces]


def search(
    surfaces: Sequence[Surface], exact: Objective, fine: Objective, avoid_spikes: bool
) -> Search[Peak | None]:
    """The highest peak or limit; None if there is none, or with `avoid_spikes` only spikes."""
    first = surfaces[0].objective

    def eligible(peaks: list[Peak]) -> list[Peak]:
        kept = [peak for peak in peaks if not (avoid_spikes and peak.is_spike)]
        return sorted(kept, key=lambda peak: -peak.value)

    found: list[Peak] = []
    for surface in surfaces:
        to_beat = found[0].value - margin(exact) if found else -np.inf
        starts = surface.starts[worthy_starts(surface, to_beat)]
        peaks = yield from peaks_from(surface, starts, 1e-7 if first is fine else 1e-4)
        if avoid_spikes and any(peak.is_spike for peak in peaks):
            peaks += yield from _peaks_beside_spikes(surface)
        found = eligible(found + peaks)

    finalists: list[Peak] = []
    for peak in found:
        if finalists and peak.value < finalists[0].value - margin(exact) / 10:
            break
        if len(finalists) < _FINALISTS and not any(_same(peak, other) for other in finalists):
            polished = [peak] if first is fine else (yield from polish(peak, fine))
            finalists = eligible(finalists + [walk_past_kinks(each) for each in polished])
    if not finalists:
        return None
    best = max(map(reach_limits, finalists), key=lambda peak: peak.value)
    return best if fine is exact else (yield from finish_exactly(best, exact))


def margin(objective: Objective) -> float:
    """How far under the best peak a mere start may lie and still deserve a climb."""
    return 0.02 + 3 / objective.size


def _same(one: Peak, other: Peak) -> bool:
    return (
        one.surface.space is other.surface.space
        and bool(np.abs(one.place - other.place).max() < 0.05)
        and one.edges == other.edges
    )


def worthy_starts(surface: Surface, to_beat: float) -> Mask:
    """Which of the surface's starts deserve a climb."""
    space = surface.space
    if space.climbers is None and not space.along_a_line and to_beat == -np.inf:
        return np.ones(len(space.starts), dtype=bool)
    values = surface.start_heights
    chosen = values > to_beat
    if space.along_a_line:
        # Starts only approximate the profile, so where it is this flat their crests prove nothing.
        chosen &= crests(values) | (values > values.max() - _FLAT_PROFILE / surface.objective.size)
    if space.climbers is not None:
        chosen[np.argsort(-values, kind="stable")[space.climbers :]] = False
    return chosen


def _peaks_beside_spikes(surface: Surface) -> Search[list[Peak]]:
    """Trace the profile along the coordinate that leads to a spike, and climb where it levels.

    A peak on the flank of a spike can be so shallow that a Newton step passes over it.
    """
    space, size = surface.space, surface.objective.size
    index = min(space.leading_to_spikes.values())
    low, high = (np.clip(side[index], -25, 25) for side in space.box)
    guesses = np.repeat(surface.starts[None], _SCAN_PLACES, axis=0)
    guesses[:, :, index] = np.linspace(low, high, _SCAN_PLACES)[:, None]
    values = surface(guesses.reshape(-1, guesses.shape[2])).reshape(_SCAN_PLACES, -1)
    starts = guesses[np.arange(_SCAN_PLACES), values.argmax(axis=1)]
    profile = yield Climb(surface, Ascent(starts, space.box, 1e-6 / size), frozen=index)
    slope = np.array([end.gradient[index] for end in profile])
    if len(slope) < 3:
        return []
    turns = (slope > 0) & (np.append(slope[1:], 1.0) <= 0)
    turns[0] |= slope[0] <= 0
    turns[-1] |= slope[-1] >= 0
    steepness = np.abs(slope)
    turns[1:-1] |= (steepness[1:-1] < steepness[:-2]) & (steepness[1:-1] < steepness[2:])
    places = np.array([end.place for end in profile])
    return (yield from peaks_from(surface, places[turns], 1e-7, radius=0.05))
