"""The boundary of a likelihood's confidence region, for a shape `xi` and two more coordinates.

The region is cut into slices of equal `xi`. Each slice is traced by rays from a point inside it.
"""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from windfit.arrays import Array
from windfit.estimation.optimiser.trust_region import climb

LogLikelihood: TypeAlias = Callable[[Array], Array]
"""From places, one a row with `xi` first, to the mean log-likelihood at each."""

_SCAN_SLICES, _MOST_SCANS = 21, 8
_SLICES = 32
# A smaller fall, in all or for each value, is lost in the error of the maximum itself.
_LEAST_FALL, _ROUNDING = 1e-4, 1e-12
# The rays and the bisections of each pass. The early passes only find a slice's centre and axes.
_PASSES = ((12, 8), (12, 8), (48, 13))


def region_boundary(
    log_likelihood: LogLikelihood, start: Array, box: tuple[Array, Array], size: float, fall: float
) -> Array:
    """Places inside `box` at which the log-likelihood of `size` values is `fall` under its best.

    The result has a row of places for each slice. It is empty if nothing has a likelihood.
    """
    fall = max(fall, _LEAST_FALL, _ROUNDING * size)

    def peaks_at(xis: Array, known: Array) -> tuple[Array, Array]:
        guesses = [np.interp(xis, known[:, 0], column) for column in known.T[1:]]
        starts = np.column_stack([xis, *guesses])
        ends = climb(log_likelihood, starts, box, 1e-5 / size, frozen=0)
        places = np.array([end.place for end in ends]).reshape(-1, len(start))
        return places, np.array([end.value for end in ends])

    low, high = box[0][0], box[1][0]
    places, values = peaks_at(np.unique(np.linspace(low, high, _SCAN_SLICES)), start[None])
    if not values.size:
        return np.empty((0, 0, len(start)))
    for _ in range(_MOST_SCANS if low < high else 0):
        inside = np.flatnonzero(values > values.max() - fall / size)
        if len(inside) > _SCAN_SLICES / 2:
            break
        first, last = max(inside[0] - 1, 0), min(inside[-1] + 1, len(values) - 1)
        xis = np.linspace(places[first, 0], places[last, 0], _SCAN_SLICES)
        places, values = peaks_at(xis, places)
    if low < high:
        low, high = _extent(places[:, 0], values, values.max() - fall / size)
        # Slices shrink like a square root toward the region's ends, so they crowd there.
        shares = (1 - np.cos(np.linspace(0, np.pi, _SLICES))) / 2
        places, values = peaks_at(np.clip(low + (high - low) * shares, low, high), places)
    cut = values.max() - fall / size
    return _trace(log_likelihood, places[values > cut], box, cut, np.sqrt(2 * fall / size))


def _extent(xis: Array, values: Array, cut: float) -> tuple[float, float]:
    """Where the profile crosses the cut, by the root of the deviance, which is nearly linear."""
    roots, wanted = np.sqrt(values.max() - values), np.sqrt(values.max() - cut)
    inside = np.flatnonzero(values > cut)

    def crossing(inner: int, outer: int) -> float:
        if not 0 <= outer < len(xis):
            return float(xis[inner])
        return float(np.interp(wanted, roots[[inner, outer]], xis[[inner, outer]]))

    return crossing(inside[0], inside[0] - 1), crossing(inside[-1], inside[-1] + 1)


def _trace(
    log_likelihood: LogLikelihood, centres: Array, box: tuple[Array, Array], cut: float, unit: float
) -> Array:
    """Each pass spreads its rays by the shape that the pass before it found."""
    axes = np.tile(unit * np.eye(2), (len(centres), 1, 1))
    for rays, bisections in _PASSES:
        angles = np.arange(rays) * 2 * np.pi / rays
        directions = np.zeros((len(centres), rays, 3))
        directions[..., 1:] = np.column_stack([np.cos(angles), np.sin(angles)]) @ axes
        # A ray is measured by s = r/(1 + r), which brings any radius r into [0, 1).
        reached = np.zeros((len(centres), rays, 1))
        for step in 0.5 ** np.arange(1, bisections + 1):
            trials = _along(centres, directions, reached + step, box)
            reached += step * (log_likelihood(trials.reshape(-1, 3)) > cut).reshape(reached.shape)
        boundary = _along(centres, directions, reached + step / 2, box)
        means = np.column_stack([centres[:, 0], boundary[..., 1:].mean(axis=1)])
        centres = np.where((log_likelihood(means) > cut)[:, None], means, centres)
        offsets = (boundary - centres[:, None])[..., 1:]
        variances, vectors = np.linalg.eigh(2 * offsets.mT @ offsets / rays)
        axes = np.sqrt(np.abs(variances))[..., None] * vectors.mT
    return boundary


def _along(centres: Array, directions: Array, reached: Array, box: tuple[Array, Array]) -> Array:
    return np.asarray(np.clip(centres[:, None] + directions * reached / (1 - reached), *box))
