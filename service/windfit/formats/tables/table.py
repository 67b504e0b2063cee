"""A table as it was found in a file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Protocol, Self

import polars as pl

from windfit.arrays import Indices
from windfit.formats.columns.column import Column
from windfit.formats.columns.labels import describe_columns
from windfit.formats.columns.meanings import SPEEDS, Kind
from windfit.formats.columns.numbers import Numbers, read_numbers
from windfit.formats.columns.spellings import is_qualifier, names_unit_column, speed_scales
from windfit.formats.reading import Reading, ambiguous, too_large, unreadable
from windfit.formats.tables.checks import outside_notices
from windfit.formats.tables.grid import Grid, build_grid
from windfit.formats.tables.headers import (
    Header,
    find_header,
    is_row_of_heights,
    names_without_rows,
)
from windfit.formats.tables.layout import Shape, find_records
from windfit.formats.tables.lines import NONE, lines_of, split
from windfit.formats.tables.separators import find_separator
from windfit.formats.tables.tokens import Token, is_comment
from windfit.limits import Limits
from windfit.notices import Notice

_MOST_FOOTNOTES = 300
_SHORTEST_LIST = 8
_HEADER_LINES = 6


class Cells(Protocol):
    """Where a table's cells are kept: in lines of text, or in ready columns."""

    @property
    def numbers(self) -> Indices:
        """The line of the file that each row comes from, counted from 1."""

    def columns(self, positions: Sequence[int]) -> Iterator[pl.Series]:
        """Text without padding or nulls, or else numbers or stamps."""

    def take(self, rows: Indices) -> Self: ...


@dataclass(frozen=True, eq=False)
class Table:
    """`reading` is how it was read, in terms that would read it the same way again."""

    format: str
    columns: list[Column]
    grid: Cells
    reading: Reading
    sheets: tuple[str, ...] = ()
    notices: tuple[Notice, ...] = ()
    notes: tuple[str, ...] = ()
    """The lines above and below a table of text."""
    point: tuple[float, float] | None = None
    """The latitude and longitude of the point that was taken from a grid."""

    @property
    def lines(self) -> Indices:
        """The line of the file that each row comes from, counted from 1."""
        return self.grid.numbers

    def cells(self, columns: Sequence[Column]) -> Iterator[pl.Series]:
        return self.grid.columns([column.position for column in columns])

    def texts(self, columns: Sequence[Column]) -> Iterator[pl.Series]:
        return (each.cast(pl.String).fill_null("") for each in self.cells(columns))

    def numbers(self, columns: Sequence[Column]) -> Iterator[Numbers]:
        for column, cells in zip(columns, self.cells(columns), strict=True):
            is_direction = column.kind is Kind.DIRECTION
            yield read_numbers(cells, self.lines, self.reading.decimal, is_direction=is_direction)

    def take(self, rows: Indices) -> Self:
        return replace(self, grid=self.grid.take(rows))

    def of_kind(self, *kinds: Kind) -> list[Column]:
        return [each for each in self.columns if each.kind in kinds]


def read_table(text: str, reading: Reading, limits: Limits) -> Table:
    lines = lines_of(text, limits)
    if (reading.header_row or 0) >= len(lines):
        raise unreadable(f"`header_row` is past the file's {len(lines):,} lines.", "header_row")
    table = _table_in(lines, reading, limits)
    if isinstance(table, Table):
        return table
    # The second table may have set the separator and the shape, so the first is read anew.
    first = _table_in(lines.head(table - 1), reading, limits)
    if isinstance(first, Table) and _is_metadata(first) and reading.header_row is None:
        second = _table_in(lines, replace(reading, header_row=table), limits)
        if isinstance(second, Table) and any(each.kind in SPEEDS for each in second.columns):
            return second
    detail = (
        f"A table with other names starts on line {table}. To read it, set `header_row` to {table}."
    )
    if not isinstance(first, Table):
        raise ambiguous(detail, "header_row")
    notice = Notice("second_table", f"Only the first table was read. {detail}")
    return replace(first, notices=(*first.notices, notice))


