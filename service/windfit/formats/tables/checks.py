"""Signs that a table is not the one whole record that it seems."""

import polars as pl

from windfit.formats.reading import Reading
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
        f"{len(numeric):,} lines of numbers from line {numeric[0] + 1} on do not have the "
        "layout of the table, and were not read. If they are wanted, set `header_row` to their "
        "header."
    )
    return [Notice("skipped_rows", message)]
