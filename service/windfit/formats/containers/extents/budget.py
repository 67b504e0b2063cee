"""The cells and the text that all the sheets of a workbook may take together."""

from dataclasses import dataclass

from windfit.formats.reading import too_large
from windfit.limits import Limits

# The parser takes 32 bytes for a cell, so any workbook may use half of `max_body_bytes`.
_LIMIT_BYTES_A_CELL = 64
# No format stores a number in fewer bytes, so a full sheet always pays for its own cells.
_FILE_BYTES_A_CELL = 6


@dataclass
class Budget:
    most_cells: int
    most_text: int
    cells: int = 0
    text: int = 0

    @classmethod
    def of(cls, inflated_bytes: int, limits: Limits) -> "Budget":
        free = limits.max_body_bytes // _LIMIT_BYTES_A_CELL
        earned = min(inflated_bytes // _FILE_BYTES_A_CELL, 3 * free)
        return cls(free + earned, limits.max_body_bytes)

    def add_cells(self, count: int) -> None:
        self.cells += count
        if self.cells > self.most_cells:
            raise too_large(
                "cells for a workbook of this size, empty ones included",
                self.most_cells,
                "max_body_bytes",
                "Delete the cells that lie far from the table, or save its sheet as CSV.",
            )

    def add_text(self, size: int) -> None:
        self.text += size
        if self.text > self.most_text:
            raise too_large("bytes of text in its cells", self.most_text, "max_body_bytes")
