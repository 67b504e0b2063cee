"""Finds the columns of the air's temperature, pressure and humidity, and converts them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from windfit.arrays import Array
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind, statistic_of
from windfit.formats.columns.series import label_of, read_series
from windfit.formats.columns.spellings import folded, height_in, is_in_tenths
from windfit.formats.tables.table import Table
from windfit.notices import Notice
from windfit.records.record import Channel

Quantity: TypeAlias = Literal["temperature", "pressure", "humidity"]

_MOST_TRIED = 8


@dataclass(frozen=True)
class _Unit:
    """`usual` is where the median of real air lies in this unit, to tell it without a label."""

    spelling: str
    convert: Callable[[Array], Array]
    usual: tuple[float, float] | None = None


@dataclass(frozen=True)
class _Sensor:
    """Patterns for the words of a label. The first of `units` is the one converted to."""

    words: str
    names: str
    """Too short to count unless they are the whole name."""
    others: str
    """What has such a sensor too, and is not the air."""
    units: Mapping[str, _Unit]


_SENSORS: dict[Quantity, _Sensor] = {
    "temperature": _Sensor(
        r"\w*temp(?!s\b|o\b)\w*|dry ?bulb|lampotila|\w*気温\w*|температура",
        "t|ta|tt|tair|t air|air t|tmp|atmp|tamb|tas|tavg|t amb|tt tu",
        r"dew\w*|wet|soil|water|sea|sst|ground|grass|surface|skin|int|internal|inside|logger|panel"
        r"|ptemp|batt\w*|gear\w*|gen\w*|bearing|oil|nacelle|cpu|module|cell|apparent|feels|chill"
        r"|potential|virtual|sonic|diff\w*|delta|gradient|rosee|taupunkt\w*|boden\w*|cr|chp|cm",
        {
            "°C": _Unit(r"c|degc|celsius|centigrade", lambda t: t, (-60, 40)),
            "°F": _Unit(r"f|degf|fahrenheit", lambda t: (t - 32) / 1.8, (40, 105)),
            "K": _Unit(r"k|degk|kelvin", lambda t: t - 273.15, (210, 320)),
        },
    ),
    "pressure": _Sensor(
        r"\w*pressure|press?|baro\w*|\w*druck|\w*druk|\w*try[ck]k|pression|presion|pressao"
        r"|pressione|\w*気圧\w*|давление",
        "p|pre|ps|sp|bp|pa|psfc|patm|pair|p air|slp|msl|mslp|qfe|pp",
        r"vapou?r|dampf\w*|change|tendency|oil|hydraulic|diff\w*|altimeter",
        {
            "hPa": _Unit(r"h ?pa|m ?b(?:ar)?s?|millibars?|hectopascals?", lambda p: p, (500, 1100)),
            "kPa": _Unit(r"k ?pa|kilopascals?", lambda p: 10 * p, (50, 110)),
            "Pa": _Unit(r"pa|pascals?", lambda p: p / 100, (50_000, 110_000)),
            "inHg": _Unit(r"in ?hg|inches", lambda p: 33.86389 * p, (18, 33)),
            "mmHg": _Unit(r"mm ?hg|torr", lambda p: 1.333224 * p),
            "atm": _Unit(r"atm", lambda p: 1013.25 * p, (0.5, 1.1)),
            "bar": _Unit(r"bar", lambda p: 1000 * p),
        },
    ),
    "humidity": _Sensor(
        r"\w*humid\w*|rh|r ?hum|rel ?hum|\w*feuchte?\w*|\w*vochtig\w*|\w*fuktighet|humedad|umidade",
        "hum|rf|hr|rf tu",
        r"specific|absolute|soil|int|internal|inside|mixing|kg",
        {
            "%": _Unit(r"percent", lambda h: h, (1.001, 105)),
            "parts of 1": _Unit(r"fraction", lambda h: 100 * h, (0.05, 1.001)),
        },
    ),
}
_AT_SEA_LEVEL = re.compile(r"\b(?:sea ?level|slp|mslp?|qff|qnh|zeeniveau|mer)\b")
_FILLERS = re.compile(r"\b(?:m|ft|deg|degrees?|avg|mean|smp|at|[nsew]|ch|analog)\b")
_NOT_READINGS = re.compile(r"\b(?:flag|quality|qc|source|uncert|code|status|ind|indicator)\b")


def air_channels(table: Table, height: float | None) -> tuple[list[Channel], list[Notice]]:
    """Of each quantity, the column with values that is nearest to `height`."""
    channels, notices = [], []
    for quantity, sensor in _SENSORS.items():
        columns = [each for each in table.of_kind(Kind.OTHER, Kind.UNKNOWN) if _is_of(sensor, each)]
        columns.sort(key=lambda each: (_is_at_sea_level(each), _distance(each, height)))
        signed = [replace(each, kind=Kind.OTHER) for each in columns[:_MOST_TRIED]]
        series = next((each for each in read_series(table, signed, None) if each.n), None)
        if series is None:
            continue
        column = series.column
        values, doubts = _converted(series.values, column, sensor)
        channels.append(Channel(quantity, values, column.name, _height(column)))
        notices += doubts
        if quantity == "pressure" and _is_at_sea_level(column):
            message = (
                f"{label_of(column)} is the pressure at sea level, so the air density is too high "
                "by about 1.2% for each 100 m of the site's altitude. Give `air_density` as a "
                "number if the site is not near sea level."
            )
            notices.append(Notice("sea_level_pressure", message))
    return channels, notices


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W\d_]+", folded(text)))


def _label(column: Column) -> str:
    return f"{column.name} {column.qualifier} {column.description}"


def _is_of(sensor: _Sensor, column: Column) -> bool:
    words = _words(_label(column))
    is_statistic = statistic_of(
        _words(f"{column.name} {column.qualifier} {column.description[:40]}")
    )
    if is_statistic or _NOT_READINGS.search(words) or re.search(rf"\b(?:{sensor.others})\b", words):
        return False
    if re.search(rf"\b(?:{sensor.words})\b", words):
        return True
    spellings = "|".join(each.spelling for each in sensor.units.values())
    name = " ".join(_FILLERS.sub("", _words(column.name)).split())
    # A logger's analog channel is known by its unit alone.
    short = rf"(?:{sensor.names})(?: (?:{spellings}))?|{spellings}"
    is_named = bool(re.fullmatch(short, name)) and (
        len(name) > 1 or name in "tp" or "_" in column.name
    )
    return is_named and not column.description


def _is_at_sea_level(column: Column) -> bool:
    return bool(_AT_SEA_LEVEL.search(_words(_label(column))))


def _height(column: Column) -> float | None:
    return column.height or height_in(column.description)


def _distance(column: Column, height: float | None) -> float:
    return abs((_height(column) or 0.0) - (height or 0.0))


def _converted(values: Array, column: Column, sensor: _Sensor) -> tuple[Array, list[Notice]]:
    label = _label(column)
    if is_in_tenths(label):
        values = values / 10
    # The first word is the name, which may be spelled like a unit: Pa, or C.
    words = _words(label).partition(" ")[2]
    for unit in sensor.units.values():
        if re.search(rf"\b(?:{unit.spelling})\b", words):
            return unit.convert(values), []
    median = float(np.nanmedian(values))
    for name, unit in sensor.units.items():
        if unit.usual and unit.usual[0] <= median < unit.usual[1]:
            message = (
                f"The file gives no unit for {label_of(column)}, so {name} was taken from the size "
                "of its values. Write the unit in the header to be sure."
            )
            # Only this unit overlaps with another.
            return unit.convert(values), [Notice("unit_inferred", message)] if name == "°F" else []
    return values, []
