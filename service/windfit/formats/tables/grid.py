"""The records of a table as text cells, with the rows that do not belong set aside."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
import polars as pl

from windfit.arrays import Indices, Mask
from windfit.formats.reading import ambiguous
from windfit.formats.tables.cells import JointedRows
from windfit.formats.tables.headers import Header
from windfit.formats.tables.layout import Shape
from windfit.formats.tables.lines import JOINT, NONE, SPACE, filled_width, split
from windfit.formats.tables.ragged import mend_delimited, mend_spaced, ragged_notice
from windfit.formats.tables.tokens import (
    CALM_WORDS,
    DATE_AND_CLOCK,
    MISSING_WORDS,
    NUMBER,
    TIME,
    Token,
    is_comment,
    token_of,
)
from windfit.notices import Notice

_ROWS_A_BLOCK = 10_000
_MOST_ODD_ROWS = 50_000
_LONGEST_BLOCK = 2_000
# A second clock time is the length of the period.
_HEADING = rf'^[\s#"]*({DATE_AND_CLOCK})(?:\s+[0-9:]+)?[\s,;"]*$'


@dataclass(frozen=True, eq=False)
class Grid:
    """`numbers` are the lines of the rows, counted from 1."""

    cells: JointedRows
    width: int
    numbers: Indices
    notices: tuple[Notice, ...] = ()
    ready: Mapping[int, pl.Series] = field(default_factory=dict)
    """Columns that are cut out already, by position. One after the last holds blocks' stamps."""

    def columns(self, positions: Sequence[int]) -> Iterator[pl.Series]:
        others = self.cells.columns([each for each in positions if each not in self.ready])
        return (self.ready[each] if each in self.ready else next(others) for each in positions)

    def take(self, rows: Indices) -> Self:
        ready = {position: each.gather(rows) for position, each in self.ready.items()}
        cells = replace(self.cells, rows=self.cells.rows.gather(rows))
        return replace(self, cells=cells, numbers=self.numbers[rows], ready=ready)


def build_grid(lines: pl.Series, records: range, shape: Shape, header: Header) -> Grid | int:
    """The grid, or else the line on which a table with other names starts."""
    body = lines.slice(records.start, len(records))
    numbers = np.arange(records.start + 1, records.stop + 1)
    is_blank, is_marked = _blank_and_marked(body, shape.separator)
    headings = _headings(lines, records, shape)
    if headings is not None:
        is_blank |= headings.slice(records.start, len(records)).is_not_null().to_numpy()
    body, numbers, is_marked = body.filter(~is_blank), numbers[~is_blank], is_marked[~is_blank]
    cells = JointedRows(*_jointed(body, shape.separator), len(shape.tokens))
    (keys,) = cells.columns([shape.key + 1])
    kept, notes, other = _records_among(body, keys, is_marked, lines.head(records.start), shape)
    if other is not None:
        return int(numbers[other])
    width = _width(shape, header, records.start + 1)
    notices = [_notes_notice(numbers[notes])] if notes else []
    if not kept.all() or width != cells.width:
        cells = replace(cells, rows=cells.rows.filter(kept), width=width)
        body, numbers = body.filter(kept), numbers[kept]
    if shape.separator == SPACE:
        title = lines[header.row - 1] if header.row else ""
        mended = mend_spaced(body, cells.counts(), title, width, shape)
    else:
        mended = mend_delimited(cells, width, shape)
    if mended:
        texts = [cells.joint.join(row or ()) for row in mended.values()]
        cells = replace(cells, rows=cells.rows.clone().scatter(list(mended), texts))
    if ragged := [at for at, row in mended.items() if row is None]:
        notices.append(ragged_notice(numbers[ragged], numbers.size, width))
    ready = {} if mended else {shape.key + 1: keys.filter(kept)}
    if headings is not None:
        ready[width + 1] = headings.forward_fill().gather(numbers - 1).fill_null("")
    return Grid(cells, width, numbers, tuple(notices), ready)


def _blank_and_marked(body: pl.Series, separator: str) -> tuple[Mask, Mask]:
    """Which lines hold no cell, and which start like a comment."""
    blank = r"^[\s\"]*$" if len(separator) > 1 else rf'^[\s"{re.escape(separator)}]*$'
    # Nearly every record starts with a digit, and the patterns then need not look at it.
    others = np.flatnonzero(((body < "0") | (body >= ":")).to_numpy())
    is_blank, is_marked = np.zeros((2, len(body)), bool)
    lines = body.gather(others)
    is_blank[others] = lines.str.contains(r"^\s*$" if separator == NONE else blank).to_numpy()
    is_marked[others] = lines.str.contains(r'^[\s"]*[#%!/]').to_numpy()
    return is_blank, is_marked


def _headings(lines: pl.Series, records: range, shape: Shape) -> pl.Series | None:
    """Profilers write a stamp on a line of its own, and under it a row for each height."""
    if Token.TIME in shape.tokens or len(shape.tokens) == 1:
        return None
    first = lines.slice(records.start, min(len(records), _LONGEST_BLOCK))
    if not first.str.contains(_HEADING).any():
        return None
    return lines.str.extract(_HEADING)


