"""The records of a table as text cells, with the rows that do not belong set aside."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from windfit.arrays import Indices, Mask
from windfit.formats.reading import ambiguous
from windfit.formats.tables.headers import Header
from windfit.formats.tables.layout import Shape
from windfit.formats.tables.lines import JOINT, NONE, SPACE, filled_width, split
from windfit.formats.tables.ragged import mend_delimited, mend_spaced, ragged_notice
from windfit.formats.tables.tokens import (
    DATE_AND_CLOCK,
    MISSING_WORDS,
    NUMBER,
    TIME,
    Token,
    is_comment,
    token_of,
)
from windfit.notices import Notice

_CELLS_A_BLOCK = 400_000
_CELLS_A_PASS = 8_000_000
_MOST_ODD_ROWS = 50_000
_LONGEST_BLOCK = 2_000
# A second clock time is the length of the period.
_HEADING = rf'^[\s#"]*({DATE_AND_CLOCK})(?:\s+[0-9:]+)?[\s,;"]*$'


@dataclass(frozen=True, eq=False)
class Grid:
    """`rows` are lines whose cells are parted by `joint` alone; `numbers` count from 1."""

    rows: pl.Series
    joint: str
    width: int
    numbers: Indices
    notices: tuple[Notice, ...] = ()
    headings: pl.Series | None = None
    """The stamp over each row's block. It counts as one more column, after the last."""

    def columns(self, positions: Sequence[int]) -> Iterator[pl.Series]:
        """The cells of each column, a few columns at a time to bound the memory."""
        step = max(1, _CELLS_A_PASS // max(1, len(self.rows)))
        for first in range(0, len(positions), step):
            some = positions[first : first + step]
            for position, cells in zip(some, cells_at(self.rows, self.joint, some), strict=True):
                yield (
                    self.headings if self.headings is not None and position > self.width else cells
                )

    def take(self, rows: Indices) -> Self:
        headings = None if self.headings is None else self.headings.gather(rows)
        return replace(
            self, rows=self.rows.gather(rows), numbers=self.numbers[rows], headings=headings
        )


def build_grid(lines: pl.Series, records: range, shape: Shape, header: Header) -> Grid | int:
    """The grid, or else the line on which a table with other names starts."""
    body = lines.slice(records.start, len(records))
    numbers = np.arange(records.start + 1, records.stop + 1)
    blank = r"^[\s\"]*$" if len(shape.separator) > 1 else rf'^[\s"{re.escape(shape.separator)}]*$'
    filled = ~body.str.contains(r"^\s*$" if shape.separator == NONE else blank).to_numpy()
    headings = _headings(lines, records, shape)
    if headings is not None:
        filled &= headings.slice(records.start, len(records)).is_null().to_numpy()
    body, numbers = body.filter(filled), numbers[filled]
    rows, joint = _jointed(body, shape.separator)
    kept, notes, other = _records_among(body, rows, joint, lines.head(records.start), shape)
    if other is not None:
        return int(numbers[other])
    width = _width(shape, header, records.start + 1)
    notices = [_notes_notice(numbers[notes])] if notes else []
    body, rows, numbers = body.filter(kept), rows.filter(kept), numbers[kept]
    if shape.separator == SPACE:
        title = lines[header.row - 1] if header.row else ""
        mended = mend_spaced(body, rows, joint, title, width, shape)
    else:
        mended = mend_delimited(rows, joint, width, shape)
    if mended:
        rows = rows.clone().scatter(
            list(mended), [joint.join(row or ()) for row in mended.values()]
        )
    if ragged := [at for at, row in mended.items() if row is None]:
        notices.append(ragged_notice(numbers[ragged], len(rows), width))
    if headings is not None:
        headings = headings.forward_fill().gather(numbers - 1).fill_null("")
    return Grid(rows, joint, width, numbers, tuple(notices), headings)


def cells_at(rows: pl.Series, joint: str, positions: Sequence[int]) -> list[pl.Series]:
    """Rows are split no further than the last column that is wanted."""
    fields = max(positions) + 1
    step = max(1, _CELLS_A_BLOCK // fields)
    blocks = []
    for first in range(0, max(1, len(rows)), step):
        cells = rows.slice(first, step).str.splitn(joint, fields).struct.unnest()
        blocks.append([cells.to_series(position - 1) for position in positions])
    return [
        pl.concat(each).str.strip_chars(" \t'").fill_null("") for each in zip(*blocks, strict=True)
    ]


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
    step = _CELLS_A_BLOCK // 40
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
    body: pl.Series, rows: pl.Series, joint: str, above: pl.Series, shape: Shape
) -> tuple[Mask, list[int], int | None]:
    """Which rows are records, which are notes, and where any second table starts."""
    (keys,) = cells_at(rows, joint, [shape.key + 1])
    is_odd = ~keys.str.contains(rf"^(?:{NUMBER}|{TIME})$")
    if shape.tokens[shape.key] is not Token.TIME and not shape.counts_rows:
        is_odd &= ~keys.str.to_lowercase().is_in(list(MISSING_WORDS))
    is_odd |= body.str.contains(r'^[\s"]*[#%!/]')
    kept = ~(is_odd & body.is_in(above.implode())).to_numpy()
    odd = np.flatnonzero(is_odd.to_numpy() & kept)[:_MOST_ODD_ROWS]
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
