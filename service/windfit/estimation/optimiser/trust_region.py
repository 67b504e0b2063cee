"""Newton's method in a trust region and inside a box, from many starts on many surfaces at once.

Climbers lie along the first axis of every array. No sum runs along that axis, so the path of a
climber does not depend on the other surfaces, even in its last bit.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windfit.arrays import Array, Indices, Mask
from windfit.estimation.optimiser.finite_differences import Function, derivatives
from windfit.estimation.optimiser.newton import propose, stop_at_box

Heights = Callable[[Indices, Array, Array | None], Array]
"""From each climber's ascent, in rising order, and some places for each, to the values there.

The third argument may give each climber a floor. If the value at its last place is under that, the
others are not needed and may be −inf.
"""

_MOST_STEPS = 300
_LARGEST_RADIUS = 8.0
# The rounding of a mean log density.
_NOISE = 1e-14
# Two climbers that are headed for places this close will reach the same peak.
_SAME_PATH = 0.05
# A full Newton step squares the error, so one this short is the last, and is taken unseen.
_LAST_STEP = 1e-4
_SURE_STEP = 1e-3
# A climber whose trust region has collapsed is asked what a step of this length would promise.
_SECOND_LOOK = 0.1


class Ascent(NamedTuple):
    """Starts on one surface, to be climbed until less than `tolerance` is left to gain."""

    starts: Array
    box: tuple[Array, Array]
    tolerance: float
    radius: float = 1.0


class End(NamedTuple):
    """Where a climber stopped."""

    place: Array
    value: float
    gradient: Array
    promised: float
    """What the derivatives there still promise to gain: next to nothing at a true peak."""


@dataclass
class _Climbers:
    ascents: Indices
    starts: Indices
    """The number of each climber's start within its ascent."""
    low: Array
    high: Array
    places: Array
    values: Array
    gradients: Array
    hessians: Array
    radii: Array

    @classmethod
    def at_starts(cls, heights: Heights, ascents: Sequence[Ascent]) -> "_Climbers":
        counts = [len(each.starts) for each in ascents]
        owners = np.arange(len(ascents)).repeat(counts)
        starts = np.concatenate([np.arange(count) for count in counts])
        boxes = np.array([each.box for each in ascents])
        low, high = boxes[:, 0].repeat(counts, axis=0), boxes[:, 1].repeat(counts, axis=0)
        places = np.minimum(np.maximum(np.concatenate([a.starts for a in ascents]), low), high)
        found = derivatives(lambda around: heights(owners, around, None), places, (low, high))
        radii = np.array([each.radius for each in ascents])[owners]
        return cls(owners, starts, low, high, places, *found, radii)

    @property
    def box(self) -> tuple[Array, Array]:
        return self.low, self.high

    def __getitem__(self, chosen: Mask) -> "_Climbers":
        (rows,) = chosen.nonzero()
        return _Climbers(*[column.take(rows, axis=0) for column in vars(self).values()])

    def try_moving(self, heights: Heights, trials: Array) -> None:
        """Move those that gain, and trust each as far as its last forecast deserved."""
        floors = self.values - 2 * _NOISE
        values, gradients, hessians = derivatives(
            lambda around: heights(self.ascents, around, floors), trials, self.box
        )
        steps = trials - self.places
        expected = np.vecdot(steps, self.gradients + np.matvec(self.hessians, steps) / 2)
        gained = np.where(np.isfinite(gradients[:, 0]), values - self.values, -np.inf) + _NOISE
        length = np.sqrt(np.vecdot(steps, steps))
        grown = np.minimum(np.maximum(self.radii, 2 * length), _LARGEST_RADIUS)
        trusted = np.where(gained > 0.7 * expected, grown, self.radii)
        shrunk = np.minimum(length, self.radii) / 3
        self.radii = np.where(gained > 0.2 * np.abs(expected), trusted, shrunk)
        # A climber a hair from the box gains only noise by stepping onto it, yet must.
        (worse,) = (~(gained > 0)).nonzero()
        if worse.size:
            trials[worse], values[worse] = self.places[worse], self.values[worse]
            gradients[worse], hessians[worse] = self.gradients[worse], self.hessians[worse]
        self.places, self.values = trials, values
        self.gradients, self.hessians = gradients, hessians


