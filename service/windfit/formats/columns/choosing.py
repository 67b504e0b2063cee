"""Picks the columns of speed and direction: those that are named, or the only ones that can be."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from windfit.errors import InvalidInputError
from windfit.formats.columns.column import Column
from windfit.formats.columns.heights import boom_of, numbers_in
from windfit.formats.columns.meanings import NOT_MEANS, Kind, kind_of
from windfit.formats.columns.series import Series, label_of, read_series
from windfit.formats.tables.table import Table
from windfit.names import did_you_mean, quoted, simplify

_MOST_LISTED = 16
# A vane is mounted a little under its anemometer.
_SAME_LEVEL = 0.1
_HALF_AN_OCTANT = 22.5

Codes = Sequence[float] | None


def find_column(table: Table, wanted: int | str, field: str) -> Column:
    """By its exact name, by its position, or by its name without case, signs or unit."""
    columns, text = table.columns, str(wanted).strip()
    matches = [each for each in columns if each.name == text and isinstance(wanted, str)]
    if re.fullmatch(r"#?[0-9]{1,9}", text) and 1 <= int(text.lstrip("#")) <= len(columns):
        placed = columns[int(text.lstrip("#")) - 1]
        if matches and placed not in matches:
            raise _name_or_position(matches[0], field)
        return placed
    for spelling in (str.casefold, simplify, _without_unit):
        matches = matches or [
            e for e in columns if e.name and spelling(e.name) == spelling(text) != ""
        ]
    matches = matches or [each for each in columns if each.description == text != ""]
    if len(matches) > 1:
        raise _ambiguous(f"Several columns are named {quoted(text)}", matches, field)
    if not matches:
        names = [each.name for each in columns if each.name]
        hint = "" if text.isdigit() else did_you_mean(text, names)
        if not names:
            hint = " No names were found; `header_row` says where they are."
        raise InvalidInputError(
            "unknown_column",
            f"There is no column {quoted(text)}.{hint} Give a name, or a position from 1 to "
            f"{len(columns)}: {listed(columns)}.",
            field,
        )
    return matches[0]


def find_columns(table: Table, places: Sequence[int | str], field: str) -> list[Column]:
    """A text that is no column's name may list several, with commas."""
    names = {column.name for column in table.columns}
    wanted: list[int | str] = []
    for each in places:
        is_whole = isinstance(each, int) or each in names
        wanted += [each] if is_whole else [part for part in str(each).split(",") if part.strip()]
    return list(dict.fromkeys(find_column(table, each, field) for each in dict.fromkeys(wanted)))


def speed_candidates(table: Table, codes: Codes) -> list[Series]:
    """The columns named as mean speeds, or without any, those that nothing rules out."""
    named = table.of_kind(Kind.SPEED)
    if named or (table.of_kind(Kind.U) and table.of_kind(Kind.V)):
        series = list(read_series(table, named, codes))
        return [each for each in series if each.n] or series
    unknown = read_series(table, table.of_kind(Kind.UNKNOWN), codes)
    numeric = [each for each in unknown if each.n > each.numbers.text_rows.size]
    return [each for each in numeric if len(table.columns) == 1 or not _counts_rows(each)]


def default_speed(table: Table, codes: Codes, height: float | None = None) -> tuple[Series, ...]:
    """One column, or a pair of components. Those at `height` come first."""
    candidates, pairs = speed_candidates(table, codes), component_pairs(table)
    if height is not None:
        candidates = [each for each in candidates if each.column.height == height] or candidates
        pairs = [pair for pair in pairs if pair[0].height == height] or pairs
    if all(each.column.is_guess for each in candidates):
        # A name that says speed by itself, such as FF, comes before a publisher's abbreviation.
        candidates = [e for e in candidates if kind_of(e.column.name) is Kind.SPEED] or candidates
    if len(candidates) == 1:
        return (candidates[0],)
    if candidates:
        what = (
            "hold a mean speed" if candidates[0].column.kind is Kind.SPEED else "could be the speed"
        )
        raise _ambiguous(
            f"{len(candidates)} columns {what}", [e.column for e in candidates], "column"
        )
    if len(pairs) == 1:
        return tuple(read_series(table, pairs[0], codes))
    if pairs:
        raise _ambiguous("There are several pairs of u and v", [u for u, _ in pairs], "u_column")
    east, north = table.of_kind(Kind.U), table.of_kind(Kind.V)
    if east and north:
        raise _different_heights(east[0], north[0])
    others = [each for each in table.columns if each.kind in NOT_MEANS] or table.columns
    raise InvalidInputError(
        "no_speed_column",
        f"No column is named as a mean wind speed. Choose a `column`: {listed(others)}.",
        "column",
    )


