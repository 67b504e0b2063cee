"""Newton's method in a trust region and inside a box, from many starts at once."""

from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array, Mask
from windfit.estimation.optimiser.finite_differences import Function, derivatives
from windfit.estimation.optimiser.newton import propose, stop_at_box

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


@dataclass(frozen=True)
class End:
    """Where a climber stopped."""

    place: Array
    value: float
    gradient: Array
    promised: float
    """What the derivatives there still promise to gain: next to nothing at a true peak."""


@dataclass
class _Climbers:
    starts: Array
    places: Array
    values: Array
    gradients: Array
    hessians: Array
    radii: Array

    def __getitem__(self, chosen: Mask) -> "_Climbers":
        return _Climbers(*(column[chosen] for column in vars(self).values()))

    def try_moving(self, function: Function, trials: Array, box: tuple[Array, Array]) -> None:
        """Move those that gain, and trust each as far as its last forecast deserved."""
        values, gradients, hessians = derivatives(function, trials, box)
        steps = trials - self.places
        expected = np.vecdot(steps, self.gradients + np.matvec(self.hessians, steps) / 2)
        gained = np.where(np.isfinite(gradients[:, 0]), values - self.values, -np.inf) + _NOISE
        length = np.sqrt(np.vecdot(steps, steps))
        grown = np.minimum(np.maximum(self.radii, 2 * length), _LARGEST_RADIUS)
        trusted = np.where(gained > 0.7 * expected, grown, self.radii)
        shrunk = np.minimum(length, self.radii) / 3
        self.radii = np.where(gained > 0.2 * np.abs(expected), trusted, shrunk)
        # A climber a hair from the box gains only noise by stepping onto it, yet must.
        worse = ~(gained > 0)
        if worse.any():
            trials[worse], values[worse] = self.places[worse], self.values[worse]
            gradients[worse], hessians[worse] = self.gradients[worse], self.hessians[worse]
        self.places, self.values = trials, values
        self.gradients, self.hessians = gradients, hessians


def climb(
    function: Function,
    starts: Array,
    box: tuple[Array, Array],
    tolerance: float,
    *,
    radius: float = 1.0,
    frozen: int | None = None,
) -> list[End]:
    """Climb until less than `tolerance` is to be gained; coordinate `frozen` is left as it is.

    The ends come in the order of their starts. A climber that follows a higher one is dropped.
    """
    places = np.clip(starts, *box)
    count, dimensions = places.shape
    held = np.arange(dimensions) == frozen
    party = _Climbers(
        np.arange(count, dtype=float),
        places,
        *derivatives(function, places, box),
        np.full(count, radius),
    )
    ends: dict[float, End] = {}

    def rest(stuck: _Climbers) -> None:
        """Record climbers that stop without having come to a smooth peak."""
        promised = np.full(len(stuck.radii), np.inf)
        smooth = np.isfinite(stuck.gradients[:, 0])
        known, reach = stuck[smooth], np.full(smooth.sum(), _SECOND_LOOK)
        promised[smooth] = propose(known.places, known.gradients, known.hessians, reach, box, held)[
            1
        ]
        for row in np.flatnonzero(np.isfinite(stuck.values)):
            ends[stuck.starts[row]] = End(
                stuck.places[row], stuck.values[row], stuck.gradients[row], promised[row]
            )

    usable = np.isfinite(party.values + party.gradients[:, 0])
    if not usable.all():
        rest(party[~usable])
        party = party[usable]
    for _ in range(_MOST_STEPS):
        if not party.values.size:
            break
        steps, gains = propose(
            party.places, party.gradients, party.hessians, party.radii, box, held
        )
        trials = stop_at_box(party.places, steps, box)
        length = np.sqrt(np.vecdot(steps, steps))
        spent = gains <= max(tolerance, _NOISE)
        arrived = length < np.minimum(np.where(spent, _SURE_STEP, _LAST_STEP), party.radii / 4)
        done = arrived | spent
        if done.any():
            for row in np.flatnonzero(arrived):
                value = party.values[row] + gains[row]
                ends[party.starts[row]] = End(trials[row], value, party.gradients[row], 0.0)
            if (done & ~arrived).any():
                rest(party[done & ~arrived])
        if frozen is None and count > 1:
            done |= _following(trials, party.values, list(ends.values()))
        if done.all():
            break
        if done.any():
            party, trials = party[~done], trials[~done]
        party.try_moving(function, trials, box)
    else:
        rest(party)
    return [ends[start] for start in sorted(ends)]


def _following(targets: Array, values: Array, ends: list[End]) -> Mask:
    """The climbers that are headed where a higher one is going, or has stopped."""
    leaders = np.concatenate([targets, *(end.place[None] for end in ends)])
    heights = np.concatenate([values, [end.value for end in ends]])
    close = np.abs(targets[:, None, :] - leaders).max(axis=2) < _SAME_PATH
    following: Mask = (close & (heights > values[:, None])).any(axis=1)
    return following
