"""Makes a table of a NetCDF file: a row for each time, and a column for each variable and level."""

import itertools
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from windfit.arrays import Array
from windfit.formats.containers.named_columns import NamedColumn, check_size, named_table
from windfit.formats.containers.netcdf.forms import open_variables
from windfit.formats.containers.netcdf.times import is_time, spelled_stamps, stamps_of
from windfit.formats.containers.netcdf.variables import Variable
from windfit.formats.containers.points import LATITUDE, LONGITUDE, Point, nearest_point
from windfit.formats.reading import Reading, refusing_damage, too_large, unreadable
from windfit.formats.tables.table import Table
from windfit.limits import Limits
from windfit.names import quoted
from windfit.notices import Notice

_TIME_NAMES = ("valid_time", "time")
_BOUNDS = re.compile(r".*_(?:bnds|bounds)")
_METRES = re.compile(r"m|met(?:er|re)s?", re.IGNORECASE)
_NOT_HEIGHT = re.compile(r"depth|alt|elev|[xy]$|.*(?:east|north)", re.IGNORECASE)
# ERA5 keeps its final and its preliminary data side by side, each missing where the other is not.
_VERSION = "expver"
# A point's values are spread over compressed chunks, which are inflated one at a time.
_INFLATED_IN_LIMITS = 8
_MOST_CHUNKS = 2_000_000
_LIMIT_BYTES_A_POINT = 32


@dataclass(frozen=True)
class _Level:
    suffix: str = ""
    height: float | None = None


def read_netcdf(content: bytes, reading: Reading, limits: Limits) -> Table:
    with (
        refusing_damage("NetCDF file"),
        np.errstate(all="ignore"),
        open_variables(content) as every,
    ):
        variables = [each for each in every if each.is_numeric]
        time = _time_variable(variables)
        rows = time.dimensions if time else _row_dimension(variables)
        place, point = _choose_point(variables, rows, reading, limits)
        series = [each for each in variables if _is_series(each, rows)]
        if not series:
            raise _no_series()
        _check_cost([*series, *([time] if time else [])], rows, place, limits)
        by_name = {each.name: each for each in variables}
        columns = [
            column for each in series for column in _columns(each, rows, place, by_name, limits)
        ]
        stamps = _stamps(time) if time else _spelled(every, rows, len(content), limits)
        columns = columns if stamps is None else [NamedColumn(stamps), *columns]
        notices = [*(point.notices if point else ())]
        if time and stamps is None:
            notices.append(_times_notice(time))
        if len({len(each.cells) for each in columns}) > 1:
            raise ValueError("The variables differ in their number of times.")
    table = named_table("netcdf", columns, notices=notices)
    return replace(table, point=(point.latitude, point.longitude)) if point else table


def _time_variable(variables: list[Variable]) -> Variable | None:
    """The time for which a value holds comes before the time at which its forecast began."""
    times = [e for e in variables if e.shape and is_time(e) and not _BOUNDS.fullmatch(e.name)]
    ranks = {name: at for at, name in enumerate(_TIME_NAMES)}
    return min(times, key=lambda e: (ranks.get(e.name.lower(), 2), len(e.shape)), default=None)


def _stamps(time: Variable) -> pl.Series | None:
    stamps = stamps_of(time, time.read({}).ravel())
    return None if stamps is None else pl.Series(time.name, stamps)


