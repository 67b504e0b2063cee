"""Directions that were recorded to a coarse step, each of which stands for an arc."""

import math
from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array, Indices, Mask

# Every step over 5°, up to the four cardinal points.
_POINTS = range(4, 72)
# 16.875° may be cut to 16, but a whole degree away from a point is another direction.
_TOLERANCE = 0.9
_LEAST_SHARE = 0.9
_FEWEST_IN_USE, _LEAST_SHARE_IN_USE = 4, 0.25
_CELLS_A_DEGREE = 20
# Enough for each point to be written in two ways.
_MOST_DISTINCT = 2 * _POINTS[-1]
_NEGLIGIBLE_OVERLAP = 1e-6


@dataclass(frozen=True)
class Compass:
    """Evenly spaced `points`, of which the first is at `origin` degrees."""

    points: int
    origin: float = 0.0

    @property
    def step(self) -> float:
        return 360 / self.points

    def locate(self, bearings: Array) -> tuple[Indices, Mask]:
        """The point nearest to each bearing, and whether the bearing is that point."""
        steps = (bearings - self.origin) / self.step
        nearest = np.rint(steps)
        is_on = np.abs(steps - nearest) * self.step < _TOLERANCE
        return nearest.astype(np.intp) % self.points, is_on

    def overlaps(self, centers: Array) -> Array:
        """The share of each point's arc that lies in each sector, as `[point, sector]`."""
        width = 360 / centers.size
        apart = (self.origin + self.step * np.arange(self.points)[:, None] - centers) % 360
        low, high = apart - self.step / 2, apart + self.step / 2
        # A sector is met once on each side of the cut in the circle.
        degrees = np.zeros_like(apart)
        for center in (0, 360):
            common = np.minimum(high, center + width / 2) - np.maximum(low, center - width / 2)
            degrees += np.where(common > _NEGLIGIBLE_OVERLAP, common, 0.0)
        shares: Array = degrees / degrees.sum(axis=1, keepdims=True)
        return shares


def find_compass(bearings: Array) -> Compass | None:
    """The coarsest compass that holds nine in ten of the bearings, none of which is NaN."""
    cells = np.rint(bearings * _CELLS_A_DEGREE).astype(np.intp) % (360 * _CELLS_A_DEGREE)
    counts = np.bincount(cells)
    commonest = np.argsort(-counts, kind="stable")[: min(_MOST_DISTINCT, np.count_nonzero(counts))]
    values, counts = commonest / _CELLS_A_DEGREE, counts[commonest]
    if values.size < _FEWEST_IN_USE or counts.sum() < _LEAST_SHARE * bearings.size:
        return None
    for points in _POINTS:
        # The points lie off north if they are the middles of classes, or were turned to true north.
        for origin in (0.0, 180 / points, float(values[0]) % (360 / points)):
            compass = Compass(points, origin)
            if _explains(compass, values, counts, bearings.size):
                return compass
    return None


def _explains(compass: Compass, values: Array, counts: Indices, total: int) -> bool:
    """`values` are distinct, with the commonest first."""
    point, is_on = compass.locate(values)
    held = counts * is_on
    # The second test leaves out the commonest value, which may be that of a stuck vane.
    if held.sum() < _LEAST_SHARE * total or held[1:].sum() < (total - counts[0]) / 2:
        return False
    in_use = np.bincount(point[is_on], minlength=compass.points) > 0
    used = int(in_use.sum())
    # A few round numbers lie on many compasses. A real one has neighbours in use, and repeats.
    return bool(
        used >= max(_FEWEST_IN_USE, math.ceil(_LEAST_SHARE_IN_USE * compass.points))
        and (in_use & np.roll(in_use, 1)).sum() >= used / 2
        and held.sum() >= 2 * used
    )
