"""The lines of a text, and their cells."""

import csv
import io
import re

import numpy as np
import polars as pl

from windfit.formats.reading import too_large, unreadable
from windfit.limits import Limits

SPACE, NONE = "space", "none"
MOST_COLUMNS = 5_000
JOINT = "\x1f"
"""Parts cells that may hold any separator. The decoder has taken it out of the text."""

_LONGEST_LINE = 120_000
_SPARE_LINES = 10_000
_PIECE = 2**18
_MOST_SEARCHED, _LAST = 20_000, 8
# A prime stride does not fall in step with rows that take turns.
_STRIDE = 31
_BROKEN_CELL = re.compile(
    r'"(?<![^,;\t\n]")([^"\n,;\t][^"\n]{0,200}(?:\n[^"\n]{0,200}){1,4})"(?=[,;\t\n])'
)
_PAIRED_QUOTES = r'^[^"]*(?:"[^"]*"[^"]*)*$'
_ROW_IN_QUOTES = r'^"[^"]*(?:[;\t]|,[^"]*[,.])[^"]*"$'
_WORD = re.compile(r'"[^"]*"(?!\S)|\S+')


def lines_of(text: str, limits: Limits) -> pl.Series:
    lines = _split_lines(text, limits)
    if '"' in text and not lines.str.contains(_PAIRED_QUOTES).all():
        lines = _split_lines(_join_broken_cells(text.replace("\r\n", "\n")), limits)
    if 2 * lines.head(200).str.contains(_ROW_IN_QUOTES).sum() > len(lines.head(200)):
        # A spreadsheet that took each row for one cell saves it so.
        lines = lines.str.replace(r'^"([^"]*)"$', "$1")
    if (too_long := lines.str.len_bytes() > _LONGEST_LINE).any():
        raise unreadable(
            f"Line {too_long.arg_true()[0] + 1} is too long for a row of a table. "
            "Send a table with one record a line."
        )
    return lines


def split(line: str, separator: str) -> list[str]:
    """The cells, without padding or quotes."""
    if separator == NONE:
        cells = [line.strip().strip('"')]
    elif separator == SPACE:
        cells = [word.strip('"') for word in _WORD.findall(line)]
    elif '"' in line:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    else:
        cells = line.split(separator)
    return [cell.strip(" \t'") for cell in cells]


def spans(line: str) -> list[tuple[int, int]]:
    """Where each word of a line starts and ends."""
    return [word.span() for word in _WORD.finditer(line)]


def filled_width(cells: list[str]) -> int:
    """The number of cells up to the last that holds something."""
    return next((len(cells) - back for back, cell in enumerate(reversed(cells)) if cell), 0)


def spread(lines: pl.Series, most: int = 160) -> list[str]:
    """Lines from all over the file, so that no preamble or gap can mislead."""
    filled = _with_digits(lines)
    if filled.is_empty():
        return []
    # Wide rows tell more and cost more, so fewer of them are taken.
    most = max(24, min(most, 12_000 * len(filled) // int(filled.str.len_bytes().sum())))
    if len(filled) <= most:
        return filled.to_list()
    # A short table may come after a long preamble.
    last = range(len(filled) - _LAST, len(filled))
    return filled.gather(
        sorted({*(len(filled) * at // most for at in range(most)), *last})
    ).to_list()


def _with_digits(lines: pl.Series) -> pl.Series:
    """Of a long file, an even share of such lines and the last few."""
    if len(lines) > _MOST_SEARCHED:
        share = pl.concat([lines.head(-_LAST).gather_every(_STRIDE), lines.tail(_LAST)])
        filled = share.filter(share.str.contains("[0-9]"))
        if 2 * len(filled) > len(share):
            return filled
    return lines.filter(lines.str.contains("[0-9]"))


def _split_lines(text: str, limits: Limits) -> pl.Series:
    """The text is read as a file of one column, since it holds no `JOINT`. That drops any CR."""
    content, breaks = io.BytesIO(), 0
    content.write(b"line\n")
    for first in range(0, len(text), _PIECE):
        piece = text[first : first + _PIECE].encode(errors="replace")
        breaks += int(np.count_nonzero(np.frombuffer(piece, np.uint8) == ord("\n")))
        if breaks > limits.max_values + _SPARE_LINES:
            raise too_large("rows", limits.max_values, "max_values")
        content.write(piece)
    frame = pl.read_csv(content.getvalue(), separator=JOINT, quote_char=None, infer_schema=False)
    return frame.to_series().fill_null("").rechunk()


def _join_broken_cells(text: str) -> str:
    """Undoes line breaks within quotes. Empty lines follow, to keep the numbering."""
    pieces, done, owed = [], 0, 0
    for cell in _BROKEN_CELL.finditer(text):
        between = text[done : cell.start()]
        if "\n" in between:
            between, owed = between.replace("\n", "\n" * (owed + 1), 1), 0
        pieces += [between, cell[0].replace("\n", " ")]
        done, owed = cell.end(), owed + cell[0].count("\n")
    return "".join([*pieces, text[done:].replace("\n", "\n" * (owed + 1), 1)])
