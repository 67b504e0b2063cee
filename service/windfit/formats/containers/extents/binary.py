"""Measures the workbooks that are written as binary records: .xls and .xlsb.

The numbers of the records are those of Microsoft's specifications [MS-XLS] and [MS-XLSB].
"""

import io
from collections.abc import Iterator
from struct import unpack_from

import olefile

from windfit.formats.containers.extents.budget import Budget
from windfit.formats.reading import unreadable

_XLSB_SHEET_START = b"\x81\x01\x00"
_XLSB_ROW, _XLSB_SHARED_CELL, _XLSB_TEXT = 0, 7, 19
_XLSB_CELLS = range(2, 12)

_XLS_START, _XLS_END, _XLS_CONTINUE, _XLS_PASSWORD = 0x809, 0x0A, 0x3C, 0x2F
_XLS_SHEET, _XLS_TEXTS, _XLS_DIMENSIONS = 0x85, 0xFC, 0x200
_XLS_SHARED_CELL, _XLS_RUN_OF_CELLS = 0xFD, 0xBD
_XLS_CELLS = frozenset(
    (0x02, 0x03, 0x04, 0x05, 0x06, 0xD6, 0x203, 0x204, 0x205, 0x206, 0x27E, 0x406, 0xFD, 0xBD)
)
_XLS_LARGEST_SHEET = 65_536 * 257
_SPARE_TABLE_SECTORS = 128


def is_xlsb_sheet(name: str, part: bytes) -> bool:
    return part.startswith(_XLSB_SHEET_START) or (name.endswith(".bin") and "sheets/sheet" in name)


def xlsb_text_sizes(part: bytes) -> list[int]:
    return [size for kind, _, size in _xlsb_records(part) if kind == _XLSB_TEXT]


def measure_xlsb_sheet(part: bytes, texts: list[int], budget: Budget) -> None:
    row = rows = columns = 0
    for kind, at, _ in _xlsb_records(part):
        if kind == _XLSB_ROW:
            row = unpack_from("<I", part, at)[0] + 1
        elif kind in _XLSB_CELLS:
            rows, columns = max(rows, row, 1), max(columns, unpack_from("<I", part, at)[0] + 1)
            if kind == _XLSB_SHARED_CELL:
                budget.add_text(texts[unpack_from("<I", part, at + 8)[0]])
    budget.add_cells(rows * columns)


def _xlsb_records(part: bytes) -> Iterator[tuple[int, int, int]]:
    """The kind of each record, and the start and size of its data."""
    at = 0
    while at < len(part):
        kind, at = variable_integer(part, at, 2)
        size, at = variable_integer(part, at, 4)
        if at + size > len(part):
            raise EOFError
        yield kind, at, size
        at += size


def variable_integer(part: bytes, at: int, most_bytes: int) -> tuple[int, int]:
    """Each byte holds seven bits, and its highest bit says whether another follows."""
    value = 0
    for place in range(most_bytes):
        byte = part[at + place]
        value |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            break
    return value, at + place + 1


def measure_xls(content: bytes, budget: Budget) -> None:
    stream = _workbook_stream(content)
    sheets, blocks, previous = [], [], 0
    for kind, at, size in _xls_records(stream, 0):
        previous = previous if kind == _XLS_CONTINUE else kind
        if kind == _XLS_PASSWORD:
            raise ValueError("The workbook is encrypted.")
        if kind == _XLS_SHEET:
            sheets.append(unpack_from("<I", stream, at)[0])
        elif previous == _XLS_TEXTS:
            blocks.append(stream[at : at + size])
    texts = list(_xls_text_sizes(blocks, budget)) if blocks else []
    unread = len(stream)
    for start in sheets:
        unread -= _measure_xls_sheet(stream, start, texts, budget)
        if unread < 0:
            raise ValueError("Several sheets claim the same records.")


def _workbook_stream(content: bytes) -> bytes:
    (shift,), (table_sectors,) = unpack_from("<H", content, 30), unpack_from("<I", content, 44)
    # olefile trusts the header's count of the sectors that list the other sectors.
    if shift not in (9, 12) or table_sectors > _SPARE_TABLE_SECTORS + len(content) // 2**16:
        raise ValueError("The header does not agree with the size of the file.")
    with olefile.OleFileIO(io.BytesIO(content)) as files:
        for name in ("Workbook", "Book"):
            if files.exists(name) and files.get_size(name) <= len(content):
                return bytes(files.openstream(name).read())
    raise unreadable(
        "The file is an Office document that is damaged, has a password or is no workbook. Save "
        "the table as .xlsx without a password, or as CSV."
    )


def _xls_records(stream: bytes, at: int) -> Iterator[tuple[int, int, int]]:
    """As for .xlsb, up to the end of the sheet. A chart inside it has its own start and end."""
    depth = 0
    while at + 4 <= len(stream):
        kind, size = unpack_from("<HH", stream, at)
        yield kind, at + 4, size
        at += 4 + size
        depth += (kind == _XLS_START) - (kind == _XLS_END)
        if kind == _XLS_END and depth <= 0:
            return


def _measure_xls_sheet(stream: bytes, start: int, texts: list[int], budget: Budget) -> int:
    """Returns the size of the sheet's records in bytes."""
    rows = columns = used = 0
    for kind, at, size in _xls_records(stream, start):
        used += 4 + size
        if kind in _XLS_CELLS:
            row, column = unpack_from("<HH", stream, at)
            if kind == _XLS_RUN_OF_CELLS:
                column += size // 6 - 2
            elif kind == _XLS_SHARED_CELL:
                index = unpack_from("<I", stream, at + 6)[0]
                budget.add_text(texts[index] if index < len(texts) else 0)
            rows, columns = max(rows, row + 1), max(columns, column + 1)
        elif kind == _XLS_DIMENSIONS:
            _, height, _, width = unpack_from("<IIHH" if size >= 14 else "<HHHH", stream, at)
            # The parser reserves room for the cells that a sheet declares.
            if height * width > _XLS_LARGEST_SHEET:
                budget.add_cells(height * width)
    budget.add_cells(rows * columns)
    return used


def _xls_text_sizes(blocks: list[bytes], budget: Budget) -> Iterator[int]:
    """A text may go on in the next block, which then says again how wide its letters are."""
    budget.add_cells(unpack_from("<I", blocks[0], 4)[0])
    at, letters, width, trailer = 8, 0, 1, 0
    for block in blocks:
        if letters and block:
            at, width = 1, 1 + (block[0] & 1)
        while at < len(block):
            if letters:
                taken = min(letters, max(1, (len(block) - at) // width))
                at, letters = at + taken * width, letters - taken
            elif trailer:
                taken = min(trailer, len(block) - at)
                at, trailer = at + taken, trailer - taken
            elif at + 3 <= len(block):
                letters, flags = unpack_from("<HB", block, at)
                at, width = at + 3, 1 + (flags & 1)
                if flags & 8:
                    at, trailer = at + 2, 4 * unpack_from("<H", block, at)[0]
                if flags & 4:
                    at, trailer = at + 4, trailer + unpack_from("<I", block, at)[0]
                yield 2 * letters
            else:
                break
        at = 0
