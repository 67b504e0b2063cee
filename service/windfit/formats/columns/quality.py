"""Warns when a file's own quality column marks some of the speeds as poor."""

import json
import re
from collections.abc import Collection
from typing import Any

import numpy as np
import polars as pl

from windfit.arrays import Mask
from windfit.formats.columns.column import Column
from windfit.formats.columns.heights import numbers_in
from windfit.formats.columns.meanings import SPEEDS, Kind, kind_of
from windfit.formats.columns.series import label_of
from windfit.formats.columns.spellings import folded
from windfit.formats.tables.table import Table
from windfit.notices import Notice

_QUALITY = re.compile(
    r"(?<![a-z])(?:\w*quality|qualite|qualita\w*|kvalitet|calidad|qual|qc|qa|qf|q|flags?"
    r"|avail\w*|\w*verfugbarkeit|disponibili\w+|valid(?:ity)?|recovery|confidence|status)(?![a-z])"
)
_FILLERS = re.compile(r"\b(?:data|m|ft|at|of|control|code|index|percent|pct|signal|factor|is)\b")
_OF_VALIDITY = re.compile(r"valid|avail")
_POOR_WORDS = (
    r"^(?:bad|poor|suspect|suspicious|invalid|erroneous|error|fail(?:ed|ure)?|faulty?|wrong|ic(?:e|ed|ing)"
    r"|rejected|doubtful|questionable|not ok|nok)$"
)
_POOR_PERCENT, _GOOD_PERCENT = 80, 90
_LEAST_SHARE = 0.01
_MOST_CODES = 8


def quality_notices(
    table: Table, speed: Column, is_valid: Mask, chosen_by: Collection[int]
) -> list[Notice]:
    """`chosen_by` are the positions of the columns that `where` uses."""
    columns = _quality_columns(table, speed)
    if any(each.position in chosen_by for each in columns):
        return []
    for column, cells in zip(columns, table.texts(columns), strict=True):
        poor, condition = _poor(cells.filter(is_valid), column)
        if poor and poor >= _LEAST_SHARE * is_valid.sum():
            where = json.dumps({key_of(table, column): condition}, ensure_ascii=False)
            message = (
                f"{label_of(column)} marks {poor:,} of the {is_valid.sum():,} speeds as poor, and "
                f"they were fitted with the rest. To leave them out, set `where` to {where}."
            )
            return [Notice("quality_column", message)]
    return []


def key_of(table: Table, column: Column) -> str:
    """What names this column, and no other, in `where`."""
    is_unique = sum(each.name == column.name for each in table.columns) == 1
    is_clear = column.name and is_unique and not column.name.isdigit()
    return column.name if is_clear else f"#{column.position}"


def _quality_columns(table: Table, speed: Column) -> list[Column]:
    """Those of this speed: by their height or number, or else by their place."""
    measured = table.of_kind(*SPEEDS, Kind.DIRECTION)
    found = []
    for column in table.of_kind(Kind.OTHER, Kind.UNKNOWN):
        label = folded(column.name).replace("_", " ")
        if not _QUALITY.search(label):
            continue
        subject = _FILLERS.sub("", " ".join(re.findall(r"[^\W\d]+", _QUALITY.sub("", label))))
        if subject.strip():
            is_own = speed.name.lower() in column.name.lower() or kind_of(subject) is Kind.SPEED
            if not is_own:
                continue
        if column.height and speed.height:
            is_own = column.height == speed.height
        elif numbers_in(column) and numbers_in(speed):
            is_own = numbers_in(column) == numbers_in(speed)
        else:
            is_alone = sum(each.name == column.name for each in table.columns) == 1
            follows_speed = column.position == speed.position + 1
            is_own = follows_speed or (is_alone and not _follows_other(column, measured, speed))
        if is_own:
            found.append(column)
    return found[:_MOST_CODES]


def _follows_other(column: Column, measured: list[Column], speed: Column) -> bool:
    """A bare flag between two sensors belongs to the one before it."""
    before = any(
        e.position == column.position - 1 and e.position != speed.position for e in measured
    )
    return before and any(each.position > column.position for each in measured)


def _poor(cells: pl.Series, column: Column) -> tuple[int, Any]:
    """How many cells are poor, and the condition that keeps the others."""
    values = cells.str.strip_chars("% ").str.replace(",", ".").cast(pl.Float64, strict=False)
    known = values.drop_nulls().drop_nans().to_numpy()
    label = folded(f"{column.name} {column.qualifier} {column.description}")
    if 2 * known.size <= (cells != "").sum() or not known.size:
        return _poor_words(cells, label)
    codes, counts = np.unique(known, return_counts=True)
    is_share = codes.size > _MOST_CODES or "%" in label or codes[-1] == 100
    if is_share and 1 < codes[-1] <= 100 and (codes[-1] >= _GOOD_PERCENT or "%" in label):
        return int((known < _POOR_PERCENT).sum()), {"min": _GOOD_PERCENT}
    if codes[-1] <= 1 and (codes % 1 > 0).any():
        return int((known < _POOR_PERCENT / 100).sum()), {"min": _GOOD_PERCENT / 100}
    # Publishers number their levels in every way. Only a mark of yes or no is clear.
    usual = codes[np.argmax(counts)]
    if set(codes) == {0, 1} or (usual == 0 and "flag" in label):
        good = 1 if _OF_VALIDITY.search(label) else int(usual)
        return int((known != good).sum()), good
    return 0, None


def _poor_words(cells: pl.Series, label: str) -> tuple[int, Any]:
    lowered = cells.str.to_lowercase()
    is_poor = lowered.str.contains(_POOR_WORDS)
    if _OF_VALIDITY.search(label):
        is_poor |= lowered.is_in(["false", "no", "n"])
    return int(is_poor.sum()), cells.filter(~is_poor).unique().sort().head(_MOST_CODES).to_list()
