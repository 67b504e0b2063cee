"""Reads a sheet of a workbook by writing it out as text for the one table reader."""

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from windfit.errors import InvalidInputError, WindfitError
from windfit.formats.columns.meanings import Kind
from windfit.formats.containers.extent import check_extent
from windfit.formats.reading import Reading, ambiguous, too_large, unreadable
from windfit.formats.tables.decoding import tidied
from windfit.formats.tables.table import Table, read_table
from windfit.limits import Limits
from windfit.names import quoted, simplify

_MOST_SHEETS = 50
_FLAT = str.maketrans({"\t": " ", "\n": " ", "\r": " ", '"': ""})


def read_workbook(content: bytes, reading: Reading, limits: Limits) -> Table:
    check_extent(content, limits)
    with _refusing_damage():
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [each for each in book.sheets_metadata if each.typ == SheetTypeEnum.WorkSheet]
    names = [each.name for each in sheets]
    if reading.sheet is not None:
        table = _read_sheet(book, _named(names, reading.sheet), reading, limits)
    else:
        shown = [each.name for each in sheets if each.visible == SheetVisibleEnum.Visible]
        table = _only_table(book, shown, reading, limits)
    return replace(table, format="workbook", sheets=tuple(names))


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (WindfitError, KeyboardInterrupt, SystemExit):
        raise
    # A panic in the parser arrives as a BaseException of a class that cannot be imported.
    except BaseException:
        raise unreadable(
            "The workbook is damaged, encrypted or not a spreadsheet. Save it as .xlsx or CSV."
        ) from None


def _named(names: list[str], wanted: int | str) -> str:
    for name in names:
        if simplify(name) == simplify(str(wanted)) and (name == wanted or wanted not in names):
            return name
    if re.fullmatch(r"[0-9]{1,6}", str(wanted)) and 1 <= int(wanted) <= len(names):
        return names[int(wanted) - 1]
    raise unreadable(f"There is no sheet {quoted(str(wanted))}. {_listed(names)}", "sheet")


def _only_table(
    book: CalamineWorkbook, names: list[str], reading: Reading, limits: Limits
) -> Table:
    """The one sheet with wind speeds, or else the one with any table."""
    if len(names) > _MOST_SHEETS:
        raise ambiguous(f"The workbook has {len(names)} sheets. {_listed(names)}", "sheet")
    tables, refusals = [], []
    for name in names:
        try:
            tables.append(_read_sheet(book, name, reading, limits))
        except InvalidInputError as refusal:
            refusals.append(refusal)
    doubts = [each for each in refusals if each.code == "ambiguous_file"]
    windy = [each for each in tables if any(c.kind in (Kind.SPEED, Kind.U) for c in each.columns)]
    if not tables or (doubts and not windy):
        raise next(iter(doubts or refusals), unreadable("The workbook has no sheet of cells."))
    if len(windy or tables) > 1:
        several = [str(each.reading.sheet) for each in windy or tables]
        raise ambiguous(f"Several sheets hold a table. {_listed(several)}", "sheet")
    return (windy or tables)[0]


def _listed(names: list[str]) -> str:
    more = " and more" if len(names) > 12 else ""
    return f"Set `sheet` to one of {', '.join(map(quoted, names[:12]))}{more}."


def _read_sheet(book: CalamineWorkbook, name: str, reading: Reading, limits: Limits) -> Table:
    lines, size = [], 0
    with _refusing_damage():
        sheet = book.get_sheet_by_name(name)
        # The rows come from the sheet's first, and their cells from the first column in use.
        margin = "\t" * (sheet.start[1] if sheet.start else 0)
        for row in sheet.iter_rows() if sheet.start else ():
            lines.append(margin + "\t".join(_as_text(cell, reading.decimal or ".") for cell in row))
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
    return cell.translate(_FLAT) if isinstance(cell, str) else str(cell)
