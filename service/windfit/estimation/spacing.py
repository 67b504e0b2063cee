"""The product of spacings, with Cheng and Stephens' rule for ties."""

import numpy as np

from windfit.arrays import Array
from windfit.estimation.likelihood import calm_cell_of
from windfit.estimation.optimiser.objective import Intervals, Objective
from windfit.estimation.resolution import find_step
from windfit.estimation.sample import Sample

# Values that agree to this share of their size differ only by floating-point noise.
_SAME = 1e-12


def spacing_objective(sample: Sample) -> Objective:
    return Objective.of(sample.n, np.empty(0), np.empty(0), _gaps(sample), calm_cell_of(sample))


def _gaps(sample: Sample) -> Intervals:
    """The n + 1 gaps. Each of the r − 1 empty gaps in a tie takes a share of its rounding cell.

    A cell that reaches below zero (calms, or censored speeds) has no order inside it. It counts by
    its probability, and the gaps begin at its upper edge.
    """
    lower, upper = sample.cells
    lumped = int(np.isinf(lower[0]))
    values, counts = _without_noise(sample.values[lumped:], sample.counts[lumped:])
    start = upper[0] if lumped else -np.inf
    parts = [(np.append(start, values), np.append(values, np.inf), np.ones(len(values) + 1))]
    tied = counts > 1
    if tied.any():
        half = (sample.resolution or find_step(values) or _smallest_gap(values, start)) / 2
        parts.append(
            (np.maximum(values[tied] - half, start), values[tied] + half, counts[tied] - 1)
        )
    if lumped and not sample.has_calm_cell:
        parts.append((lower[:1], upper[:1], sample.counts[:1]))
    lowers, uppers, weights = (np.concatenate(column) for column in zip(*parts, strict=True))
    return Intervals(lowers, uppers, weights / sample.n)


def _without_noise(values: Array, counts: Array) -> tuple[Array, Array]:
    firsts = np.flatnonzero(np.diff(values, prepend=-np.inf) > _SAME * values)
    return values[firsts], np.add.reduceat(counts, firsts)


def _smallest_gap(values: Array, start: float) -> float:
    return float(np.diff(values, prepend=start).min())
