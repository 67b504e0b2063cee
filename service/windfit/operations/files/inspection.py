"""Says how a file is read: its columns, their units and their gaps."""

from typing import Any

import numpy as np

from windfit.errors import InvalidInputError
from windfit.formats.columns.choosing import Codes, component_pairs
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.series import Series, read_series, text_notices
from windfit.formats.stamps.finding import Stamps
from windfit.formats.tables.table import Table
from windfit.limits import Limits
from windfit.notices import Notice
from windfit.operations.files import summaries
from windfit.operations.files.fields import DirectionChoice
from windfit.operations.files.replies import ColumnSummary, FileLayout, InspectReply, TimeSummary
from windfit.operations.files.rows import Rows, choose_rows, dated_rows, timing_of
from windfit.operations.files.samples import (
    direction_column,
    layout_of,
    row_notices,
    speed_columns,
)
from windfit.operations.schemas.replies import finite, warnings_of
from windfit.records.times import iso, usual_step
from windfit.version import __version__


def inspect_file(fields: DirectionChoice, codes: Codes, limits: Limits) -> InspectReply:
    file = fields.open(limits, keeps_columns=fields.names_a_column(), takes_any_point=True)
    if not isinstance(file, Table):
        return {**_bare(summaries.layout_of_summary(file)), **summaries.inspected(file)}
    rows, doubts = _rows(file, fields)
    table = rows.table
    columns, decimals = [], []
    for series in read_series(table, table.columns, codes):
        columns.append(_summary(series))
        decimals.append(series.numbers.decimal if series.n else None)
    speed, direction, notices = _choices(rows, fields, codes)
    return {
        **_bare(layout_of(rows, decimals)),
        "sheets": list(file.sheets),
        "columns": columns,
        "column": speed,
        "direction_column": direction,
        "components": [
            {"u_column": east.position, "v_column": north.position, "height": east.height}
            for east, north in component_pairs(table)
        ],
        "time": _time_summary(rows.stamps),
        "warnings": warnings_of([*table.notices, *doubts, *notices]),
    }


def _bare(layout: FileLayout) -> InspectReply:
    return {
        **layout,
        "sheets": [],
        "columns": [],
        "column": None,
        "direction_column": None,
        "components": [],
        "sectors": None,
        "time": None,
        "warnings": [],
        "version": __version__,
    }


def _rows(table: Table, fields: DirectionChoice) -> tuple[Rows, list[Notice]]:
    """A refusal to choose among stacked quantities is a warning here."""
    rows = dated_rows(table, timing_of(fields))
    try:
        return choose_rows(rows, fields.where), []
    except InvalidInputError as refusal:
        if refusal.code != "ambiguous_rows":
            raise
        return rows, [Notice(refusal.code, refusal.detail)]


def _time_summary(stamps: Stamps | None) -> TimeSummary | None:
    if stamps is None or np.isnat(stamps.times).all():
        return None
    known = np.sort(stamps.times[~np.isnat(stamps.times)])
    return {
        "columns": [each.position for each in stamps.columns],
        "first": iso(known[0], stamps.utc_offset),
        "last": iso(known[-1], stamps.utc_offset),
        "step": usual_step(known) or None,
        "repeated": int(np.count_nonzero(known[1:] == known[:-1])),
        "unreadable": stamps.times.size - known.size,
    }


def _choices(
    rows: Rows, fields: DirectionChoice, codes: Codes
) -> tuple[int | None, int | None, list[Notice]]:
    """What a fit would take. Its refusal to choose is a warning here, unless a name is wrong."""
    table, speed, notices = rows.table, None, []
    try:
        first, *other = speed_columns(table, fields, codes)
        if other:
            return None, None, []
        speed = first.column.position
        notices = [*text_notices(first), *row_notices(rows, [first])]
        choice = (fields.direction_column, fields.direction_multiplier)
        return speed, direction_column(table, first.column, *choice, codes).column.position, notices
    except InvalidInputError as refusal:
        if refusal.code in ("unknown_column", "option_not_applicable"):
            raise
        if refusal.code != "no_direction_column":
            notices = [*notices, Notice(refusal.code, refusal.detail)]
    return speed, None, notices


def _summary(series: Series) -> ColumnSummary:
    column, text = series.column, series.numbers.text_rows
    values = series.values[~np.isnan(series.values)]
    n = values.size
    kind: Any = "other" if column.kind is Kind.UNKNOWN else column.kind.value
    if column.kind is Kind.TIME:
        n, text = n + text.size, text[:0]
    elif text.size > n or not n:
        kind = "text" if text.size else "empty"
    with np.errstate(over="ignore", invalid="ignore"):
        low, mean, high = (
            finite(float(f(values))) if values.size else None for f in (np.min, np.mean, np.max)
        )
    scale = column.scale if kind not in ("text", "empty") or not column.is_inferred else None
    return {
        "name": column.name,
        "position": column.position,
        "description": column.description or None,
        "kind": kind,
        "unit": scale.unit if scale else None,
        "multiplier": scale.multiplier if scale else 1.0,
        "height": column.height,
        "n": n,
        "missing": series.values.size - n,
        "missing_codes": series.codes,
        "text_cells": text.size,
        "first_text_row": int(text[0]) if text.size else None,
        "min": low,
        "mean": mean,
        "max": high,
    }
