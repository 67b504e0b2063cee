"""Describes each column from its header, the rows under that, and the notes around the table."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from windfit.formats.columns import legends
from windfit.formats.columns.meanings import SPEEDS, Kind, kind_of
from windfit.formats.columns.spellings import (
    Scale,
    direction_scale,
    folded,
    height_in,
    speed_scales,
)


@dataclass(frozen=True)
class Column:
    """`position` counts from 1. A unit that `is_inferred` was not stated for this very column."""

    position: int
    name: str
    kind: Kind = Kind.UNKNOWN
    scale: Scale | None = None
    height: float | None = None
    is_inferred: bool = False
    qualifier: str = ""
    """What the rows under the name say."""
    declared_codes: tuple[float, ...] = ()
    """What the file's notes give as codes for missing."""
    description: str = ""
    """What the file's legend says that the name means."""


_SI, _KMH, _KNOTS, _MPH = Scale("m/s"), Scale("km/h"), Scale("knots"), Scale("mph")
# Services that publish their legend apart from the data, each known by a name in its header.
_ABBREVIATIONS: dict[str, dict[str, tuple[Kind, Scale | None]]] = {
    "mess_datum": {  # Deutscher Wetterdienst
        "f|fm|ff|ff_10": (Kind.SPEED, _SI),
        "d|dk": (Kind.DIRECTION, None),
        "fx|fx_10|fx_911": (Kind.GUST, _SI),
        "fmx_10": (Kind.MAXIMUM, _SI),
        "fnx_10": (Kind.MINIMUM, _SI),
    },
    "num_poste|numer_sta": {  # Météo-France
        "ff|ff2|ffm|ff2m": (Kind.SPEED, _SI),
        "fxi|fxi2|fxi3s|raf10|rafper": (Kind.GUST, _SI),
        "fxy": (Kind.MAXIMUM, _SI),
        "u": (Kind.OTHER, None),
    },
    "station_abbr": {  # MeteoSwiss
        "fkl010[zhdm]0|fve010[zhdm]0": (Kind.SPEED, _SI),
        "fu3010[zhdm]0": (Kind.SPEED, _KMH),
        "dkl010[zhdm]0": (Kind.DIRECTION, None),
    },
    "sknt|sped": {  # Iowa Environmental Mesonet
        "sknt": (Kind.SPEED, _KNOTS),
        "sped": (Kind.SPEED, _MPH),
        "gust|peak_wind_gust": (Kind.GUST, _KNOTS),
    },
    "wdsp": {  # Met Éireann, and NOAA's Global Summary of the Day
        "wdsp": (Kind.SPEED, _KNOTS),
        "hg|gust": (Kind.GUST, _KNOTS),
        "hm|mxspd": (Kind.MAXIMUM, _KNOTS),
    },
    "yr--modahrmn": {"spd": (Kind.SPEED, _MPH), "gus": (Kind.GUST, _MPH)},  # NOAA's short ISD
    "wpgt": {"wspd": (Kind.SPEED, _KMH), "wpgt": (Kind.GUST, _KMH)},  # Meteostat
    "horaracha": {  # AEMET, whose direction is that of the day's gust
        "velmedia": (Kind.SPEED, _SI),
        "racha": (Kind.GUST, _SI),
        "dir": (Kind.OTHER, None),
    },
    "ff3": {"ff": (Kind.SPEED, _SI), "ff3|ff10": (Kind.GUST, _SI)},  # rp5
}
# Users convert these columns and keep their names, so the unit is only a guess.
_CONVERTIBLE = ("wspd", "wpgt", "spd", "gus")
_CHANNEL_NAME = re.compile(r"ch ?([0-9]{1,3}) ?(?:avg|sd|max|min)", re.IGNORECASE)
_LETTER_D = re.compile(r"d(?:[\W\d_]|m|avg|mean|deg(?:rees)?)*")
_BARE_HEIGHT = re.compile(r"(?:^|[^0-9.])([0-9]{1,3})(?![0-9])")


