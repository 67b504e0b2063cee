"""What a column measures, going by its name, in the languages of the main weather services."""

import re
from enum import StrEnum

from windfit.formats.columns.spellings import speed_scales, without_units


class Kind(StrEnum):
    SPEED = "speed"
    GUST = "gust"
    MAXIMUM = "maximum"
    MINIMUM = "minimum"
    DEVIATION = "deviation"
    DIRECTION = "direction"
    U = "u"
    V = "v"
    TIME = "time"
    OTHER = "other"
    """Known not to be wind."""
    UNKNOWN = "unknown"


NOT_MEANS = (Kind.GUST, Kind.MAXIMUM, Kind.MINIMUM, Kind.DEVIATION)
SPEEDS = (Kind.SPEED, *NOT_MEANS, Kind.U, Kind.V)


def _words(pattern: str) -> re.Pattern[str]:
    """Matches any of the words that spaces part. A tilde is a space within one."""
    return re.compile(rf"\b(?:{'|'.join(pattern.split())})\b".replace("~", " "))


_WIND = _words(
    r"""\w*wind(?!ow|ing)\w* wnd\w* vind\w* \w+vind vents? viento vento tuul\w+ wiatr\w* vetr\w*
    ruzgar\w* szel\w* вет[ер]\w+ anem\w* \w*[風风풍]\w*"""
)
_SPEED = _words(
    r"""\w*speed\w* \w*spd\w* spe?e?d ws wsp wspm wsf wspeed wv wvel ws(?:avg|mean|max|min|std|sd)
    \w*geschw\w* \w*snelheid \w*hastighe[dt]\w* \w*nopeus vitesse vit velocit\w+
    velocidade? velmedia vel pr[e]dkosc rychlost h[iı]z[iı] sebesseg\w* viteza скорость
    \w*(?:風速|风速|풍속)\w* ff ffm ffavg wdsp awnd sknt sfc~wind"""
)
_DIRECTION = _words(
    r"""\w*direction\w* dir dirn bearing hwd wd wdr wdir\w* winddir\w* wnddir wddir drct dd ddd
    ddvec vane wd(?:avg|mean|max|min|std|sd) \w*richtung \w*richting \w*ri[kc]tning \w*retning
    \w*suunta direcc?ion direc?cao direzione kierunek smer yonu направление
    \w*(?:風向|风向|풍향)\w*"""
)
_NOT_WIND = _words(
    r"""flags?(?!ged) \w*quality qualite \w*qualitat kvalitet qc qa qn qf q status source
    uncert\w* codes? indicator ind counts? samples num number packets availability avail valid\w*
    id type \w*temp\w* chill windchill \w*pressure pres humidity rh precip\w* rain\w* radiation
    irradiance rotor rot generator gen shaft gear\w* rpm fan pump blade pitch yaw power energy kw
    kwh mw current curr waves? swell water sound sos vertical vert z range upward inflow shear
    veer cnr snr dopp\w* ti turbulence intensity factor ratio density height altitude elevation
    lat latitude lon longitude volt\w* batt\w* offset slope threshold error err unit units
    frequency freq percent probability stress ustar friction ship vessel platform gps relative rel
    samp tx attributes solar normal position hz duration report
    electricity production generation mwh \w*leistung \w*ertrag \w*energie puissance potencia
    potenza vermogen yield price ghi dni dhi luftdruck niederschlag\w* velocity~scale
    station stn wdf \w*品質\w* 均質\w*"""
)
_TIME = _words(
    r"""date\w* \w*time\w* \w*datum zeit\w* uhrzeit tid tijd fecha hora heure data~?hora year yr
    yy yyyy\w* aaaa\w* month mo day dy doy hour hr hh hhmm minute jahr annee ano record index"""
)
_STATISTICS = {
    Kind.DEVIATION: _words(
        r"""\w*std\w* sd sdev stdev wssd wdsd dev deviation sigma sig dispersion variance var
        \w*abweichung ecart desv\w* rms"""
    ),
    Kind.GUST: _words(
        r"""\w*gust\w* gst wgst wpgt peak \w*boe\w{0,2} boen\w+ windbo\w+ \w*spitze\w* rafales?
        raf racha rafagas? rajada raffica \w*stoot \w*stoten byvind \w*kast rukwind\w* puuska\w*
        poryw\w* порыв\w* \w*瞬間\w*"""
    ),
    Kind.MAXIMUM: _words(
        r"""max\w* \w+max maks\w* mx mxspd hi high highest hoogste hochste\w* fastest sustained
        extreme wsf høyeste hogsta \w*最大\w*"""
    ),
    Kind.MINIMUM: _words(r"min minim\w+ \w+min lo low lowest laagste lull"),
}
_EASTWARD = _words(r"u ux uwnd ugrd uas ua uwind wspu eastward zonal")
_NORTHWARD = _words(r"v uy vwnd vgrd vas va vwind wspv northward meridional")
_WIND_RUN = _words(r"wind~?run windweg")
_AVERAGE = _words(r"avg ave average mean mittel\w* moy\w* medi[ao] gemiddeld\w*")
# "10 min" is a period and not a minimum, and "hourly" or "last hour" does not make a time.
_PERIOD = re.compile(
    r"(?<![0-9a-z.])(?:1|2|3|5|10|15|30|60|ten)[ -]?min(?:ute[ns]?|s)?(?![a-z])|_(?:1|10)min"
)
# In a date's pattern, DD is no direction.
_DATE_PATTERN = re.compile(r"(?<![a-z])(?:dd[-/. ]mm+|mm+[-/. ]dd)(?![a-z])")
_NOT_MEASURED = re.compile(r"\b(?:time|hour|heure|date|uurvak|hourly division) (?:of|in which)\b")


