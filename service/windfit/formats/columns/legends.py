"""What the notes around a table say of its columns."""

import re
from collections.abc import Sequence

from windfit.formats.columns.spellings import OTHER_UNITS, Scale, folded, speed_scales

_LONGEST_NOTE = 400
_ABOUT_SPEEDS = re.compile(
    r"\b(?:units?|calm|einheit|unite|unidad|enhet|eenheid|vent|in (?:m/s|km/h|knots|mph))\b"
    r"|wind|vind|viento|speed|vitesse|geschw|veloc"
)
# The name may follow the characters that its column takes up, as in `17-21 FG : wind speed`.
_DEFINITION = re.compile(
    r"[\s#%*\"]*(?:[0-9]+-[0-9]+\s+|long_name,)?"
    r"([^\s:=,;\"]{1,40})(?:\s*[:=,;]|\s+-\s|\s)[\s\-:=\"]*(.+)"
)
_NUMBERED = re.compile(
    r"[\s#%*!]*(?:(?:col(?:umn)?\.?|field|spalte)\s*)?([0-9]{1,3})[\s:.=)-]+([^\W\d].*)", re.I
)
_IN_OTHER_UNIT = re.compile(rf"\b(\w{{1,40}})(?: (?:is )?in |\"? ?[:=(\[] ?\"?){OTHER_UNITS}")
_CHANNEL = re.compile(r"channel\s*#?:?[\s,;]*([0-9]{1,3})[\s,;]*", re.I)
_CHANNEL_SETTING = re.compile(r"(?:description|height|units):?[\s,;]+(.+)", re.I)
_DECLARED_CODE = re.compile(
    r"(?:missing[ _](?:value|data|code)|no[ _]?data|fill[ _]?value|fehlwert|fehlkennung)(?!s)"
    r"[a-z _]{0,30}[\s:=,;\"]*(-?[0-9]+(?:\.[0-9]+)?)[\s,;\".)]*$",
    re.I,
)


def definitions(notes: Sequence[str]) -> dict[str, str]:
    """Lines such as `FH = Hourly mean wind speed (in 0.1 m/s)`, by the name that they define."""
    legend: dict[str, str] = {}
    for note in notes:
        if match := _DEFINITION.match(note[:_LONGEST_NOTE]):
            name = match[1].lower()
            if name not in legend or (speed_scales(match[2]) and not speed_scales(legend[name])):
                legend[name] = match[2]
    return legend


def channels(notes: Sequence[str]) -> dict[int, str]:
    """The sensor, height and unit in each of a logger's blocks that start `Channel # 1`."""
    found: dict[int, str] = {}
    channel = None
    for note in notes:
        if start := _CHANNEL.fullmatch(note[:_LONGEST_NOTE]):
            channel = int(start[1])
            found[channel] = ""
        elif channel is not None and (setting := _CHANNEL_SETTING.match(note[:_LONGEST_NOTE])):
            found[channel] = f"{found[channel]} {setting[1]}"[:_LONGEST_NOTE]
    return found


def numbered_names(lines: Sequence[str], width: int) -> dict[int, str]:
    """A list of all the columns, one a line from 1 on: each name by the index of its line."""
    names: dict[int, str] = {}
    for at, line in enumerate(lines):
        match = _NUMBERED.match(line[:_LONGEST_NOTE])
        if match and int(match[1]) == 1:
            names = {}
        if match and int(match[1]) == len(names) + 1:
            names[at] = " ".join(match[2].split())
    return names if len(names) == width > 1 else {}


def listed_numbers(notes: Sequence[str], start: str) -> list[float]:
    """The numbers of the first note that has this start."""
    for note in notes:
        if match := re.match(start, note, re.IGNORECASE):
            return [float(each) for each in re.findall(r"[0-9]+(?:\.[0-9]+)?", note[match.end() :])]
    return []


def names_in_other_units(notes: Sequence[str]) -> set[str]:
    """The names in phrases such as `output in kW`."""
    return {name for note in notes for name in _IN_OTHER_UNIT.findall(note[:2_000].lower())}


def general_scale(notes: Sequence[str]) -> Scale | None:
    """The unit that the notes give for wind speeds at large, if they agree on one."""
    scales = {
        scale
        for note in notes
        for scale in speed_scales(note)
        if _ABOUT_SPEEDS.search(folded(note))
    }
    return scales.pop() if len(scales) == 1 else None


def declared_codes(notes: Sequence[str]) -> tuple[float, ...]:
    """The numbers in lines such as `Missing value: -5`."""
    matches = (_DECLARED_CODE.search(note[:_LONGEST_NOTE]) for note in notes)
    return tuple(dict.fromkeys(float(match[1]) for match in matches if match))[:8]