def describe_columns(
    names: Sequence[str], qualifiers: Sequence[str], notes: Sequence[str]
) -> list[Column]:
    legend, channels = legends.definitions(notes), legends.channels(notes)
    qualifiers = [
        _with_channel(name, below, channels) for name, below in zip(names, qualifiers, strict=True)
    ]
    lowered = [name.lower() for name in names]
    known = {
        pattern: meaning
        for sign, meanings in _ABBREVIATIONS.items()
        if any(re.fullmatch(sign, name) for name in lowered)
        for pattern, meaning in meanings.items()
    }
    columns = [
        _with_abbreviations(_described(at + 1, name, below, legend.get(name.lower(), "")), known)
        for at, (name, below) in enumerate(zip(names, qualifiers, strict=True))
    ]
    codes, general = legends.declared_codes(notes), legends.general_scale(notes)
    columns = _with_bearing(_with_paired_components(_with_days(columns)))
    columns = [replace(each, declared_codes=codes) for each in columns]
    return [
        replace(each, scale=general, is_inferred=True)
        if general and each.scale is None and each.kind in (*SPEEDS, Kind.UNKNOWN)
        else each
        for each in columns
    ]


def _with_channel(name: str, below: str, channels: dict[int, str]) -> str:
    match = _CHANNEL_NAME.fullmatch(name)
    return f"{below} {channels.get(int(match[1]), '')}".strip() if match else below


def _described(position: int, name: str, below: str, definition: str) -> Column:
    label = f"{name} {below}"
    kind = kind_of(label)
    if kind in (Kind.UNKNOWN, Kind.U, Kind.V) and definition:
        defined = kind_of(re.split(r"\. |\(\d+=| / ", definition)[0])
        kind = kind if defined is Kind.UNKNOWN else defined
    height = height_in(label) or (height_in(definition) if kind in SPEEDS else None)
    scale = None
    if kind is Kind.DIRECTION:
        scale = direction_scale(label) or direction_scale(definition.partition(")")[0])
    elif kind is not Kind.TIME:
        scales = speed_scales(below) or speed_scales(name) or speed_scales(definition)
        # In "Speed MS [km/h]" the first is someone's initials.
        scale = scales[-1] if scales and speed_scales(label) else next(iter(scales), None)
    if height is None and kind in (Kind.U, Kind.V) and (bare := _BARE_HEIGHT.search(name)):
        height = float(bare[1])
    return Column(position, name, kind, scale, height, qualifier=below, description=definition.strip())


def _with_abbreviations(column: Column, known: dict[str, tuple[Kind, Scale | None]]) -> Column:
    for pattern, (kind, scale) in known.items():
        if re.fullmatch(pattern, column.name.lower()):
            is_guess = column.scale is None and column.name.lower() in _CONVERTIBLE
            return replace(column, kind=kind, scale=column.scale or scale, is_inferred=is_guess)
    return column


def _with_bearing(columns: list[Column]) -> list[Column]:
    """D is a direction where it is in degrees, or has a height as the speeds do."""
    has_levels = any(each.height for each in columns if each.kind is Kind.SPEED)
    described = []
    for column in columns:
        label = f"{column.name} {column.qualifier}"
        scale = direction_scale(label)
        is_bearing = (
            column.kind is Kind.UNKNOWN
            and _LETTER_D.fullmatch(folded(label))
            and (scale or (has_levels and column.height))
        )
        described.append(
            replace(column, kind=Kind.DIRECTION, scale=scale) if is_bearing else column
        )
    return described


def _with_days(columns: list[Column]) -> list[Column]:
    """DD is the direction to a meteorologist, except beside a month."""
    days = {
        column.position
        for pair in pairwise(columns)
        for column, other in (pair, pair[::-1])
        if column.name.lower() == "dd" and other.name.lower() in ("mm", "mo", "month")
    }
    return [replace(e, kind=Kind.TIME, scale=None) if e.position in days else e for e in columns]


def _with_paired_components(columns: list[Column]) -> list[Column]:
    """Without its partner, u or v is just the physicist's letter for a speed."""
    kinds = {column.kind for column in columns}
    if {Kind.U, Kind.V} <= kinds:
        return columns
    return [
        _unpaired(each, Kind.SPEED in kinds) if each.kind in (Kind.U, Kind.V) else each
        for each in columns
    ]


def _unpaired(column: Column, has_rival: bool) -> Column:
    if re.search(r"comp|ward|zonal|merid|wnd|grd|[uvxy][ _-]?wind", folded(column.name)):
        return column
    is_speed = column.scale is not None or (column.kind is Kind.V and not has_rival)
    return replace(column, kind=Kind.SPEED if is_speed else Kind.UNKNOWN)
