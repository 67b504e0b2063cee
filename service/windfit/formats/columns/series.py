"""Reads a column as speeds or as directions: its codes, its unit, and what is doubtful in it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.formats.columns.checks import first_row_notices, split_number_notices
from windfit.formats.columns.codes import blank_out, credible_codes, find_codes
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import NOT_MEANS, Kind
from windfit.formats.columns.numbers import Numbers
from windfit.formats.columns.spellings import BEAUFORT, TENTHS, Scale, speed_scales
from windfit.formats.tables.table import Table
from windfit.names import quoted
from windfit.notices import Notice

_COMPONENTS = (Kind.U, Kind.V)
_SURE_CODE = 888


@dataclass(frozen=True)
class Stated:
    """What the user says of the speeds. Listed codes take the place of those that are found."""

    unit: str | None = None
    multiplier: float | None = None
    missing_values: Sequence[float] | None = None


@dataclass(frozen=True, eq=False)
class Series:
    """A column's values as the file has them, with NaN for all that is missing."""

    column: Column
    values: Array
    codes: list[float]
    numbers: Numbers

    @property
    def n(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.values)))


@dataclass(frozen=True, eq=False)
class Speeds:
    """`values` are in the unit of `scale`. `parts` is the column, or the two components."""

    values: Array
    scale: Scale
    parts: tuple[Series, ...]
    notices: tuple[Notice, ...]


def label_of(column: Column) -> str:
    return quoted(column.name) if column.name else f"column {column.position}"


def read_series(
    table: Table, columns: Sequence[Column], codes: Sequence[float] | None
) -> Iterator[Series]:
    for column, numbers in zip(columns, table.numbers(columns), strict=True):
        values, found = blank_out(numbers.values, _codes(column, numbers.values, codes))
        if scales := speed_scales(numbers.suffix):
            column = replace(column, scale=scales[0], is_inferred=False)
        elif column.is_guess and column.scale == TENTHS and (np.floor(values) < values).any():
            # Tenths are whole numbers, so somebody has converted these.
            column = replace(column, scale=None, is_inferred=False)
        yield Series(column, values, found, numbers)


def speeds_of(table: Table, series: Series, stated: Stated) -> Speeds:
    _check_has_numbers(series, "column")
    if (negative := np.flatnonzero(series.values < 0)).size:
        remedy = (
            "It is a component: give `u_column` and `v_column` in place of `column`."
            if series.column.kind in _COMPONENTS
            else "If they mean missing, list every code in `missing_values`."
        )
        raise InvalidInputError(
            "negative_speed",
            f"{label_of(series.column)} holds {negative.size:,} negative numbers; the first is "
            f"{series.values[negative[0]]:g}, on line {table.lines[negative[0]]}. {remedy}",
            "column" if series.column.kind in _COMPONENTS else "missing_values",
        )
    scale, notices = _scale(series.column, stated)
    notices += text_notices(series) + _code_notices(series, scale, stated)
    notices += first_row_notices(table, series.column, series.values)
    notices += split_number_notices(table, series.column, series.values)
    if series.column.kind in NOT_MEANS:
        message = (
            f"By its name, {label_of(series.column)} holds a {series.column.kind}, not a mean "
            "speed. That suits extreme winds, but not power or energy."
        )
        notices.append(Notice("not_mean_speed", message))
    return Speeds(_scaled(series.values, scale.multiplier), scale, (series,), tuple(notices))


def speeds_of_components(east: Series, north: Series, stated: Stated) -> Speeds:
    _check_has_numbers(east, "u_column")
    _check_has_numbers(north, "v_column")
    scales = {each.column.scale for each in (east, north)} - {None}
    if len(scales) > 1:
        raise InvalidInputError(
            "mismatched_components",
            "The u and v columns have different units. Convert one.",
            "v_column",
        )
    scale, notices = _scale(east.column if east.column.scale else north.column, stated)
    notices += text_notices(east) + text_notices(north)
    with np.errstate(over="ignore"):
        values = _scaled(np.hypot(east.values, north.values), scale.multiplier)
    return Speeds(values, scale, (east, north), tuple(notices))


def directions_of_components(east: Series, north: Series) -> Array:
    """Components point where the wind goes, and a direction is where it comes from."""
    return np.asarray(np.degrees(np.arctan2(-east.values, -north.values)) % 360)


def directions_of(series: Series, multiplier: float) -> tuple[Array, list[Notice]]:
    _check_has_numbers(series, "direction_column")
    return _scaled(series.values, multiplier), text_notices(series)


