"""Takes the speeds and directions from a table's rows, and records where they came from."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from windfit.errors import InvalidInputError
from windfit.formats.columns import choosing
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.quality import quality_notices
from windfit.formats.columns.series import (
    Series,
    Speeds,
    Stated,
    directions_of,
    directions_of_components,
    label_of,
    read_series,
    rises_in_steps,
    speeds_of,
    speeds_of_components,
)
from windfit.formats.layouts.frequencies import weight_candidates
from windfit.formats.tables.stacked import repeat_notices
from windfit.formats.tables.table import Table
from windfit.notices import Notice
from windfit.operations.files.fields import SpeedChoice
from windfit.operations.files.replies import FileLayout, FileSource, bare_source
from windfit.operations.files.rows import Rows
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.fields import not_applicable
from windfit.records.record import Record

Place = int | str | None


def speed_columns(
    table: Table, fields: SpeedChoice, codes: choosing.Codes, height: float | None = None
) -> tuple[Series, ...]:
    """One column, or a pair of components. `height` settles a choice among several."""
    if fields.u_column is not None or fields.v_column is not None:
        if fields.column is not None:
            raise not_applicable("column", "cannot go with `u_column` and `v_column`. Remove it.")
        pair = choosing.named_components(table, fields.u_column, fields.v_column)
        return tuple(read_series(table, pair, codes))
    if fields.column is None:
        return _default_speed(table, fields.weight_column, codes, height)
    column = as_speed(choosing.find_column(table, fields.column, "column"))
    return tuple(read_series(table, [column], codes))


def direction_column(
    table: Table, speed: Column, place: Place, multiplier: float | None, codes: choosing.Codes
) -> Series:
    if place is None:
        return choosing.default_direction(table, speed, codes)
    column = choosing.find_column(table, place, "direction_column")
    if column.position == speed.position:
        raise not_applicable("direction_column", "is the column of the speeds. Name another.")
    scale = column.scale if column.kind is Kind.DIRECTION and multiplier is None else None
    return next(read_series(table, [replace(column, kind=Kind.DIRECTION, scale=scale)], codes))


def as_speed(column: Column) -> Column:
    """The user's word outweighs the name."""
    if column.kind in (Kind.DIRECTION, Kind.TIME):
        return replace(column, kind=Kind.OTHER, scale=None)
    return column


def sample_of(rows: Rows, parts: Sequence[Series], stated: Stated, *, is_named: bool) -> Dataset:
    """`parts` is the column of the speeds, or the two components."""
    table, column = rows.table, parts[0].column
    if len(parts) == 1:
        speeds = speeds_of(table, parts[0], stated)
    else:
        speeds = speeds_of_components(parts[0], parts[1], stated)
    notices = [*table.notices, *speeds.notices, *row_notices(rows, parts)]
    if not is_named and column.kind is Kind.UNKNOWN and len(table.columns) > 1:
        message = (
            f"No column is named as a wind speed, and {label_of(column)} was the only one that "
            "could be. Set `column` to be sure."
        )
        notices.append(Notice("column_assumed", message))
    source = _source(rows, speeds)
    record = Record(
        speeds.values,
        rows.times,
        height=source["height"],
        name=column.name,
        utc_offset=rows.stamps.utc_offset if rows.stamps else None,
    )
    return Dataset(
        record,
        speeds.scale.unit,
        notices=tuple(notices),
        source=source,
        applied=("where",) if rows.chosen_by else (),
    )


def row_notices(rows: Rows, parts: Sequence[Series]) -> list[Notice]:
    """Signs that `where` should leave out some of the rows of these speeds."""
    is_valid, positions = ~np.isnan(parts[0].values), [each.column.position for each in parts]
    return [
        *repeat_notices(rows.table, rows.times, is_valid, positions),
        *quality_notices(rows.table, parts[0].column, is_valid, rows.chosen_by),
    ]


