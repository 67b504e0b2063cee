"""The distinct speeds of a record, and how often each occurs."""

from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array, pieces

# Loggers write a few decimals, so a long record can be counted, which is quicker than any sort.
_DECIMAL_SCALES = np.array([1.0, 10.0, 100.0, 1000.0])
_FEWEST_TO_COUNT = 2_000
_MOST_COUNTERS = 200_000
_GLANCE = 64


@dataclass(frozen=True)
class Tally:
    """The distinct speeds, zero included and rising, and how often each occurs."""

    values: Array
    counts: Array
    missing: int


def tally(speeds: Array) -> Tally:
    """For speeds that are finite and not negative, or NaN for missing."""
    values, counts = _counted(speeds) or _sorted(speeds)
    return Tally(values, counts, len(speeds) - round(counts.sum()))


def merge_equal(ordered: Array, counts: Array | None = None) -> tuple[Array, Array]:
    """Merge each value that is no higher than the one before it into that one."""
    is_first = np.ones(len(ordered), dtype=bool)
    np.greater(ordered[1:], ordered[:-1], out=is_first[1:])
    if is_first.all():
        return ordered, np.ones(len(ordered)) if counts is None else counts
    firsts = np.flatnonzero(is_first)
    if counts is not None:
        return ordered[firsts], np.add.reduceat(counts, firsts)
    lengths = np.empty(len(firsts))
    np.subtract(firsts[1:], firsts[:-1], out=lengths[:-1])
    lengths[-1] = len(ordered) - firsts[-1]
    return ordered[firsts], lengths


def _sorted(speeds: Array) -> tuple[Array, Array]:
    ordered = np.sort(speeds)
    values, counts = merge_equal(ordered[: ordered.searchsorted(np.inf)])
    # Adding zero turns −0.0 into 0.0.
    values[:1] += 0.0
    return values, counts


def _counted(speeds: Array) -> tuple[Array, Array] | None:
    """None unless every speed is, to the last bit, a whole number of one decimal place."""
    if len(speeds) < _FEWEST_TO_COUNT:
        return None
    highest = float(np.fmax.reduce(speeds))
    if not highest < _MOST_COUNTERS:
        return None
    glance, scales = np.fmax(speeds[:: len(speeds) // _GLANCE], 0.0), _DECIMAL_SCALES[:, None]
    fits = (np.rint(glance * scales) / scales == glance).all(axis=1)
    scale = float(_DECIMAL_SCALES[fits.argmax()])
    if not fits.any() or highest * scale > _MOST_COUNTERS:
        return None
    counters = np.zeros(round(highest * scale) + 1)
    for piece in pieces(len(speeds)):
        some = speeds[piece]
        units = np.rint(some * scale)
        if not (is_whole := units / scale == some).all():
            if not np.isnan(some[~is_whole]).all():
                return None
            units = units[is_whole]
        np.add.at(counters, units.astype(np.int32), 1.0)
    (seen,) = (counters > 0).nonzero()
    return seen / scale, counters[seen]
