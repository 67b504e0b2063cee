"""Weights on any scale, turned into the effective number of speeds that each one stands for."""

import numpy as np

from windfit.arrays import Array

# Weights that differ by less than this share of the largest differ by rounding error.
_NOISE = 1e-12


def without_unweighted(speeds: Array, weights: Array) -> Array:
    """The speeds, with NaN for each one whose weight is zero, missing or too small to add up."""
    largest = np.fmax.reduce(weights[~np.isnan(speeds)], initial=0.0)
    return np.where(weights > _NOISE * largest, speeds, np.nan)


def effective_weights(weights: Array) -> Array | None:
    """Positive weights, scaled to sum to Kish's size (Σw)²/Σw². None if they are all equal."""
    if not weights.size:
        return None
    relative: Array = weights / weights.max()
    if relative.min() > 1 - _NOISE:
        return None
    return relative * float(relative.sum() / relative.dot(relative))
