"""The spellings of dates and clock times, as patterns for polars. They expect lower case."""

_MONTH_NAMES = (
    "jan jän ene gen",
    "feb fév fev",
    "mar mär mrz mrt maa maer",
    "apr avr abr",
    "may mai mei mag maj",
    "jun juin giu",
    "jul juil lug",
    "aug aoû aou ago",
    "sep set",
    "oct okt ott out",
    "nov",
    "dec dez déc dic des",
)
MONTHS = {name: at + 1 for at, names in enumerate(_MONTH_NAMES) for name in names.split()}
"""By the first letters of their names in the main European languages."""
MONTH_START = rf"^({'|'.join(MONTHS)})"

ZONES = {
    **dict.fromkeys(("z", "utc", "gmt", "wet"), 0),
    "bst": 1,
    "west": 1,
    "cet": 1,
    "cest": 2,
    "mez": 1,
    "mesz": 2,
    "eet": 2,
    "eest": 3,
    "est": -5,
    "edt": -4,
    "cst": -6,
    "cdt": -5,
    "mst": -7,
    "mdt": -6,
    "pst": -8,
    "pdt": -7,
    "aest": 10,
    "aedt": 11,
    "nzst": 12,
    "nzdt": 13,
}
"""Hours ahead of UTC. They tell the two hours of a clock change apart."""

_NAME = rf"(?:{'|'.join(MONTHS)})[a-zçéû]*\.?"
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_LONG_YEAR = r"(?P<year>[0-9]{4})"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|\.)?"
_HALF = r"(?: ?(?P<half>[ap])\.?(?: ?m\.?)?)?"
OFFSET = r"(?P<sign>[-+])(?P<ahead>[0-9]{1,2}):?(?P<ahead_minutes>[0-9]{2})?"
_ZONE = (
    r"(?: ?\(?(?P<zone>z|utc|me?s?z|[a-z]{1,3}t)\)?)?"
    rf"(?: ?{OFFSET})?"
    r"(?: ?\[[a-z_/]+\]| [a-z]{3,4})?"
)
_FRACTION = r"(?:[.,:](?P<fraction>[0-9]{1,9}))?"
CLOCK = (
    r"(?P<hour>[0-9]{1,2})(?:(?:[:.h時时]|-|_)?(?P<minute>[0-9]{2})分?"
    rf"(?:[:._-]?(?P<second>[0-9]{{2}}){_FRACTION})?)?(?: ?(?:h|uhr|時|时))?{_HALF}{_ZONE}"
)
# Of a period such as `00:00 - 01:00`, the start is taken.
END = r"(?:(?: - | to |/[0-9]{4}).*)?$"

_WEEKDAY = r"^(?:[a-zäéû]{2,10}\.?,? )??"
_THEN_CLOCK = rf"(?:(?:[t_:-]|日 ?|,? +(?:at |- )?){CLOCK}|z)?{END}"
DATES = (
    rf"{_WEEKDAY}{_LONG_YEAR}[-/._ 年] ?(?P<month>[0-9]{{1,2}}|{_NAME})[-/._ 月] ?{_DAY}"
    rf"(?:日$|{_THEN_CLOCK})",
    rf"{_WEEKDAY}(?P<first>[0-9]{{1,2}})[-/. ] ?(?P<next>[0-9]{{1,2}})[-/. ] ?{_YEAR}\.?"
    rf"{_THEN_CLOCK}",
    rf"{_WEEKDAY}{_DAY}[-/ ]?(?:de )?(?P<month>{_NAME})[-/, ]*(?:de )?{_YEAR}{_THEN_CLOCK}",
    rf"{_WEEKDAY}(?P<month>{_NAME})[-/ ]+{_DAY}[-/, ]+{_YEAR}{_THEN_CLOCK}",
    rf"^(?P<year>(?:1[7-9]|2[01])[0-9]{{2}})(?P<month>[01][0-9])(?P<day>[0-3][0-9])"
    rf"(?:[t_: -]?{CLOCK})?{END}",
    rf"{_WEEKDAY}(?P<month>{_NAME}) +{_DAY} {CLOCK} {_LONG_YEAR}$",
    rf"^{CLOCK},? (?P<first>[0-9]{{1,2}})[-/.](?P<next>[0-9]{{1,2}})[-/.]{_YEAR}$",
    rf"^{CLOCK},? {_LONG_YEAR}[-/.](?P<month>[0-9]{{1,2}})[-/.]{_DAY}$",
    rf"^{_LONG_YEAR}[-/ ]?(?P<ordinal>[0-3][0-9]{{2}})(?:[t_: ]{CLOCK})?$",
    rf"^{_LONG_YEAR}[-/m]?(?P<month>[01][0-9])$",
    rf"^{_LONG_YEAR}[-/ ](?P<month>[0-9]|{_NAME})$",
    rf"^(?P<month>[0-9]{{1,2}}[-/]|{_NAME}[-/ ]?){_LONG_YEAR}$",
)
"""`first` and `next` are a day and a month, in an order that the stamp does not tell."""

SHORT_MONTHS = (
    rf"^(?P<month>{_NAME})[-/ ']*(?P<year>[0-9]{{2}})$",
    rf"^(?P<year>[0-9]{{2}})[-/ ](?P<month>{_NAME})$",
)
"""`Jan-20` is a month of 2020 or a day of January, and only the rows around it can tell."""

_DAY_AND_MONTH = rf"[0-9]{{1,2}}(?:[-/.][0-9]{{1,2}}\.?|\.?[-/ ]?{_NAME})|{_NAME}[-/ ]+[0-9]{{1,2}}"
RESPELLINGS = (
    # Minutes and seconds without their zero.
    (r":([0-9])\b", ":0${1}"),
    # An offset to the west, which could pass for seconds.
    (r"([ t]|^)([0-9]{1,2}:[0-9]{2})-", "${1}${2} -"),
    # A stamp without a year, whose hour could pass for one.
    (rf"^(?:{_DAY_AND_MONTH}),? +[0-9]{{1,2}}(?::[0-9]{{2}}){{1,2}}(?: ?[ap]m)?$", ""),
)
"""What to replace before the patterns above are tried."""
