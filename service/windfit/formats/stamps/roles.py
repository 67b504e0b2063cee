"""Which part of a stamp a column holds, going by its name."""

import re
from collections.abc import Sequence
from enum import StrEnum

from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import SPEEDS, Kind
from windfit.formats.columns.spellings import folded
from windfit.formats.stamps.readings import Order


class Role(StrEnum):
    DATE = "date"
    """A date, with or without its clock time."""
    YEAR = "year"
    MONTH = "month"
    DAY = "day"
    DAY_OF_YEAR = "day of the year"
    CLOCK = "clock"
    """An hour, or a whole clock time."""
    MINUTE = "minute"
    SECOND = "second"
    HALF = "half"
    """AM or PM."""


_NAMES = {
    Role.YEAR: "years?|yr|y|yy|yyyy|aaaa|jjjj|jahr|jaar|an|annee|ano|anio|anno|aa?r|vuosi|rok|yil"
    "|год|年|년|year month day .* yyyy",
    Role.MONTH: "months?|mo|mon|mth|mnth|m|mm|monat|maand|mois|mes|mese|maa?n[ae]d|kuukausi|kk"
    "|miesiac|ay|месяц|月|월",
    Role.DAY: "days?|dy|da|d|dd|day of month|tag|dag|jour|jj|dia|giorno|paiva|pv|dzien|gun|день"
    "|日|일",
    Role.DAY_OF_YEAR: "do ?y|day of(?: the)? year|dayofyear|jul(?:ian)?(?: ?da(?:y|te))?|j ?day|jd"
    "|y ?day|ddd|day n(?:o|um|umber)",
    Role.CLOCK: "hours?|hr|h|hh|hh ?mm(?: ?ss)?|hr ?mn|hour ?min(?:ute)?|hour ending|he|time"
    "|time of day|clock|stunde|zeit|uhrzeit|uur|tijd|heure|hora|ora|tid|tidspunkt|timme|klo|aika"
    "|godzina|saat|час|время|時|时|時刻|시|utc|gmt|lst|[a-z]{1,2}[sd]t|cet",
    Role.MINUTE: "minut[aeoi]?[sn]?|mins?|mn|mi|mi format .*|分|분",
    Role.SECOND: "seconds?|secs?|ss|s|sekunden?|秒",
}
_PATTERNS = {role: re.compile(names) for role, names in _NAMES.items()}
_ASIDES = re.compile(r"\(.*?\)|\[.*?\]")
_ZONE_WORDS = re.compile(r"\b(?:utc|gmt|lst|local|standard|obs|observation)\b")
_OF_STAMPS = re.compile(r"date|datum|stamp|epoch|unix|fecha|yy|aaaa|^(?:dt|ts|t|data|dato|valid)$")
_OF_DURATIONS = re.compile(r"\b(?:s|sec|seconds?|ms|min|minutes?|elapsed|record|index)\b")
_ORDERS = {
    Order.YEAR_FIRST: re.compile(r"yy[-/. ]?mm[-/. ]?dd"),
    Order.DAY_FIRST: re.compile(r"\b(?:dd?|tt|jj)[-/. ]?mm?[-/. ]?(?:yy|jj|aa)"),
    Order.MONTH_FIRST: re.compile(r"\bmm?[-/. ]?dd?[-/. ]?yy"),
}


def named_roles(columns: Sequence[Column]) -> list[Role | None]:
    named = [_role(column) for column in columns]
    roles: list[Role | None] = []
    for role in named:
        # MM is the month after a year, and the minute after an hour.
        follows_hour = role is Role.MONTH and roles[-1:] == [Role.CLOCK]
        is_minute = follows_hour and (Role.MONTH in roles or Role.YEAR not in named)
        roles.append(Role.MINUTE if is_minute else role)
    return roles


def names_a_stamp(column: Column) -> bool:
    """Whether the name is reason enough to take plain numbers for stamps."""
    label = folded(f"{column.name} {column.qualifier}").strip()
    if _OF_STAMPS.search(label):
        return True
    return column.kind is Kind.TIME and not _OF_DURATIONS.search(label)


def names_hhmm(column: Column) -> bool:
    return bool(re.search(r"hh ?mm|hr ?mn", folded(column.name)))


def names_unix_time(column: Column) -> bool:
    return bool(re.search(r"epoch|unix|posix", folded(f"{column.name} {column.qualifier}")))


def named_order(column: Column) -> Order | None:
    """As in `Date (MM/DD/YYYY)`."""
    label = f"{column.name} {column.qualifier} {column.description}".lower()
    return next((order for order, each in _ORDERS.items() if each.search(label)), None)


def _role(column: Column) -> Role | None:
    if column.kind in SPEEDS:
        return None
    words = " ".join(re.findall(r"[^\W\d_]+", _ASIDES.sub("", folded(column.name))))
    name = " ".join(_ZONE_WORDS.sub("", words).split()) or words
    return next((role for role, each in _PATTERNS.items() if each.fullmatch(name)), None)
