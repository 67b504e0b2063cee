"""gzip, zip and workbooks: what they hold, and what they may cost."""

import gzip
import io
import zipfile

import pytest
from numpy.testing import assert_array_equal

from tests.files import PLAIN, SPEEDS, TIMES, refusal, source, speeds, warnings, workbook
from tests.formats.writers import ods, ods_row, xls, xlsb, zipped
from windfit.errors import TooLargeError
from windfit.limits import Limits

RECORDS = [("Time", "Speed (knots)"), *zip(TIMES, SPEEDS.tolist(), strict=True)]
SMALL = Limits(max_body_bytes=100_000)
CELLS = {(0, 0): "Speed (m/s)"} | {(at + 1, 0): each for at, each in enumerate(SPEEDS.tolist())}
ODS_ROWS = [ods_row(each) for each in CELLS.values()]
SHEET = "xl/worksheets/sheet1.xml"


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


def test_every_kind_of_workbook_is_read():
    # Spreadsheets end a sheet with one empty row that repeats to the last.
    rest = ods_row('<table:table-cell table:number-columns-repeated="16384"/>', repeats=1_048_000)
    for content in (xls(CELLS), xlsb(CELLS), ods(*ODS_ROWS, rest)):
        assert_array_equal(speeds(content), SPEEDS)
        assert source(content)["format"] == "workbook"


@pytest.fixture
def unopened(monkeypatch):
    """Takes the parser away, so that a workbook that reaches it is refused as damaged."""
    monkeypatch.setattr("windfit.formats.containers.workbooks.CalamineWorkbook", None)


ONE_LONG_TEXT = dict.fromkeys(((row, 0) for row in range(4_500)), "風" * 32_000)
GAP = '<table:table-cell table:number-columns-repeated="{}"/>'
REPEATED = '<table:table-cell table:number-columns-repeated="900" office:value="1"/>'
SPACES = '<text:s text:c="2000000000"/>'


def edited(old, new):
    members = members_of(workbook(a=RECORDS))
    assert old in members[SHEET]
    return zipped(members | {SHEET: members[SHEET].replace(old, new)})


@pytest.mark.usefixtures("unopened")
@pytest.mark.parametrize(
    "build",
    [
        lambda: edited(b'r="B49"', b'r="AE1048576"'),
        lambda: edited(b'r="B49"', b'x="/>" r="AE1048576"'),
        lambda: edited(
            b"</sheetData>", b'<row r="999999">' + b"<c><v>1</v></c>" * 30 + b"</row></sheetData>"
        ),
        lambda: xls(CELLS | {(65_535, 255): 1.0}),
        lambda: xls(CELLS | {(65_535, 20): 1.0}, sheets=20),
        lambda: xls(ONE_LONG_TEXT),
        lambda: xlsb(CELLS | {(1_048_575, 16_383): 1.0}),
        lambda: xlsb(ONE_LONG_TEXT),
        lambda: ods(*ODS_ROWS, ods_row(GAP.format(1), repeats=10**6), ods_row(GAP.format(60), 1)),
        lambda: ods(*[ods_row(1.5, GAP.format(16_000), GAP.format(1))] * 1_000),
        lambda: ods(ods_row(REPEATED, repeats=10**5)),
        lambda: ods(ods_row(f"a{SPACES}")),
        lambda: ods(ods_row("x" * 30_000, repeats=10**5)),
        lambda: zipped(members_of(workbook(a=RECORDS)) | {"pad": bytes(12_000_000)}),
    ],
)
def test_a_small_workbook_that_would_be_vast_is_never_opened(build):
    assert refusal(build()).code == "file_too_large"


def test_a_stray_cell_at_a_modest_distance_is_no_refusal():
    assert_array_equal(speeds(xls(CELLS | {(3_000, 0): "end"}))[:48], SPEEDS)


def test_declared_entities_are_refused():
    assert "damaged" in refusal(ods(*ODS_ROWS, prolog='<!DOCTYPE a [<!ENTITY b "c">]>')).detail


@pytest.mark.parametrize("method", [zipfile.ZIP_STORED, zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA])
def test_each_method_of_zip_is_read_and_limited(method):
    assert_array_equal(speeds(zipped({"a": PLAIN, "__MACOSX/a": ""}, method)), SPEEDS)
    assert refusal(zipped({"a": b"5.1\n" * 30_000}, method), limits=SMALL).code == "file_too_large"


def test_a_gzip_of_several_parts_and_padding_is_read():
    first, second = (gzip.compress(each.encode()) for each in (PLAIN[:500], PLAIN[500:]))
    assert_array_equal(speeds(first + bytes(9_000) + second + bytes(10)), SPEEDS)
    assert "too many parts" in refusal(gzip.compress(b"") * 100_001).detail


def test_a_zip_of_very_many_files_is_not_opened():
    assert "over 10,000 files" in refusal(b"PK\x03\x04" + b"PK\x01\x02" * 10_001).detail
