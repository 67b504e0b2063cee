"""Runs of equal values that come from a stuck sensor.

No fixed length tells a fault from a calm, so each run is judged against the record's other runs.
"""

from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array, Indices, Mask

SHORTEST = 12
# A calm that the wind dies into and rises out of can be long even where calms are rare.
SHORTEST_CALM = 48
# A stuck run is this many times as long as the second-longest sound run.
RATIO = 4
# It need not be as long if the values jump both into it and out of it.
RATIO_BETWEEN_JUMPS = 2
# It must be longer if it could be a spell of steady weather at a value that is common.
RATIO_IF_PLAUSIBLE = 10
COMMON_SHARE = 0.02
# A few calms say little about how long the next one can be.
RATIO_IF_FEW_CALMS = 30
# A value with fewer runs than this is judged against the runs of all values.
FEWEST_RUNS = 30
# With fewer runs than this, the longest steady spell of a value may well be yet to come.
ENOUGH_RUNS = 60
# A change is a jump if it is larger than this share of the record's changes.
JUMP_QUANTILE = 0.95
_SAMPLED = 2000
_FEWEST_FOR_HABIT = 5


@dataclass(frozen=True, eq=False)
class Runs:
    """The first and last row of each run, its value, and how many values it holds."""

    first: Indices
    last: Indices
    values: Array
    counts: Indices

    def __len__(self) -> int:
        return len(self.first)

    def covers(self, values: Array) -> Mask:
        """Which of the values, in which the runs were found, belong to a run."""
        inside = np.zeros(len(values), dtype=bool)
        for first, last in zip(self.first.tolist(), self.last.tolist(), strict=True):
            inside[first : last + 1] = ~np.isnan(values[first : last + 1])
        return inside


_NO_ROWS = np.empty(0, dtype=np.intp)
NO_RUNS = Runs(_NO_ROWS, _NO_ROWS, np.empty(0), _NO_ROWS)


def stuck_runs(values: Array, *, circular: bool = False) -> Runs:
    """The stuck runs of a series in time order. A missing value does not end a run."""
    is_missing = np.isnan(values)
    valid = values[~is_missing] if is_missing.any() else values
    reach = SHORTEST - 1
    if len(valid) < SHORTEST or not (valid[reach:] == valid[:-reach]).any():
        return NO_RUNS
    edges = np.flatnonzero(np.concatenate([[True], valid[1:] != valid[:-1], [True]]))
    levels, lengths = valid[edges[:-1]], np.diff(edges)
    stuck = _judge(levels, lengths, circular)
    first, last = edges[stuck], edges[stuck + 1] - 1
    if len(stuck) and len(valid) < len(values):
        rows = np.flatnonzero(~is_missing)
        first, last = rows[first], rows[last]
    return Runs(first, last, levels[stuck], lengths[stuck])


def stuck_directions(directions: Array, speeds: Array) -> tuple[Runs, Mask]:
    """A vane's stuck runs and their rows. A vane rests in a calm, so calms do not count."""
    lowest = np.fmin.reduce(speeds, initial=np.inf)
    is_calm = (speeds == lowest) & (speeds < np.fmax.reduce(speeds, initial=-np.inf))
    runs = stuck_runs(np.where(is_calm, np.nan, directions), circular=True)
    return runs, runs.covers(directions)


def _judge(levels: Array, lengths: Indices, circular: bool) -> Indices:
    """Which runs are stuck, given the value and the length of every run."""
    long = np.flatnonzero(lengths >= SHORTEST)
    if len(levels) == 1 or not len(long):
        return long
    rises = levels[1:] > levels[:-1]
    if len(levels) > 2 and (rises.all() or not rises.any()):
        # Sorted values are no series in time.
        return _NO_ROWS
    calm = np.nan if circular else float(levels.min())
    slowest, light = _light_winds(levels, calm)
    jumps = _jumps(levels, long, slowest, circular)
    beside = np.maximum(levels.take(long - 1, mode="clip"), levels.take(long + 1, mode="clip"))
    is_lull = (levels[long] == calm) & (beside <= light) & (jumps == 0)
    # A sensor that sticks many times must not hide behind its own runs.
    is_witness = np.ones(len(levels), dtype=bool)
    is_witness[long[_suspects(levels[long], jumps > 0)]] = False
    usual, own_runs = _usual_lengths(levels, lengths, is_witness, levels[long], calm)
    is_stuck = lengths[long] > usual * np.where(jumps == 2, RATIO_BETWEEN_JUMPS, RATIO)
    is_stuck &= ~is_lull | (lengths[long] >= SHORTEST_CALM)
    is_doubtful = is_stuck & (is_lull | ((own_runs < ENOUGH_RUNS) & (jumps == 0)))
    is_doubtful &= lengths[long] <= usual * np.where(
        is_lull & (own_runs < FEWEST_RUNS), RATIO_IF_FEW_CALMS, RATIO_IF_PLAUSIBLE
    )
    if is_doubtful.any():
        common = _common_values(
            np.delete(levels, long[is_stuck]), np.delete(lengths, long[is_stuck])
        )
        is_stuck &= ~(is_doubtful & np.isin(levels[long], common))
    stuck: Indices = long[is_stuck]
    return stuck


