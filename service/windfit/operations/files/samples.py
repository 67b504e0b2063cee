"""Takes a request's sample from a table, and records where it came from."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from windfit.errors import InvalidInputError, WindfitError
from windfit.formats.columns import choosing
from windfit.formats.columns.labels import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.series import (
    Series,
    Speeds,
    Stated,
    directions_of,
    directions_of_components,
    label_of,
    read_series,
    speeds_of,
    speeds_of_components,
)
from windfit.formats.files import TabFile
from windfit.formats.tables.table import Table
from windfit.notices import Notice
from windfit.operations.files.fields import (
    ColumnsFields,
    DirectionFields,
    ScaledFields,
    SpeedFields,
)
from windfit.operations.files.replies import FileLayout, bare_source
from windfit.operations.files.summaries import dataset_of_tab
from windfit.operations.record.dataset import Dataset, Datasets
from windfit.operations.schemas.fields import not_applicable
from windfit.operations.schemas.options import SampleOptions
from windfit.records.record import Record


def read_dataset(table: Table | TabFile, fields: SpeedFields, options: SampleOptions) -> Dataset:
    if isinstance(table, TabFile):
        return dataset_of_tab(table, fields, options)
    stated = _stated(fields, options)
    parts = speed_columns(table, fields, stated.missing_values)
    if len(parts) == 1:
        speeds = speeds_of(table, parts[0], stated)
    else:
        speeds = speeds_of_components(parts[0], parts[1], stated)
    sample = _sample(table, speeds)
    column = parts[0].column
    if fields.column is None and column.kind is Kind.UNKNOWN and len(table.columns) > 1:
        message = (
            f"No column is named as a wind speed, and {label_of(column)} was the only one that "
            "could be. Set `column` to be sure."
        )
        sample = replace(sample, notices=(*sample.notices, Notice("column_assumed", message)))
    if isinstance(fields, DirectionFields):
        return _with_direction(sample, table, parts, fields, stated)
    return sample


def speed_columns(table: Table, fields: SpeedFields, codes: choosing.Codes) -> tuple[Series, ...]:
    if fields.u_column is not None or fields.v_column is not None:
        if fields.column is not None:
            raise not_applicable("column", "cannot go with `u_column` and `v_column`. Remove it.")
        pair = choosing.named_components(table, fields.u_column, fields.v_column)
        return tuple(read_series(table, pair, codes))
    if fields.column is None:
        return choosing.default_speed(table, codes)
    column = _as_speed(choosing.find_column(table, fields.column, "column"))
    return tuple(read_series(table, [column], codes))


def direction_column(
    table: Table, speed: Column, fields: DirectionFields, codes: choosing.Codes
) -> Series:
    if fields.direction_column is None:
        return choosing.default_direction(table, speed, codes)
    column = choosing.find_column(table, fields.direction_column, "direction_column")
    if column.position == speed.position:
        raise not_applicable("direction_column", "is the column of the speeds. Name another.")
    scale = column.scale if column.kind is Kind.DIRECTION else None
    if fields.direction_multiplier is not None:
        scale = None
    return next(read_series(table, [replace(column, kind=Kind.DIRECTION, scale=scale)], codes))


def read_datasets(
    table: Table | TabFile, fields: ColumnsFields, options: SampleOptions
) -> Datasets:
    if isinstance(table, TabFile):
        raise InvalidInputError(
            "option_not_applicable",
            "A .tab file is one frequency table, not columns of speeds. Send it to /compare/file.",
            "file",
        )
    stated = _stated(fields, options)
    columns = _batch_columns(table, fields, stated)
    repeats = Counter(column.name for column in columns)
    samples: dict[str, Dataset | WindfitError] = {}
    decimals = []
    for column, series in zip(
        columns, read_series(table, columns, stated.missing_values), strict=True
    ):
        name = column.name
        if not name or repeats[name] > 1:
            name = f"{name} #{column.position}".strip()
        try:
            samples[name] = _sample(table, speeds_of(table, series, stated))
            decimals.append(series.numbers.decimal)
        except InvalidInputError as error:
            samples[name] = error
    return Datasets(samples, layout_of(table, decimals))


def layout_of(table: Table, decimals: Sequence[str | None]) -> FileLayout:
    reading = table.reading
    marks = Counter(mark for mark in decimals if mark)
    return {
        "format": table.format,
        "encoding": reading.encoding,
        "separator": reading.separator,
        "decimal": marks.most_common(1)[0][0] if marks else ".",
        "header_row": reading.header_row,
        "sheet": None if reading.sheet is None else str(reading.sheet),
        "rows": table.lines.size,
    }


def _stated(fields: ScaledFields, options: SampleOptions) -> Stated:
    unit = options.unit if "unit" in options.model_fields_set else None
    codes = None if options.missing_values is None else options.missing_values.tolist()
    return Stated(unit, fields.multiplier, codes)


def _as_speed(column: Column) -> Column:
    """The user's word outweighs the name."""
    if column.kind in (Kind.DIRECTION, Kind.TIME):
        return replace(column, kind=Kind.OTHER, scale=None)
    return column


