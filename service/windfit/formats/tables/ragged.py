"""Rows with more or fewer cells than the rest. None marks one that cannot be placed."""

from itertools import pairwise
from typing import TypeAlias

import numpy as np
import polars as pl

from windfit.arrays import Indices
from windfit.formats.reading import ambiguous
from windfit.formats.tables.cells import JointedRows
from windfit.formats.tables.layout import Shape
from windfit.formats.tables.lines import SPACE, spans, split
from windfit.formats.tables.tokens import VALUES, Token, token_of
from windfit.notices import Notice

Cells: TypeAlias = list[str] | None

# A writer that leaves out empty cells at the end does it more often than this.
_RARE = 0.01


def mend_delimited(cells: JointedRows, width: int, shape: Shape) -> dict[int, Cells]:
    rows, joint, counts, usual = cells.rows, cells.joint, cells.counts(), len(shape.tokens)
    if (counts == usual).all():
        return {}
    filled = _counts(rows.str.strip_chars_end(f"{joint} "), joint)
    last_number = max(at for at, token in enumerate(shape.tokens) if token in VALUES or not at)
    short = (counts <= last_number) & (filled > shape.key + 1)
    lost = short & (short.sum() <= max(2, _RARE * len(rows)))
    odd = np.flatnonzero((counts < usual) | (filled > usual))
    return {
        at: None
        for at, row in zip(odd.tolist(), rows.gather(odd), strict=True)
        if lost[at] or not _is_in_step(row.split(joint), width, shape)
    }


def mend_spaced(
    body: pl.Series, counts: Indices, title: str, width: int, shape: Shape
) -> dict[int, Cells]:
    is_full = counts == width
    if is_full.all():
        return {}
    odd = np.flatnonzero(~is_full)
    extents = _extents(body.filter(is_full).head(200).to_list() or [title.replace("#", " ")], width)
    placed = (_placed(line, extents, shape) for line in body.gather(odd))
    return dict(zip(odd.tolist(), placed, strict=True))


def _counts(rows: pl.Series, joint: str) -> Indices:
    return rows.str.count_matches(joint, literal=True).to_numpy().astype(np.intp) + 1


def _is_in_step(cells: list[str], width: int, shape: Shape) -> bool:
    """Writers drop or add empty cells at the end, and people add remarks there."""
    cells = [cell.strip() for cell in cells]
    if any(token_of(cell) in VALUES for cell in cells[width:]):
        return False
    found = map(token_of, cells)
    return not any(
        {usual, token} == {Token.NUMBER, Token.TEXT} or (usual is Token.TIME and token is not usual)
        for usual, token in zip(shape.tokens, found, strict=False)
    )


def _extents(full: list[str], width: int) -> list[tuple[int, int]] | None:
    """The characters that each column takes up, if the columns are aligned."""
    words = [each for each in map(spans, full) if len(each) == width]
    columns = list(zip(*words, strict=True))
    if not words or not any("  " in line for line in full):
        return None
    extents = [(min(s for s, _ in each), max(e for _, e in each)) for each in columns]
    return extents if all(a[1] <= b[0] for a, b in pairwise(extents)) else None


def _placed(line: str, extents: list[tuple[int, int]] | None, shape: Shape) -> Cells:
    """A row of aligned columns with blanks in it, each word under its own column."""
    words = split(line, SPACE)
    width = len(extents or shape.tokens)
    if len(words) > width:
        return words if _is_in_step(words, width, shape) else None
    if extents is None:
        return None
    cells = [""] * width
    for word, (start, end) in zip(words, spans(line), strict=True):
        under = [at for at, (left, right) in enumerate(extents) if start < right and left < end]
        if len(under) != 1 or cells[under[0]]:
            return None
        cells[under[0]] = word
    return cells


def ragged_notice(numbers: Indices, rows: int, width: int) -> Notice:
    fault = (
        f"{numbers.size:,} of {rows:,} rows do not have the table's {width} cells; the first is "
        f"line {numbers[0]}."
    )
    if numbers.size > max(2, rows // 5):
        raise ambiguous(f"{fault} Name the `separator`, or correct those rows.", "separator")
    effect = "They count as missing, because their cells may be in the wrong columns."
    return Notice("ragged_rows", f"{fault} {effect}")
