"""Heights that names give without a unit, and the booms that the sensors stand on."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import pairwise

from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import SPEEDS, Kind
from windfit.formats.columns.spellings import folded, without_units

# Smaller numbers count channels, or the minutes of a mean.
_LOWEST_OF_SEVERAL, _LOWEST_ALONE, _HIGHEST = 10, 40, 500
_MINUTES_AN_HOUR = 60
# The numbers of turbines and channels follow each other more closely than heights do.
_LEAST_GAP = 4
_BARE = re.compile(r"\D+?([0-9]{1,3}(?:\.[0-9]+)?)(?![0-9]| ?min)\D*")
_NUMBERED = re.compile(
    r"(?:^|[^a-z])(?:ch|channel|wtg|wt|t|turbine|no|id|site|station)[ _#-]*[0-9]"
)
_SIDES = {"north": "n", "south": "s", "east": "e", "west": "w"}
_SIDE = re.compile(
    r"[0-9](?: ?(?:m|ft))?[ _-]*"
    r"([nsew]{1,3}|[a-d]|(?:north|south)? ?(?:east|west)|north|south"
    r"|[0-9]{1,3} ?(?:deg|°))(?![a-z])"
    r"|(?<![a-z])(?:boom[ _-]*(\w{1,9})|(north|south|east|west)(?![a-z]))"
)


def with_bare_heights(columns: list[Column]) -> list[Column]:
    """In `WS-50` beside `WS-100`, the numbers are metres."""
    wind = [each for each in columns if each.kind in (*SPEEDS, Kind.DIRECTION)]
    if any(each.height for each in wind):
        return columns
    numbers = {each.position: number for each in wind if (number := _bare_number(each.name))}
    levels = sorted(
        {numbers[e.position] for e in wind if e.kind is Kind.SPEED and e.position in numbers}
    )
    if not _are_heights(levels):
        return columns
    return [
        replace(each, height=numbers[each.position]) if each.position in numbers else each
        for each in columns
    ]


def boom_of(column: Column) -> str | None:
    """The side or letter that follows the height, as in `Spd80mN`."""
    match = _SIDE.search(without_units(column.name))
    if match is None:
        return None
    boom = next(filter(None, match.groups())).replace(" ", "")
    for side, letter in _SIDES.items():
        boom = boom.replace(side, letter)
    return boom


def profile_of(speed: Column, others: Sequence[Column]) -> list[Column]:
    """One mean speed at each other height: those of the same boom, if it has any."""
    elsewhere = [each for each in others if each.height and each.height != speed.height]
    boom = boom_of(speed)
    alike = [each for each in elsewhere if boom_of(each) == boom]
    by_height: dict[float | None, list[Column]] = {}
    for column in alike or elsewhere:
        by_height.setdefault(column.height, []).append(column)
    return [max(level, key=lambda each: likeness(speed, each)) for level in by_height.values()]


def likeness(first: Column, second: Column) -> float:
    """How alike the names are, from 0 to 1."""
    return SequenceMatcher(a=first.name.lower(), b=second.name.lower()).ratio()


def numbers_in(column: Column) -> list[str]:
    return re.findall("[0-9]+", without_units(column.name))


def _bare_number(name: str) -> float | None:
    text = without_units(name)
    match = _BARE.fullmatch(text)
    return float(match[1]) if match and not _NUMBERED.search(folded(name)) else None


def _are_heights(levels: list[float]) -> bool:
    if not levels or levels[-1] > _HIGHEST:
        return False
    if len(levels) == 1:
        return levels[0] >= _LOWEST_ALONE and levels[0] != _MINUTES_AN_HOUR
    is_spread = all(high - low >= _LEAST_GAP for low, high in pairwise(levels))
    return is_spread and levels[1] >= _LOWEST_OF_SEVERAL and levels[-1] > _LOWEST_OF_SEVERAL
