"""Gradients and Hessians by central differences, for many places in one evaluation.

One formula for each family then serves likelihood, cells and spacing alike, including the gamma
CDF, whose derivative in its shape has no closed form.
"""

import itertools
from collections.abc import Callable
from functools import cache

import numpy as np

from windfit.arrays import Array

Function = Callable[[Array], Array]
"""From places, whose coordinates lie along the last axis, to the objective's value at each."""

# In coordinates of natural size 1, this balances truncation against rounding near 1e-8.
STEP = 1e-4


@cache
def stencil(dimensions: int) -> tuple[Array, Array]:
    """Offsets in steps, and the matrix that turns values there into gradient and Hessian."""
    axes = np.eye(dimensions)
    pairs = list(itertools.combinations(range(dimensions), 2))
    forward = np.array([*axes, *(axes[i] + axes[j] for i, j in pairs)])
    offsets = np.concatenate([np.zeros((1, dimensions)), forward, -forward])
    centre, ahead, behind = np.split(np.eye(len(offsets)), [1, 1 + len(forward)])
    second = ahead + behind - 2 * centre
    hessian = np.zeros((dimensions, dimensions, len(offsets)))
    hessian[np.diag_indices(dimensions)] = second[:dimensions]
    for row, (i, j) in enumerate(pairs, start=dimensions):
        hessian[i, j] = hessian[j, i] = (second[row] - second[i] - second[j]) / 2
    gradient = (ahead - behind)[:dimensions] / 2
    return offsets, np.concatenate([gradient, hessian.reshape(-1, len(offsets))]).T


@cache
def _scaled_stencil(dimensions: int) -> tuple[Array, Array]:
    """With one more row for the place itself, which beside the box is not the stencil's centre."""
    offsets, rule = stencil(dimensions)
    return STEP * np.concatenate([offsets, offsets[:1]]), rule


def derivatives(
    function: Function, places: Array, box: tuple[Array, Array]
) -> tuple[Array, Array, Array]:
    """The value, gradient and Hessian at each place, from evaluations inside the box only.

    If any of a place's evaluations is not finite, none of its derivatives is.
    """
    count, dimensions = places.shape
    offsets, rule = _scaled_stencil(dimensions)
    centres = np.minimum(np.maximum(places, box[0] + STEP), box[1] - STEP)
    around = centres[:, None, :] + offsets
    around[:, -1] = places
    values = function(around)
    # A product of matrices would round each row in a way that depends on the number of rows.
    differences = np.vecmat(values[:, :-1] - values[:, :1], rule)
    hessian = differences[:, dimensions:].reshape(count, dimensions, dimensions) / STEP**2
    carried = np.matvec(hessian, places - centres)
    return values[:, -1], differences[:, :dimensions] / STEP + carried, hessian
