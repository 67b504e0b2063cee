"""Makes a table of the columns of a file that states their units and meanings apart from them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from windfit.arrays import Array
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import NOT_MEANS, SPEEDS, Kind, kind_of
from windfit.formats.columns.spellings import direction_scale, height_in
from windfit.formats.reading import too_large, unreadable
from windfit.formats.tables.frames import table_of_columns
from windfit.formats.tables.lines import MOST_COLUMNS
from windfit.formats.tables.table import Table
from windfit.limits import Limits
from windfit.notices import Notice

LONGEST_CELL = 190
_BYTES_A_CELL = 8
# Stresses, fluxes and tendencies are named after the wind too, and have powers of 2 or a mass.
_NO_SPEED_UNIT = re.compile(r"2|kg|\bPa\b|%")
_PRESSURE_LEVEL = re.compile(r"[0-9] ?(?:hPa|mb)")


@dataclass(frozen=True, eq=False)
class NamedColumn:
    """The first of the `descriptions` that names a known quantity gives the kind."""

    cells: pl.Series
    unit: str = ""
    descriptions: tuple[str, ...] = ()
    height: float | None = None
    variable: str = ""
    """The name without the suffix that tells the levels of one variable apart."""


def check_size(rows: int, columns: int, limits: Limits) -> None:
    if rows > limits.max_values:
        raise too_large("rows", limits.max_values, "max_values")
    if columns > MOST_COLUMNS:
        raise unreadable(f"The table has over {MOST_COLUMNS:,} columns. Send fewer.")
    if rows * columns > (most := limits.max_body_bytes // _BYTES_A_CELL):
        raise too_large("cells", most, "max_body_bytes", "Send fewer columns or rows.")


def widened(values: NDArray[Any]) -> Array:
    """A 32-bit 7.3 becomes the 7.3 that a text file would hold, and not 7.30000019."""
    if values.dtype.kind != "f" or values.dtype.itemsize != 4:
        return values.astype(float)
    text = pl.Series(values.astype(np.float32).ravel()).cast(pl.String)
    return text.cast(pl.Float64).to_numpy().reshape(values.shape)


def named_table(
    format: str,
    columns: Sequence[NamedColumn],
    notes: Sequence[str] = (),
    notices: Sequence[Notice] = (),
) -> Table:
    if not len(columns[0].cells):
        raise unreadable("The file's table has no rows. Save or download it again.")
    table = table_of_columns(
        [each.cells.alias(each.variable or each.cells.name) for each in columns],
        format,
        qualifiers=[f"[{each.unit}]" if each.unit else "" for each in columns],
        notes=notes,
        notices=notices,
    )
    pairs = zip(table.columns, columns, strict=True)
    return replace(table, columns=[_described(found, named) for found, named in pairs])


def _described(column: Column, named: NamedColumn) -> Column:
    """A name such as `zust` or `si10` says little, so the file's description comes first."""
    texts = [each.replace("_", " ") for each in named.descriptions if each]
    kind = _kind(column, texts)
    if kind in SPEEDS and _NO_SPEED_UNIT.search(named.unit):
        kind = Kind.OTHER
    scale = column.scale
    if kind is Kind.DIRECTION and column.kind is not kind:
        scale = direction_scale(named.unit)
    stated = (height_in(re.sub(r"(?<=[0-9])-(?=m)", " ", each)) for each in texts)
    # The number in U850 is a pressure.
    by_name = None if any(map(_PRESSURE_LEVEL.search, texts)) else column.height
    height = named.height or next(filter(None, stated), by_name)
    return replace(
        column,
        name=named.cells.name[:LONGEST_CELL],
        kind=kind,
        scale=scale,
        height=height,
        description=texts[-1] if texts else column.description,
    )


def _kind(column: Column, descriptions: list[str]) -> Kind:
    # "Wind direction (0 = N)" and "gust since previous post-processing" say more than the kind.
    heads = (re.split(r"\(| since |, ", each)[0] for each in descriptions)
    kinds = [kind for each in heads if (kind := kind_of(each)) not in (Kind.UNKNOWN, Kind.TIME)]
    by_name = kind_of(column.name)
    if not kinds or column.kind is Kind.TIME:
        return column.kind
    is_of_wind = any("wind" in each.lower() for each in descriptions)
    if kinds[0] is Kind.OTHER and is_of_wind and by_name in (*SPEEDS, Kind.DIRECTION):
        return by_name
    # A maximum has the standard name of the mean, and its own name or long name tells them apart.
    statistics = [each for each in (*kinds, by_name) if each in NOT_MEANS]
    return statistics[0] if kinds[0] is Kind.SPEED and statistics else kinds[0]
