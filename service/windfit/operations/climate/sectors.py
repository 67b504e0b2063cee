"""The samples of a wind climate's sectors, from a record or from a ready table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array
from windfit.estimation.resolution import find_step
from windfit.estimation.tally import tally
from windfit.formats.exports.export import Export
from windfit.formats.exports.tab import write_tab
from windfit.notices import Notice
from windfit.operations.fitting.options import Bins, Options
from windfit.operations.fitting.preparation import clean_speeds, prepare
from windfit.wind.binning import ROSE_EDGES, record_shares, record_table, table_shares
from windfit.wind.directions import read_bearings
from windfit.wind.observed import Observed
from windfit.wind.sector_table import SectorTable, Site, sector_centers
from windfit.wind.sectors import split_record


@dataclass(frozen=True)
class Sectors:
    samples: Sequence[Array | Bins]
    centers: Array
    frequencies: Array
    observed: Observed
    rose: Array | None
    step: float | None = None
    """The step to which the whole record was rounded, which a thin sector may not show."""
    notices: tuple[Notice, ...] = ()


def sectors_of_record(speeds: Array, direction: Array, count: int, options: Options) -> Sectors:
    observed = prepare(speeds, options).observed
    parts, step, notices = _split(speeds, direction, count, options)
    sizes = np.array([part.size for part in parts])
    factor = options.conditions.metres_per_second
    rose = record_shares(parts, ROSE_EDGES, factor, step) if options.plots else None
    frequencies = sizes / sizes.sum()
    return Sectors(parts, sector_centers(count), frequencies, observed, rose, step, notices)


def sectors_of_table(table: SectorTable, options: Options) -> Sectors:
    observed = prepare(whole_table(table), options).observed
    samples = [Bins(table.edges, shares, size_known=False) for shares in table.shares]
    rose = table_shares(table, ROSE_EDGES) if options.plots else None
    return Sectors(samples, table.centers, table.frequencies, observed, rose)


def whole_table(table: SectorTable) -> Bins:
    return Bins(table.edges, table.all_sectors, size_known=False)


def tab_of_record(
    speeds: Array, direction: Array, count: int, options: Options, site: Site
) -> Export:
    """A .tab file holds what was observed, so it needs no fit."""
    doubts = [each for each in prepare(speeds, options).notices if each.code == "implausible_speed"]
    parts, step, notices = _split(speeds, direction, count, options)
    table = record_table(parts, options.conditions.metres_per_second, step, site)
    return write_tab(table, (*notices, *doubts))


def _split(
    speeds: Array, direction: Array, count: int, options: Options
) -> tuple[list[Array], float | None, tuple[Notice, ...]]:
    speeds = clean_speeds(speeds, options.missing_values)
    codes = [] if options.missing_values is None else options.missing_values.tolist()
    # Only a wind has a direction, so the code that goes with a calm or a gap is of no concern.
    bearings, direction_notices = read_bearings(np.where(speeds > 0, direction, np.nan), codes)
    parts, sharing_notices = split_record(speeds, bearings, count)
    given = options.resolution
    step = given if isinstance(given, float) else find_step(tally(speeds).values)
    return parts, step, (*direction_notices, *sharing_notices)
