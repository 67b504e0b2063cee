"""Finds the separator: the one under which most of the digits fall into numbers and dates."""

import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise

import polars as pl

from windfit.formats.columns.meanings import Kind, kind_of
from windfit.formats.columns.spellings import is_qualifier
from windfit.formats.reading import Reading, ambiguous, unreadable
from windfit.formats.tables.lines import NONE, SPACE, split, spread
from windfit.formats.tables.tokens import NUMBER, VALUES, Token, is_comment, token_of

# These never stand inside a number or a date, so they need less evidence than a comma or a space.
_UNMISTAKABLE = ("\t", ";", "|")
_SETTING = re.compile(r"[^\W\d][^,;\t:=]{0,60}[:=](?![0-9]{2}\b)")
_TWO_NUMBERS = re.compile(rf"(?:^|\t) *{NUMBER} +{NUMBER}")
_COMMA_PAIR = r"^\s*-?[0-9]*,[0-9]+\s*$"


@dataclass(frozen=True)
class _Score:
    digits: int
    lines: int


def find_separator(lines: pl.Series, reading: Reading) -> str:
    below = lines.slice(reading.header_row, 60) if reading.header_row else lines
    sample = [line for line in spread(below) if not is_comment(line)]
    sample = [line for line in sample if not _SETTING.match(line)] or sample
    scores = {each: _score(sample, each) for each in (*_UNMISTAKABLE, NONE, ",", SPACE)}
    if reading.decimal == "," and not any('"' in line for line in sample):
        del scores[","]
    best = max(scores, key=lambda each: scores[each].digits)
    if not scores[best].digits:
        raise no_numbers(reading)
    for each in _UNMISTAKABLE:
        if 2 * scores[each].lines >= scores[best].lines and _explains(each, sample, scores, best):
            return each
    if best in (NONE, ",") and "," in scores and _has_only_pairs(sample):
        return "," if reading.decimal == "." else _comma_or_none(lines)
    return best


def no_numbers(reading: Reading) -> Exception:
    if reading.header_row:
        return unreadable(
            f"No rows of numbers follow line {reading.header_row}. Check `header_row`.",
            "header_row",
        )
    return unreadable(
        "No rows of numbers were found. Send a table with one record a line, as CSV, text or "
        ".xlsx; if it is one, name its `separator`."
    )


def _explains(separator: str, sample: list[str], scores: dict[str, _Score], best: str) -> bool:
    if separator == "\t" and best == SPACE:
        return 2 * sum(bool(_TWO_NUMBERS.search(line)) for line in sample) < scores[best].lines
    return best == SPACE or 4 * scores[separator].digits >= scores[best].digits


def _score(sample: list[str], separator: str) -> _Score:
    digits = [_digits_in_values(line, separator) for line in sample]
    return _Score(sum(digits), sum(map(bool, digits)))


def _digits_in_values(line: str, separator: str) -> int:
    if len(separator) == 1 and separator not in line:
        return 0
    cells = split(line, separator)
    tokens = [token_of(cell) for cell in cells]
    if separator == SPACE:
        words = [cell for cell, token in zip(cells, tokens, strict=True) if token is Token.TEXT]
        is_prose = 3 * len(words) > 2 * len(cells) or any(re.search(r"\d,|,\d", w) for w in words)
        if len(cells) < 2 or is_prose or any(cell.endswith(",") for cell in cells):
            return 0
    values = "".join(cell for cell, token in zip(cells, tokens, strict=True) if token in VALUES)
    return sum(map(str.isdigit, values))


def _has_only_pairs(sample: list[str]) -> bool:
    """Whether the rows are like `5,3`: one number with a decimal comma, or two whole numbers."""
    shapes = Counter(
        "pair" if re.match(_COMMA_PAIR, line) else "other"
        for line in sample
        if "," in line and not re.search(r"[^\W\d]", line)
    )
    return shapes["pair"] > 9 * shapes["other"]


def _comma_or_none(lines: pl.Series) -> str:
    rows = lines.head(5_000).to_list()
    first = next((at for at, row in enumerate(rows) if re.match(_COMMA_PAIR, row)), 0)
    pairs = [row.strip().split(",") for row in rows[first:] if re.match(_COMMA_PAIR, row)]
    wholes = sum(row.strip().isdigit() for row in rows)
    header = next((row for row in reversed(rows[:first]) if re.search(r"[^\W\d]", row)), "")
    names = split(re.sub(r"\(.*?\)|\[.*?\]", "", header[:500]), ",")
    if 50 * wholes > len(pairs) or (header and len(names) == 1 and _is_speed(header)):
        return NONE
    if len(names) == 2 and _is_speed(names[0]) and is_qualifier(names[1]):
        return NONE
    if len(names) == 2 and kind_of(names[1]) not in (Kind.UNKNOWN, Kind.TIME):
        return ","
    counts_up = all(a and b and float(a) < float(b) for (a, _), (b, _) in pairwise(pairs))
    if counts_up or (len(names) == 2 and re.fullmatch(r"[a-z_]+", names[1], re.ASCII)):
        return ","
    if not (len(names) == 2 and _is_speed(names[0])) and _are_decimals([b for _, b in pairs]):
        return NONE
    raise ambiguous(
        f"Line {first + 1} and those below may be one number with a decimal comma, or two whole "
        "numbers. Set `decimal` to ',' for one, or `separator` to ',' for two.",
        "decimal",
    )


def _is_speed(name: str) -> bool:
    return kind_of(name) not in (Kind.UNKNOWN, Kind.TIME, Kind.OTHER)


def _are_decimals(fractions: list[str]) -> bool:
    """Directions, years and whole speeds are what a second column might hold instead."""
    lengths = {len(each) for each in fractions}
    numbers = [float(each) for each in fractions]
    if lengths == {4} and min(numbers) > 1800 and max(numbers) < 2200:
        return False
    if max(lengths, default=0) == 3 and max(numbers) <= 360:
        return False
    return len(lengths) == 1 or not any(len(each) > 1 and each[-1] == "0" for each in fractions)
