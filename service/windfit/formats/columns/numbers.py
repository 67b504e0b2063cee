"""Turns a column's cells into numbers, and keeps count of those that are none."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from windfit.arrays import Array, Indices
from windfit.formats.reading import ambiguous
from windfit.formats.tables.tokens import CALM_WORDS, MISSING_WORDS
from windfit.names import quoted

_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_VARIABLE = ("vrb", "var", "variable", "vr", "c", "clm", "静穏", "calm, no wind", *CALM_WORDS)
_SPELLED = {
    **dict(zip(("NORTH", "SOUTH", "EAST", "WEST", *"北南東西"), "NSEWNSEW", strict=True)),
    " ": "",
    "-": "",
}
_UNIT_SUFFIX = r"\s*(?:m/s|km/h|mph|kts?|kn|knots|°|deg)$"


@dataclass(frozen=True, eq=False)
class Numbers:
    """NaN stands for a blank, a word for missing, or other text, whose rows are `text_rows`."""

    values: Array
    decimal: str | None
    text_rows: Indices
    first_text: str = ""
    suffix: str = ""
    """The unit that the cells themselves carry, as in `5.3 mph`."""
    has_points: bool = False
    """Whether most cells are compass points."""


def read_numbers(
    cells: pl.Series, rows: Indices, decimal: str | None, *, is_direction: bool = False
) -> Numbers:
    if cells.dtype != pl.String:
        return _of_ready(cells, rows)
    cells, suffix = _without_suffix(cells)
    plain, decimal = _with_points(cells, rows, decimal)
    values = plain.cast(pl.Float64, strict=False).to_numpy(writable=True)
    others = np.flatnonzero(~np.isfinite(values))
    if not others.size:
        return Numbers(values, decimal, others, suffix=suffix)
    values[others] = np.nan
    words = cells.gather(others).str.to_lowercase()
    if is_direction:
        values[others] = _bearings(words)
    else:
        values[others[words.is_in(list(CALM_WORDS)).to_numpy()]] = 0.0
    known = [*MISSING_WORDS, *(_VARIABLE if is_direction else ())]
    text = others[~words.is_in(known).to_numpy() & np.isnan(values[others])]
    first_text = cells[int(text[0])] if text.size else ""
    is_known = ~np.isnan(values)
    has_points = is_direction and bool(2 * is_known[others].sum() > is_known.sum())
    return Numbers(values, decimal, rows[text], first_text, suffix, has_points)


def _of_ready(cells: pl.Series, rows: Indices) -> Numbers:
    if cells.dtype.is_temporal():
        return read_numbers(cells.cast(pl.String).fill_null(""), rows, ".")
    values = cells.cast(pl.Float64).to_numpy()
    return Numbers(np.where(np.isfinite(values), values, np.nan), None, rows[:0])


def _without_suffix(cells: pl.Series) -> tuple[pl.Series, str]:
    if not cells.head(500).str.contains(rf"[0-9]{_UNIT_SUFFIX}").any():
        return cells, ""
    suffixes = cells.str.extract(rf"[0-9]({_UNIT_SUFFIX})").str.strip_chars().drop_nulls()
    # Cells in any other unit stay as they are, and are reported as text.
    suffix = suffixes.mode().sort()[0]
    if 2 * len(suffixes) < cells.str.contains("[0-9]").sum():
        return cells, ""
    return cells.str.strip_suffix(suffix).str.strip_chars(), suffix


def _with_points(
    cells: pl.Series, rows: Indices, decimal: str | None
) -> tuple[pl.Series, str | None]:
    """The cells with decimal points, and the mark that they had."""
    if decimal is not None:
        group = r"\." if decimal == "," else ","
        grouped = cells.str.contains(
            rf"^-?[1-9][0-9]{{0,2}}(?:[{group} ][0-9]{{3}})+(?:[{decimal}][0-9]*)?$"
        )
        bare = cells.str.replace_all(rf"[{group} ]", "")
        # The other mark anywhere else makes the cell text.
        cells = bare.zip_with(grouped, cells.str.replace_all(group, "?"))
        return cells.str.replace(",", ".", literal=True), decimal
    if _has_plain_points(cells):
        return cells, "."
    counts = {mark: cells.str.contains(mark, literal=True).sum() for mark in ".,"}
    if not any(counts.values()):
        return cells, None
    mark = max(counts, key=lambda each: counts[each])
    _check_not_thousands(cells, rows, mark)
    return cells.str.replace(",", ".", literal=True) if counts[","] else cells, mark


def _has_plain_points(cells: pl.Series) -> bool:
    """The usual case, told without a pattern over the whole column."""
    shows_decimals = cells.head(500).str.contains(r"^-?[0-9]*\.[0-9]{1,2}$|^0\.").any()
    return shows_decimals and not cells.str.contains(",", literal=True).any()


def _check_not_thousands(cells: pl.Series, rows: Indices, mark: str) -> None:
    """In a column of 850 and 1,200 the mark may separate thousands, or decimals."""
    grouped = cells.str.contains(r"^[1-9][0-9]?[.,][0-9]{3}$")
    if not grouped.any() or cells.str.contains(r"[.,](?:[0-9]{1,2}|[0-9]{4,})$|^0[.,]").any():
        return
    if cells.filter(cells.str.contains(r"^[1-8][0-9]{2}$")).n_unique() >= 2:
        first = int(grouped.arg_true()[0])
        raise ambiguous(
            f"In {quoted(cells[first])} on line {rows[first]}, the '{mark}' may separate thousands "
            "or decimals. Set `decimal` to the file's decimal mark.",
            "decimal",
        )


def _bearings(words: pl.Series) -> Array:
    """Compass points. O is east beside a W (German) or a Z (Dutch), and west beside an E."""
    points = words.str.replace("^.*from the ", "").str.to_uppercase().str.replace_many(_SPELLED)
    found = set("".join(points.filter(points.str.contains("^[NSEWOZV]{1,3}$")).unique()))
    letters = {"Z": "S"}
    if "O" in found and ("W" in found or "V" in found) != ("E" in found):
        letters |= {"O": "W"} if "E" in found else {"O": "E", "V": "W"}
    degrees = {point: 22.5 * at for at, point in enumerate(_POINTS.split())}
    english = points.str.replace_many(letters)
    return english.replace_strict(degrees, default=None, return_dtype=pl.Float64).to_numpy()
