"""The distinct speeds of a record, and how often each occurs."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from windfit.arrays import Array, Numbers, pieces
from windfit.estimation.weights import effective_weights, without_unweighted

# Shares without a sample size are fitted as if they counted this many speeds.
NOMINAL_SIZE = 10_000.0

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
    """With weights, each speed's part of the effective size."""
    missing: int
    observations: Array | None = None
    """With unequal weights, the true number of speeds behind each count."""
    size_known: bool = True

    @property
    def repeats(self) -> Array:
        return repeats_of(self.counts, self.observations)


def tally(
    speeds: Array,
    weights: Array | None = None,
    frequencies: Literal["shares", "counts"] | None = None,
) -> Tally:
    """For speeds that are finite and not negative, or NaN for missing.

    Where the weights are `frequencies`, a row stands for many speeds. Otherwise it is one speed,
    and is counted as missing if it has no weight.
    """
    if weights is None:
        values, counts = _counted(speeds) or _sorted(speeds)
        return Tally(values, counts, len(speeds) - round(counts.sum()))
    kept = without_unweighted(speeds, weights)
    valid = ~np.isnan(kept)
    amounts = effective_weights(weights[valid]) if frequencies is None else weights[valid]
    if amounts is None:
        return tally(kept)
    values, rows, repeats = np.unique(kept[valid] + 0.0, return_inverse=True, return_counts=True)
    if frequencies == "shares" and amounts.size:
        amounts = nominal_counts(amounts)
    counts = np.bincount(rows, amounts).astype(float)
    if frequencies is None:
        return Tally(values, counts, len(speeds) - len(rows), repeats.astype(float))
    return Tally(values, counts, int(np.isnan(speeds).sum()), size_known=frequencies == "counts")


def nominal_counts(shares: Array) -> Array:
    counts: Array = shares / shares.max()
    return counts * float(NOMINAL_SIZE / counts.sum())


def repeats_of(counts: Array, observations: Array | None) -> Array:
    """The whole number of speeds behind each count."""
    return np.maximum(np.rint(counts), 1.0) if observations is None else observations


def merge_equal(
    ordered: Array, counts: Array | None = None, noise: Numbers = None
) -> tuple[Array, Array]:
    """Merge each value into the one before it, unless it is higher by more than `noise`.

    `noise` is one number, or one for each value after the first.
    """
    is_first = np.ones(len(ordered), dtype=bool)
    before = ordered[:-1] if noise is None else ordered[:-1] + noise
    np.greater(ordered[1:], before, out=is_first[1:])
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