def _suspects(levels: Array, meets_jump: Mask) -> Mask:
    """The long runs that meet a jump, and all those of a value whose long runs mostly do."""
    places = np.unique(levels, return_inverse=True)[1]
    abrupt, total = np.bincount(places, meets_jump), np.bincount(places)
    is_habit: Mask = (abrupt >= _FEWEST_FOR_HABIT) & (abrupt > total / 2)
    return meets_jump | is_habit[places]


def _common_values(levels: Array, lengths: Indices) -> Array:
    distinct, places = np.unique(levels, return_inverse=True)
    common: Array = distinct[np.bincount(places, lengths) >= COMMON_SHARE * lengths.sum()]
    return common


def _light_winds(levels: Array, calm: float) -> tuple[float, float]:
    """The slowest speed above a calm, and the top of the slowest quarter."""
    # An odd stride meets both values of a record that only alternates.
    sample = levels[:: 1 + 2 * (len(levels) // _SAMPLED // 2)]
    winds = np.sort(sample[sample > calm])
    return (winds[0], winds[len(winds) // 4]) if len(winds) else (-np.inf, np.inf)


def _jumps(levels: Array, runs: Indices, slowest: float, circular: bool) -> Indices:
    """At how many of its two ends each of these runs meets a jump."""

    def change(before: Indices) -> Array:
        # A cup that starts to turn goes from zero straight to its slowest speed. That is no jump.
        size: Array = np.abs(
            np.maximum(levels[before + 1], slowest) - np.maximum(levels[before], slowest)
        )
        return np.minimum(size % 360, -size % 360) if circular else size

    count = len(levels) - 1
    sample = np.sort(change(np.arange(0, count, 1 + count // _SAMPLED)))
    # The margin keeps the noise of subtraction from making a jump of one rounding step.
    usual = 1.001 * sample[int(JUMP_QUANTILE * len(sample))]
    into = (runs > 0) & (change(np.maximum(runs - 1, 0)) > usual)
    out = (runs < count) & (change(np.minimum(runs, count - 1)) > usual)
    ends: Indices = into.astype(np.intp) + out
    return ends


def _usual_lengths(
    levels: Array, lengths: Indices, is_witness: Mask, wanted: Array, calm: float
) -> tuple[Indices, Indices]:
    """For each wanted value, the second-longest sound run, and how many it has of its own."""
    distinct, places = np.unique(wanted, return_inverse=True)
    own = np.flatnonzero(np.isin(levels, distinct) & is_witness)
    own = own[np.argsort(levels[own])]
    starts = np.searchsorted(levels[own], distinct, side="left")
    stops = np.searchsorted(levels[own], distinct, side="right")
    is_rare, is_calm = stops - starts < FEWEST_RUNS, distinct == calm
    usual = np.empty(len(distinct), dtype=np.intp)
    if (is_rare & is_calm).any():
        usual[is_calm] = _second_longest_sound(lengths[is_witness], SHORTEST_CALM)
    if (is_rare & ~is_calm).any():
        # Days of calm say nothing about how long another speed can last.
        usual[~is_calm] = _second_longest_sound(lengths[is_witness & (levels != calm)], SHORTEST)
    for k in np.flatnonzero(~is_rare):
        shortest = SHORTEST_CALM if is_calm[k] else SHORTEST
        usual[k] = _second_longest_sound(lengths[own[starts[k] : stops[k]]], shortest)
    return usual[places], (stops - starts)[places]


def _second_longest_sound(lengths: Indices, shortest: int) -> int:
    """Sound lengths rise without a break. All that lie above the first break are faults."""
    rising = np.concatenate([[1, 1], np.sort(lengths[lengths > 1])])
    is_break = (rising[2:] >= shortest) & (rising[2:] > RATIO * rising[:-2])
    # Most runs are sound. Where each value is written many times over, all runs are long.
    is_break[: max(len(is_break) - (len(lengths) + 1) // 2, 0)] = False
    return int(rising[is_break.argmax()] if is_break.any() else rising[-2])