class _Ends:
    """Where the climbers of each ascent stopped."""

    def __init__(self, ascents: int, starts: int, dimensions: int) -> None:
        self._ends: list[dict[int, End]] = [{} for _ in range(ascents)]
        self._stuck: list[_Climbers] = []
        # For each start, where its climber is headed, and after all those, where each stopped.
        # With the coordinates first, a largest distance is taken between whole arrays.
        self._leaders = np.zeros((dimensions, ascents, 2 * starts))
        self._heights = np.full((ascents, 2 * starts), -np.inf)
        self._starts = starts

    def add(
        self, party: _Climbers, chosen: Mask, places: Array, values: Array, promised: float
    ) -> None:
        for row in chosen.nonzero()[0].tolist():
            ascent, start = party.ascents.item(row), party.starts.item(row)
            end = End(places[row], values[row], party.gradients[row], promised)
            if math.isfinite(end.value):
                self._ends[ascent][start] = end
                self._leaders[:, ascent, self._starts + start] = end.place
                self._heights[ascent, self._starts + start] = end.value

    def rest(self, party: _Climbers, chosen: Mask) -> None:
        """Record climbers that stop without having come to a smooth peak."""
        if np.count_nonzero(chosen):
            self.add(party, chosen, party.places, party.values, np.inf)
            self._stuck.append(party[chosen & np.isfinite(party.gradients[:, 0] + party.values)])

    def followers(self, party: _Climbers, targets: Array) -> Mask:
        """The climbers headed where a higher one of their ascent is going, or has stopped."""
        ascents, leaders, heights = party.ascents, self._leaders, self._heights
        heights[:, : self._starts] = -np.inf
        leaders[:, ascents, party.starts], heights[ascents, party.starts] = targets.T, party.values
        apart = np.maximum.reduce(np.abs(leaders.take(ascents, axis=1) - targets.T[:, :, None]))
        ahead = (apart < _SAME_PATH) & (heights.take(ascents, axis=0) > party.values[:, None])
        following: Mask = np.logical_or.reduce(ahead, axis=1)
        return following

    def listed(self, held: Mask) -> list[list[End]]:
        if self._stuck:
            columns = zip(*(vars(each).values() for each in self._stuck), strict=True)
            self._look_again(_Climbers(*map(np.concatenate, columns)), held)
        return [[ends[start] for start in sorted(ends)] for ends in self._ends]

    def _look_again(self, stuck: _Climbers, held: Mask) -> None:
        reach = np.full(len(stuck.radii), _SECOND_LOOK)
        _, gains = propose(stuck.places, stuck.gradients, stuck.hessians, reach, stuck.box, held)
        for ascent, start, gain in zip(stuck.ascents, stuck.starts, gains, strict=True):
            self._ends[ascent][start] = self._ends[ascent][start]._replace(promised=gain)


def climb(
    function: Function,
    starts: Array,
    box: tuple[Array, Array],
    tolerance: float,
    frozen: int | None = None,
) -> list[End]:
    """The ends of one ascent, on any function of places that come one a row."""

    def heights(ascents: Indices, places: Array, floors: Array | None) -> Array:
        return function(places.reshape(-1, places.shape[-1])).reshape(places.shape[:-1])

    return climb_together(heights, [Ascent(starts, box, tolerance)], frozen)[0]


def climb_together(
    heights: Heights, ascents: Sequence[Ascent], frozen: int | None = None
) -> list[list[End]]:
    """The ends of each ascent, in the order of its starts. Coordinate `frozen` is left as it is.

    A climber that follows a higher one is dropped.
    """
    party = _Climbers.at_starts(heights, ascents)
    most_starts, dimensions = max(len(each.starts) for each in ascents), party.places.shape[1]
    held = np.arange(dimensions) == frozen
    tolerances = np.array([max(each.tolerance, _NOISE) for each in ascents])
    ends = _Ends(len(ascents), most_starts, dimensions)
    usable = np.isfinite(party.values + party.gradients[:, 0])
    if np.count_nonzero(usable) < len(usable):
        ends.rest(party, ~usable)
        party = party[usable]
    for _ in range(_MOST_STEPS):
        steps, gains = propose(
            party.places, party.gradients, party.hessians, party.radii, party.box, held
        )
        trials = stop_at_box(party.places, steps, party.box)
        length = np.sqrt(np.vecdot(steps, steps))
        spent = gains <= tolerances[party.ascents]
        arrived = length < np.minimum(np.where(spent, _SURE_STEP, _LAST_STEP), party.radii / 4)
        done = arrived | spent
        if leaving := np.count_nonzero(done):
            ends.add(party, arrived, trials, party.values + gains, 0.0)
            ends.rest(party, done & ~arrived)
        if frozen is None and most_starts > 1 and leaving < len(done):
            done |= ends.followers(party, trials)
            leaving = np.count_nonzero(done)
        if leaving == len(done):
            break
        if leaving:
            party, trials = party[~done], trials[~done]
        party.try_moving(heights, trials)
    else:
        ends.rest(party, np.ones(len(party.values), dtype=bool))
    return ends.listed(held)
