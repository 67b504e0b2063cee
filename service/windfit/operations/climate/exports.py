"""Hands a wind climate to planning tools."""

from collections.abc import Sequence
from dataclasses import replace

from windfit.formats.exports.export import Export
from windfit.formats.exports.floris import write_floris
from windfit.formats.exports.tab import write_tab
from windfit.formats.exports.windio import write_windio
from windfit.notices import Notice
from windfit.operations.climate.options import ClimateOptions
from windfit.operations.climate.sectors import split_sectors
from windfit.operations.record.dataset import Dataset
from windfit.wind.binning import model_table, rebinned, record_table
from windfit.wind.climate import Climate


def export_model(climate: Climate, options: ClimateOptions, notices: Sequence[Notice]) -> Export:
    notices = [*notices, *options.unused_options()]
    if options.format == "tab":
        return write_tab(model_table(climate, options.binning()), notices)
    return (write_windio if options.format == "windio" else write_floris)(climate, notices)


def observed_tab(dataset: Dataset, options: ClimateOptions) -> Export:
    """A .tab file holds what was observed, so it needs no fit."""
    split = split_sectors(dataset, options)
    if split.table is None:
        factor = split.settings.conditions.metres_per_second
        table = record_table(split.sectors, factor, split.step, options.binning())
    elif options.sets_bins:
        table = rebinned(split.table, options.binning())
    else:
        table = split.table
    doubts = [each for each in split.whole.notices if each.code == "implausible_speed"]
    notices = [*split.notices, *doubts, *options.unused_options()]
    return split.context.annotate_export(write_tab(replace(table, site=split.site), notices))
