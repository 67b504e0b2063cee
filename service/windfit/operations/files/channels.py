"""Takes the speeds at other heights from a table, for the shear."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from windfit.errors import InvalidInputError
from windfit.formats.columns import choosing
from windfit.formats.columns.column import Column
from windfit.formats.columns.heights import boom_of, profile_of
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.series import (
    Stated,
    label_of,
    read_series,
    speeds_of,
    speeds_of_components,
)
from windfit.formats.tables.stacked import heights_in, values_at
from windfit.formats.tables.table import Table
from windfit.notices import Notice
from windfit.operations.files.rows import Rows
from windfit.operations.files.samples import as_speed
from windfit.records.record import Channel, Record
from windfit.units import METRES_PER_SECOND

# A profiler has dozens of heights, and its highest are often empty.
_MOST_STACKED = 5


def listed_levels(table: Table, places: Sequence[int | str], own: Column) -> list[Column]:
    columns = [as_speed(each) for each in choosing.find_columns(table, places, "shear_columns")]
    columns = [own if each.position == own.position else each for each in columns]
    if len(columns) == 1 and columns != [own]:
        columns.append(own)
    for column in columns:
        if not column.height:
            raise InvalidInputError(
                "invalid_shear",
                f"The file gives no height for {label_of(column)}. Write it in the header, as in "
                "'Speed 40 m', or give `shear` in place of `shear_columns`.",
                "shear_columns",
            )
    return columns


def found_levels(table: Table, own: Column, codes: choosing.Codes) -> list[Column]:
    """The column with the others of its boom, or none if it stands alone."""
    kind = Kind.U if own.kind is Kind.U else Kind.SPEED
    others = [e for e in table.of_kind(kind) if e.height and e.position != own.position]
    while levels := profile_of(own, others) if own.height else []:
        empty = [each.column.position for each in read_series(table, levels, codes) if not each.n]
        if not empty:
            return [own, *levels]
        others = [each for each in others if each.position not in empty]
    return []


def speed_channels(
    table: Table, levels: list[Column], own: Column, record: Record, unit: str, stated: Stated
) -> list[Channel]:
    """In the `unit` of the record. What the user says of the fitted column holds for its like."""
    partners = {east.position: north for east, north in choosing.component_pairs(table)}
    channels = []
    for column in levels:
        values = record.speeds
        if column.position != own.position:
            said = (
                stated if column.scale == own.scale else Stated(None, None, stated.missing_values)
            )
            if column.scale is None:
                column, said = replace(column, scale=own.scale), stated
            parts = [column, *filter(None, [partners.get(column.position)])]
            series = list(read_series(table, parts, stated.missing_values))
            try:
                speeds = (
                    speeds_of(table, series[0], said)
                    if len(series) == 1
                    else speeds_of_components(series[0], series[1], said)
                )
            except InvalidInputError as error:
                detail = error.detail.replace("`column`", "`shear_columns`")
                raise InvalidInputError(error.code, detail, "shear_columns") from None
            values = speeds.values * (
                METRES_PER_SECOND[speeds.scale.unit] / METRES_PER_SECOND[unit]
            )
        channels.append(Channel("speed", values, column.name, column.height))
    return channels


def stacked_channels(rows: Rows, own: Column, record: Record, stated: Stated) -> list[Channel]:
    """Where the heights lie under one another: the nearest ones, at the times of the record."""
    if rows.all_heights is None or record.times is None or own.kind in (Kind.U, Kind.V):
        return []
    others, column = rows.all_heights
    if others.times is None:
        return []
    heights = heights_in(others.table, column)
    (series,) = read_series(others.table, [own], stated.missing_values)
    speeds = speeds_of(others.table, series, stated).values
    levels = np.unique(heights[(heights > 0) & ~np.isnan(speeds)])
    channels = []
    for level in levels[np.argsort(np.abs(levels - (rows.height or 0.0)))[:_MOST_STACKED]]:
        at = heights == level
        values = values_at(pl.Series(speeds[at]), others.times[at], record.times)
        if values is not None:
            channels.append(Channel("speed", values.to_numpy(), own.name, float(level)))
    return channels if len(channels) > 1 else []


def boom_notices(levels: Sequence[Column]) -> list[Notice]:
    if len({boom_of(each) for each in levels} - {None}) < 2:
        return []
    message = (
        f"The shear was measured between different booms: {choosing.listed(levels)}. The mast "
        "shelters each boom from other directions, which distorts the shear. If one boom has two "
        "heights, list those in `shear_columns`."
    )
    return [Notice("mixed_booms", message)]
