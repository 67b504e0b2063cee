"""Ordinary untidiness changes nothing, and what is ambiguous is refused."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tests.files import PLAIN, SPEEDS, refusal, rows, source, speeds, warnings, with_cells

HEADER, *RECORDS = PLAIN.splitlines(keepends=True)
TOP, BOTTOM = "".join(RECORDS[:20]), "".join(RECORDS[20:])
METADATA = "".join(f"Channel {at}:,{at}.5,\n" for at in range(400))

UNTIDY = {
    "crlf": PLAIN.replace("\n", "\r\n"),
    "bare cr": PLAIN.replace("\n", "\r"),
    "doubled cr": PLAIN.replace("\n", "\r\r\n"),
    "no last line end": PLAIN.rstrip(),
    "dos end of file": PLAIN + "\x1a",
    "padded with zeros": PLAIN + "\x00" * 500,
    "padded cells": PLAIN.replace(",", " ,  "),
    "trailing separators": PLAIN.replace("\n", ",,\n"),
    "trailing separators on records": HEADER + (TOP + BOTTOM).replace("\n", ",\n"),
    "trailing separator on the header": HEADER.replace("\n", ",\n") + TOP + BOTTOM,
    "spacer columns": PLAIN.replace(",", ",,"),
    "empty first column": "," + PLAIN.replace("\n", "\n,"),
    "each row in quotes": "".join(f'"{line}"\n' for line in PLAIN.splitlines()),
    "tabs": PLAIN.replace(",", "\t"),
    "empty rows": "\n\n" + HEADER + "\n" + TOP + ",,\n\n" + BOTTOM + "\n,,\n",
    "a title with numbers": "Mast 3, 2024, 80 m\n" + PLAIN,
    "long metadata": METADATA + PLAIN,
    "long metadata with tabs": METADATA.replace(",", "\t") + PLAIN,
    "a small table above": "id,lat,lon\n7,52.1,5.2\n\n" + PLAIN,
    "commented header": "# Made up\n# " + PLAIN,
    "comments among records": HEADER + TOP + "# serviced, 12,3\n" + BOTTOM,
    "joined files": "Mast 3\n" + HEADER + TOP + "\ufeffMast 3\n" + HEADER + BOTTOM,
    "a legend": PLAIN + "\nLegend\n1,checked\n-999,missing\n",
    "totals": PLAIN + "Mean,6.4,181\n,310.2,\n",
    "a remark beside a record": HEADER + TOP.rstrip() + ",iced?\n" + BOTTOM,
    "a stray quote": HEADER + TOP.rstrip() + ',"iced\n' + BOTTOM,
    "one column": rows("{v}"),
    "one column with a name": "Wind speed, m/s\n" + rows("{v}"),
    "one column with a unit row": "Site 4\nSpeed\nm/s\n" + rows("{v}"),
    "one column with commas after": rows("{v},"),
    "one column of decimal commas": rows("{v}", comma=True),
    "one named column of decimal commas": "Vitesse, m/s\n" + rows("{v:g}", comma=True),
    "one column of two decimals": rows("{v:.2f}", comma=True),
    "one column in quotes": rows('"{v}"', comma=True),
    "one column in powers of ten": rows("{v:.4e}"),
    "one line": ", ".join(map(str, SPEEDS)),
    "one line with spaces": " ".join(map(str, SPEEDS)),
    "no header": rows("{t},{v}"),
    "no header but an index": rows("{i} {v}"),
    "tabs and spaces": "n speed\tdir\n" + rows("{i} {v}\t{d}"),
    "speeds first": "speed;when\n" + rows("{v};{t:%A %d %B}", comma=True),
    "written dates": "When,Speed\n" + rows('"{t:%a, %d %b %Y %H:%M}",{v}'),
    "names of months": "Month,Speed\n" + rows("{t:%B},{v}"),
}


@pytest.mark.parametrize("name", UNTIDY)
def test_an_untidy_file_gives_the_same_speeds(name):
    assert_array_equal(speeds(UNTIDY[name]), SPEEDS)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding):
    content = PLAIN.replace("Speed", "Vitesse à 10 m").encode(encoding)
    assert_array_equal(speeds(content, column="Vitesse à 10 m (m/s)"), SPEEDS)
    assert source(content)["encoding"] == encoding.removesuffix("-sig")


def test_a_stray_byte_does_not_garble_utf8():
    content = b"Mast \xff\n" + PLAIN.replace("Speed", "Vindstyrka på ön").encode()
    assert source(content)["column"] == "Vindstyrka på ön (m/s)"


def test_an_encoding_can_be_named():
    content = PLAIN.replace("Speed (m/s)", "Скорость ветра (м/с)").encode("cp1251")
    assert source(content, encoding="cp1251")["column"] == "Скорость ветра (м/с)"
    assert refusal(content, encoding="rot13").field == "encoding"


def test_two_whole_numbers_or_one_decimal_is_asked():
    text = "".join(f"{round(v)},{10 * (at % 36 + 1)}\n" for at, v in enumerate(SPEEDS))
    assert refusal(text).field == "decimal"
    assert_array_equal(speeds(text, separator=",", column=1), np.round(SPEEDS))
    assert speeds(text, decimal=",")[0] == round(SPEEDS[0]) + 0.1
    assert_array_equal(speeds("speed,direction\n" + text), np.round(SPEEDS))


def test_years_beside_whole_speeds_are_two_columns():
    text = "".join(f"{1970 + at},{round(v)}\n" for at, v in enumerate(SPEEDS))
    assert_array_equal(speeds(text), np.round(SPEEDS))


@pytest.mark.parametrize("header", ["Time,Speed,Direction\n", "Time,Speed,Direction,,\n"])
def test_decimal_commas_between_commas_are_refused(header):
    error = refusal(header + rows("{t},{v},{d}", comma=True))
    assert error.code == "ambiguous_file"
    assert "semicolons" in error.detail


def test_a_row_whose_cells_have_slid_is_missing_and_reported():
    text = with_cells(PLAIN, {6: "5,3"})
    assert np.isnan(speeds(text)).nonzero()[0].tolist() == [4]
    assert "line 6" in warnings(text)["ragged_rows"]


def test_blanks_in_aligned_columns_stay_in_their_column():
    lines = ("  n  temp  speed  dir\n" + rows("{i:3}  11.5  {v:5}  {d:3}")).splitlines()
    lines[5] = lines[5].replace("11.5", "    ")
    lines[9] = lines[9][:11] + " " * 5 + lines[9][16:]
    assert_array_equal(speeds("\n".join(lines)), np.where(np.arange(48) == 8, np.nan, SPEEDS))


def test_a_short_row_of_unaligned_columns_is_not_guessed():
    lines = ("n temp speed dir\n" + rows("{i} 11.5 {v} {d}")).splitlines()
    lines[20] = lines[20].replace("11.5 ", "")
    assert np.isnan(speeds("\n".join(lines))[19])


def test_a_note_among_records_is_passed_over_and_reported():
    text = HEADER + TOP + "Logger restarted,2,\n" + BOTTOM
    assert_array_equal(speeds(text), SPEEDS)
    assert "line 22" in warnings(text)["skipped_rows"]


def test_a_second_table_is_not_mixed_in():
    text = PLAIN + "\nDay,Rain,Sun\n" + rows("{t},{g},3")
    assert_array_equal(speeds(text), SPEEDS)
    assert "`header_row` to 51" in warnings(text)["second_table"]
    assert speeds(text, header_row=51, column="Rain")[0] == round(1.5 * SPEEDS[0], 1)


def test_a_table_of_another_width_is_not_passed_over_in_silence():
    text = PLAIN + "\nTime,Temp,Speed (m/s),Direction\n" + rows("{t},3.5,{g},{d}") * 2
    assert "second_table" in warnings(text)


def test_a_header_of_numbers_can_be_named():
    text = "40,80\n" + rows("{g},{v}")
    assert "doubtful_first_row" in warnings(text, column=2)
    assert_array_equal(speeds(text, header_row=1, column="80"), SPEEDS)


def test_gaps_at_either_end_are_counted():
    text = with_cells(PLAIN, {2: "", 3: "NaN", 49: ""})
    assert np.isnan(speeds(text)).nonzero()[0].tolist() == [0, 1, 47]
    assert np.isnan(speeds("speed\nNA\n" + rows("{v}") + "NA\n")).sum() == 2


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"Time,Speed\n", "No rows of numbers"),
        (b"%PDF-1.7 ...", "PDF"),
        (bytes(range(256)) * 8, "not text"),
        (b"<!DOCTYPE html><p>404</p>", "web page"),
        (b"1," * 100_000, "too long"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_what_is_no_table_is_refused_with_its_cause(content, cause):
    assert cause in refusal(content).detail


def test_a_date_beside_only_the_first_record_of_a_day():
    lines = ("Date,Hour,Speed\n" + rows(",{t.hour},{v}")).splitlines()
    lines[1], lines[25] = "2024-03-01" + lines[1], "2024-03-02" + lines[25]
    assert_array_equal(speeds("\n".join(lines)), SPEEDS)


def test_a_row_that_lost_a_cell_is_not_guessed():
    text = HEADER + TOP + "2024-03-01 19:30:00,270\n" + BOTTOM
    assert np.isnan(speeds(text)[20])
    assert "line 22" in warnings(text)["ragged_rows"]


def test_stations_under_one_another_are_reported():
    text = "Station,Time,Speed\n" + rows("A,{t},{v}") + rows("B,{t},{g}")
    assert "repeated_times" in warnings(text)


def test_numbers_outside_the_table_are_reported():
    assert "line 50" in warnings(PLAIN + rows("{v}"))["skipped_rows"]


LONG_RECORD = (8 * np.random.default_rng(0).weibull(2, 400)).tolist()


@pytest.mark.parametrize("style", ["{:.1f}", "{:.2f}", "{:.2g}"])
def test_decimal_commas_that_pass_for_separators_are_reported(style):
    lines = (f"2024-03-01,{style.format(v % 9.9).replace('.', ',')}\n" for v in LONG_RECORD)
    assert "column 3" in warnings("Date,Speed,Note\n" + "".join(lines))["split_numbers"]


@pytest.mark.parametrize(("low", "high"), [(0, 360), (0, 36), (0, 4), (0, 11), (0, 60), (10, 100)])
def test_whole_speeds_beside_other_whole_numbers_are_not(low, high):
    others = np.random.default_rng(1).integers(low, high, len(LONG_RECORD))
    lines = (f"2024-03-01,{v:.0f},{x}\n" for v, x in zip(LONG_RECORD, others, strict=True))
    assert "split_numbers" not in warnings("Date,Speed,Note\n" + "".join(lines))


def test_a_column_that_pandas_named_0_is_reported_and_a_first_calm_is_not():
    body = "".join(f"{v:.1f}\n" for v in LONG_RECORD)
    assert "doubtful_first_row" in warnings("0\n" + body)
    assert "doubtful_first_row" not in warnings("0.0\n" + body)
    assert "doubtful_first_row" not in warnings("0\n" + body.replace(".0\n", "\n"))
    assert len(speeds("0\n" + body, header_row=1)) == len(LONG_RECORD)
