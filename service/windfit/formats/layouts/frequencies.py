"""Frequency tables: each row has a speed, perhaps a direction, and how often they occur."""

import re
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.formats.columns.choosing import find_column, listed
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import SPEEDS, Kind
from windfit.formats.columns.numbers import Numbers, read_numbers
from windfit.formats.columns.series import label_of
from windfit.formats.columns.spellings import folded
from windfit.formats.tables.table import Table

_SHARE_WORDS = (
    r"weights?|freq\w*|frecuencia|haufigkeit|gewicht\w*|prob\w*|shares?|fraction|proportion"
    r"|percent\w*|pct|pdf|anteil|peso|poids|wahrscheinlichkeit"
)
_HOURS = "hours|hrs|stunden|heures|horas"
_COUNT_WORDS = (
    rf"counts?|occurr\w+|{_HOURS}|^n|nobs|obs|observations|samples|records|anzahl|nombre"
    r"|number of \w+"
)
_WEIGHT = re.compile(
    rf"\b(?:{_SHARE_WORDS}|{_COUNT_WORDS})\b"
    r"|^time\W*%|^% (?:of )?time|^(?:f|%|[fp] ?[(\[]?%[)\]]?)$"
)
_SURE_WEIGHT = re.compile(r"weights?|probabilit(?:y|ies)")
_NO_WEIGHT = re.compile(r"\b(?:cum\w*|acum\w*|exceed\w*|cdf|hz|humidity|valid|avail\w*)\b")
_RELATIVE = re.compile(r"%|‰|\b(?:percent\w*|pct|per ?mille|rel\w*|prob\w*|shares?|weights?)\b")
# Hours add up to a year, whatever the length and the step of the record behind them.
_DURATION = re.compile(rf"\b(?:{_HOURS}|h)\b")
_SECTOR = re.compile(r"\b(?:sectors?|sektor|secteur)\b")
_MOST_TRIED = 8
_TOTALS = (1, 100, 1000)
_FEWEST_SECTORS, _MOST_SECTORS = 4, 72


@dataclass(frozen=True, eq=False)
class Weights:
    column: Column
    values: Array
    frequencies: Literal["shares", "counts"]


def weight_candidates(table: Table) -> list[Column]:
    """The columns that are named like a frequency."""
    return [
        each
        for each in table.columns
        if each.kind not in (*SPEEDS, Kind.DIRECTION)
        and _WEIGHT.search(_label(each))
        and not _NO_WEIGHT.search(_label(each))
    ]


def likely_weights(table: Table, speeds: Array, directions: Array | None) -> list[Column]:
    """Where the rows are a whole grid of speeds and directions, the name need not tell."""
    if (named := weight_candidates(table)) or directions is None:
        return named
    classes, sectors = np.unique(speeds).size, np.unique(directions).size
    is_whole = min(classes, sectors) > 2 and classes * sectors == speeds.size
    is_grid = is_whole and _is_grid(speeds, directions)
    return table.of_kind(Kind.UNKNOWN, Kind.OTHER) if is_grid else []


def named_weights(table: Table, wanted: int | str, speeds: Array) -> Weights:
    column = find_column(table, wanted, "weight_column")
    if column.kind in (*SPEEDS, Kind.DIRECTION) and not _WEIGHT.search(_label(column)):
        raise _invalid(f"By its name, {label_of(column)} holds speeds or directions.")
    return _checked(table, column, speeds)


def plain_weights(table: Table, speeds: Array, directions: Array | None) -> Weights | None:
    """The column that holds frequencies beyond doubt, if there is one."""
    found = [
        _checked(table, column, speeds)
        for column in likely_weights(table, speeds, directions)[:_MOST_TRIED]
        if _is_plain(column, _numbers(table, column).values, speeds, directions)
    ]
    if not all(_agree(found[0].values, each.values) for each in found[1:]):
        raise InvalidInputError(
            "ambiguous_column",
            "Several columns hold frequencies. Set `weight_column` to a name or position: "
            f"{listed([each.column for each in found])}.",
            "weight_column",
        )
    return min(found, key=lambda each: each.frequencies != "counts", default=None)


def with_sector_directions(table: Table) -> Table:
    """A column named `sector` is the direction if it holds degrees or compass points."""
    for column in [] if table.of_kind(Kind.DIRECTION) else table.of_kind(Kind.UNKNOWN):
        if _SECTOR.search(_label(column)):
            direction = replace(column, kind=Kind.DIRECTION, scale=None)
            # Sectors that are only numbered do not reach half of the circle.
            if (next(table.numbers([direction])).values >= 180).any():
                return replace(
                    table, columns=[direction if e is column else e for e in table.columns]
                )
    return table


def sector_directions(table: Table) -> Array | None:
    """The directions that tell a table's rows apart, also where a route has no use for them."""
    columns = table.of_kind(Kind.DIRECTION)[:1]
    return next((each.values for each in table.numbers(columns)), None)


