"""Quantiles for families that have no closed form for them."""

from collections.abc import Callable

import numpy as np
from scipy.special import expit

from windfit.arrays import Array, Numbers
from windfit.families.numerics.tails import Tails, log_complement

# Log distances from the lower bound: dense where speeds lie, and reaching the ends of the floats.
_TABLE = 4 * np.sinh(np.linspace(-5.87, 5.87, 401))
_MOST_STEPS = 100
# Newton's method squares the error, so a step this small leaves none.
_LAST_STEP = 1e-9


def invert(
    hazard: Numbers,
    log_tails: Callable[[Array], Tails],
    logpdf: Callable[[Array], Array],
    support: tuple[float, float],
) -> Array:
    """Newton's method on the log odds, kept inside a bracket that a table gives."""
    low, high = support

    def speed_and_log_slope(t: Array) -> tuple[Array, Array]:
        if np.isinf(high):
            return low + np.exp(t), t
        above, below = (high - low) * expit(t), (high - low) * expit(-t)
        return np.where(t < 0, low + above, high - below), np.log(above * expit(-t))

    target = np.ravel(log_complement(hazard) + hazard)
    table_cdf, table_sf = log_tails(speed_and_log_slope(_TABLE)[0])
    odds = np.where(np.isnan(table_cdf - table_sf), np.sign(_TABLE) * np.inf, table_cdf - table_sf)
    odds = np.maximum.accumulate(np.clip(odds, -1e300, 1e300))
    after = np.clip(np.searchsorted(odds, target), 1, len(_TABLE) - 1)
    left, right = _TABLE[after - 1], _TABLE[after]
    t = np.clip(np.interp(np.arcsinh(target), np.arcsinh(odds), _TABLE), left, right)

    open_ = np.flatnonzero(np.isfinite(target))
    left, right = left[open_], right[open_]
    for _ in range(_MOST_STEPS):
        if not open_.size:
            break
        now = t[open_]
        x, log_slope = speed_and_log_slope(now)
        log_cdf, log_sf = log_tails(x)
        excess = log_cdf - log_sf - target[open_]
        left, right = np.where(excess < 0, now, left), np.where(excess < 0, right, now)
        step = excess * np.exp(log_cdf + log_sf - logpdf(x) - log_slope)
        inside = (now - step >= left) & (now - step <= right)
        t[open_] = np.where(inside, now - step, (left + right) / 2)
        settled = inside & (np.abs(step) < _LAST_STEP) & (np.abs(excess) < 1e-6)
        # Beside a bound, the floats run out before the bracket does.
        exhausted = (right - left) * np.exp(log_slope) <= np.spacing(x)
        going = ~(settled | exhausted)
        open_, left, right = open_[going], left[going], right[going]
    t = np.where(np.isfinite(target), t, target)
    return speed_and_log_slope(t)[0].reshape(np.shape(hazard))
