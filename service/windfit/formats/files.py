"""Tells what kind of file some bytes are, and reads it."""

import re
from dataclasses import dataclass, replace

from windfit.formats.climates.tab import is_tab, read_tab
from windfit.formats.containers.archives import is_workbook, unpack
from windfit.formats.reading import Reading, unreadable
from windfit.formats.tables.decoding import decode
from windfit.formats.tables.epw import is_epw, read_epw
from windfit.formats.tables.table import Table, read_table
from windfit.limits import Limits
from windfit.wind.sector_table import SectorTable

_MARKUP = re.compile(r'\s*(?:<(?:\?xml|!doctype|html|table)|\{\s*"|\[\s*[{\[0-9][^\]]{40})', re.I)


@dataclass(frozen=True)
class TabFile:
    table: SectorTable
    encoding: str


def read_file(content: bytes, reading: Reading, limits: Limits) -> Table | TabFile:
    content = unpack(content, limits.max_body_bytes)
    if is_workbook(content):
        from windfit.formats.containers.workbooks import read_workbook

        return read_workbook(content, reading, limits)
    if reading.sheet is not None:
        raise unreadable("The file is text, and has no sheets. Remove `sheet`.", "sheet")
    text, encoding = decode(content, reading.encoding)
    if not text or text.isspace():
        raise unreadable("The file is empty. Send a table of wind speeds.")
    if _MARKUP.match(text[:1000]):
        raise unreadable(
            "The file is JSON, XML or a web page, not a table. Export it as CSV, or send the "
            "speeds as `data` to the route without /file."
        )
    is_guessed = reading.header_row is None and reading.separator is None
    if is_guessed and is_tab(text):
        return TabFile(read_tab(text), encoding)
    reader = read_epw if is_guessed and is_epw(text) else read_table
    return reader(text, replace(reading, encoding=encoding), limits)
