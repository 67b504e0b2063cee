"""The samples of a wind climate's sectors, from a record or from a ready table."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array
from windfit.estimation.resolution import find_step
from windfit.estimation.tally import tally
from windfit.formats.exports.export import Export
from windfit.formats.exports.tab import write_tab
from windfit.notices import Notice
from windfit.operations.climate.options import ClimateOptions
from windfit.operations.fitting.preparation import Prepared, prepare
from windfit.operations.fitting.settings import Settings
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.steps import Context, Processed, process
from windfit.records.record import Bins, Record
from windfit.wind.binning import ROSE_EDGES, record_shares, record_table, table_shares
from windfit.wind.directions import read_bearings
from windfit.wind.sector_table import Site, sector_centers
from windfit.wind.sectors import split_record


@dataclass(frozen=True)
class Sectors:
    records: Sequence[Record]
    centers: Array
    frequencies: Array
    rose: Array | None
    step: float | None = None
    """The step to which the whole record was rounded, which a thin sector may not show."""
    notices: tuple[Notice, ...] = ()


def split_sectors(
    dataset: Dataset, options: ClimateOptions
) -> tuple[Prepared, Sectors, Settings, Context]:
    """The whole record, ready to fit, and its sectors."""
    processed = process(dataset, options)
    settings, table = processed.settings, dataset.table
    if options.format != "json":
        settings = replace(settings, bootstrap=0, plots=False)
    whole = prepare(processed.record, settings)
    if table is not None:
        records = [Record.of_bins(Bins(table.edges, each, False)) for each in table.shares]
        rose = table_shares(table, ROSE_EDGES) if settings.plots else None
        sectors = Sectors(records, table.centers, table.frequencies, rose)
        return whole, sectors, settings, processed.context
    parts, step, notices = _split(processed, dataset, options.sectors)
    sizes = np.array([part.size for part in parts])
    factor = settings.conditions.metres_per_second
    rose = record_shares(parts, ROSE_EDGES, factor, step) if settings.plots else None
    centers, records = sector_centers(options.sectors), list(map(Record, parts))
    sectors = Sectors(records, centers, sizes / sizes.sum(), rose, step, notices)
    return whole, sectors, settings, processed.context


def observed_tab(dataset: Dataset, options: ClimateOptions) -> Export:
    """A .tab file holds what was observed, so it needs no fit."""
    processed = process(dataset, options)
    if dataset.table is not None:
        export = write_tab(replace(dataset.table, site=options.site_over(dataset.table.site)))
    else:
        prepared = prepare(processed.record, processed.settings)
        doubts = [each for each in prepared.notices if each.code == "implausible_speed"]
        parts, step, notices = _split(processed, dataset, options.sectors)
        factor = processed.settings.conditions.metres_per_second
        table = record_table(parts, factor, step, options.site_over(Site()))
        export = write_tab(table, (*notices, *doubts))
    export = replace(export, notices=(*export.notices, *options.unused_options()))
    return processed.context.annotate_export(export)


def _split(
    processed: Processed, dataset: Dataset, count: int
) -> tuple[list[Array], float | None, tuple[Notice, ...]]:
    speeds, directions = processed.record.speeds, processed.record.directions
    assert directions is not None
    codes = [] if dataset.missing_values is None else dataset.missing_values.tolist()
    # Only a wind has a direction, so the code that goes with a calm or a gap is of no concern.
    bearings, direction_notices = read_bearings(np.where(speeds > 0, directions, np.nan), codes)
    parts, sharing_notices = split_record(speeds, bearings, count)
    given = processed.settings.resolution
    step = given if isinstance(given, float) else find_step(tally(speeds).values)
    return parts, step, (*direction_notices, *sharing_notices)
