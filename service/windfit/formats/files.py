"""Tells what kind of file some bytes are, and reads it.

The reader of each container is imported when it is needed, with the library behind it.
"""

import re
from dataclasses import dataclass, replace

from windfit.formats.climates.lib import LibFile, is_lib, read_lib
from windfit.formats.climates.tab import is_tab, read_tab
from windfit.formats.containers.archives import is_workbook, unpack
from windfit.formats.containers.points import rows_at_point
from windfit.formats.layouts.calendars import one_speed_a_row
from windfit.formats.layouts.classes import with_midpoints
from windfit.formats.layouts.isd import unpack_isd, wind_column
from windfit.formats.layouts.matrices import one_frequency_a_row
from windfit.formats.layouts.unread import refuse_known_bytes, refuse_known_text
from windfit.formats.reading import Reading, unreadable
from windfit.formats.tables.decoding import decode
from windfit.formats.tables.epw import is_epw, read_epw
from windfit.formats.tables.table import Table, read_table
from windfit.limits import Limits
from windfit.wind.sector_table import SectorTable

_NETCDF, _PARQUET = (b"CDF\x01", b"CDF\x02", b"\x89HDF"), b"PAR1"
# A text file may start with a bracket too, as in `[Header]` or `[10 m]`.
_JSON = re.compile(
    r'\s*(?:\{\s*["}]|\[\s*[{\[\]"]|\[\s*(?:[-0-9][-+0-9.eE]*|null|NaN)\s*,|\[[0-9][^\]]{40})'
)
_TEXT_FIELDS = ("encoding", "separator", "decimal", "header_row")


@dataclass(frozen=True)
class TabFile:
    table: SectorTable
    encoding: str


def read_file(content: bytes, reading: Reading, limits: Limits) -> Table | TabFile | LibFile:
    file = _read(unpack(content, limits.max_body_bytes), reading, limits)
    if not isinstance(file, Table):
        return file
    if wind := wind_column(file):
        return unpack_isd(file, wind)
    table = rows_at_point(file, reading)
    if not reading.keeps_columns:
        table = one_frequency_a_row(one_speed_a_row(table, limits))
    return with_midpoints(table)


def _read(content: bytes, reading: Reading, limits: Limits) -> Table | TabFile | LibFile:
    if is_workbook(content):
        from windfit.formats.containers.workbooks import read_workbook

        return read_workbook(content, reading, limits)
    if content.startswith(_NETCDF):
        from windfit.formats.containers.netcdf.table import read_netcdf

        _refuse_fields(reading, "NetCDF", *_TEXT_FIELDS, "sheet")
        return read_netcdf(content, reading, limits)
    if content.startswith(_PARQUET):
        from windfit.formats.containers.parquet import read_parquet

        _refuse_fields(reading, "Parquet", *_TEXT_FIELDS, "sheet")
        return read_parquet(content, limits)
    refuse_known_bytes(content)
    text, encoding = decode(content, reading.encoding)
    return _read_text(text, replace(reading, encoding=encoding), encoding, limits)


def _read_text(
    text: str, reading: Reading, encoding: str, limits: Limits
) -> Table | TabFile | LibFile:
    if not text or text.isspace():
        raise unreadable("The file is empty. Send a table of wind speeds.")
    refuse_known_text(text)
    if _JSON.match(text[:1000]):
        from windfit.formats.containers.json_files import read_json

        _refuse_fields(reading, "JSON", "separator", "header_row")
        return read_json(text, reading, limits)
    _refuse_fields(reading, "text", "sheet")
    is_guessed = reading.header_row is None and reading.separator is None
    if is_guessed and is_tab(text):
        return TabFile(read_tab(text), encoding)
    if is_guessed and is_lib(text):
        return read_lib(text, encoding)
    reader = read_epw if is_guessed and is_epw(text) else read_table
    return reader(text, reading, limits)


def _refuse_fields(reading: Reading, kind: str, *fields: str) -> None:
    for field in fields:
        if getattr(reading, field) is not None:
            raise unreadable(f"The file is {kind}, so `{field}` does not apply. Remove it.", field)
