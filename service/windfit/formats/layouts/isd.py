"""NOAA's Integrated Surface Database in CSV, whose cells pack several values with their quality.

The codes are those of NOAA's ISD format document, under "Mandatory Data Section".
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import polars as pl

from windfit.arrays import Indices
from windfit.formats.columns.column import Column
from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.spellings import DEGREES, Scale
from windfit.formats.layouts.rebuilding import with_cells
from windfit.formats.tables.table import Table
from windfit.notices import Notice

_WIND = r"^(?<direction>[0-9]{3}),(?<direction_code>.),(?<type>.),(?<speed>[0-9]{4}),(?<code>.)$"
_SUSPECT_OR_WRONG = ["2", "3", "6", "7"]
_CALM = "C"
_SAMPLE = 50


class _Field(NamedTuple):
    meaning: str
    pattern: str
    missing: int


_DEGREES = r"^(?<tenths>[-+][0-9]{4}),(?<code>.)$"
_AIR = {
    "TMP": _Field("air temperature (°C)", _DEGREES, 9999),
    "DEW": _Field("dew point (°C)", _DEGREES, 9999),
    "SLP": _Field("sea level pressure (hPa)", r"^(?<tenths>[0-9]{5}),(?<code>.)$", 99999),
    "MA1": _Field("station pressure (hPa)", r"^[0-9]{5},.,(?<tenths>[0-9]{5}),(?<code>.)$", 99999),
}


def wind_column(table: Table) -> Column | None:
    """The packed column `WND`, if the table has it."""
    for column in table.columns:
        if column.name.upper() == "WND":
            (cells,) = table.take(np.arange(min(_SAMPLE, table.lines.size))).texts([column])
            return column if cells.str.contains(_WIND).any() else None
    return None


def unpack_isd(table: Table, wind: Column) -> Table:
    """Each packed column becomes its main value, and the wind's direction and type come last."""
    (cells,) = table.texts([wind])
    parts = cells.str.extract_groups(_WIND).struct.unnest()
    # A calm may be written with the code for a missing speed.
    is_calm = (parts["type"] == _CALM) & (parts["speed"] == "9999")
    speeds = parts["speed"].scatter(is_calm.arg_true(), "0000")
    kept = _values(speeds, parts["code"], 9999, 10)
    directions = _values(parts["direction"], parts["direction_code"], 999, 1)
    speed = Column(wind.position, wind.name, Kind.SPEED, Scale("m/s"))
    added = [
        (Column(0, "WND direction", Kind.DIRECTION, Scale(DEGREES)), directions),
        (Column(0, "WND type", Kind.OTHER), parts["type"].fill_null("")),
    ]
    # Names such as WD1 and KA1 are codes of other observations, and no wind.
    own = [
        each if each.kind is Kind.TIME else Column(each.position, each.name, Kind.OTHER)
        for each in table.columns
    ]
    own[wind.position - 1], ready = speed, {wind.position: kept}
    for column in table.columns:
        if (field := _AIR.get(column.name.upper())) is not None:
            packed = next(table.texts([column])).str.extract_groups(field.pattern).struct.unnest()
            ready[column.position] = _values(packed["tenths"], packed["code"], field.missing, 10)
            own[column.position - 1] = replace(own[column.position - 1], qualifier=field.meaning)
    columns = [*own, *(replace(c, position=len(own) + 1 + at) for at, (c, _) in enumerate(added))]
    ready |= {len(own) + 1 + at: each for at, (_, each) in enumerate(added)}
    flagged = ((speeds != "9999") & kept.is_null()).arg_true().to_numpy()
    unread = (parts["speed"].is_null() & (cells != "")).arg_true().to_numpy()
    return replace(
        with_cells(table, ready),
        format="isd",
        columns=columns,
        notices=(*table.notices, *_notices(table.lines[flagged], table.lines[unread])),
    )


def _values(digits: pl.Series, codes: pl.Series, missing: int, divisor: int) -> pl.Series:
    values = digits.cast(pl.Float64).to_numpy()
    is_missing = (values == missing) | codes.is_in(_SUSPECT_OR_WRONG).fill_null(True).to_numpy()
    return pl.Series(np.where(is_missing, np.nan, values / divisor), nan_to_null=True)


def _notices(flagged: Indices, unread: Indices) -> Iterator[Notice]:
    if flagged.size:
        yield Notice(
            "flagged_values",
            f"{flagged.size:,} speeds have a quality code for suspect or erroneous (2, 3, 6 or 7), "
            f"and count as missing. The first is on line {flagged[0]}.",
        )
    if unread.size:
        yield Notice(
            "text_in_column",
            f"{unread.size:,} cells of 'WND' do not have ISD's five parts, and count as missing. "
            f"The first is on line {unread[0]}.",
        )