def refuse_sector_summary(table: Table, directions: Array | None, *, is_chosen: bool) -> None:
    """One mean speed for each sector has lost the spread of the speeds.

    Without a frequency or a sector in its names, a `column` that is chosen counts as measured.
    """
    has_sectors = any(_SECTOR.search(_label(each)) for each in table.columns)
    is_named = has_sectors or bool(weight_candidates(table))
    if directions is None and has_sectors:
        (cells,) = table.texts([next(e for e in table.columns if _SECTOR.search(_label(e)))])
        is_summary = _FEWEST_SECTORS <= cells.n_unique() == len(cells) <= _MOST_SECTORS
    else:
        is_summary = directions is not None and one_for_each_sector(
            directions, allows_gaps=is_named
        )
    if is_summary and (is_named or not is_chosen):
        raise InvalidInputError(
            "not_a_record",
            "The table has one speed for each direction sector. That is a summary, and its means "
            "do not tell how the speeds are spread. Send the measured speeds, a frequency table "
            "with several speeds in each sector, or a .tab file.",
            "file",
        )


def one_for_each_sector(directions: Array, *, allows_gaps: bool) -> bool:
    known = directions[~np.isnan(directions)] % 360
    # A plotted rose repeats its first sector at the end.
    known = known[:-1] if known.size > 1 and known[0] == known[-1] else known
    if not _FEWEST_SECTORS <= known.size <= _MOST_SECTORS:
        return False
    steps = np.diff(np.sort(known))
    sectors = round(360 / max(1.0, steps.min())) if allows_gaps else known.size
    widths = np.round(steps * sectors / 360)
    is_even = widths.min() >= 1 and np.allclose(steps, widths * 360 / sectors, atol=0.6)
    return bool(is_even and sectors <= 2 * known.size)


def _label(column: Column) -> str:
    return folded(f"{column.name} {column.qualifier}").replace("_", " ").strip()


def _numbers(table: Table, column: Column) -> Numbers:
    """A per cent sign may follow each number."""
    (cells,) = table.texts([column])
    return read_numbers(cells.str.strip_chars_end("% "), table.lines, table.reading.decimal)


def _is_plain(column: Column, weights: Array, speeds: Array, directions: Array | None) -> bool:
    """Whether the name leaves no doubt, the weights sum to a whole, or the rows form a grid.

    A record's column may be named `count` too, and give the readings behind each mean.
    """
    known = ~np.isnan(speeds)
    if known.sum() < 2 or np.isnan(weights[known]).mean() > 0.5:
        return False
    speeds, weights = speeds[known], np.nan_to_num(weights[known])
    with np.errstate(over="ignore"):
        is_whole = (weights % 1 != 0).any() and np.isclose(weights.sum(), _TOTALS, rtol=0.01).any()
    if is_whole or _SURE_WEIGHT.fullmatch(_label(column)):
        return True
    if not _WEIGHT.search(_label(column)):
        return False
    sectors = np.zeros(speeds.size) if directions is None else np.nan_to_num(directions[known])
    return bool(weights.min() < weights.max()) and _is_grid(speeds, sectors)


def _is_grid(speeds: Array, sectors: Array) -> bool:
    classes, count = np.unique(speeds), np.unique(sectors).size
    if count > 1:
        cells = np.unique(speeds + 1j * sectors).size
        return cells == speeds.size and 3 * cells >= classes.size * count and cells >= 2 * count
    steps = np.diff(speeds)
    if classes.size == speeds.size and np.allclose(np.diff(classes), classes[1] - classes[0]):
        return True
    # The speeds fall, or they rise once for each month, height or unnamed sector.
    rises = 1 + np.count_nonzero(steps <= 0)
    return bool((steps < 0).all() or (classes.size > 1 and rises <= speeds.size // classes.size))


def _checked(table: Table, column: Column, speeds: Array) -> Weights:
    """An empty cell is a frequency of zero."""
    numbers = _numbers(table, column)
    values, has_speed = numbers.values, ~np.isnan(speeds)
    is_text = np.isin(table.lines, numbers.text_rows)
    if (faulty := has_speed & (is_text | (values < 0) | (values > 1e100))).any():
        raise _invalid(
            f"{label_of(column)} holds text, or a negative or huge number, on line "
            f"{table.lines[faulty.argmax()]}."
        )
    values = np.where(has_speed, np.nan_to_num(values), 0.0)
    if not values.any():
        raise _invalid(f"{label_of(column)} holds no frequency above zero.")
    label = _label(column)
    is_scaled = _RELATIVE.search(label) or _DURATION.search(label)
    is_stated = re.search(rf"\b(?:{_COUNT_WORDS})\b", label)
    # Whole per cents and per mille miss their total by rounding.
    is_rounded = not is_stated and np.isclose(values.sum(), _TOTALS, rtol=0.03).any()
    is_counted = (values % 1 == 0).all() and not (is_scaled or is_rounded)
    return Weights(column, values, "counts" if is_counted else "shares")


def _agree(first: Array, second: Array) -> bool:
    """Counts and their rounded percentages are the same frequencies."""
    return bool(np.abs(first / first.sum() - second / second.sum()).sum() < 0.1)


def _invalid(fault: str) -> InvalidInputError:
    return InvalidInputError(
        "invalid_weights", f"{fault} Correct it, or set `weight_column`.", "weight_column"
    )