def _spelled(
    variables: list[Variable], rows: tuple[str, ...], file_bytes: int, limits: Limits
) -> pl.Series | None:
    for each in variables:
        is_text = not each.is_numeric and each.dimensions[:1] == rows and len(each.shape) <= 2
        if is_text and "time" in each.name.lower():
            check_size(each.shape[0], 1, limits)
            _check_chunks([each], {}, limits)
            # Each row may refer to one text as long as the file.
            return spelled_stamps(each, max(4, limits.max_body_bytes // file_bytes))
    return None


def _times_notice(time: Variable) -> Notice:
    return Notice(
        "unreadable_times",
        f"The times are in {quoted(time.text('units'))}, on the calendar "
        f"{quoted(time.text('calendar') or 'standard')}. That was not understood, so the record "
        "has no times. Save them in units such as 'hours since 2018-01-31'.",
    )


def _row_dimension(variables: list[Variable]) -> tuple[str, ...]:
    """Without a time coordinate, rows run along a dimension named so, or along the only one."""
    names = {name for each in variables for name in each.dimensions}
    rows = names if len(names) == 1 else {each for each in names if "time" in each.lower()}
    if len(rows) != 1:
        raise _no_series()
    return tuple(rows)


def _no_series() -> Exception:
    return unreadable(
        "The NetCDF or HDF5 file has no variable that runs along a time coordinate, outside of "
        "groups. Send a time series, and not a map or a climate."
    )


def _is_series(variable: Variable, rows: tuple[str, ...]) -> bool:
    is_coordinate = variable.name in rows or is_time(variable) or _BOUNDS.fullmatch(variable.name)
    return set(rows) <= set(variable.dimensions) and not is_coordinate


def _coordinate(variables: list[Variable], pattern: re.Pattern[str]) -> Variable | None:
    found = [
        each
        for each in variables
        if any(map(pattern.fullmatch, (each.name, each.text("standard_name"), each.text("units"))))
        and not _BOUNDS.fullmatch(each.name)
    ]
    return min(found, key=lambda each: not pattern.fullmatch(each.name), default=None)


def _choose_point(
    variables: list[Variable], rows: tuple[str, ...], reading: Reading, limits: Limits
) -> tuple[dict[str, int], Point | None]:
    """The place along each horizontal dimension, be it of a grid or of a list of stations."""
    north, east = _coordinate(variables, LATITUDE), _coordinate(variables, LONGITUDE)
    if north is None or east is None:
        return {}, None
    start = dict.fromkeys(rows, 0)
    sizes = {
        name: size
        for each in (north, east)
        for name, size in zip(each.dimensions, each.shape, strict=True)
        if name not in rows
    }
    if math.prod(sizes.values()) > (most := limits.max_body_bytes // _LIMIT_BYTES_A_POINT):
        raise too_large("points in its grid", most, "max_body_bytes", "Send a smaller area.")
    _check_chunks([north, east], start, limits)
    latitudes, longitudes = (_spread(each, start, sizes) for each in (north, east))
    if not sizes and not (abs(latitudes[0]) <= 90 and abs(longitudes[0]) <= 360):
        return {}, None
    point = nearest_point(latitudes, longitudes, reading)
    indices = np.unravel_index(point.index, tuple(sizes.values())) if sizes else ()
    return dict(zip(sizes, map(int, indices), strict=True)), point


def _spread(coordinate: Variable, start: Mapping[str, int], sizes: Mapping[str, int]) -> Array:
    """The coordinate of every point, in one flat list."""
    own = [name for name in coordinate.dimensions if name in sizes]
    values = coordinate.read(start).transpose([own.index(name) for name in sizes if name in own])
    shape = [size if name in own else 1 for name, size in sizes.items()]
    return np.broadcast_to(values.reshape(shape), tuple(sizes.values())).ravel()


def _check_cost(
    series: list[Variable], rows: tuple[str, ...], place: Mapping[str, int], limits: Limits
) -> None:
    """A few bytes can declare a variable of any size."""
    sizes = [dict(zip(each.dimensions, each.shape, strict=True)) for each in series]
    count = max(math.prod(each[name] for name in rows) for each in sizes)
    width = sum(each.size({**place, **dict.fromkeys(rows, 0)}) for each in series)
    check_size(count, width, limits)
    _check_chunks(series, place, limits)


def _check_chunks(variables: list[Variable], place: Mapping[str, int], limits: Limits) -> None:
    chunked = [each for each in variables if each.chunks]
    counts = [each.chunks_at(place) for each in chunked]
    sizes = [math.prod(each.chunks or ()) * each.data.dtype.itemsize for each in chunked]
    remedy = "Send a smaller area, or fewer variables."
    if max(sizes, default=0) > limits.max_body_bytes:
        raise too_large("bytes in one chunk", limits.max_body_bytes, "max_body_bytes", remedy)
    if sum(counts) > _MOST_CHUNKS:
        raise too_large("chunks", _MOST_CHUNKS, remedy=remedy)
    most = _INFLATED_IN_LIMITS * limits.max_body_bytes
    if sum(count * size for count, size in zip(counts, sizes, strict=True)) > most:
        raise too_large("bytes to inflate for one point", most, "max_body_bytes", remedy)


def _columns(
    variable: Variable,
    rows: tuple[str, ...],
    place: Mapping[str, int],
    by_name: Mapping[str, Variable],
    limits: Limits,
) -> Iterator[NamedColumn]:
    values = variable.read(place)
    names = [each for each in variable.dimensions if each not in place]
    if _VERSION in names and _VERSION not in rows:
        values = _first_known(np.moveaxis(values, names.index(_VERSION), 0))
        names.remove(_VERSION)
    across = [each for each in names if each not in rows]
    values = values.transpose([names.index(each) for each in (*across, *rows)])
    meaning = variable.text("standard_name").replace("unknown", "")
    if meaning == "wind_to_direction":
        values = (values + 180) % 360
    levels = [
        _levels(name, size, by_name, limits)
        for name, size in zip(across, values.shape, strict=False)
    ]
    own_height = _own_height(variable, by_name)
    for at in itertools.product(*map(range, values.shape[: len(across)])):
        here = [each[index] for each, index in zip(levels, at, strict=True)]
        yield NamedColumn(
            pl.Series(variable.name + "".join(each.suffix for each in here), values[at].ravel()),
            variable.text("units"),
            (meaning, variable.text("long_name")),
            next((each.height for each in here if each.height is not None), own_height),
            variable.name,
        )


def _first_known(versions: Array) -> Array:
    first = np.argmax(~np.isnan(versions), axis=0)
    return np.asarray(np.take_along_axis(versions, first[None], axis=0)[0])


def _levels(name: str, size: int, by_name: Mapping[str, Variable], limits: Limits) -> list[_Level]:
    """One level needs no suffix to tell it from others."""
    along = [each for each in by_name.values() if each.dimensions == (name,)]
    axis = min(along, key=lambda each: (not _is_height(each), each.name != name), default=None)
    if axis is None or axis.shape != (size,) or not (axis.name == name or _is_height(axis)):
        levels = [_Level(f"_{name}_{at + 1}") for at in range(size)]
    else:
        _check_chunks([axis], {}, limits)
        levels = [
            _Level(f"_{each:g}m", each) if _is_height(axis) else _Level(f"_{name}_{each:g}")
            for each in axis.read({}).tolist()
        ]
    return levels if size > 1 else [replace(each, suffix="") for each in levels]


def _own_height(variable: Variable, by_name: Mapping[str, Variable]) -> float | None:
    """CF gives a single height as a coordinate without dimensions."""
    for name in variable.text("coordinates").split():
        if (each := by_name.get(name)) and not each.shape and _is_height(each):
            return float(each.read({}))
    return None


def _is_height(axis: Variable) -> bool:
    is_other = _NOT_HEIGHT.match(axis.name) or axis.text("positive") == "down"
    is_named = axis.name.lower().startswith("height") and not axis.text("units")
    return bool(is_named or (_METRES.fullmatch(axis.text("units")) and not is_other))