def component_pairs(table: Table) -> list[tuple[Column, Column]]:
    east, north = table.of_kind(Kind.U), table.of_kind(Kind.V)
    levels: dict[float | None, tuple[list[Column], list[Column]]] = {}
    for side, columns in enumerate((east, north)):
        for column in columns:
            levels.setdefault(column.height, ([], []))[side].append(column)
    return [pair for level in levels.values() for pair in zip(*level, strict=False)]


def pair_of(table: Table, component: Column | None) -> tuple[Column, Column] | None:
    return next((pair for pair in component_pairs(table) if component in pair), None)


def named_components(
    table: Table, u_column: int | str | None, v_column: int | str | None
) -> tuple[Column, Column]:
    """Either one names its partner too, where the file pairs them."""
    east = None if u_column is None else find_column(table, u_column, "u_column")
    north = None if v_column is None else find_column(table, v_column, "v_column")
    if east is None or north is None:
        pair = pair_of(table, east or north)
        if pair and (pair[0] == east or pair[1] == north):
            return pair
        field = "u_column" if east is None else "v_column"
        raise InvalidInputError(
            "missing_field", f"Give `{field}` too: components go in pairs.", field
        )
    if east == north or east.kind is Kind.V or north.kind is Kind.U:
        raise InvalidInputError(
            "mismatched_components",
            "`u_column` must be the eastward component, and `v_column` the northward one.",
            "u_column",
        )
    if None not in (east.height, north.height) and east.height != north.height:
        raise _different_heights(east, north)
    return replace(east, kind=Kind.U), replace(north, kind=Kind.V)


def default_direction(table: Table, speed: Column, codes: Codes) -> Series:
    """The only direction, or the only one at the height of the speed."""
    series = [each for each in read_series(table, table.of_kind(Kind.DIRECTION), codes) if each.n]
    if not series:
        raise InvalidInputError(
            "no_direction_column",
            "No column with values is named as a wind direction. Set `direction_column` to one "
            f"of {listed([each for each in table.columns if each.position != speed.position])}.",
            "direction_column",
        )
    if len(series) > 1 and (height := speed.height):
        gaps = [abs((each.column.height or np.inf) - height) for each in series]
        if min(gaps) <= _SAME_LEVEL * height:
            series = [each for each, gap in zip(series, gaps, strict=True) if gap == min(gaps)]
    if len(series) > 1 and (numbers := numbers_in(speed)):
        series = [each for each in series if numbers_in(each.column) == numbers] or series
    if len(series) > 1 and (boom := boom_of(speed)) and speed.height:
        level = {each.column.height for each in series}
        beside = [each for each in series if boom_of(each.column) == boom and len(level) == 1]
        series = beside or series
    if len(series) == 2 and _is_same_bearing(*series):
        series = [max(series, key=lambda each: np.unique(each.values).size)]
    if len(series) > 1:
        columns = [each.column for each in series]
        raise _ambiguous(f"{len(series)} columns hold a direction", columns, "direction_column")
    return series[0]


def listed(columns: Sequence[Column]) -> str:
    shown = [
        f"{quoted(each.name)} ({each.position})" if each.name else str(each.position)
        for each in columns[:_MOST_LISTED]
    ]
    more = len(columns) - len(shown)
    return ", ".join(shown) + (f" and {more} more" if more else "") or "none"


def _is_same_bearing(first: Series, second: Series) -> bool:
    """Whether one column is the other rounded to compass points, and not a second vane."""
    if first.numbers.has_points == second.numbers.has_points:
        return False
    gaps = np.abs((first.values - second.values + 180) % 360 - 180)
    both = int(np.count_nonzero(~np.isnan(gaps)))
    return both > 0 and int(np.count_nonzero(gaps <= _HALF_AN_OCTANT)) >= 0.9 * both


def _name_or_position(named: Column, field: str) -> InvalidInputError:
    return InvalidInputError(
        "ambiguous_column",
        f"{named.name} is both a position and the name of column {named.position}. Write "
        f"#{named.position} for that column, or #{named.name} for the position.",
        field,
    )


def _without_unit(name: str) -> str:
    return simplify(re.sub(r"\(.*?\)|\[.*?\]", "", name[:200]))


def _counts_rows(series: Series) -> bool:
    """An index, a year or a station's number never falls, and wind does."""
    values = series.values[~np.isnan(series.values)]
    return bool(values.size > 2 and (values[1:] >= values[:-1]).all() and (values % 1 == 0).all())


def _ambiguous(fault: str, columns: Sequence[Column], field: str) -> InvalidInputError:
    return InvalidInputError(
        "ambiguous_column",
        f"{fault}. Set `{field}` to a name or position: {listed(columns)}.",
        field,
    )


def _different_heights(east: Column, north: Column) -> InvalidInputError:
    return InvalidInputError(
        "mismatched_components",
        f"The components {label_of(east)} and {label_of(north)} are not from the same height. "
        "Set `u_column` and `v_column` to a pair that is.",
        "v_column",
    )
