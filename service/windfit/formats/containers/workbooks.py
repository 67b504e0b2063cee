"""Reads a sheet of a workbook by writing it out as text for the one table reader."""

import io
from dataclasses import replace
from datetime import MAXYEAR, datetime, time, timedelta
from typing import Any, cast

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from windfit.formats.containers.extents.check import check_extent
from windfit.formats.containers.sheets import choose_sheet
from windfit.formats.reading import Reading, refusing_damage, too_large
from windfit.formats.tables.decoding import tidied
from windfit.formats.tables.table import Table, read_table
from windfit.limits import Limits

# In microseconds. A sonic anemometer's step of 20 ms is longer.
_MOST_DRIFT = 20_000
_FLAT = str.maketrans({"\t": " ", "\n": " ", "\r": " ", '"': ""})


def read_workbook(content: bytes, reading: Reading, limits: Limits) -> Table:
    with refusing_damage("workbook"):
        check_extent(content, limits)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = [each.name for each in sheets]
    visible = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
    table = choose_sheet(
        names, visible, reading.sheet, lambda name: _read_sheet(book, name, reading, limits)
    )
    return replace(table, format="workbook", sheets=tuple(names))


def _read_sheet(book: CalamineWorkbook, name: str, reading: Reading, limits: Limits) -> Table:
    lines, size = [], 0
    with refusing_damage("workbook"):
        sheet = book.get_sheet_by_name(name)
        # The rows come from the sheet's first, and their cells from the first column in use.
        margin = "\t" * (sheet.start[1] if sheet.start else 0)
        for row in sheet.iter_rows() if sheet.start else ():
            is_empty = row.count("") == len(row)
            cells = row if is_empty else [_as_text(cell, reading.decimal or ".") for cell in row]
            lines.append(margin + "\t".join(cast(list[str], cells)))
            size += len(lines[-1])
            if size > limits.max_body_bytes:
                raise too_large("bytes as text", limits.max_body_bytes, "max_body_bytes")
    text = tidied("\n".join(lines))
    # A sheet of one column may be a CSV that was opened with the wrong separator.
    separator = "\t" if "\t" in text else reading.separator
    table = read_table(text, replace(reading, separator=separator), limits)
    return replace(table, reading=replace(table.reading, sheet=name, separator=None, encoding=None))


def _as_text(cell: Any, decimal: str) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0").replace(".", decimal)
    if isinstance(cell, datetime | time) and cell.microsecond:
        return _without_drift(cell)
    return cell.translate(_FLAT) if isinstance(cell, str) else str(cell)


def _without_drift(cell: datetime | time) -> str:
    """A column that was filled by adding a step drifts from its whole minutes."""
    stamp = cell if isinstance(cell, datetime) else datetime.combine(datetime(2000, 1, 1), cell)
    if stamp.second == 59 and stamp.microsecond > 10**6 - _MOST_DRIFT and stamp.year < MAXYEAR:
        stamp = stamp.replace(microsecond=0) + timedelta(seconds=1)
    elif stamp.second == 0 and stamp.microsecond < _MOST_DRIFT:
        stamp = stamp.replace(microsecond=0)
    return str(stamp if isinstance(cell, datetime) else stamp.time())
