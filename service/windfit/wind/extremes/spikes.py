"""Finds values that stand far above their neighbours in time, as a logger's faults do."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from windfit.arrays import Array, Mask

# A spike stands above both neighbours by this many times a large change of the record, and by
# this ratio. The storms of sound measured records reached 2.4 times that change.
_LARGE_CHANGE = 0.99
_LEAST_JUMP, _LEAST_RATIO = 2.5, 1.3
_WIDTHS = (1, 2)


def find_spikes(speeds: Array) -> Mask:
    """Which of the valid speeds, in time order, are a spike of one or two values."""
    is_spike = np.zeros(len(speeds), dtype=bool)
    for width in _WIDTHS:
        if len(speeds) <= 2 * width:
            break
        change = np.quantile(np.abs(speeds[width:] - speeds[:-width]), _LARGE_CHANGE)
        padded = np.pad(speeds, 1)
        beside = np.maximum(padded[: -width - 1], padded[width + 1 :])
        inside = sliding_window_view(speeds, width).min(axis=1)
        starts = (inside > beside + _LEAST_JUMP * change) & (inside > _LEAST_RATIO * beside)
        for offset in range(width):
            is_spike[np.flatnonzero(starts) + offset] = True
    return is_spike