def _batch_columns(table: Table, fields: ColumnsFields, stated: Stated) -> list[Column]:
    if fields.columns is None:
        found = choosing.speed_candidates(table, stated.missing_values)
        if not found:
            raise InvalidInputError(
                "no_speed_column",
                "No column is named as a mean wind speed. List those to fit in `columns`: "
                f"{choosing.listed(table.columns)}.",
                "columns",
            )
        return [each.column for each in found]
    names = {column.name for column in table.columns}
    wanted: list[int | str] = []
    for each in fields.columns:
        is_whole = isinstance(each, int) or each in names
        wanted += [each] if is_whole else [part for part in str(each).split(",") if part.strip()]
    columns = (choosing.find_column(table, each, "columns") for each in dict.fromkeys(wanted))
    return [_as_speed(column) for column in dict.fromkeys(columns)]


def _sample(table: Table, speeds: Speeds) -> Dataset:
    parts = speeds.parts
    source = bare_source(layout_of(table, [each.numbers.decimal for each in parts]))
    source["unit"], source["multiplier"] = speeds.scale.unit, speeds.scale.multiplier
    source["missing_codes"] = sorted({code for each in parts for code in each.codes})
    source["text_cells"] = sum(each.numbers.text_rows.size for each in parts)
    if len(parts) == 1:
        source["column"], source["position"] = _name(parts[0]), parts[0].column.position
    else:
        source["u_column"], source["v_column"] = map(_name, parts)
    notices = (*table.notices, *speeds.notices)
    return Dataset(Record(speeds.values), speeds.scale.unit, notices=notices, source=source)


def _with_direction(
    sample: Dataset,
    table: Table,
    parts: Sequence[Series],
    fields: DirectionFields,
    stated: Stated,
) -> Dataset:
    assert sample.source is not None
    source = sample.source.copy()
    if fields.direction_column is None and (pair := _components(table, parts, stated)):
        source["u_column"], source["v_column"] = map(_name, pair)
        record = replace(sample.record, directions=directions_of_components(*pair))
        return replace(sample, record=record, source=source)
    series = direction_column(table, parts[0].column, fields, stated.missing_values)
    scale = series.column.scale
    multiplier = fields.direction_multiplier or (scale.multiplier if scale else 1.0)
    direction, notices = directions_of(series, multiplier)
    source["direction_column"], source["direction_multiplier"] = _name(series), multiplier
    record = replace(sample.record, directions=direction)
    return replace(sample, record=record, notices=(*sample.notices, *notices), source=source)


def _components(table: Table, parts: Sequence[Series], stated: Stated) -> Sequence[Series]:
    """The pair that gave the speeds, or that gives the only direction at their height."""
    if len(parts) == 2:
        return parts
    pairs = [p for p in choosing.component_pairs(table) if p[0].height == parts[0].column.height]
    if len(pairs) != 1 or any(column.kind is Kind.DIRECTION for column in table.columns):
        return ()
    return list(read_series(table, pairs[0], stated.missing_values))


def _name(series: Series) -> str | int:
    return series.column.name or series.column.position
