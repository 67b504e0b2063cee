"""Tables that hold several stations, heights or quantities under one another."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from windfit.arrays import Array, Indices, Mask
from windfit.errors import InvalidInputError
from windfit.formats.columns.column import Column
from windfit.formats.columns.labels import describe_columns
from windfit.formats.columns.meanings import SPEEDS, Kind, kind_of
from windfit.formats.columns.numbers import read_numbers
from windfit.formats.columns.quality import key_of
from windfit.formats.columns.series import label_of
from windfit.formats.columns.spellings import folded, height_in, names_unit_column
from windfit.formats.tables.frames import Frame
from windfit.formats.tables.selection import example_of, listed_values
from windfit.formats.tables.table import Table
from windfit.notices import Notice
from windfit.records.record import Times

_SAMPLE = 2_000
_MOST_TRIED = 40
_MOST_QUANTITIES = 200
# Fewer repeats than this come from overlapping exports, and not from a second series.
_LEAST_REPEATS = 0.1
_VALUE = re.compile(
    r"(?:\w+[ _])?(?:value|val|valeur|valore?|(?:mess)?wert|waarde|result|reading|measurement)"
)
_HEIGHT = re.compile(
    r"(?:(?:measurement|sensor|hub)[ _]?)?(?:z|h|height|level|hoehe|hohe|hoogte|hauteur|altura"
    r"|range|alt|altitude)(?:[ _]?(?:agl|above ground))?(?:[ _]*[(\[]?(m|ft)[)\]]?)?"
)


@dataclass(frozen=True)
class Stack:
    """One column names each row's quantity, and another holds its value."""

    names: Column
    values: Column
    units: Column | None


