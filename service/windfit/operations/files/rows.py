"""Takes the rows of a table that a request asks for, with their stamps."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from windfit.arrays import Indices
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.stamps.calendar import in_one_year
from windfit.formats.stamps.finding import Stamps, Timing, find_stamps, unread_notices
from windfit.formats.tables.conditions import Condition
from windfit.formats.tables.selection import Conditions, chosen_rows, conditions_in
from windfit.formats.tables.stacked import find_stack, height_unit, heights_in, unstacked
from windfit.formats.tables.table import Table
from windfit.operations.files.fields import RowFields
from windfit.records.record import Times


@dataclass(frozen=True, eq=False)
class Rows:
    table: Table
    stamps: Stamps | None
    total: int
    """How many rows the file has, chosen or not."""
    chosen_by: frozenset[int] = frozenset()
    """The positions of the columns that `where` uses."""
    height: float | None = None
    """The one height that `where` chose, from a column of heights."""
    all_heights: "tuple[Rows, Column] | None" = None
    """With `height`: the rows of every height that meet the other conditions, and that column."""

    @property
    def times(self) -> Times | None:
        return None if self.stamps is None else self.stamps.times

    def take(self, rows: Indices) -> Self:
        stamps = None if self.stamps is None else self.stamps.take(rows)
        return replace(self, table=self.table.take(rows), stamps=stamps)

    def meeting(self, conditions: Conditions) -> Self:
        return self.take(chosen_rows(self.table, conditions)) if conditions else self


def timing_of(fields: RowFields) -> Timing:
    return Timing(tuple(fields.time_column or ()), fields.time_format, fields.day_first)


def dated_rows(table: Table, timing: Timing) -> Rows:
    """All the rows. The columns of their stamps can no longer be taken for speeds."""
    stamps = find_stamps(table, timing)
    timed = {each.position for each in stamps.columns} if stamps else set()
    columns = [
        replace(each, kind=Kind.TIME, scale=None) if each.position in timed else each
        for each in table.columns
    ]
    notices = (*table.notices, *(stamps.notices if stamps else unread_notices(table)))
    return Rows(replace(table, columns=columns, notices=notices), stamps, table.lines.size)


def choose_rows(rows: Rows, where: Mapping[str, Condition] | None) -> Rows:
    conditions = conditions_in(rows.table, where or {})
    chosen = replace(_chosen(rows, conditions), chosen_by=frozenset(e.position for e in conditions))
    for column in filter(height_unit, conditions):
        heights = np.unique(heights_in(chosen.table, column))
        if heights.size == 1 and heights[0] > 0:
            others = rows.meeting({key: each for key, each in conditions.items() if key != column})
            return replace(chosen, height=float(heights[0]), all_heights=(others, column))
    return chosen


def _chosen(rows: Rows, conditions: Conditions) -> Rows:
    stack = find_stack(rows.table)
    # The rows of the other quantities are needed until they have become columns.
    own = () if stack is None else (stack.names, stack.units, stack.values)
    rows = rows.meeting({key: each for key, each in conditions.items() if key not in own})
    if stack is not None:
        named = {key: each for key, each in conditions.items() if key in own[:2]}
        chosen = chosen_rows(rows.table, named) if named else None
        table, kept = unstacked(rows.table, stack, chosen, rows.times)
        rows = replace(rows.take(kept), table=table)
        rows = rows.meeting({key: each for key, each in conditions.items() if key == stack.values})
    if rows.stamps is None or rows.table.lines.size == rows.total:
        return rows
    return replace(rows, stamps=replace(rows.stamps, times=in_one_year(rows.stamps.times)))
