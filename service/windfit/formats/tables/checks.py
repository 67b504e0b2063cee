"""Signs that a table is not the one whole record that it seems."""

import re

import polars as pl

from windfit.formats.reading import Reading
from windfit.formats.tables.grid import Grid
from windfit.formats.tables.layout import Shape
from windfit.formats.tables.lines import split
from windfit.formats.tables.tokens import Token
from windfit.notices import Notice

_MOST_STRAY_ROWS = 20


def outside_notices(lines: pl.Series, records: range, reading: Reading) -> list[Notice]:
    skipped = reading.header_row or 0
    places = pl.int_range(len(lines), eager=True)
    outside = places.filter(
        (places >= skipped) & ~places.is_between(records.start, records.stop - 1)
    )
    numeric = outside.filter(lines.gather(outside).str.contains(r'^[\s"]*[0-9][^a-z]*$'))
    if len(numeric) < _MOST_STRAY_ROWS:
        return []
    message = (
        f"{len(numeric):,} lines of numbers from line {numeric[0] + 1} on are laid out unlike the "
        "table, and were not read. If they are wanted, set `header_row` to their header."
    )
    return [Notice("skipped_rows", message)]


def repeat_notices(grid: Grid, shape: Shape) -> list[Notice]:
    """Several stations, turbines or heights under one another would be fitted as one."""
    if shape.tokens[shape.key] is not Token.TIME or len(shape.tokens) < 3:
        return []
    if not re.search(
        r"[0-9][ T][0-9]{1,2}:[0-9]{2}", split(shape.sample[-1], shape.separator)[shape.key]
    ):
        return []
    (times,) = grid.columns([shape.key + 1])
    if 3 * times.n_unique() > 2 * len(times):
        return []
    message = (
        f"The {len(times):,} rows have only {times.n_unique():,} different times. If the file "
        "holds several stations, turbines or heights, they are mixed here: split it first."
    )
    return [Notice("repeated_times", message)]
