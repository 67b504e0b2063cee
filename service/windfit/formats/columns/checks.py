"""Signs that a column's numbers are not the speeds that they seem."""

import numpy as np
import polars as pl

from windfit.arrays import Array
from windfit.formats.columns.column import Column
from windfit.formats.tables.table import Table
from windfit.notices import Notice

_FEWEST_VALUES = 10
_FEWEST_FRACTIONS = 100
# Each first decimal has about a tenth of the rows. Directions, flags and clock times do not.
_LEAST_SHARE, _MOST_SHARE = 0.03, 0.2


def first_row_notices(table: Table, column: Column, values: Array) -> list[Notice]:
    is_short = np.count_nonzero(~np.isnan(values)) < _FEWEST_VALUES
    if column.name or table.reading.header_row or is_short:
        return []
    if values[0] / 2 > np.nanmax(values[1:]):
        sign = "is over twice any other"
    elif values[0] == column.position - 1 and _only_the_first_is_bare(table, column):
        # pandas names columns 0, 1, 2 when they have no names.
        sign = "is the only one without decimals"
    else:
        return []
    line = table.lines[0]
    message = (
        f"The first value, {values[0]:g}, {sign}. If line {line} holds a name, a year or a count, "
        f"set `header_row` to {line}."
    )
    return [Notice("doubtful_first_row", message)]


def _only_the_first_is_bare(table: Table, column: Column) -> bool:
    (cells,) = table.texts([column])
    is_bare = _are_digits(cells)
    return bool(is_bare[0]) and is_bare.sum() == 1


def split_number_notices(table: Table, column: Column, values: Array) -> list[Notice]:
    """Unquoted decimal commas pass for separators if the header has a name to spare."""
    is_last = column.position >= len(table.columns)
    if table.reading.separator != "," or is_last or (np.floor(values) < values).any():
        return []
    (cells,) = table.texts([table.columns[column.position]])
    fractions = cells.filter(_are_digits(cells)).str.strip_chars()
    if len(fractions) < max(_FEWEST_FRACTIONS, len(cells) / 2):
        return []
    # Cloud cover in tenths has single digits and 10, which no writer of decimals gives.
    if set(fractions.filter(fractions.str.len_chars() > 1).unique()) == {"10"}:
        return []
    first_digits = fractions.str.head(1).cast(pl.UInt8).to_numpy()
    shares = np.bincount(first_digits, minlength=10) / len(fractions)
    # A writer may leave out a lone zero, comma and all.
    has_zeros = shares[0] > _LEAST_SHARE or len(fractions) < (1 - _LEAST_SHARE) * len(cells)
    if not (has_zeros and shares[1:].min() > _LEAST_SHARE and shares.max() < _MOST_SHARE):
        return []
    message = (
        f"The speeds are all whole, and column {column.position + 1} looks like their decimals. If "
        "the file has decimal commas, the speeds have lost them. Save it with semicolons between "
        "the cells."
    )
    return [Notice("split_numbers", message)]


def _are_digits(cells: pl.Series) -> pl.Series:
    return cells.str.contains(r"^\s*[0-9]+\s*$").fill_null(False)
