"""Reads a Parquet file with polars."""

import io

import polars as pl

from windfit.formats.containers.named_columns import (
    LONGEST_CELL,
    NamedColumn,
    check_size,
    named_table,
    widened,
)
from windfit.formats.containers.parquet_pages import inflated_sizes
from windfit.formats.reading import refusing_damage, too_large, unreadable
from windfit.formats.tables.table import Table
from windfit.limits import Limits

_INFLATED_IN_LIMITS = 2
_PANDAS_INDEX = "__index_level_0__"
_TEXTS = (pl.String, pl.Categorical, pl.Enum, pl.Boolean, pl.Time)


def read_parquet(content: bytes, limits: Limits) -> Table:
    with refusing_damage("Parquet file"):
        most = _INFLATED_IN_LIMITS * limits.max_body_bytes
        if sum(inflated_sizes(content)) > most:
            raise too_large("bytes once its pages are inflated", most, "max_body_bytes")
        scan = pl.scan_parquet(io.BytesIO(content))
        schema = scan.collect_schema()
        plain = [at for at, dtype in enumerate(schema.dtypes()) if _is_plain(dtype)]
        if not plain:
            raise unreadable(
                "The Parquet file has no column of plain numbers. Put one speed in each row."
            )
        # The number of rows comes from the file's footer, before any column is read.
        check_size(scan.select(pl.len()).collect().item(), len(plain), limits)
        frame = scan.select(pl.nth(plain)).collect()
        columns = [NamedColumn(_cells(each)) for each in frame]
    return named_table("parquet", columns)


def _is_plain(dtype: pl.DataType) -> bool:
    """Lists, structures and raw bytes are passed over."""
    return dtype.is_numeric() or dtype in (pl.Datetime, pl.Date, *_TEXTS)


def _cells(column: pl.Series) -> pl.Series:
    is_dated = column.dtype in (pl.Datetime, pl.Date)
    if column.name == _PANDAS_INDEX:
        column = column.alias("time" if is_dated else "index")
    if is_dated:
        return column.cast(pl.Datetime("ms")) if column.dtype == pl.Date else column
    if column.dtype in _TEXTS:
        # One stored text may stand in every row.
        return column.cast(pl.String).str.slice(0, LONGEST_CELL)
    if column.dtype == pl.Float32:
        return pl.Series(column.name, widened(column.to_numpy()))
    return column.cast(pl.Float64)
