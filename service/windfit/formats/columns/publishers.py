"""What the columns of some publishers mean, where their files do not say."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.spellings import DEGREES, TENTHS, Scale


@dataclass(frozen=True)
class Meaning:
    """A unit `is_guess` where the publisher has several, or where users often convert it."""

    kind: Kind
    scale: Scale | None = None
    description: str = ""
    is_guess: bool = False


@dataclass(frozen=True)
class Publisher:
    """All patterns are for names in lower case."""

    signs: tuple[str, ...]
    """A file is this publisher's if each of these matches one of its names."""
    meanings: Mapping[str, Meaning]
    first_cell: str = ".*"
    """What the first cell of a record must match as well."""
    heights: str | None = None
    """The start of a note that lists the heights, for names that end in a place in that list."""
    advice: str = ""
    """Goes into any warning about the unit of a speed."""


def _other(description: str) -> Meaning:
    return Meaning(Kind.OTHER, description=description)


_SI, _KMH, _KNOTS, _MPH = Scale("m/s"), Scale("km/h"), Scale("knots"), Scale("mph")
_DIRECTION = Meaning(Kind.DIRECTION)
_LCD = "(?:hourly|dailyaverage)windspeed"
_LCD_ADVICE = "NOAA's older LCD files are in mph, and its newer ones in m/s."