def find_stack(table: Table) -> Stack | None:
    if table.of_kind(*SPEEDS):
        return None
    columns = table.of_kind(Kind.UNKNOWN, Kind.OTHER)[:_MOST_TRIED]
    # Rows may take turns or come in blocks, so the sample has a run and a spread.
    size = table.lines.size
    rows = np.union1d(np.arange(min(size, _SAMPLE)), np.arange(0, size, size // _SAMPLE | 1))
    cells = dict(zip(columns, table.take(rows).texts(columns), strict=True))
    units = next((each for each in columns if names_unit_column(each.name)), None)
    numeric = [
        each for each in columns if 2 * cells[each].str.contains(r"^-?[0-9.,]+$").sum() > rows.size
    ]
    values = [each for each in numeric if _VALUE.fullmatch(folded(each.name))] or [
        each for each in numeric if each.kind is Kind.UNKNOWN
    ]
    for column in columns if len(values) == 1 else ():
        names = cells[column].unique()
        is_label = column != units and column not in numeric and len(names) <= _MOST_QUANTITIES
        if is_label and any(kind_of(name) in SPEEDS for name in names):
            return Stack(column, values[0], units)
    return None


def unstacked(
    table: Table, stack: Stack, chosen: Indices | None, times: Times | None
) -> tuple[Table, Indices]:
    """The rows of one quantity, with the others beside them as columns, and which rows these are.

    Unless `where` has `chosen` the rows, they are those of the one mean speed.
    """
    (names,) = table.texts([stack.names])
    quantities = _quantities(table, stack, names)
    if chosen is None:
        wanted = [name for name, each in quantities.items() if each.kind is Kind.SPEED]
        wanted = wanted or [name for name, each in quantities.items() if each.kind in SPEEDS]
    else:
        wanted = names.gather(chosen).unique(maintain_order=True).to_list()
    if len(wanted) != 1 or wanted[0] not in quantities:
        raise _several_quantities(table, stack, names, [*wanted, *quantities][0])
    rows = np.flatnonzero((names == wanted[0]).to_numpy())
    own = quantities.pop(wanted[0])
    value = replace(
        own, position=stack.values.position, name=stack.values.name, description=own.name
    )
    columns = [value if each == stack.values else each for each in table.columns]
    series = list(table.take(rows).cells(table.columns))
    (values,) = table.cells([stack.values])
    for name, column in quantities.items():
        if times is None:
            break
        others = np.flatnonzero((names == name).to_numpy())
        beside = values_at(values.gather(others), times[others], times[rows])
        # A second mean speed would be a rival to the one that was chosen.
        if beside is not None and column.kind is not Kind.SPEED:
            columns.append(replace(column, position=len(columns) + 1))
            series.append(beside)
    notices = table.notices
    if chosen is None and quantities:
        message = (
            f"The file holds several quantities under one another. The {rows.size:,} rows of the "
            f"wind speed were taken. Set `where` to "
            f"{example_of(key_of(table, stack.names), wanted[0])} to be sure."
        )
        notices = (*notices, Notice("rows_assumed", message))
    frame = Frame(tuple(series), table.lines[rows])
    return replace(table, columns=columns, grid=frame, notices=notices), rows


def values_at(values: pl.Series, times: Times, wanted: Times) -> pl.Series | None:
    """The value at each wanted time, or None if some time has several."""
    known = pl.DataFrame({"time": times, "value": values}).drop_nulls("time")
    if known["time"].is_duplicated().any():
        return None
    joined = pl.DataFrame({"time": wanted}).join(known, "time", "left", maintain_order="left")
    return joined["value"].fill_null("") if values.dtype == pl.String else joined["value"]


def height_unit(column: Column) -> float | None:
    """The metres in one unit of a column of heights, or None for any other column."""
    match = _HEIGHT.fullmatch(folded(f"{column.name} {column.qualifier}").strip())
    return height_in(f"1 {match[1] or 'm'}") if match else None


def heights_in(table: Table, column: Column) -> Array:
    """In metres."""
    (cells,) = table.texts([column])
    numbers = read_numbers(cells.str.strip_chars_end(" m"), table.lines, table.reading.decimal)
    return numbers.values * (height_unit(column) or np.nan)


def repeat_notices(
    table: Table, times: Times | None, is_valid: Mask, taken: Collection[int]
) -> list[Notice]:
    """Names the column that tells the series apart. `taken` are positions that cannot do so."""
    columns = [e for e in table.of_kind(Kind.UNKNOWN, Kind.OTHER) if e.position not in taken]
    if times is None:
        return _height_notices(table, [each for each in columns if height_unit(each)])
    is_valid = is_valid & ~np.isnat(times)
    stamps = pl.Series(times[is_valid].view(np.int64))
    if (np.diff(stamps.to_numpy()) > 0).all():
        return []
    count = stamps.n_unique()
    if len(stamps) - count < max(2, _LEAST_REPEATS * len(stamps)):
        return []
    labels = []
    columns = columns[:_MOST_TRIED]
    for column, cells in zip(
        columns, table.take(np.flatnonzero(is_valid)).texts(columns), strict=True
    ):
        pairs = pl.DataFrame({"time": stamps, "label": cells}).n_unique()
        # A measurement tells rows apart too, but has far more values than a time has rows.
        is_label = cells.n_unique() <= 3 * stamps.unique_counts().to_numpy().max()
        if is_label and 10 * (pairs - count) >= len(stamps) - count:
            labels.append((pairs, -cells.n_unique(), -column.position, column, cells))
    if not labels:
        return []
    *_, column, cells = max(labels, key=lambda each: each[:3])
    fault = f"The {len(stamps):,} speeds have only {count:,} different times"
    return [Notice("repeated_times", f"{fault}: {_mixed(table, column, cells)}")]


def _height_notices(table: Table, columns: list[Column]) -> list[Notice]:
    for column, cells in zip(columns, table.texts(columns), strict=True):
        if 1 < cells.n_unique() <= len(cells) / 3:
            message = f"The file holds several heights: {_mixed(table, column, cells)}"
            return [Notice("mixed_heights", message)]
    return []


def _mixed(table: Table, column: Column, cells: pl.Series) -> str:
    return (
        f"the rows for {listed_values(cells)} in {label_of(column)} are fitted together. Choose "
        f"one with `where`, such as {example_of(key_of(table, column), cells[0])}."
    )


def _quantities(table: Table, stack: Stack, names: pl.Series) -> dict[str, Column]:
    """Each quantity, described as if it were a column."""
    firsts = names.arg_unique().sort().head(_MOST_QUANTITIES).to_numpy().astype(np.intp)
    found = names.gather(firsts).to_list()
    units = [stack.values.qualifier] * len(found)
    if stack.units:
        units = next(table.take(firsts).texts([stack.units])).to_list()
    columns = describe_columns(found, units, [])
    return {
        each.name: replace(
            each,
            scale=each.scale or (stack.values.scale if each.kind in SPEEDS else None),
            is_inferred=each.scale is None and stack.values.is_inferred,
            declared_codes=stack.values.declared_codes,
        )
        for each in columns
    }


def _several_quantities(
    table: Table, stack: Stack, names: pl.Series, example: str
) -> InvalidInputError:
    return InvalidInputError(
        "ambiguous_rows",
        f"{label_of(stack.values)} holds several quantities, which {label_of(stack.names)} names: "
        f"{listed_values(names)}. Choose one with `where`, such as "
        f"{example_of(key_of(table, stack.names), example)}.",
        "where",
    )