def kind_of(label: str) -> Kind:
    """`label` is a column's name, with whatever the rows under it add."""
    text = _DATE_PATTERN.sub(" date ", _PERIOD.sub(" ", without_units(label)))
    words = " ".join(re.findall(r"[^\W\d_]+", text))
    # On its own, "ms" is as likely to be milliseconds.
    has_unit = bool(speed_scales(re.sub(r"(?<![a-z])ms(?![a-z]| ?\^?-1|⁻)", "", label)))
    is_speed = bool(_SPEED.search(words))
    is_direction = bool(_DIRECTION.search(words)) and not words.endswith(("wd spd", "wd speed"))
    is_wind = bool(_WIND.search(words))
    statistic = statistic_of(words)
    if _is_not_wind(words, states_speed=is_wind and (is_speed or has_unit)):
        return Kind.OTHER
    if _TIME.search(words) and not (is_speed or is_direction or has_unit):
        return Kind.TIME
    if _WIND_RUN.search(words) and not has_unit:
        return Kind.OTHER
    if _NOT_MEASURED.search(words) or words.endswith((" tmx", " tmn", " time")):
        return Kind.OTHER
    # Japan's service puts the direction under the name and unit of the speed.
    if "風向" in words.split():
        return Kind.OTHER if statistic else Kind.DIRECTION
    if not has_unit and (is_direction or (is_wind and re.search(r"°|(?<![a-z])deg", text))):
        return Kind.OTHER if statistic else Kind.DIRECTION
    if statistic:
        return (
            statistic if is_speed or is_wind or has_unit or statistic is Kind.GUST else _bare(words)
        )
    if component := _component(words, is_wind or is_speed or has_unit):
        return component
    return Kind.SPEED if is_speed or has_unit or _is_plain_wind(words) else Kind.UNKNOWN


def statistic_of(words: str) -> Kind | None:
    """What the words name in place of a mean."""
    return next((kind for kind, each in _STATISTICS.items() if each.search(words)), None)


def _is_not_wind(words: str, *, states_speed: bool) -> bool:
    """A name that spells out wind speed may mention a height or a station too."""
    if states_speed:
        words = re.sub(r"\b(?:height|altitude|station|platform)\b", "", words)
    # A letter after the height is a boom's side or a sensor's label.
    words = re.sub(r"(?<=\w) m [zq]\b|\bhub height\b", "", words)
    is_vertical = re.search(r"^(?:m )?w\b(?! (?:spd|speed|dir))|\bw comp", words)
    return bool(is_vertical or _NOT_WIND.search(words)) and words not in ("valid", "valid time")


def _bare(words: str) -> Kind:
    """A statistic whose name does not say what was measured."""
    if re.fullmatch(r"(?:v|u) ?(?:m )?(?:max|min|sd|std)", words):
        return next(kind for kind, each in _STATISTICS.items() if each.search(words))
    return Kind.OTHER


def _component(words: str, is_of_wind: bool) -> Kind | None:
    rest = _AVERAGE.sub("", words).split()
    for kind, pattern in ((Kind.U, _EASTWARD), (Kind.V, _NORTHWARD)):
        if pattern.search(words) and (is_of_wind or len([w for w in rest if w != "m"]) == 1):
            return kind
    return {"x wind": Kind.U, "y wind": Kind.V}.get(words.removeprefix("m "))


def _is_plain_wind(words: str) -> bool:
    rest = [word for word in _AVERAGE.sub("", words).split() if len(word) > 2]
    return len(rest) == 1 and bool(_WIND.search(words))
