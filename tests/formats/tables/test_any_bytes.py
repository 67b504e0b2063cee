"""Any bytes give a table or a clear refusal, and a written table gives its numbers back."""

import gzip

import numpy as np
import orjson
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.files import (
    BATCH_FILE,
    CLIMATE_FILE,
    FIT_FILE,
    INSPECT,
    PLAIN,
    SPEEDS,
    TIMES,
    speeds,
    upload,
    workbook,
)
from tests.formats.tables.test_publishers import LAYOUTS
from tests.formats.tables.test_wind_formats import TAB, WTG
from windfit.errors import InvalidInputError, TooLargeError

seeded = settings(max_examples=60, derandomize=True, deadline=None, database=None)

PIECES = [
    *',;\t |"\n\n\n\r#-.()\x00é²٣',
    *("5", "0", "3.1", "2,5", "-999", "1e999", "1e308", "99", "NaN", "2024-03-01", "12:00"),
    *("speed", "dir", "u", "v", "m/s", "NW", "time", "5 mph"),
]
TEXTS = st.lists(st.sampled_from(PIECES), max_size=60).map(lambda each: "".join(each).encode())
WHOLE_FILES = [
    *("\n".join(text.split("\n")[:24]).encode() for text, _ in LAYOUTS.values()),
    *(TAB.encode(), WTG.encode(), gzip.compress(PLAIN.encode(), mtime=0)),
    workbook(a=[("Time", "Speed"), *zip(TIMES, SPEEDS.tolist(), strict=True)]),
]
OVERRIDES = st.fixed_dictionaries(
    {},
    optional={
        "separator": st.sampled_from([",", ";", "tab", "space", "none", "|"]),
        "decimal": st.sampled_from(".,"),
        "header_row": st.integers(0, 4),
    },
)


@st.composite
def damaged_files(draw):
    content = draw(st.sampled_from(WHOLE_FILES))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(content)))
        content = content[:start] + draw(TEXTS)[:12] + content[start + draw(st.integers(0, 40)) :]
    return content


def check(content, operation, **fields):
    try:
        read = upload(content, operation, **fields)
    except (InvalidInputError, TooLargeError) as error:
        detail = error.detail
    else:
        assert orjson.dumps(read if operation is INSPECT else read.source)
        return
    assert detail.endswith((".", "?"))
    assert len(detail) < 1200
    assert "\n" not in detail


ANY_FILE = st.binary(max_size=200) | TEXTS | damaged_files()


@settings(seeded, max_examples=120)
@given(
    ANY_FILE,
    st.sampled_from([INSPECT, FIT_FILE, CLIMATE_FILE, BATCH_FILE]),
    st.just({}) | OVERRIDES,
)
def test_any_file(content, operation, overrides):
    check(content, operation, **overrides)


@seeded
@given(ANY_FILE)
def test_any_power_curve(content):
    check("5.1\n6.2\n", FIT_FILE, power_curve=content)


@seeded
@given(
    values=st.lists(st.none() | st.integers(0, 4000), min_size=3, max_size=30).filter(
        lambda each: sum(value is not None for value in each) >= 2
    ),
    signs=st.sampled_from([",.", ";.", ";,", "\t.", "\t,", " .", " ,", "|."]),
    order=st.permutations(range(4)),
    title=st.sampled_from(["", "Mast 7\n", "# 80 m, 2024\n\n", "Height: 80\nLat: 52.1\n"]),
    gap=st.sampled_from(["NA", "NaN", "-999", "9999"]),
    quote=st.sampled_from(["", '"']),
    end=st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_a_written_table_gives_its_speeds_back(values, signs, order, title, gap, quote, end):
    separator, decimal = signs
    records = [("Date", "Speed", "Gust", "Direction")]
    for at, value in enumerate(values):
        speed = gap if value is None else f"{value / 100:g}".replace(".", decimal)
        records.append((f"2024-03-{at + 1:02}", speed, str(40 + at % 3), str(37 * at % 360)))
    lines = (separator.join(quote + each[at] + quote for at in order) for each in records)
    expected = [np.nan if value is None else value / 100 for value in values]
    np.testing.assert_array_equal(speeds((title + "\n".join(lines)).replace("\n", end)), expected)
