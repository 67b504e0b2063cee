"""Refuses a small .xlsx that would take a vast memory to open.

The parser holds a sheet as a full rectangle and copies a shared text into each cell that uses it.
When it cannot have the memory it aborts the process, so these are bounded beforehand.
"""

import io
import re
import zipfile
from collections.abc import Iterator

from windfit.formats.reading import too_large
from windfit.limits import Limits

_BYTES_A_CELL = 32
_MEMORY_IN_LIMITS = 4
_PIECE = 2**22
_ROW = re.compile(rb"""r\s*=\s*["'][A-Za-z]{0,9}([0-9]{1,12})["']""")
_COLUMN = re.compile(rb"""r\s*=\s*["']([A-Za-z]{1,9})[0-9]+["'][^>/]{0,200}>""")
_SHARED_CELL = re.compile(rb"""t\s*=\s*["']s["']""")
_CLAIMED_TEXTS = re.compile(rb"""uniqueCount\s*=\s*["']([0-9]{1,30})""")


def check_extent(content: bytes, limits: Limits) -> None:
    if not content.startswith(b"PK"):
        return
    most_bytes = _MEMORY_IN_LIMITS * limits.max_body_bytes
    most_cells = most_bytes // _BYTES_A_CELL
    longest_text = shared_cells = 0
    with zipfile.ZipFile(io.BytesIO(content)) as files:
        for member in files.infolist():
            part, cells = files.read(member), 0
            if b"sheetData" in part:
                cells = _cells_spanned(part)
                shared_cells += sum(len(_SHARED_CELL.findall(each)) for each in _pieces(part))
            elif "sharedstrings" in member.filename.lower():
                cells = max(map(int, _CLAIMED_TEXTS.findall(part[:_PIECE])), default=0)
                longest_text = _longest_text(part)
            if cells > most_cells:
                raise too_large(
                    "cells in a sheet, empty ones included", most_cells, "max_body_bytes"
                )
    if longest_text * shared_cells > most_bytes:
        raise too_large("bytes of text in its cells", most_bytes, "max_body_bytes")


def _pieces(part: bytes) -> Iterator[bytes]:
    """They overlap, so that no tag is seen only in halves."""
    return (part[start : start + _PIECE + 256] for start in range(0, len(part), _PIECE))


def _cells_spanned(sheet: bytes) -> int:
    rows = columns = 0
    for piece in _pieces(sheet):
        rows = max(rows, 0, *map(int, set(_ROW.findall(piece))))
        columns = max(columns, 0, *map(_column_number, set(_COLUMN.findall(piece))))
    return rows * columns


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**at for at, letter in enumerate(reversed(letters.upper())))


def _longest_text(shared: bytes) -> int:
    longest = start = 0
    for end in re.finditer(rb"</(?:\w+:)?si>", shared):
        longest, start = max(longest, end.start() - start), end.end()
    return longest
