"""The filters by which the templates write numbers and messages."""

import re
from collections.abc import Sequence

from markupsafe import Markup, escape

NO_VALUE = "–"

_FIELD = re.compile(r"`([\w.]+)`")
_LARGEST_PLAIN = 1e9
_UNITS_OF_TIME = (("day", 86400, 2), ("hour", 3600, 1), ("minute", 60, 1))


def number(value: float | None, places: int = 2, sign: str = "") -> str:
    if value is None:
        return NO_VALUE
    is_plain = abs(value) < _LARGEST_PLAIN
    text = f"{value:{sign}z,.{places}f}" if is_plain else f"{value:{sign}.2e}"
    return text.replace("-", "−")


def digits(value: float | None, count: int = 4) -> str:
    return NO_VALUE if value is None else f"{value:.{count}g}".replace("-", "−")


def percentage(share: float | None, sign: str = "") -> str:
    return NO_VALUE if share is None else f"{number(100 * share, 1, sign)}%"


def interval(ends: Sequence[float | None] | None, places: int = 2) -> str:
    low, high = ends or (None, None)
    if low is None:
        return NO_VALUE if high is None else f"up to {number(high, places)}"
    return f"{number(low, places)} " + ("or more" if high is None else f"to {number(high, places)}")


def counted(count: float, noun: str) -> str:
    return f"{count:,.10g} {noun}{'' if count == 1 else 's'}"


def duration(seconds: float | None) -> str:
    if not seconds:
        return NO_VALUE if seconds is None else "none"
    for noun, length, fewest in _UNITS_OF_TIME:
        if seconds >= fewest * length:
            return counted(round(seconds / length, 1), noun)
    return counted(seconds, "second")


def stamp(moment: str | int) -> str:
    """A stamp to the minute where it has no seconds, or a row of an undated record."""
    if isinstance(moment, int):
        return f"value {moment + 1:,}"
    return re.sub(r"(T\d\d:\d\d):00(?!\.)", r"\1", moment).replace("T", " ")


def position(latitude: float, longitude: float) -> str:
    """A WAsP file may give projected coordinates, which are shown as they stand."""
    if abs(latitude) > 90 or abs(longitude) > 360:
        return f"Position {digits(latitude, 9)}, {digits(longitude, 9)}"
    return f"{abs(latitude):.7g}° {'NS'[latitude < 0]}, {abs(longitude):.7g}° {'EW'[longitude < 0]}"


def message(text: str) -> Markup:
    """The text, escaped, with each `field` set as code."""
    return Markup(_FIELD.sub(r"<code>\1</code>", str(escape(text))))