def _jointed(body: pl.Series, separator: str) -> tuple[pl.Series, str]:
    if separator == NONE:
        return body.str.strip_chars(' \t"'), JOINT
    inner = r"\s" if separator == SPACE else re.escape(separator)
    rows, joint, by_hand = body, separator, pl.Series([], dtype=pl.UInt32)
    if body.str.contains('"', literal=True).any():
        # Only a quoted cell that holds a separator needs a real parser.
        by_hand = (~body.str.contains(rf'^[^"]*(?:"[^"{inner}]*"[^"]*)*$')).arg_true()
        rows = body.str.replace_all('"', "", literal=True)
    if separator == SPACE:
        rows, joint = _single_spaced(rows.str.strip_chars()), " "
    if len(by_hand):
        rows, joint = rows.str.replace_all(joint, JOINT, literal=True), JOINT
        parsed = [JOINT.join(split(line, separator)) for line in body.gather(by_hand)]
        rows = rows.scatter(by_hand, parsed)
    return rows, joint


def _single_spaced(rows: pl.Series) -> pl.Series:
    if not rows.str.contains(r"  |[^\S ]").any():
        return rows
    # Twice as fast as one replacement by a pattern.
    step = _ROWS_A_BLOCK
    blocks = (rows.slice(first, step).to_list() for first in range(0, len(rows), step))
    return pl.concat([pl.Series([" ".join(row.split()) for row in block]) for block in blocks])


def _width(shape: Shape, header: Header, first_row: int) -> int:
    named = len(header.names)
    if shape.separator == "," and not any(
        re.search(r"[0-9]\.[0-9]+(?:,|$)", e) for e in shape.sample
    ):
        # Commas after the last name could hide that numbers were split at their decimal commas.
        named = filled_width(header.names)
    if header.row is not None and named < shape.used:
        raise ambiguous(
            f"The header on line {header.row} has {named} names, but the rows from line "
            f"{first_row} have {shape.used} cells. If decimal commas stand between commas, export "
            "with semicolons; else set `header_row` to 0 and give `column` as a position.",
            "header_row",
        )
    return max(filled_width(header.names), len(shape.tokens))


def _records_among(
    body: pl.Series, keys: pl.Series, is_marked: Mask, above: pl.Series, shape: Shape
) -> tuple[Mask, list[int], int | None]:
    """Which rows are records, which are notes, and where any second table starts."""
    is_odd = ~keys.str.contains(rf"^(?:{NUMBER}|{TIME})$")
    if shape.tokens[shape.key] is not Token.TIME and not shape.counts_rows:
        is_odd &= ~keys.str.to_lowercase().is_in(list(MISSING_WORDS))
    elif shape.tokens[shape.key] is not Token.TIME:
        # The first class of a frequency table.
        is_odd &= ~keys.str.to_lowercase().is_in(list(CALM_WORDS))
    is_odd |= pl.Series(is_marked)
    kept, odd = np.ones(len(body), bool), np.flatnonzero(is_odd.to_numpy())
    kept[odd] = ~body.gather(odd).is_in(above.implode()).to_numpy()
    odd = odd[kept[odd]][:_MOST_ODD_ROWS]
    notes: list[int] = []
    for at, line in zip(odd.tolist(), body.gather(odd), strict=True):
        if _starts_other_table(line, body, at, kept, shape):
            return kept, notes, at
        if is_comment(line):
            kept[at] = False
        elif _is_note(line, shape):
            kept[at] = False
            notes.append(at)
    return kept, notes, None


def _notes_notice(numbers: Indices) -> Notice:
    return Notice(
        "skipped_rows",
        f"{numbers.size:,} lines among the records are not records, and were passed over. The "
        f"first is line {numbers[0]}: check that they hold no speeds.",
    )


def _starts_other_table(line: str, body: pl.Series, at: int, kept: Mask, shape: Shape) -> bool:
    if len(shape.tokens) == 1 or not shape.is_header(line):
        return False
    if is_comment(line) and len(split(line, shape.separator)) != len(shape.tokens):
        return False
    # Joined exports differ in their first lines, and then repeat the header.
    return bool(kept[at + 1 : at + 5].all()) and any(map(shape.holds, body.slice(at + 1, 4)))


def _is_note(line: str, shape: Shape) -> bool:
    """With one column, or with speeds first, text in the first cell is a record's own fault."""
    if len(shape.tokens) == 1:
        return False
    row = [token_of(cell) for cell in split(line, shape.separator)]
    if shape.tokens[shape.key] is not Token.TIME and not shape.counts_rows:
        return all(token in (Token.TEXT, Token.BLANK) for token in row)
    key = split(line, shape.separator)[shape.key : shape.key + 1]
    has_odd_date = len(row) == len(shape.tokens) and (not key[0] or key[0][0].isdigit())
    return not (has_odd_date and Token.NUMBER in row)
