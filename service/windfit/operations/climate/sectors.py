"""The samples of a wind climate's sectors, from a record or from a ready table."""

from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.notices import Notice
from windfit.operations.climate.labels import label_site
from windfit.operations.climate.options import ClimateOptions
from windfit.operations.fitting.preparation import Prepared, prepare
from windfit.operations.fitting.settings import Settings
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.steps import Context, process
from windfit.records.record import Record
from windfit.wind.binning import ROSE_EDGES, record_shares, table_shares
from windfit.wind.compass import find_compass
from windfit.wind.directions import read_bearings
from windfit.wind.sector_table import SectorTable, Site
from windfit.wind.sectors import Sectors, split_record, split_table


@dataclass(frozen=True)
class SplitRecord:
    """A processed record, whole and by sector."""

    whole: Prepared
    sectors: Sectors
    settings: Settings
    context: Context
    site: Site
    notices: tuple[Notice, ...]
    table: SectorTable | None
    """Set where the record came as a table of sectors and bins."""
    step: float | None
    """The step to which the whole record was rounded, which a thin sector may not show."""
    rose: Array | None = None


def split_sectors(dataset: Dataset, options: ClimateOptions) -> SplitRecord:
    dataset, code_notices = _without_direction_codes(dataset, options)
    processed = process(dataset, options)
    record, settings, table = processed.record, processed.settings, dataset.table
    if options.format != "json":
        settings = replace(settings, bootstrap=0, plots=False)
    whole = prepare(record, settings)
    given = settings.resolution
    step = given if isinstance(given, float) else whole.summary["resolution"]
    if table is not None and record.bins is not None:
        # A step such as `hub_height` may have moved the edges.
        table = replace(table, edges=record.bins.edges)
        sectors = split_table(table)
    else:
        sectors = split_record(record, *_layout(record, options))
    site, site_notices = label_site(options, dataset, record.height)
    notices = (*code_notices, *sectors.notices, *site_notices)
    split = SplitRecord(whole, sectors, settings, processed.context, site, notices, table, step)
    return replace(split, rose=_rose(split)) if settings.plots else split


def _without_direction_codes(
    dataset: Dataset, options: ClimateOptions
) -> tuple[Dataset, list[Notice]]:
    """This comes before the record's steps, which would take a run of codes for a stuck vane."""
    record, declared = dataset.record, options.direction_missing_values
    if record.directions is None:
        return dataset, []
    speed_codes = [] if dataset.missing_values is None else dataset.missing_values.tolist()
    multiplier = (dataset.source and dataset.source["direction_multiplier"]) or 1.0
    codes = [] if declared is None else (multiplier * declared).tolist()
    # Only a wind has a direction, so whatever goes with a calm or a gap is of no concern.
    is_wind = (record.speeds > 0) & ~np.isin(record.speeds, speed_codes)
    winds = np.where(is_wind, record.directions, np.nan)
    bearings, notices = read_bearings(winds, speed_codes, codes)
    is_read = is_wind | np.isin(record.directions, codes)
    record = replace(record, directions=np.where(is_read, bearings, record.directions))
    return replace(dataset, record=record), notices


def _layout(record: Record, options: ClimateOptions) -> tuple[int, float]:
    """The number of sectors, and the centre of the first."""
    if record.directions is None:
        raise _no_directions(record)
    if record.frequencies and not options.model_fields_set & {"sectors", "sector_offset"}:
        compass = find_compass(
            record.directions[(record.speeds > 0) & ~np.isnan(record.directions)]
        )
        if compass is not None and compass.points < options.sectors:
            return compass.points, compass.origin
    return options.sectors, options.sector_offset


def _no_directions(record: Record) -> InvalidInputError:
    if record.correction is not None:
        detail = (
            "The long-term record takes its directions from `reference`, which has none. Give the "
            "reference its directions, or use /fit."
        )
        return InvalidInputError("no_directions", detail, "reference")
    detail = "The speeds have no directions, so there are no sectors. Add directions, or use /fit."
    return InvalidInputError("no_directions", detail, "direction")


def _rose(split: SplitRecord) -> Array:
    if split.table is not None:
        return table_shares(split.table, ROSE_EDGES)
    factor = split.settings.conditions.metres_per_second
    return record_shares(split.sectors, ROSE_EDGES, factor, split.step)
