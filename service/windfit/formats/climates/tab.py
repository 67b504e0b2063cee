"""WAsP's observed wind climate, the .tab file."""

import re
from dataclasses import replace

import numpy as np

from windfit.formats.reading import unreadable
from windfit.formats.tables.tokens import NUMBER
from windfit.notices import Notice
from windfit.wind.sector_table import SectorTable, Site

_NUMBERS = re.compile(rf"\s*{NUMBER}(?:\s+{NUMBER})*\s*")
_LONGEST = 2**24
_FREQUENCIES_FROM = 3


def is_tab(text: str) -> bool:
    """A title, a position, the number of sectors with a factor and an offset, and their shares."""
    lines = text[:20_000].split("\n")[1:5]
    if len(lines) < 4 or not all(_NUMBERS.fullmatch(line) for line in lines[:2]):
        return False
    position, layout, shares, first_bin = map(_row, lines)
    if len(position) != 3 or len(layout) not in (3, 4) or not shares or layout[0] < 1:
        return False
    if len(first_bin) == len(shares) + 1:
        return layout[0] == len(shares) or len(shares) > 4
    return layout[0] == len(shares) > 4


def read_tab(text: str) -> SectorTable:
    if len(text) > _LONGEST:
        raise unreadable("The .tab file is far too long for a frequency table. Export it again.")
    lines = text.split("\n")
    (latitude, longitude, height), (sectors, factor, offset, *variant) = map(_row, lines[1:3])
    if any(variant):
        raise unreadable(
            "Line 3 of the .tab file marks a variant that is not read. Export the plain form, "
            "with sector frequencies in per cent and bins in per mille."
        )
    if factor <= 0:
        raise unreadable(
            f"Line 3 of the .tab file gives a speed factor of {factor:g}. Write 1 there if the "
            "speeds are in m/s."
        )
    rows = [
        _checked_row(line, number, sectors + (number > _FREQUENCIES_FROM + 1))
        for number, line in enumerate(lines[_FREQUENCIES_FROM:], _FREQUENCIES_FROM + 1)
        if line.strip()
    ]
    bins = np.array(rows[1:])
    if not bins.size:
        raise unreadable("The .tab file has no speed bins. Export it again.")
    # Some writers start with an empty bin that ends at zero.
    bins = bins[1:] if not bins[0].any() else bins
    with np.errstate(over="ignore", invalid="ignore"):
        edges = np.append(0.0, bins[:, 0] * factor)
    site = Site(lines[0].strip()[:200] or None, latitude, longitude, height or None)
    table = SectorTable.checked(edges, rows[0], bins[:, 1:].T, offset, site)
    return replace(table, speed_factor=factor)


def apply_multiplier(
    table: SectorTable, multiplier: float | None
) -> tuple[SectorTable, list[Notice]]:
    """The table with `multiplier` in place of its speed factor, on which writers disagree."""
    factor = table.speed_factor
    if multiplier is not None:
        return replace(table, edges=table.edges / factor * multiplier, speed_factor=multiplier), []
    message = (
        f"Line 3 of the .tab file gives a speed factor of {factor:g}, so all its speeds were "
        "multiplied by that. Some programs write the width of the bins there instead. If the "
        "speeds in the first column are already in m/s, set `multiplier` to 1."
    )
    return table, [] if factor == 1 else [Notice("speed_factor", message)]


def _row(line: str) -> list[float]:
    if not _NUMBERS.fullmatch(line):
        return []
    numbers = [float(word.replace(",", ".")) for word in line.split()]
    return numbers if np.isfinite(numbers).all() else []


def _checked_row(line: str, number: int, expected: float) -> list[float]:
    row = _row(line)
    if len(row) != expected:
        raise unreadable(
            f"Line {number} of the .tab file should hold {expected:g} numbers, to match the "
            "number of sectors on line 3. Export it again."
        )
    return row
