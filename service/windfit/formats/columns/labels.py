"""Describes each column from its header, the rows under that, and the notes around the table."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from windfit.formats.columns import legends
from windfit.formats.columns.column import Column
from windfit.formats.columns.heights import with_bare_heights
from windfit.formats.columns.meanings import SPEEDS, Kind, kind_of
from windfit.formats.columns.publishers import Publisher, publishers_of
from windfit.formats.columns.spellings import (
    direction_scale,
    folded,
    has_other_unit,
    height_in,
    speed_scales,
)

_CHANNEL_NAME = re.compile(r"ch ?([0-9]{1,3}) ?(?:avg|sd|max|min)", re.IGNORECASE)
_LETTER_D = re.compile(r"d(?:[\W\d_]|m|avg|mean|deg(?:rees)?)*")
_BARE_HEIGHT = re.compile(r"(?:^|[^0-9.])([0-9]{1,3})(?![0-9])")


def describe_columns(
    names: Sequence[str], qualifiers: Sequence[str], notes: Sequence[str], first_cell: str = ""
) -> list[Column]:
    legend, channels = legends.definitions(notes), legends.channels(notes)
    qualifiers = [
        _with_channel(name, below, channels) for name, below in zip(names, qualifiers, strict=True)
    ]
    columns = [
        _described(at + 1, name, below, legend.get(name.lower(), ""))
        for at, (name, below) in enumerate(zip(names, qualifiers, strict=True))
    ]
    for publisher in publishers_of(names, first_cell):
        levels = legends.listed_numbers(notes, publisher.heights) if publisher.heights else []
        columns = [_as_published(each, publisher, levels) for each in columns]
    others = legends.names_in_other_units(notes)
    columns = with_bare_heights([_without_other_units(each, others) for each in columns])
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
    elif kind is Kind.DIRECTION and definition and not direction_scale(definition):
        # WD may stand for well drained.
        kind = Kind.OTHER if has_other_unit(definition) else kind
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
    return Column(
        position, name, kind, scale, height, qualifier=below, description=definition.strip(' \t,;"')
    )


def _as_published(column: Column, publisher: Publisher, levels: list[float]) -> Column:
    """What the file itself states of a unit comes first."""
    name = column.name.lower()
    place = re.search("[0-9]{1,3}$", name) if levels else None
    if place and 1 <= int(place[0]) <= len(levels):
        column = replace(column, height=levels[int(place[0]) - 1])
    column = replace(column, advice=publisher.advice or column.advice)
    for pattern, meaning in publisher.meanings.items():
        if re.fullmatch(pattern, name):
            return replace(
                column,
                kind=meaning.kind,
                scale=column.scale or meaning.scale,
                is_inferred=column.scale is None and meaning.is_guess,
                is_guess=column.scale is None and meaning.is_guess,
                description=column.description or meaning.description,
            )
    return column


def _without_other_units(column: Column, others: set[str]) -> Column:
    """A column in kW or hPa is no speed, whatever its name."""
    if column.kind is not Kind.UNKNOWN or column.scale:
        return column
    name, label = column.name.lower(), f"{column.name} {column.qualifier} {column.description}"
    is_other = name in others or f"{name}s" in others or has_other_unit(label)
    return replace(column, kind=Kind.OTHER) if is_other else column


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