def _codes(column: Column, values: Array, stated: Sequence[float] | None) -> list[float]:
    if column.kind is Kind.TIME:
        return []
    if column.kind is not Kind.DIRECTION:
        is_signed = column.kind in (*_COMPONENTS, Kind.OTHER)
        if stated is not None:
            return list(stated)
        found = find_codes(values, is_signed=is_signed)
        declared = () if is_signed else column.declared_codes
        return [*found, *credible_codes(values[~np.isin(values, found)], declared)]
    # 99 may be missing for a speed, and is still a direction.
    circle = 360 / (column.scale.multiplier if column.scale else 1)
    tens = [99.0] if circle < 99 else []
    listed = [each for each in stated or () if not 0 <= each <= circle]
    return [*find_codes(values, is_direction=True), *listed, *tens]


def _scaled(values: Array, multiplier: float) -> Array:
    # 3 / 10 is the 0.3 that a clean file would hold, and 3 * 0.1 is not.
    divisor = 1 / multiplier
    with np.errstate(over="ignore"):
        return values / divisor if divisor.is_integer() else values * multiplier


def _scale(column: Column, stated: Stated) -> tuple[Scale, list[Notice]]:
    found, label = column.scale, label_of(column)
    unit = stated.unit or (found.unit if found else "m/s")
    if unit == BEAUFORT:
        raise InvalidInputError(
            "unknown_unit",
            f"{label} is in Beaufort, which is not proportional to speed. Send its classes as a "
            "`histogram`, or set `unit` if the header is wrong.",
            "unit",
        )
    remedy = f"{column.advice} Set `unit` to be sure.".strip()
    agrees = found is not None and found.unit == unit
    scale = Scale(unit, stated.multiplier or (found.multiplier if found and agrees else 1.0))
    if found is None and stated.unit is None:
        message = f"The file gives no unit for {label}, so m/s was assumed. {remedy}"
        return scale, [Notice("unit_assumed", message)]
    if found and not agrees and stated.multiplier is None and not column.is_inferred:
        message = (
            f"The file gives {label} in {found.unit}, but it was read as {unit}: `unit` names "
            "the unit and converts nothing. Remove it unless the file is wrong."
        )
        return scale, [Notice("unit_overridden", message)]
    if column.is_inferred and stated.unit is None and scale != Scale("m/s", stated.multiplier or 1):
        times = "" if scale.multiplier == 1 else f"{scale.multiplier:g} "
        message = (
            f"{label} has no unit of its own, so {times}{unit} was taken from the file's notes "
            f"or from what its publisher usually uses. {remedy}"
        )
        return scale, [Notice("unit_inferred", message)]
    return scale, []


def _check_has_numbers(series: Series, field: str) -> None:
    text = series.numbers.text_rows
    if series.n >= max(1, text.size):
        return
    fault = "holds no values"
    if text.size:
        fault = (
            f"holds more text than numbers, such as {quoted(series.numbers.first_text)} on line "
            f"{text[0]}"
        )
    raise InvalidInputError(
        "no_numbers",
        f"{label_of(series.column)} {fault}. Check `{field}`, `separator` and `decimal`.",
        field,
    )


def rises_in_steps(series: Series) -> bool:
    """As the speeds of a frequency table or a power curve do, and no record."""
    with np.errstate(over="ignore", invalid="ignore"):
        steps = np.round(np.diff(series.values[~np.isnan(series.values)]), 6)
    return bool(steps.size >= 7 and steps.min() > 0 and np.unique(steps).size <= 3)


def text_notices(series: Series) -> list[Notice]:
    rows = series.numbers.text_rows
    if not rows.size:
        return []
    message = (
        f"{rows.size:,} cells of {label_of(series.column)} hold text, and count as missing. The "
        f"first is {quoted(series.numbers.first_text)}, on line {rows[0]}: check that they are not "
        "misspelled numbers."
    )
    return [Notice("text_in_column", message)]


def _code_notices(series: Series, scale: Scale, stated: Stated) -> list[Notice]:
    """99 m/s is no wind, but 99 km/h is a storm."""
    doubtful = [code for code in series.codes if 0 < code < _SURE_CODE]
    if not doubtful or stated.missing_values is not None or scale == Scale("m/s"):
        return []
    message = (
        f"{doubtful[0]:g} is far from the other speeds, and was read as a code for missing. If "
        "it is a speed, set `missing_values` to the real codes, or to []."
    )
    return [Notice("missing_code_assumed", message)]
