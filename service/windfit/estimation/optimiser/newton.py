"""One step of Newton's method for each of many climbers, within a radius and a box."""

import numpy as np

from windfit.arrays import Array, Mask

# Curvature from differences is noise at about 1e-8, so only a clear one counts as convex.
_FLAT = 1e-9
_CONVEX = -1e-6


def propose(
    places: Array,
    gradients: Array,
    hessians: Array,
    radii: Array,
    box: tuple[Array, Array],
    held: Mask,
) -> tuple[Array, Array]:
    """Steps that do not push against the box or move a held coordinate, and their gains."""
    at_low, at_high = places <= box[0], places >= box[1]
    if not np.count_nonzero(at_low | at_high | held):
        return _best_steps(gradients, -hessians, radii)
    free = ~(held | (at_low & (gradients <= 0)) | (at_high & (gradients >= 0)))
    curvatures = np.where(free[:, :, None] & free[:, None, :], -hessians, np.eye(free.shape[1]))
    steps, gains = _best_steps(gradients * free, curvatures, radii)
    steps *= free
    outward = (at_low & (steps < 0)) | (at_high & (steps > 0))
    if np.count_nonzero(outward):
        rows = outward.any(axis=1)
        own_box, blocked = (box[0][rows], box[1][rows]), (~free | outward)[rows]
        steps[rows], gains[rows] = propose(
            places[rows], gradients[rows], hessians[rows], radii[rows], own_box, blocked
        )
    return steps, gains


def _best_steps(gradients: Array, curvatures: Array, radii: Array) -> tuple[Array, Array]:
    """The best step of the quadratic model, at most a radius long on each of its own axes."""
    curvature, axes = np.linalg.eigh(curvatures)
    slope = np.vecmat(gradients, axes)
    is_convex = curvature < _CONVEX
    bend = np.where(is_convex, curvature, np.maximum(np.abs(curvature), _FLAT))
    to_peak = np.where(is_convex, np.inf, np.abs(slope) / bend)
    along = np.copysign(np.minimum(to_peak, radii[:, None]), slope)
    return np.matvec(axes, along), np.vecdot(along, slope - bend * along / 2)


def stop_at_box(places: Array, steps: Array, box: tuple[Array, Array]) -> Array:
    """The places after their steps, each cut short where it would leave the box."""
    targets = places + steps
    outside = (targets < box[0]) | (targets > box[1])
    if not np.count_nonzero(outside):
        return targets
    room = np.where(steps > 0, box[1], box[0]) - places
    # A little past the edge, so that the clip lands on it exactly.
    share = np.fmin.reduce(np.abs(room / steps) * (1 + 1e-9), axis=1, initial=1.0, where=outside)
    stopped: Array = np.minimum(np.maximum(places + steps * share[:, None], box[0]), box[1])
    return stopped
