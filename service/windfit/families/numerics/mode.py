"""Where a density peaks."""

import math

import numpy as np

from windfit.arrays import Array
from windfit.families.distribution import Distribution

# Hazards at evenly spaced log odds, closer together in the body, from about 1e-15 to 1 − 1e-15.
_HAZARDS = np.logaddexp(0.0, 1.3 * np.sinh(np.linspace(-4, 4, 97)))
_ZOOM = np.linspace(0, 1, 201)
_ZOOMS = 2


@np.errstate(all="ignore")
def mode(distribution: Distribution, order: int = 0) -> float:
    """The x that maximises x^order·f(x); infinite if that keeps rising.

    Order 0 gives the most probable speed and order 3 the speed that carries most energy.
    """
    if order >= distribution.tail_index + 1:
        return math.inf
    closed = distribution.family.mode(order, distribution.p)
    if closed is not None:
        return closed

    def height(x: Array) -> Array:
        weight = order * np.log(np.maximum(x, 0.0)) if order else 0.0
        heights: Array = np.fmax(distribution.logpdf(x) + weight, -np.inf)
        return heights

    low, high = distribution.support
    x = np.unique(np.concatenate([[low], distribution.quantile_at_hazard(_HAZARDS), [high]]))
    x = x[np.isfinite(x)]
    if not x.size:
        return math.nan
    y = height(x)
    for _ in range(_ZOOMS):
        best = int(np.argmax(y))
        left, right = x[max(best - 1, 0)], x[min(best + 1, len(x) - 1)]
        x = left * (1 - _ZOOM) + right * _ZOOM
        y = height(x)
    best = int(np.argmax(y))
    if 0 < best < len(x) - 1:
        before, peak, after = y[best - 1 : best + 2]
        shift = (after - before) / (2 * (2 * peak - before - after))
        if np.isfinite(shift):
            return float(x[best] + shift * (x[1] - x[0]))
    return float(x[best])