def with_directions(
    sample: Dataset,
    table: Table,
    parts: Sequence[Series],
    choice: tuple[Place, float | None],
    codes: choosing.Codes,
    *,
    is_required: bool,
) -> Dataset:
    """`choice` is the user's column and multiplier. A column that is named is always required."""
    assert sample.source is not None
    source, (place, multiplier) = sample.source.copy(), choice
    try:
        if place is None and (pair := _components(table, parts, codes)):
            source["u_column"], source["v_column"] = (name_of(each.column) for each in pair)
            record = replace(sample.record, directions=directions_of_components(*pair))
            return replace(sample, record=record, source=source)
        series = direction_column(table, parts[0].column, place, multiplier, codes)
        multiplier = multiplier or (series.column.scale.multiplier if series.column.scale else 1.0)
        directions, notices = directions_of(series, multiplier)
    except InvalidInputError:
        if is_required or place is not None:
            raise
        return sample
    source["direction_column"], source["direction_multiplier"] = name_of(series.column), multiplier
    record = replace(sample.record, directions=directions, direction_name=series.column.name)
    return replace(sample, record=record, notices=(*sample.notices, *notices), source=source)


def layout_of(rows: Rows, decimals: Sequence[str | None]) -> FileLayout:
    table, reading = rows.table, rows.table.reading
    marks = Counter(mark for mark in decimals if mark)
    layout: FileLayout = {
        "format": table.format,
        "encoding": reading.encoding,
        "separator": reading.separator,
        "decimal": marks.most_common(1)[0][0] if marks else ".",
        "header_row": reading.header_row,
        "sheet": None if reading.sheet is None else str(reading.sheet),
        "rows": rows.total,
    }
    if rows.stamps is not None:
        layout["time_column"] = [name_of(each) for each in rows.stamps.columns]
        layout["day_first"] = rows.stamps.day_first
    if table.lines.size < rows.total:
        layout["rows_chosen"] = table.lines.size
    if table.point is not None:
        layout["latitude"], layout["longitude"] = table.point
    return layout


def name_of(column: Column) -> str | int:
    return column.name or column.position


def _default_speed(
    table: Table, weight_column: Place, codes: choosing.Codes, height: float | None
) -> tuple[Series, ...]:
    is_undated = len(table.columns) > 1 and not table.of_kind(Kind.TIME)
    weights = weight_candidates(table) if len(table.columns) > 1 else []
    if weight_column is not None:
        weights = [choosing.find_column(table, weight_column, "weight_column")]
    rest = replace(table, columns=[each for each in table.columns if each not in weights])
    parts = choosing.default_speed(rest if weights and rest.columns else table, codes, height)
    if len(parts) == 1 and is_undated and not weights and rises_in_steps(parts[0]):
        raise InvalidInputError(
            "not_a_record",
            f"{label_of(parts[0].column)} rises in even steps, like the bins of a frequency table "
            "or a power curve. For a frequency table, set `weight_column`. If these are measured "
            "speeds, set `column`.",
            "column",
        )
    return parts


def _source(rows: Rows, speeds: Speeds) -> FileSource:
    parts = speeds.parts
    source = bare_source(layout_of(rows, [each.numbers.decimal for each in parts]))
    source["unit"], source["multiplier"] = speeds.scale.unit, speeds.scale.multiplier
    source["height"] = rows.height or parts[0].column.height or None
    source["missing_codes"] = sorted({code for each in parts for code in each.codes})
    source["text_cells"] = sum(each.numbers.text_rows.size for each in parts)
    if len(parts) == 1:
        source["column"], source["position"] = name_of(parts[0].column), parts[0].column.position
    else:
        source["u_column"], source["v_column"] = (name_of(each.column) for each in parts)
    return source


def _components(table: Table, parts: Sequence[Series], codes: choosing.Codes) -> Sequence[Series]:
    """The pair that gave the speeds, or that gives the only direction at their height."""
    if len(parts) == 2:
        return parts
    pairs = [p for p in choosing.component_pairs(table) if p[0].height == parts[0].column.height]
    if len(pairs) != 1 or table.of_kind(Kind.DIRECTION):
        return ()
    return list(read_series(table, pairs[0], codes))
