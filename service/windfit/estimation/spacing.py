"""The product of spacings, with Cheng and Stephens' rule for ties."""

import numpy as np

from windfit.arrays import Array
from windfit.estimation.likelihood import calm_cell_of
from windfit.estimation.optimiser.objective import Intervals, Objective
from windfit.estimation.resolution import find_step
from windfit.estimation.sample import Sample
from windfit.estimation.tally import merge_equal

# Values that agree to this share of their size differ only by floating-point noise.
_SAME = 1e-12


def spacing_objective(sample: Sample) -> Objective:
    return Objective.of(sample.n, np.empty(0), np.empty(0), _gaps(sample), calm_cell_of(sample))


def _gaps(sample: Sample) -> Intervals:
    """The n + 1 gaps. Each of the r − 1 empty gaps in a tie takes a share of its rounding cell.

    A cell of calms or of censored speeds has no order inside it. It counts by its probability, and
    the gaps begin or end at its edge. With weights, a gap has the mean weight of its two speeds.
    """
    lower, upper = sample.cells
    lumped = int(np.isinf(lower[0]))
    rows = slice(lumped, len(lower) - sample.is_open)
    noise = _SAME * sample.values[rows][1:]
    values, counts = merge_equal(sample.values[rows], sample.counts[rows], noise)
    repeats = merge_equal(sample.values[rows], sample.repeats[rows], noise)[1]
    start, end = upper[0] if lumped else -np.inf, lower[-1] if sample.is_open else np.inf
    of_one = counts / repeats
    of_gaps = (np.append(of_one[:1], of_one) + np.append(of_one, of_one[-1:])) / 2
    parts = [(np.append(start, values), np.append(values, end), of_gaps)]
    tied = repeats > 1
    if tied.any():
        half = (sample.resolution or find_step(values, repeats) or _smallest_gap(values, start)) / 2
        cells = np.maximum(values[tied] - half, start), np.minimum(values[tied] + half, end)
        parts.append((*cells, (counts - of_one)[tied]))
    if lumped and not sample.has_calm_cell:
        parts.append((lower[:1], upper[:1], sample.counts[:1]))
    if sample.is_open:
        parts.append((lower[-1:], upper[-1:], sample.counts[-1:]))
    lowers, uppers, weights = (np.concatenate(column) for column in zip(*parts, strict=True))
    return Intervals(lowers, uppers, weights / sample.n)


def _smallest_gap(values: Array, start: float) -> float:
    return float(min(np.diff(values, prepend=start).min(), values[-1]))
