"""A few hundred weighted points on which any smooth sum nearly equals that over a long sample.

Each run of neighbouring values becomes the two points of its own Gauss rule, which keep its first
four moments. Runs shrink toward both ends, where a density may be steep, and the extremes stay.
"""

import numpy as np

from windfit.arrays import Array, Indices


def condense(points: Array, weights: Array, runs: int) -> tuple[Array, Array]:
    """Between 2·`runs` and about 5·`runs` rising points; a short sample is returned as it is."""
    if len(points) <= 4 * runs:
        return points, weights
    firsts = _run_starts(points, weights, runs)
    lengths = np.diff(firsts, append=len(points))
    total = np.add.reduceat(weights, firsts)
    mean = np.add.reduceat(weights * points, firsts) / total
    deviation = points - np.repeat(mean, lengths)
    squares = weights * deviation * deviation
    variance = np.add.reduceat(squares, firsts) / total
    third = np.add.reduceat(squares * deviation, firsts) / total

    lowest, highest = points[firsts], points[firsts + lengths - 1]
    split = (highest > lowest) & (variance > 0)
    lean = third[split] / (2 * variance[split])
    reach = np.sqrt(variance[split] + lean * lean)
    left_share = (1 + lean / reach) / 2
    pairs = np.clip(mean[split] + lean + [-reach, reach], lowest[split], highest[split])
    nodes = np.concatenate([lowest[~split], *pairs])
    shares = np.concatenate([total[~split], *(total[split] * [left_share, 1 - left_share])])
    order = np.argsort(nodes, kind="stable")
    order = order[shares[order] > 0]
    return nodes[order], shares[order]


def _run_starts(points: Array, weights: Array, runs: int) -> Indices:
    size = len(points)
    steps = np.linspace(0, 1, runs + 1)
    from_end = (size ** steps[::2]).astype(np.intp)
    cumulative = np.cumsum(weights)
    low, high = points[0], points[-1]
    cuts = [
        from_end,
        size - from_end,
        np.searchsorted(cumulative, steps[::2] * cumulative[-1]),
        np.searchsorted(points, low + (high - low) * steps[::2]),
        np.searchsorted(points, low * (high / low) ** steps[::2]),
    ]
    firsts = np.unique(np.concatenate(cuts))
    return firsts[firsts < size]