def _table_in(lines: pl.Series, reading: Reading, limits: Limits) -> Table | int:
    """The table, or the line of a second one."""
    separator = reading.separator or find_separator(lines, reading)
    shape = Shape.of(lines, separator, reading)
    records = find_records(lines, shape, reading.header_row)
    above = lines.head(records.start).to_list()
    _check_length(lines, records, limits)
    first = split(lines[records.start], separator)
    if len(records) == 1 and not above and _is_list(shape):
        return read_table("\n".join(first), replace(reading, separator=NONE), limits)
    header = find_header(above, shape, reading.header_row)
    is_wordy = 2 * shape.tokens.count(Token.TEXT) >= len(shape.tokens)
    if (
        (is_wordy or len(records) < 3)
        and header.row is None
        and names_without_rows(lines.tail(_HEADER_LINES).to_list())
    ):
        raise unreadable("The file has a header, but no rows under it. Export it again.")
    if len(records) > 1 and is_row_of_heights(first, header):
        header, records = _with_heights(header, first), records[1:]
    if len(shape.tokens) == 1:
        header, records = _with_leading_text(header, records, above)
    grid = build_grid(lines, records, shape, header)
    if isinstance(grid, int):
        return grid
    _check_size(grid, limits)
    notices = (*grid.notices, *outside_notices(lines, records, reading))
    notes = [*_notes(lines, above, header, records), *_units_in_cells(above, header, shape)]
    names, qualifiers = _padded(header.names, grid), _padded(header.qualifiers, grid)
    columns = describe_columns(names, qualifiers, notes, first[0])
    found = replace(reading, separator=separator, header_row=header.row or 0)
    if grid.width + 1 in grid.ready:
        columns.append(Column(grid.width + 1, "Time", Kind.TIME))
    return Table(
        "text", _with_times(columns, shape), grid, found, notices=notices, notes=tuple(notes)
    )


def _is_metadata(table: Table) -> bool:
    """Settings and lists of sensors have neither dates nor speeds."""
    return not any(each.kind in (*SPEEDS, Kind.TIME) for each in table.columns)


def _is_list(shape: Shape) -> bool:
    """Speeds pasted side by side on one line."""
    return shape.tokens.count(Token.NUMBER) >= max(_SHORTEST_LIST, len(shape.tokens) - 1)


def _with_heights(header: Header, cells: list[str]) -> Header:
    heights = (f"{cell} m" if cell else "" for cell in cells)
    qualifiers = [f"{each} {next(heights, '')}" for each in header.qualifiers]
    return replace(header, qualifiers=qualifiers)


def _with_leading_text(header: Header, records: range, above: list[str]) -> tuple[Header, range]:
    """In a file of one column, text between the name and the first number is a faulty record."""
    first = records.start
    if header.row is None or header.row == first:
        return header, records
    line = above[-1].strip(' "')
    is_remark = is_qualifier(line) or is_comment(line) or speed_scales(line) or line[0] in "([-=*_"
    if is_remark:
        return header, records
    return replace(header, qualifiers=[]), range(first - 1, records.stop)


def _check_length(lines: pl.Series, records: range, limits: Limits) -> None:
    """Refuses a long table before its cells take any memory."""
    if len(records) > limits.max_values:
        body = lines.slice(records.start, len(records))
        is_record = body.str.contains(r"^[^#%!]*[0-9]") & ~body.is_in(
            lines.head(records.start).implode()
        )
        if is_record.sum() > limits.max_values:
            raise too_large("rows", limits.max_values, "max_values")


def _check_size(grid: Grid, limits: Limits) -> None:
    if grid.numbers.size > limits.max_values:
        raise too_large("rows", limits.max_values, "max_values")
    # A wide header over short rows makes far more cells than the file has bytes.
    if grid.numbers.size * grid.width > limits.max_body_bytes:
        raise too_large("cells", limits.max_body_bytes, "max_body_bytes")


def _notes(lines: pl.Series, above: list[str], header: Header, records: range) -> list[str]:
    preamble = above[: header.row - 1] if header.row else above
    return [*preamble, *lines.slice(records.stop, _MOST_FOOTNOTES)]


def _units_in_cells(above: list[str], header: Header, shape: Shape) -> list[str]:
    """Units that stand under a name such as `Wind Speed Units`, in the table or in one above it."""
    rows = [split(line, shape.separator) for line in above[:20]]
    records = (split(line, shape.separator) for line in shape.sample)
    places = {at for at, name in enumerate(header.names) if names_unit_column(name)}
    return [
        *(
            f"unit {cells[at]}"
            for cells in (records if places else ())
            for at in places
            if at < len(cells)
        ),
        *(
            f"unit {cell}"
            for names, cells in pairwise(rows)
            for name, cell in zip(names, cells, strict=False)
            if names_unit_column(name)
        ),
    ]


def _padded(cells: list[str], grid: Grid) -> list[str]:
    return (cells + [""] * grid.width)[: grid.width]


def _with_times(columns: list[Column], shape: Shape) -> list[Column]:
    dated = {at + 1 for at, token in enumerate(shape.tokens) if token is Token.TIME}
    return [
        replace(each, kind=Kind.TIME, scale=None)
        if each.position in dated and each.kind in (Kind.UNKNOWN, Kind.OTHER)
        else each
        for each in columns
    ]
