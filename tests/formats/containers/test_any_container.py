"""Any bytes give a record or a clear refusal, and any record that is written is read back."""

import gzip
import io
import json

import numpy as np
import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from tests.files import CLIMATE_FILE, FIT_FILE, speeds
from tests.formats.layouts.test_frequencies import LIB
from tests.formats.tables.test_any_bytes import check
from tests.formats.writers import classic, netcdf4, ods, ods_row, xls, xlsb, zipped

few = settings(max_examples=8)


def cells(values):
    return {(at, 0): each for at, each in enumerate(["Speed (m/s)", *values])}


def variables(values):
    hours = ("time", np.arange(len(values)), {"units": "hours since 2024-03-01"})
    return {"time": hours, "wind_speed": ("time", values, {"units": "m s-1"})}


def parquet(values):
    pl.DataFrame({"speed": values}).write_parquet(content := io.BytesIO())
    return content.getvalue()


def isd(values):
    rows = (
        f'"2024-03-01T{hour:02}:00:00","110,1,N,{round(10 * each):04},1"'
        for hour, each in enumerate(values)
    )
    return "\n".join(['"DATE","WND"', *rows]).encode()


def hours_across(values):
    header = ",".join(["Date", *(f"{hour:02}:00" for hour in range(24))])
    rows = (f"2024-03-0{day},{','.join(map(str, values))}" for day in range(1, 5))
    return "\n".join([header, *rows]).encode()


def frequencies(values):
    rows = (f"{each},{15 * (at % 4)},{1 / 24}" for at, each in enumerate(values))
    return "\n".join(["ws,wd,weight", *rows]).encode()


WRITERS = {
    "classic": lambda values: classic(**variables(values)),
    "netcdf4": lambda values: netcdf4(**variables(values)),
    "parquet": parquet,
    "columns": lambda values: json.dumps({"hourly": {"wind_speed": values}}).encode(),
    "rows": lambda values: json.dumps([{"ws": each} for each in values]).encode(),
    "xls": lambda values: xls(cells(values)),
    "xlsb": lambda values: xlsb(cells(values)),
    "ods": lambda values: ods(*map(ods_row, cells(values).values())),
    "zip": lambda values: zipped({"a": isd(values)}),
    "gzip": lambda values: gzip.compress(isd(values), mtime=0),
    "isd": isd,
    "hours": hours_across,
    "frequencies": frequencies,
}
DAYS = st.lists(st.integers(0, 400).map(lambda tenths: tenths / 10), min_size=24, max_size=24)
SOUND = [round(0.7 * (7 * at % 24), 1) for at in range(24)]
EDITS = st.lists(
    st.tuples(st.floats(0, 1), st.binary(max_size=4), st.booleans()), min_size=1, max_size=3
)
JSON = st.recursive(
    st.none() | st.booleans() | st.floats() | st.sampled_from([3, "m/s", "2024-03-01", "\ud800"]),
    lambda inner: (
        st.lists(inner, max_size=4)
        | st.dictionaries(
            st.sampled_from(["speed", "time", "data", "columns", "index", "units", "0", "202401"]),
            inner,
            max_size=4,
        )
    ),
    max_leaves=20,
)


def damaged(content, edits):
    """Bytes are overwritten, which keeps the offsets of a binary file, or else put in."""
    for share, piece, inserts in edits:
        at = int(share * len(content))
        content = content[:at] + piece + content[at + (0 if inserts else len(piece)) :]
    return content


@pytest.mark.parametrize("kind", WRITERS)
@settings(max_examples=3)
@given(values=DAYS)
def test_what_is_written_is_read(kind, values):
    assert_array_equal(speeds(WRITERS[kind](values)), values * (4 if kind == "hours" else 1))


@pytest.mark.parametrize("kind", WRITERS)
@few
@given(edits=EDITS)
def test_a_damaged_file_is_read_or_refused(kind, edits):
    check(damaged(WRITERS[kind](SOUND), edits), FIT_FILE)


@few
@given(edits=EDITS)
def test_a_damaged_lib_file_is_read_or_refused(edits):
    check(damaged(LIB.encode(), edits), CLIMATE_FILE, height=100, roughness=0.03)


@settings(max_examples=40)
@given(st.sampled_from([b"CDF\1", b"\x89HDF\r\n\x1a\n", b"PAR1", b"\xd0\xcf\x11\xe0"]), st.binary())
def test_any_bytes_behind_a_signature(signature, rest):
    check(signature + rest + signature, FIT_FILE)


@settings(max_examples=40)
@given(JSON)
def test_any_json(document):
    check(json.dumps({"data": document}), FIT_FILE)