PUBLISHERS: dict[str, Publisher] = {
    "Deutscher Wetterdienst": Publisher(
        ("mess_datum",),
        {
            "f|fm|ff|ff_10": Meaning(Kind.SPEED, _SI),
            "d|dk": _DIRECTION,
            "fx|fx_10|fx_911": Meaning(Kind.GUST, _SI),
            "fmx_10": Meaning(Kind.MAXIMUM, _SI),
            "fnx_10": Meaning(Kind.MINIMUM, _SI),
            "tmk": _other("Air temperature (°C)"),
            "pm": _other("Air pressure (hPa)"),
            "upm": _other("Relative humidity (%)"),
        },
    ),
    "Météo-France": Publisher(
        ("num_poste|numer_sta",),
        {
            "ff|ff2|ffm|ff2m": Meaning(Kind.SPEED, _SI),
            "fxi|fxi2|fxi3s|raf10|rafper": Meaning(Kind.GUST, _SI),
            "fxy": Meaning(Kind.MAXIMUM, _SI),
            "u": _other("Relative humidity (%)"),
            "pstat": _other("Air pressure (hPa)"),
        },
    ),
    "MeteoSwiss": Publisher(
        ("station_abbr|stn", "(?:fkl|fve|fu3|dkl)010[zhdm][01]"),
        {
            "fkl010[zhdm]0|fve010[zhdm]0": Meaning(Kind.SPEED, _SI),
            "fu3010[zhdm]0": Meaning(Kind.SPEED, _KMH),
            "dkl010[zhdm]0": _DIRECTION,
            "tre200[shdm]0": _other("Air temperature at 2 m (°C)"),
            "presta[shdm]0": _other("Air pressure (hPa)"),
            "ure200[shdm]0": _other("Relative humidity (%)"),
        },
    ),
    "KNMI": Publisher(
        ("stn|ddvec|fhvec|fg|fh", "yyyymmdd"),
        {
            "fg|fh|ff|fhvec": Meaning(Kind.SPEED, TENTHS, is_guess=True),
            "fhx": Meaning(Kind.MAXIMUM, TENTHS, is_guess=True),
            "fhn": Meaning(Kind.MINIMUM, TENTHS, is_guess=True),
            "fx|fxx": Meaning(Kind.GUST, TENTHS, is_guess=True),
            "fhxh|fhnh|fxxh": _other("The hour of the day's extreme"),
            "t|tg": _other("Air temperature (0.1 °C)"),
            "p|pg": _other("Air pressure at sea level (0.1 hPa)"),
            "u|ug": _other("Relative humidity (%)"),
        },
    ),
    "Iowa Environmental Mesonet": Publisher(
        ("sknt|sped",),
        {
            "sknt": Meaning(Kind.SPEED, _KNOTS),
            "sped": Meaning(Kind.SPEED, _MPH),
            "gust|peak_wind_gust": Meaning(Kind.GUST, _KNOTS),
            "tmpf": _other("Air temperature (°F)"),
            "tmpc": _other("Air temperature (°C)"),
            "relh": _other("Relative humidity (%)"),
        },
    ),
    "Met Éireann, and NOAA's Global Summary of the Day": Publisher(
        ("wdsp",),
        {
            "wdsp": Meaning(Kind.SPEED, _KNOTS),
            "hg|gust": Meaning(Kind.GUST, _KNOTS),
            "hm|mxspd": Meaning(Kind.MAXIMUM, _KNOTS),
        },
    ),
    "NOAA's Global Summary of the Day": Publisher(
        ("wdsp", "frshtt"),
        {"temp": _other("Air temperature (°F)"), "stp": _other("Air pressure (hPa)")},
    ),
    "NOAA's short ISD": Publisher(
        ("yr--modahrmn",),
        {
            "spd": Meaning(Kind.SPEED, _MPH, is_guess=True),
            "gus": Meaning(Kind.GUST, _MPH, is_guess=True),
            "temp": _other("Air temperature (°F)"),
            "stp": _other("Air pressure (hPa)"),
        },
    ),
    "NOAA's Local Climatological Data, version 1": Publisher(
        ("station|report_?type", _LCD),
        {
            _LCD: Meaning(Kind.SPEED, _MPH, is_guess=True),
            "hourlywindgustspeed|dailypeakwindspeed": Meaning(Kind.GUST, _MPH, is_guess=True),
            "dailysustainedwindspeed": Meaning(Kind.MAXIMUM, _MPH, is_guess=True),
            "hourlydrybulbtemperature": _other("Air temperature (°F)"),
        },
        # The stations of version 2 start with the letters of their country.
        first_cell="[0-9a][0-9]{9,10}|wban:[0-9]+",
        advice=_LCD_ADVICE,
    ),
    "NOAA's Local Climatological Data": Publisher((_LCD,), {}, advice=_LCD_ADVICE),
    "Meteostat": Publisher(
        ("wpgt",),
        {
            "wspd": Meaning(Kind.SPEED, _KMH, is_guess=True),
            "wpgt": Meaning(Kind.GUST, _KMH, is_guess=True),
            "pres": _other("Air pressure at sea level (hPa)"),
        },
    ),
    "AEMET": Publisher(
        ("horaracha",),
        {
            "velmedia": Meaning(Kind.SPEED, _SI),
            "racha": Meaning(Kind.GUST, _SI),
            "dir": _other("The direction of the day's gust"),
        },
    ),
    "rp5": Publisher(
        ("ff3",),
        {
            "ff": Meaning(Kind.SPEED, _SI),
            "ff3|ff10": Meaning(Kind.GUST, _SI),
            "po": _other("Air pressure (mmHg)"),
            "p": _other("Air pressure at sea level (mmHg)"),
        },
    ),
    "Windcube": Publisher(
        ("vhm?[0-9]+", "azim[0-9]+"),
        {
            "vhm?[0-9]+": Meaning(Kind.SPEED, _SI),
            "dvh[0-9]+": Meaning(Kind.DEVIATION, _SI),
            "vhmax[0-9]+": Meaning(Kind.MAXIMUM, _SI),
            "vhmin[0-9]+": Meaning(Kind.MINIMUM, _SI),
            "azim[0-9]+": Meaning(Kind.DIRECTION, Scale(DEGREES)),
            "avail[0-9]+": _other("Availability (%)"),
        },
        heights=r"altitudes?(?: agl)? ?\(m\) ?=",
    ),
}


def publishers_of(names: Sequence[str], first_cell: str) -> list[Publisher]:
    lowered = [name.lower() for name in names]
    return [
        each
        for each in PUBLISHERS.values()
        if all(any(map(re.compile(sign).fullmatch, lowered)) for sign in each.signs)
        and re.fullmatch(each.first_cell, first_cell.lower())
    ]
