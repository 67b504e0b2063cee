"""gzip, zip and workbooks: what they hold, and what they may cost."""

import gzip
import io
import zipfile

import pytest
from numpy.testing import assert_array_equal

from tests.files import PLAIN, SPEEDS, TIMES, refusal, source, speeds, warnings, workbook
from windfit.errors import TooLargeError
from windfit.limits import Limits

RECORDS = [("Time", "Speed (knots)"), *zip(TIMES, SPEEDS.tolist(), strict=True)]
SMALL = Limits(max_body_bytes=100_000)
SHEET = "xl/worksheets/sheet1.xml"


def zipped(members: dict[str, bytes | str]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as files:
        for name, member in members.items():
            files.writestr(name, member)
    return content.getvalue()


def members_of(content: bytes) -> dict[str, bytes | str]:
    with zipfile.ZipFile(io.BytesIO(content)) as files:
        return {name: files.read(name) for name in files.namelist()}


def test_packed_files():
    for content in (gzip.compress(PLAIN.encode()), zipped({"a.csv": PLAIN}), workbook(a=RECORDS)):
        assert_array_equal(speeds(content), SPEEDS)
        assert "damaged" in refusal(content[:-40]).detail
    assert "2 files" in refusal(zipped({"a": PLAIN, "b": PLAIN})).detail


def test_the_inflated_size_is_limited():
    large = b"5.1\n" * 30_000
    padded = members_of(workbook(a=RECORDS)) | {"pad": large}
    for content in (gzip.compress(large), zipped({"a": large}), zipped(padded)):
        assert len(content) < SMALL.max_body_bytes
        assert isinstance(refusal(content, limits=SMALL), TooLargeError)


def test_the_rows_are_limited():
    assert isinstance(refusal(PLAIN, limits=Limits(max_values=47)), TooLargeError)
    assert speeds(PLAIN, limits=Limits(max_values=48)).size == 48


def test_a_sheet_keeps_the_numbers_of_its_rows_and_columns():
    records = [(None, *each) for each in RECORDS]
    records[9] = (None, TIMES[8], "iced")
    content = workbook(a=[(), (), (None, "Mast 3"), *records])
    assert (source(content)["header_row"], source(content)["position"]) == (4, 3)
    assert "line 13" in warnings(content)["text_in_column"]


def test_numbers_stored_as_text():
    records = [
        RECORDS[0],
        *((t, str(v).replace(".", ",")) for t, v in RECORDS[1:20]),
        *RECORDS[20:],
    ]
    assert_array_equal(speeds(workbook(a=records)), SPEEDS)
    assert_array_equal(speeds(workbook(a=records), decimal=","), SPEEDS)


def test_a_csv_opened_into_one_column():
    assert_array_equal(speeds(workbook(a=[[line] for line in PLAIN.splitlines()])), SPEEDS)


def test_the_sheet_with_the_speeds_is_found_or_asked():
    notes = [("Height", 80), ("Year", 2024)]
    assert source(workbook(Notes=notes, Empty=[], Data=RECORDS))["sheet"] == "Data"
    two = workbook(North=RECORDS, South=RECORDS[:20])
    assert "'North', 'South'" in refusal(two).detail
    assert speeds(two, sheet="south").size == speeds(two, sheet="2").size == 19
    assert refusal(two, sheet="East").field == "sheet"


@pytest.mark.parametrize(
    ("old", "new"), [(b'r="B49"', b'r="XFD1048576"'), (b'r="B49"', b"r = 'B999999999'")]
)
def test_a_far_cell_is_refused_before_it_is_allocated(old, new):
    members = members_of(workbook(a=RECORDS))
    members[SHEET] = members[SHEET].replace(old, new)
    assert isinstance(refusal(zipped(members)), TooLargeError)


def test_a_damaged_sheet_is_refused():
    members = members_of(workbook(a=RECORDS))
    members[SHEET] = members[SHEET][:1500]
    assert "damaged" in refusal(zipped(members)).detail
    assert "damaged" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600)).detail
