"""Finds where the table lies among titles, metadata and legends, by what its rows look like."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Self

import polars as pl

from windfit.formats.reading import Reading, unreadable
from windfit.formats.tables.lines import MOST_COLUMNS, SPACE, filled_width, split, spread
from windfit.formats.tables.separators import no_numbers
from windfit.formats.tables.tokens import VALUES, Token, is_comment, token_of

_LONGEST_PREAMBLE = 5_000
_LONGEST_FOOTER = 5_000
# Metadata may look like a record for a few lines; more of them in a row are a table.
_LONGEST_LOOKALIKE = 12


@dataclass(frozen=True)
class Shape:
    """What a record looks like: the usual token of each cell."""

    separator: str
    tokens: tuple[Token, ...]
    used: int
    """The number of cells up to the last that records usually fill."""
    key: int
    """The cell that best tells a record from a note: its date, or else its first number."""
    counts_rows: bool
    """The first cell is a whole number that never falls: an index, a year or a station."""
    sample: tuple[str, ...]

    @classmethod
    def of(cls, lines: pl.Series, separator: str, reading: Reading) -> Self:
        below = lines.slice(reading.header_row, 60) if reading.header_row else lines
        rows = {
            line: [token_of(cell) for cell in split(line, separator)]
            for line in spread(below)
            if not is_comment(line)
        }
        weights: Counter[int] = Counter()
        for line, row in rows.items():
            weights[len(row)] += _weight(line, row)
        if not weights.total():
            raise no_numbers(reading)
        width = weights.most_common(1)[0][0]
        if width > MOST_COLUMNS:
            raise unreadable(f"The table has over {MOST_COLUMNS:,} columns. Send fewer.")
        usual = {
            line: row for line, row in rows.items() if len(row) == width and _weight(line, row)
        }
        shares = [_weight(line, row) for line, row in usual.items()]
        tokens = tuple(_usual(each, shares) for each in zip(*usual.values(), strict=True))
        widths = sorted(filled_width(split(line, separator)) for line in usual)
        firsts = [split(line, separator)[0] for line in usual][1:-1]
        counts_rows = all(map(str.isdecimal, firsts)) and firsts == sorted(firsts, key=float)
        key = _key(tokens, list(usual.values()))
        return cls(separator, tokens, widths[len(widths) // 2], key, counts_rows, tuple(usual))

    def holds(self, line: str) -> bool:
        """Whether a line is a record, be it one with gaps."""
        if is_comment(line) or re.fullmatch(r"[-=:|+ ]{9,}", line):
            return False
        cells = split(line, self.separator)
        if self.key >= len(cells):
            return False
        row = [token_of(cell) for cell in cells]
        # A star starts a remark, and is a missing value too.
        if line.startswith("* ") and Token.TEXT in row and Token.TEXT not in self.tokens:
            return False
        pairs = [pair for pair in zip(self.tokens, row, strict=False) if pair[0] in VALUES]
        if self.tokens[self.key] is Token.TIME:
            # A date may be spelled another way, or shown as a spreadsheet's serial number.
            strays = sum(found is not usual for usual, found in pairs)
            is_odd_date = cells[self.key][:1].isdigit() and len(row) == len(self.tokens)
            return row[self.key] is Token.TIME or (is_odd_date and strays == 1 < len(pairs))
        if row[self.key] is Token.TEXT:
            return False
        if self.counts_rows and row[self.key] is Token.BLANK:
            return False
        wrong = sum(found is Token.TEXT for _, found in pairs)
        right = sum(found is not Token.BLANK for _, found in pairs) - wrong
        return right >= max(wrong, 1) and 2 * len(row) >= self.used

    def is_header(self, line: str) -> bool:
        """Whether a line names most of the columns that hold numbers."""
        cells = split(line.lstrip("#"), self.separator)
        numeric = [at for at, token in enumerate(self.tokens) if token in VALUES]
        names = {
            cells[at] for at in numeric if at < len(cells) and token_of(cells[at]) is Token.TEXT
        }
        if self.separator == SPACE and len(cells) != len(self.tokens):
            return False
        return len(names) >= 2 and 2 * len(names) > len(numeric) and not self.holds(line)


def find_records(lines: pl.Series, shape: Shape, header_row: int | None) -> range:
    """The lines from the first record to the last."""
    start = _first_record(lines, shape, header_row)
    if start is None:
        raise no_numbers(Reading(header_row=header_row))
    # Only a file that ends in many empty rows is searched from its start.
    for first in (max(start, len(lines) - _LONGEST_FOOTER), start):
        filled = lines.slice(first).str.contains(r'[^\s,;"]').arg_true().tail(_LONGEST_FOOTER)
        for at in reversed((filled + first).to_list()):
            if shape.holds(lines[at]):
                return range(start, at + 1)
    return range(start, len(lines))


def _first_record(lines: pl.Series, shape: Shape, header_row: int | None) -> int | None:
    skipped = header_row or 0
    start, run, header = None, 0, None
    for at, line in enumerate(lines.slice(skipped, _LONGEST_PREAMBLE).to_list(), skipped):
        if shape.holds(line):
            start, run = at if start is None else start, run + 1
            if run > _LONGEST_LOOKALIKE or header_row is not None:
                break
        elif start is None:
            header = line if shape.is_header(line) else header
        elif line != header and _starts_table(lines, at, shape, run):
            start, run, header = None, 0, line
    return start


def _starts_table(lines: pl.Series, at: int, shape: Shape, records_above: int) -> bool:
    """Whether the look-alikes above were metadata, and the table proper is still to come."""
    line = lines[at]
    is_title = len(shape.tokens) == 1 and records_above <= 2 and _names_wind(line)
    is_rule = records_above <= 2 and bool(re.fullmatch(r"[-=*_ ]{9,}", line))
    if not (is_title or is_rule or shape.is_header(line)):
        return False
    below = lines.slice(at + 1, 3 * _LONGEST_LOOKALIKE).to_list()
    return sum(map(shape.holds, below)) >= records_above


def _names_wind(line: str) -> bool:
    return bool(re.search(r"wind|speed|vitesse|veloc", line, re.IGNORECASE))


def _weight(line: str, row: list[Token]) -> int:
    """Dates, and many numbers, mark a record. A setting such as `Height: 80` is none."""
    if re.match(r'"?[^\W\d][^,;\t:=]{0,60}[:=]"?[\s,;]', line):
        return 0
    values = row.count(Token.NUMBER) + 4 * row.count(Token.TIME)
    return values * (1 if Token.TEXT in row else 3)


def _key(tokens: tuple[Token, ...], rows: list[list[Token]]) -> int:
    """A date that stands only beside each day's first record will not do."""
    for wanted in VALUES[::-1]:
        for at, token in enumerate(tokens):
            if token is wanted and 4 * sum(row[at] is wanted for row in rows) >= 3 * len(rows):
                return at
    return tokens.index(Token.NUMBER) if Token.NUMBER in tokens else 0


def _usual(column: tuple[Token, ...], weights: list[int]) -> Token:
    counts: Counter[Token] = Counter()
    for token, weight in zip(column, weights, strict=True):
        if token not in (Token.BLANK, Token.MISSING):
            counts[token] += weight
    return counts.most_common(1)[0][0] if counts else Token.BLANK
