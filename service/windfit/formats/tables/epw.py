"""EnergyPlus weather files, whose columns have fixed places and no names."""

from dataclasses import replace

from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.spellings import DEGREES, Scale
from windfit.formats.reading import Reading, unreadable
from windfit.formats.tables.table import Table, read_table
from windfit.limits import Limits

_TIMES = ("Year", "Month", "Day", "Hour", "Minute")
_KNOWN = (
    *(Column(at + 1, name, Kind.TIME) for at, name in enumerate(_TIMES)),
    Column(7, "Dry Bulb Temperature", Kind.OTHER, qualifier="°C"),
    Column(9, "Relative Humidity", Kind.OTHER, qualifier="%"),
    Column(10, "Atmospheric Station Pressure", Kind.OTHER, qualifier="Pa"),
    Column(21, "Wind Direction", Kind.DIRECTION, Scale(DEGREES)),
    Column(22, "Wind Speed", Kind.SPEED, Scale("m/s")),
)
_HEADER_BYTES = 100_000


def is_epw(text: str) -> bool:
    return text[:9].upper() == "LOCATION," and "\nDATA PERIODS" in text[:_HEADER_BYTES].upper()


def read_epw(text: str, reading: Reading, limits: Limits) -> Table:
    last_of_header = text[:_HEADER_BYTES].upper().partition("\nDATA PERIODS")[0].count("\n") + 2
    records = text.split("\n", last_of_header)[-1]
    plain = replace(reading, separator=",", header_row=0)
    table = read_table("\n" * last_of_header + records, plain, limits)
    if len(table.columns) < _KNOWN[-1].position:
        raise unreadable("The EPW file's rows end before the wind speed. Download it again.")
    known = {column.position: column for column in _KNOWN}
    columns = [known.get(each.position, replace(each, kind=Kind.OTHER)) for each in table.columns]
    return replace(table, format="epw", columns=columns)
