"""Chooses a table's rows by what their cells hold."""

import json
from collections.abc import Mapping
from typing import TypeAlias

import numpy as np
import polars as pl

from windfit.arrays import Indices, Mask
from windfit.errors import InvalidInputError
from windfit.formats.columns.choosing import find_column
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.series import label_of, read_series
from windfit.formats.tables.conditions import Between, Condition
from windfit.formats.tables.table import Table
from windfit.names import quoted

_MOST_LISTED = 12


Conditions: TypeAlias = Mapping[Column, Condition]


def conditions_in(table: Table, where: Mapping[str, Condition]) -> Conditions:
    conditions = {find_column(table, key, "where"): each for key, each in where.items()}
    if len(conditions) < len(where):
        raise InvalidInputError(
            "invalid_field", "`where` names one column twice. Give each column once.", "where"
        )
    return conditions


def chosen_rows(table: Table, conditions: Conditions) -> Indices:
    """The rows that meet every condition. There is at least one."""
    rows = np.arange(table.lines.size)
    for column, condition in conditions.items():
        meets = _meets(table, column, condition)
        if not meets.any():
            raise _no_rows(table, column, condition)
        if not meets[rows].any():
            raise InvalidInputError(
                "no_rows",
                f"No row meets every condition of `where`. Change the one on {label_of(column)}.",
                "where",
            )
        rows = rows[meets[rows]]
    return rows


def example_of(key: str, value: str) -> str:
    """A `where` that chooses one value, as it is typed."""
    number = pl.Series([value]).cast(pl.Float64, strict=False)[0]
    is_plain = number is not None and np.isfinite(number) and f"{number:g}" in (value, value[:-2])
    return json.dumps(
        {key: json.loads(f"{number:g}") if is_plain else value[:80]}, ensure_ascii=False
    )


def listed_values(cells: pl.Series) -> str:
    values = cells.unique(maintain_order=True)
    more = f" and {len(values) - _MOST_LISTED:,} more" if len(values) > _MOST_LISTED else ""
    return ", ".join(map(quoted, values.head(_MOST_LISTED))) + more


def _meets(table: Table, column: Column, condition: Condition) -> Mask:
    if isinstance(condition, Between):
        (series,) = read_series(table, [column], None)
        return (series.values >= condition.low) & (series.values <= condition.high)
    (cells,) = table.texts([column])
    texts = pl.Series([each.strip() for each in condition], dtype=pl.String)
    # Case counts only where the file itself tells two values apart by it.
    inexact = texts.filter(~texts.is_in(cells.unique().implode()))
    meets = cells.is_in(texts.implode())
    if len(inexact):
        meets |= cells.str.to_lowercase().is_in(inexact.str.to_lowercase().implode())
    wanted = texts.cast(pl.Float64, strict=False).drop_nulls().to_numpy()
    if not wanted.size:
        return np.asarray(meets.to_numpy())
    (numbers,) = table.numbers([column])
    return np.asarray(meets.to_numpy() | np.isin(numbers.values, wanted))


def _no_rows(table: Table, column: Column, condition: Condition) -> InvalidInputError:
    (cells,) = table.texts([column])
    is_period = column.kind is Kind.TIME and isinstance(condition, Between)
    remedy = "For a period, use `start` and `end`." if is_period else "Choose among those."
    return InvalidInputError(
        "no_rows",
        f"No row meets the condition of `where` on {label_of(column)}, which holds "
        f"{listed_values(cells)}. {remedy}",
        "where",
    )
