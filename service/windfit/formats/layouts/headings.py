"""Reads the names of columns as hours, days or months."""

import re
from collections.abc import Callable, Sequence
from itertools import groupby

from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.spellings import without_units
from windfit.formats.stamps.patterns import MONTH_START, MONTHS

MINUTES_A_DAY = 24 * 60

# Of a period such as 06:00-07:00, the start is taken.
_CLOCK = re.compile(
    r"(?:h|hr|he|hour|hora|heure|stunde|uur|ore?a?)?[ _.]?([0-9]{1,2})"
    r"(?:[:h.]?([0-5][0-9]))?(?::00)?(?: ?[-–] ?[0-9]{1,2}(?::?[0-5][0-9])?)?"
    r" ?(?:h|hrs?|uhr|utc|z|時|时)? ?([ap]m)?"
)
_DAY_NUMBER = re.compile(r"(?:d|day|dia|jour|tag|dag|value)?[ _.]?([0-9]{1,2})")
_ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_DATED_MONTH = re.compile(r"[^\W\d]+\.?(?:[-/ ']*((?:19|20)?[0-9]{2}))?")
# Numbered speeds are more often turbines or heights. These words and signs make them hours.
_OF_HOURS = re.compile(
    r"(?<![a-z])(?:h|hrs?|hour|utc|z)(?![a-z])|:[0-5][0-9]|(?<![0-9])00(?![0-9])"
)


def longest_run(
    columns: Sequence[Column], number_of: Callable[[str], int | None]
) -> tuple[list[Column], list[int]]:
    """The longest run of neighbouring columns whose names are numbers of one sort."""
    numbered = zip(columns, map(number_of, _bare_names(columns)), strict=True)
    runs = (list(run) for is_gap, run in groupby(numbered, lambda e: e[1] is None) if not is_gap)
    longest = max(runs, key=len, default=[])
    return [column for column, _ in longest], [number or 0 for _, number in longest]


def bare(name: str) -> str:
    return without_units(name).strip(" ()[].")


def minute_of(name: str) -> int | None:
    if not (clock := _CLOCK.fullmatch(name)):
        return None
    hour = int(clock[1]) % 12 + 12 * (clock[3] == "pm") if clock[3] else int(clock[1])
    minute = 60 * hour + int(clock[2] or 0)
    return minute if minute <= MINUTES_A_DAY else None


def day_of(name: str) -> int | None:
    return int(day[1]) if (day := _DAY_NUMBER.fullmatch(name)) else None


def month_of(name: str) -> int | None:
    """A number above 12 is returned too, so that hours or days do not pass for twelve months."""
    if re.fullmatch("[0-9]{1,2}", name):
        return int(name)
    if name in _ROMAN:
        return _ROMAN.index(name) + 1
    start = re.match(MONTH_START, name)
    return MONTHS[start[1]] if start and _DATED_MONTH.fullmatch(name) else None


def year_of(name: str) -> int | None:
    """The year in a month's name, such as Jan-19."""
    match = _DATED_MONTH.fullmatch(bare(name))
    return int(match[1]) if match and match[1] else None


def _bare_names(columns: Sequence[Column]) -> list[str]:
    """Without units, and without the word that comes before the hour in each speed's name."""
    names = [bare(each.name) for each in columns]
    speeds = [name for name, each in zip(names, columns, strict=True) if each.kind is Kind.SPEED]
    if not any(map(_OF_HOURS.search, speeds)):
        return names
    # The hour is the last number of a name. A height may come before it.
    prefix = re.sub(r"[0-9]+(?::[0-9]{2})*\D*$", "", speeds[len(speeds) // 2])
    return [name.removeprefix(prefix) for name in names]
