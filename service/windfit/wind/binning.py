"""Counts the sectors of a record, a table or a model into speed bins."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.estimation.methods.wasp import count_above
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.records.record import Record
from windfit.wind.climate import Climate
from windfit.wind.sector_table import SectorTable
from windfit.wind.sectors import Sectors

ROSE_EDGES = np.array([0.0, 2.0, 4.0, 6.0, 8.0, 10.0, 15.0, math.inf])

_FASTEST_TABLED = 150.0
# Half of the last digit that a .tab file usually prints: 0.01 per mille.
_UNPRINTED_TAIL = 5e-6


@dataclass(frozen=True)
class Binning:
    """Even bins in m/s. Centred bins lie around the multiples of `width`; the first is half one."""

    width: float = 1.0
    centered: bool | None = None
    """None centres the bins only if the speeds were rounded to their width."""

    def edges(self, fastest: float, step: float | None = None) -> Array:
        """From 0 to past `fastest`. `step` is that of the speeds, in m/s."""
        if fastest > _FASTEST_TABLED:
            raise InvalidInputError(
                "implausible_speed",
                f"The speeds reach about {fastest:.4g} m/s, which is faster than any real wind. "
                "Check `unit` and `resolution`, and list any codes in `missing_values`.",
                "data",
            )
        centered = self.centered
        if centered is None:
            centered = step is not None and math.isclose(step, self.width)
        shift = 0.5 if centered else 0.0
        edges = np.arange(math.floor(fastest / self.width + shift) + 2.0) - shift
        return np.maximum(edges * self.width, 0.0).round(9)


def record_shares(
    sectors: Sectors, edges: Array, metres_per_second: float, step: float | None
) -> Array:
    """The share of all the speeds in each sector and bin. `edges` are in m/s, from 0.

    A speed rounded to `step` is spread over its rounding cell. If it were counted whole, knots
    would fill some bins more than others, and whole m/s would shift the mean by 0.5 m/s.
    """
    within = [_bin_shares(each, edges / metres_per_second, step) for each in sectors.records]
    return sectors.frequencies[:, None] * np.array(within)


def _bin_shares(record: Record, edges: Array, step: float | None) -> Array:
    if not record.speeds.size:
        return np.zeros(edges.size - 1)
    sample = Sample.from_tally(tally(record.speeds, record.weights), step)
    above = count_above(sample, edges[1:]) if sample.n else np.zeros(edges.size - 1)
    return np.maximum(-np.diff(above, prepend=sample.total), 0.0) / sample.total


def record_table(
    sectors: Sectors, metres_per_second: float, step: float | None, binning: Binning
) -> SectorTable:
    fastest = _fastest(sectors.records) + (step or 0.0)
    edges = binning.edges(fastest * metres_per_second, step and step * metres_per_second)
    shares = record_shares(sectors, edges, metres_per_second, step)
    return SectorTable(edges, shares, float(sectors.centers[0]))


def _fastest(records: Sequence[Record]) -> float:
    return max(float(each.speeds.max(initial=0.0)) for each in records)


def model_table(climate: Climate, binning: Binning) -> SectorTable:
    edges = binning.edges(min(climate.reach(_UNPRINTED_TAIL), _FASTEST_TABLED))
    return SectorTable(edges, climate.shares(edges), float(climate.centers[0]), climate.site)


def rebinned(table: SectorTable, binning: Binning) -> SectorTable:
    top = table.edges[np.flatnonzero(table.all_sectors)[-1] + 1]
    edges = binning.edges(float(top) * (1 - 1e-12))
    return replace(table, edges=edges, shares=table_shares(table, edges))


def table_shares(table: SectorTable, edges: Array) -> Array:
    """A table's shares in other bins. Its speeds are taken to lie evenly within its own bins."""
    below = np.cumsum(np.pad(table.shares, ((0, 0), (1, 0))), axis=1)
    return np.diff([np.interp(edges, table.edges, row) for row in below], axis=1)
