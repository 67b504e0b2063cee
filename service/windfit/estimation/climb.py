"""Newton's method in a trust region and inside a box, from many starts at once."""

from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array, Mask
from windfit.estimation.stencil import Surface, derivatives

_MOST_STEPS = 300
_LARGEST_RADIUS = 8.0
# The rounding of a mean log density, and of the curvature taken from differences of it.
_NOISE = 1e-14
_FLAT = 1e-9
_CONVEX = -1e-6
# Two climbers this close will reach the same peak.
_SAME_PATH = 0.05
# Newton's last step is taken unseen if it is this short, as it then squares the error.
_SURE_STEP = 1e-3


@dataclass(frozen=True)
class Climbs:
    """Where each climber that was not merged into another ended."""

    places: Array
    values: Array
    gradients: Array
    promised: Array
    """What the derivatives there still promise to gain: next to nothing at a true peak."""


def climb(
    surface: Surface,
    starts: Array,
    box: tuple[Array, Array],
    tolerance: float,
    *,
    radius: float = 1.0,
    frozen: int | None = None,
) -> Climbs:
    """Climb until less than `tolerance` is to be gained. Coordinate `frozen` is left as it is."""
    places = np.clip(starts, *box)
    values, gradients, hessians = derivatives(surface, places, box)
    usable = np.isfinite(values) & np.isfinite(hessians).all(axis=(1, 2))
    radii = np.full(len(places), radius)
    rows = np.flatnonzero(usable)
    kept = np.isfinite(values)
    held = np.arange(places.shape[1]) == frozen
    for _ in range(_MOST_STEPS):
        if len(rows) > 1 and frozen is None:
            following = _following(places[rows], values[rows])
            kept[rows[following]] = False
            rows = rows[~following]
        if not rows.size:
            break
        here, gradient, hessian = places[rows], gradients[rows], hessians[rows]
        steps, gains = _propose(here, gradient, hessian, radii[rows], box, held)
        trials = _stop_at_box(here, steps, box)
        going = gains > max(tolerance, _NOISE)
        if not going.all():
            length = np.abs(steps).max(axis=1)
            sure = ~going & (length < np.minimum(_SURE_STEP, radii[rows] / 4))
            places[rows[sure]] = trials[sure]
            values[rows[sure]] += gains[sure]
            rows, trials, here = rows[going], trials[going], here[going]
            gradient, hessian = gradient[going], hessian[going]
            if not rows.size:
                break
        new_values, new_gradients, new_hessians = derivatives(surface, trials, box)
        steps = trials - here
        expected = (steps * (gradient + (hessian @ steps[:, :, None])[:, :, 0] / 2)).sum(axis=1)
        gained = np.where(
            np.isfinite(new_hessians).all(axis=(1, 2)), new_values - values[rows], -np.inf
        )
        # A climber a hair from the box gains nothing by stepping onto it, yet must.
        better = (gained > 0) | ((np.abs(expected) < _NOISE) & (gained > -_NOISE))
        radii[rows] = _next_radii(radii[rows], steps, gained + _NOISE, expected)
        moved = rows[better]
        places[moved], values[moved] = trials[better], new_values[better]
        gradients[moved], hessians[moved] = new_gradients[better], new_hessians[better]

    promised = np.full(len(places), np.inf)
    rows = np.flatnonzero(usable & kept)
    reach = np.full(len(rows), 0.1)
    promised[rows] = _propose(places[rows], gradients[rows], hessians[rows], reach, box, held)[1]
    return Climbs(places[kept], values[kept], gradients[kept], promised[kept])


def _following(places: Array, values: Array) -> Mask:
    """The climbers that have a higher one close by."""
    close = np.abs(places[:, None, :] - places).max(axis=2) < _SAME_PATH
    rank = np.argsort(np.argsort(-values, kind="stable"))
    following: Mask = (close & (rank < rank[:, None])).any(axis=1)
    return following


def _propose(
    places: Array,
    gradient: Array,
    hessian: Array,
    radii: Array,
    box: tuple[Array, Array],
    held: Mask,
) -> tuple[Array, Array]:
    """Steps that do not push against the box, and what each should gain."""
    at_low, at_high = places <= box[0], places >= box[1]
    blocked = held | (at_low & (gradient <= 0)) | (at_high & (gradient >= 0))
    while True:
        steps, gains = _newton_steps(gradient, hessian, radii[:, None], ~blocked)
        outward = (at_low & (steps < 0)) | (at_high & (steps > 0))
        if not outward.any():
            return steps, gains
        blocked = blocked | outward


def _newton_steps(gradient: Array, hessian: Array, radii: Array, free: Mask) -> tuple[Array, Array]:
    """The best step of the quadratic model, at most a radius long on each of its own axes."""
    bowl = np.where(free[:, :, None] & free[:, None, :], -hessian, np.eye(free.shape[1]))
    curvature, axes = np.linalg.eigh(bowl)
    slope = ((gradient * free)[:, None, :] @ axes)[:, 0, :]
    to_peak = np.abs(slope) / np.maximum(np.abs(curvature), _FLAT)
    is_convex = curvature < _CONVEX
    along = np.copysign(np.where(is_convex, radii, np.minimum(to_peak, radii)), slope)
    bend = np.where(is_convex, curvature, np.abs(curvature))
    gains = (along * (slope - bend * along / 2)).sum(axis=1)
    return (axes @ along[:, :, None])[:, :, 0] * free, gains


def _stop_at_box(places: Array, steps: Array, box: tuple[Array, Array]) -> Array:
    room = np.where(steps > 0, box[1], box[0]) - places
    # A little past the edge, so that the clip lands on it exactly.
    share = np.fmin.reduce(np.abs(room / steps) * (1 + 1e-9), axis=1, initial=1.0)
    stopped: Array = np.minimum(np.maximum(places + steps * share[:, None], box[0]), box[1])
    return stopped


def _next_radii(radii: Array, steps: Array, gained: Array, expected: Array) -> Array:
    length = np.sqrt((steps * steps).sum(axis=1))
    grown = np.minimum(np.maximum(radii, 2 * length), _LARGEST_RADIUS)
    kept = np.where(gained > 0.7 * expected, grown, radii)
    return np.where(gained > 0.2 * np.abs(expected), kept, np.minimum(length, radii) / 3)
