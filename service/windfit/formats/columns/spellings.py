"""Units and heights, as headers spell them."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

_LONGEST_READ = 400


@dataclass(frozen=True)
class Scale:
    """A column's numbers times `multiplier` are in `unit`."""

    unit: str
    multiplier: float = 1.0


BEAUFORT, DEGREES = "Beaufort", "degrees"
TENTHS = Scale("m/s", 0.1)

_PER = r" ?(?:/|_?(?:per|pro|par|por|pr\.?|al|i)[ _]?) ?"
_METRE = r"(?:m|met(?:er|re|ro|ri)s?)"
_SECOND = r"(?:sn?|se[ckg]\.?|se[ckg][ou]nd[aeoi]?s?)"
_HOUR = r"(?:h|hr|hour|u|uur|t|stunde|heure|hora)"
_INVERSE = r" ?(?:\^|\*\*)?[({]?-1"
_SPEED_UNITS = {
    rf"cm{_PER}{_SECOND}|cm[ .]?s{_INVERSE}": Scale("m/s", 0.01),
    rf"(?:ft|feet){_PER}{_SECOND}|fps": Scale("m/s", 0.3048),
    rf"(?:km|kilo{_METRE})(?:{_PER}{_HOUR}|[ ._]?h(?:{_INVERSE})?)|km?ph|км/ч": Scale("km/h"),
    rf"km{_PER}(?:d|day|dia|jour|tag)|km[ .]?d(?:ay)?{_INVERSE}": Scale("km/day"),
    rf"mp/?h|mi(?:les?)?{_PER}{_HOUR}|(?<=speed )miles": Scale("mph"),
    r"kts?|kns?|s?knts?|knots?|knoten|knopen|knop|noeuds?|nœuds?|nudos?|nodi": Scale("knots"),
    rf"{_METRE}{_PER}{_SECOND}|m[ .·*_]?s(?:ec)?{_INVERSE}|mps|м/с": Scale("m/s"),
    # After a number, these are a height and the south boom.
    r"(?<![0-9])(?<![0-9] )m[ _]?s": Scale("m/s"),
    r"bft|beaufort": Scale(BEAUFORT),
}
_TENTHS = r"(?<![0-9])0[.,]1(?![0-9])|1/10(?![0-9])|tenths?|dixiemes?|zehntel|decimas"
_SPEED_UNIT = re.compile(
    rf"(?<![^\W\d_])(?<!/)(?:{'|'.join(f'({each})' for each in _SPEED_UNITS)})(?![^\W\d_]|\^?2|/)"
)
_SCALED = re.compile(rf"(?:{_TENTHS})(?: of)?(?: an?| de)?[ _*x]*$")
_SCALED_AFTER = re.compile(r"[ _]*[*x] ?10(?![0-9m]| m)")
_DEGREES = re.compile(r"(?<![a-z])(?:deg(?:rees?|res?|t|n)?|grad(?:en|er|os|i)?|graus)(?![a-z])|°")
_TENS = re.compile(r"10'?s (?:of )?deg|tens of deg|10 ?(?:deg|°)|dizaines? de deg|decenas de grad")
_RADIANS = re.compile(r"(?<![a-z])rad(?:ians?)?(?![a-z])")
_HEIGHT = re.compile(r"(?<![0-9.])([0-9]{1,4}(?:[.,][0-9]+)?)[ _]?(m|ft|met(?:er|re)s?)(?![a-z/])")
OTHER_UNITS = (
    r"(?:[kmg] ?wh?|watts?|k ?va ?r?|w/m\^?2|[hk] ?pa|mbar|(?:°|deg(?:rees?)?) ?[cf]|celsius|kelvin"
    r"|volts?|kg/m\^?3)(?![a-z])"
)
_OTHER_UNIT = re.compile(rf"(?<![a-z]){OTHER_UNITS}|[(\[](?:%|mm|pa|w|c|k)[)\]]")
_UNIT_NAME = re.compile(
    r"(?:(?:wind)?[ _]?speed[ _]?)?(?:units?(?: of measure)?|einheit|unité|unidad)", re.I
)
_QUALIFIER = re.compile(
    r"(?!ws$)(?:[-%°1/ ]|deg(?:rees?)? ?[cftn]?|°[cfk]|[cfkv]|[hk]?pa|mb(?:ar)?|atm|mm|m|[km]?wh?"
    r"|volts?|celsius|sec|s|utc|ts|rn|smp|avg|mean|std|sd|max|min|tot|wvc|yr|mo|dy|hr|mn|ft|nmi"
    r"|w/m\^?2|kg/m\^?3|rpm|units?){1,2}"
)


def folded(text: str) -> str:
    """Without accents or superscripts, and with a space where camel case starts a word."""
    return _folded(text[:_LONGEST_READ])


@lru_cache(maxsize=1024)
def _folded(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text.replace("º", "°"))
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    # Korean syllables have come apart too.
    plain = unicodedata.normalize("NFC", bare)
    return (
        re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", plain)
        .lower()
        .replace("\u2212", "-")
    )


def has_other_unit(text: str) -> bool:
    """Whether a text names a unit that no speed or direction has."""
    return bool(_OTHER_UNIT.search(folded(text)))


def is_in_tenths(text: str) -> bool:
    return bool(re.search(rf"(?:{_TENTHS})(?! ?m\b)", folded(text)))


def names_unit_column(name: str) -> bool:
    return bool(_UNIT_NAME.fullmatch(name))


def speed_scales(text: str) -> list[Scale]:
    """The units of speed that a text names, each once."""
    text = folded(text)
    scales = []
    for match in _SPEED_UNIT.finditer(text):
        scale = list(_SPEED_UNITS.values())[(match.lastindex or 1) - 1]
        in_tenths = _SCALED.search(text[: match.start()]) or _SCALED_AFTER.match(text, match.end())
        scales.append(Scale(scale.unit, scale.multiplier / 10) if in_tenths else scale)
    return list(dict.fromkeys(scales))


def without_units(text: str) -> str:
    return _SPEED_UNIT.sub(" ", folded(text))


def direction_scale(text: str) -> Scale | None:
    text = folded(text)
    if _TENS.search(text):
        return Scale(DEGREES, 10.0)
    if _RADIANS.search(text):
        return Scale(DEGREES, math.degrees(1))
    return Scale(DEGREES) if _DEGREES.search(text) else None


def height_in(text: str) -> float | None:
    """In metres."""
    match = _HEIGHT.search(folded(text).replace("_", " "))
    if match is None:
        return None
    return float(match[1].replace(",", ".")) * (0.3048 if match[2] == "ft" else 1.0)


def is_qualifier(cell: str) -> bool:
    """Whether a cell holds nothing but a unit, a height or a statistic."""
    if len(cell) > 30:
        return False
    rest = _HEIGHT.sub("", _DEGREES.sub("°", without_units(cell))).strip(" #()[]")
    words = re.split(r"[\s()\[\]]+", rest)
    return all(len(word) < 9 and (not word or _QUALIFIER.fullmatch(word)) for word in words)
