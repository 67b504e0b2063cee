"""The cells of a table that was made from another, which copies only the columns that are used."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import polars as pl

from windfit.arrays import Indices
from windfit.formats.tables.table import Cells, Table


@dataclass(frozen=True, eq=False)
class Rebuilt:
    original: Cells
    rows: Indices
    """The row of the original that each row comes from."""
    kept: Sequence[int]
    """The positions in the original of the first columns."""
    ready: Mapping[int, pl.Series]
    """New columns by their position. They take the place of any kept column there."""

    @property
    def numbers(self) -> Indices:
        return self.original.numbers[self.rows]

    def columns(self, positions: Sequence[int]) -> Iterator[pl.Series]:
        old = self.original.columns([self.kept[at - 1] for at in positions if at not in self.ready])
        for position in positions:
            yield self.ready[position] if position in self.ready else next(old).gather(self.rows)

    def take(self, rows: Indices) -> Self:
        ready = {position: cells.gather(rows) for position, cells in self.ready.items()}
        return replace(self, rows=self.rows[rows], ready=ready)


def with_cells(table: Table, ready: Mapping[int, pl.Series]) -> Table:
    """The table with other cells at these positions."""
    kept = [each.position for each in table.columns]
    return replace(table, grid=Rebuilt(table.grid, np.arange(table.lines.size), kept, ready))
