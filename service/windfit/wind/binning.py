"""Counts the sectors of a record, or of a table, into speed bins."""

import math
from collections.abc import Sequence

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.estimation.methods.wasp import count_above
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.wind.sector_table import SectorTable, Site

ROSE_EDGES = np.array([0.0, 2.0, 4.0, 6.0, 8.0, 10.0, 15.0, math.inf])

_FASTEST_TABLED = 150.0


def record_shares(
    parts: Sequence[Array], edges: Array, metres_per_second: float, step: float | None
) -> Array:
    """The share of all the speeds in each sector and bin. `edges` are in m/s, from 0.

    A speed rounded to `step` is spread over its rounding cell. Counted whole, knots would make a
    comb, and whole m/s would all fall to one side of their edges and shift the mean by 0.5 m/s.
    """
    counts = np.zeros((len(parts), edges.size - 1))
    for row, speeds in zip(counts, parts, strict=True):
        sample = Sample.from_tally(tally(speeds), step)
        above = count_above(sample, edges[1:] / metres_per_second) if sample.n else 0 * row
        row[:] = np.maximum(-np.diff(above, prepend=sample.total), 0.0)
    return counts / float(counts.sum())


def record_table(
    parts: Sequence[Array], metres_per_second: float, step: float | None, site: Site
) -> SectorTable:
    """The record in bins of 1 m/s, centred on the speeds if those are whole m/s."""
    fastest = max(float(speeds.max(initial=0.0)) for speeds in parts)
    reach = (fastest + (step or 0.0)) * metres_per_second
    if reach > _FASTEST_TABLED:
        raise InvalidInputError(
            "implausible_speed",
            f"The speeds reach {fastest * metres_per_second:.4g} m/s, which no wind climate "
            "holds. Check `unit` and `resolution`, and list any codes in `missing_values`.",
            "data",
        )
    edges = np.arange(math.floor(reach) + 2.0)
    if step is not None and math.isclose(step * metres_per_second, 1.0):
        edges[1:] -= 0.5
    return SectorTable(edges, record_shares(parts, edges, metres_per_second, step), site=site)


def table_shares(table: SectorTable, edges: Array) -> Array:
    """A table's shares in other bins, its speeds lying evenly within each of its own."""
    below = np.cumsum(np.pad(table.shares, ((0, 0), (1, 0))), axis=1)
    return np.diff([np.interp(edges, table.edges, row) for row in below], axis=1)
