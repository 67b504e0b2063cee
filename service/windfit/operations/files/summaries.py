"""The data of a file that holds frequencies or a model, and no single speeds."""

from dataclasses import replace
from typing import TypedDict

import numpy as np

from windfit.errors import InvalidInputError
from windfit.formats.climates.lib import LibFile
from windfit.formats.climates.tab import apply_multiplier
from windfit.formats.columns.choosing import listed
from windfit.formats.columns.column import Column
from windfit.formats.files import TabFile
from windfit.formats.layouts import frequencies
from windfit.formats.tables.table import Table
from windfit.notices import Notice
from windfit.operations.files.replies import FileLayout, bare_source
from windfit.operations.files.upload import FileFields
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.fields import not_applicable
from windfit.operations.schemas.options import SampleOptions
from windfit.operations.schemas.replies import ReplyWarning, warnings_of
from windfit.records.record import Bins, Record

_FOR_ANY_FILE = {"file", "encoding", "decimal", "latitude", "longitude"}


class Inspected(TypedDict):
    sectors: int | None
    warnings: list[ReplyWarning]


def dataset_of_summary(
    file: TabFile | LibFile, fields: FileFields, options: SampleOptions, multiplier: float | None
) -> Dataset:
    if isinstance(file, LibFile):
        return _dataset_of_lib(file, fields, options)
    _refuse_others(fields, options, "multiplier", "a .tab file, which is a frequency table")
    table, notices = apply_multiplier(file.table, multiplier)
    source = bare_source(layout_of_summary(file))
    source["multiplier"] = table.speed_factor
    bins = Bins(table.edges, table.all_sectors, size_known=False)
    record = replace(Record.of_bins(bins), height=table.site.height)
    return Dataset(record, "m/s", notices=tuple(notices), source=source, table=table)


def _dataset_of_lib(file: LibFile, fields: FileFields, options: SampleOptions) -> Dataset:
    if not fields.takes_sector_weibulls:
        raise not_columns(file)
    _refuse_others(fields, options, "roughness", "a .lib file, which holds Weibull parameters")
    climate, roughness = file.climate(options.height, fields.roughness)
    source = bare_source(layout_of_summary(file))
    source["height"], source["roughness"] = climate.site.height, roughness
    source["latitude"], source["longitude"] = climate.site.latitude, climate.site.longitude
    record = Record(np.empty(0), height=climate.site.height)
    return Dataset(record, "m/s", source=source, climate=climate)


def _refuse_others(fields: FileFields, options: SampleOptions, allowed: str, kind: str) -> None:
    reading = fields.model_fields_set - options.model_fields_set
    for name in sorted(reading - {*_FOR_ANY_FILE, allowed}):
        raise not_applicable(name, f"does not apply to {kind}. Remove it.")


def not_columns(file: TabFile | LibFile) -> InvalidInputError:
    """The refusal of a route that needs measured speeds."""
    if isinstance(file, LibFile):
        return InvalidInputError(
            "not_a_record",
            "A WAsP .lib file holds a Weibull distribution for each sector, and no speeds to fit. "
            f"Send it to /climate/file with `height` and `roughness`. {file.contents}",
            "file",
        )
    return InvalidInputError(
        "option_not_applicable",
        "A .tab file is one frequency table, not columns of speeds. Send it to /compare/file.",
        "file",
    )


def layout_of_summary(file: TabFile | LibFile) -> FileLayout:
    """The rows are the speed bins of a .tab file, and the heights of a .lib file."""
    is_lib = isinstance(file, LibFile)
    return {
        "format": "lib" if is_lib else "tab",
        "encoding": file.encoding,
        "separator": None,
        "decimal": None,
        "header_row": None,
        "sheet": None,
        "rows": file.heights.size if isinstance(file, LibFile) else file.table.edges.size - 1,
    }


def inspected(file: TabFile | LibFile) -> Inspected:
    """What a fit would ask for is a warning here."""
    if isinstance(file, TabFile):
        _, notices = apply_multiplier(file.table, None)
        return {"sectors": len(file.table.shares), "warnings": warnings_of(notices)}
    notice = Notice("ambiguous_file", f"Set `height` and `roughness`. {file.contents}")
    return {"sectors": file.frequencies.shape[1], "warnings": warnings_of([notice])}


def with_weights(dataset: Dataset, table: Table, fields: FileFields, *, is_chosen: bool) -> Dataset:
    """Weights the rows of a frequency table. `is_chosen` says that the user named the speeds.

    With times, each row stays one observation, and is weighted only if the user asks for it.
    """
    record, weights = dataset.record, None
    if fields.weight_column is not None:
        weights = frequencies.named_weights(table, fields.weight_column, record.speeds)
    if record.times is None:
        directions = record.directions
        directions = frequencies.sector_directions(table) if directions is None else directions
        frequencies.refuse_sector_summary(table, directions, is_chosen=is_chosen)
        weights = weights or frequencies.plain_weights(table, record.speeds, directions)
        if weights is None:
            unused = _unused_weights(frequencies.likely_weights(table, record.speeds, directions))
            return replace(dataset, notices=(*dataset.notices, *unused))
        record = replace(record, weights=weights.values, frequencies=weights.frequencies)
        record = record.take(~np.isnan(record.speeds))
    elif weights is None:
        return dataset
    else:
        record = replace(record, weights=weights.values)
    assert dataset.source is not None
    source = dataset.source.copy()
    source["weight_column"] = weights.column.name or weights.column.position
    return replace(dataset, record=record, source=source)


def _unused_weights(columns: list[Column]) -> list[Notice]:
    if not columns:
        return []
    message = (
        f"Each row was taken as one observation. If {listed(columns[:3])} says how often each row "
        "occurs, set `weight_column`."
    )
    return [Notice("weights_unused", message)]
