"""Makes a table from ready columns, for the files that are not text."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from windfit.arrays import Indices
from windfit.formats.columns.labels import describe_columns
from windfit.formats.columns.meanings import Kind
from windfit.formats.reading import Reading
from windfit.formats.tables.table import Table
from windfit.notices import Notice


@dataclass(frozen=True, eq=False)
class Frame:
    """Columns of numbers, stamps or text."""

    series: tuple[pl.Series, ...]
    numbers: Indices

    def columns(self, positions: Sequence[int]) -> Iterator[pl.Series]:
        return (self.series[position - 1] for position in positions)

    def take(self, rows: Indices) -> Self:
        series = tuple(each.gather(rows) for each in self.series)
        return replace(self, series=series, numbers=self.numbers[rows])


def table_of_columns(
    series: Sequence[pl.Series],
    format: str,
    *,
    qualifiers: Sequence[str] = (),
    notes: Sequence[str] = (),
    reading: Reading | None = None,
    notices: Sequence[Notice] = (),
    lines: Indices | None = None,
) -> Table:
    """`qualifiers` are read like the rows under a header (`m s**-1 100 m`), `notes` like a legend.

    `lines` are the numbers by which messages refer to the rows. They count from 1 by default.
    """
    names = [each.name for each in series]
    columns = [
        replace(column, kind=Kind.TIME, scale=None) if each.dtype.is_temporal() else column
        for column, each in zip(
            describe_columns(names, qualifiers or [""] * len(names), notes), series, strict=True
        )
    ]
    if lines is None:
        lines = np.arange(1, len(series[0]) + 1 if series else 1)
    frame = Frame(tuple(map(_plain, series)), lines)
    return Table(format, columns, frame, reading or Reading(), notices=tuple(notices))


def _plain(series: pl.Series) -> pl.Series:
    """Numbers and stamps stay as they are, and all else becomes text."""
    if series.dtype.is_numeric() or series.dtype in (pl.Datetime, pl.Date):
        return series
    if series.dtype.is_nested() or series.dtype in (pl.Binary, pl.Object, pl.Duration):
        return pl.repeat("", len(series), eager=True)
    return series.cast(pl.String).str.strip_chars().fill_null("")
