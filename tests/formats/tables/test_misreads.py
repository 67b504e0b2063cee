"""Files that once gave a wrong number without a word. Their numbers are invented."""

from pathlib import Path

import numpy as np
import pytest

from tests.files import (
    CLIMATE_FILE,
    INSPECT,
    SPEEDS,
    refusal,
    reply,
    rows,
    source,
    speeds,
    upload,
    warnings,
)

CASES = Path(__file__).parent / "cases"


def case(name):
    return (CASES / name).read_bytes()


def figures(name, **fields):
    sample = reply(case(name), **fields)["sample"]
    return sample["n"], round(sample["mean"], 4)


@pytest.mark.parametrize(
    ("name", "code", "fields", "expected"),
    [
        ("iced_zeros.csv", "stuck_sensor", {"screen": True}, (36, 7.3139)),
        ("duplicates_date_time_apart.csv", "repeated_times", {"screen": True}, (24, 6.6167)),
        ("duplicates_overlap.csv", "repeated_times", {"screen": True}, (40, 7.8525)),
        ("mixed_intervals.csv", "irregular_times", {"screen": True}, (30, 5.4767)),
        (
            "quality_column.csv",
            "quality_column",
            {"where": {"120m Quality (%)": {"min": 90}}},
            (42, 3.4952),
        ),
        (
            "heights_date_time_apart.csv",
            "repeated_times",
            {"where": {"Height (m)": 120}},
            (16, 6.885),
        ),
        ("height_blocks.txt", "repeated_times", {"where": {"z": 80}}, (7, 5.79)),
        ("long_elements.csv", "rows_assumed", {"where": {"element": "wind_speed"}}, (24, 2.6417)),
    ],
)
def test_a_warning_names_the_field_that_mends_the_record(name, code, fields, expected):
    (message,) = (each["message"] for each in reply(case(name))["warnings"] if each["code"] == code)
    assert all(f"`{field}`" in message for field in fields)
    assert all(f'"{column}"' in message for column in fields.get("where", ()))
    assert figures(name, **fields) == expected
    assert code not in [each["code"] for each in reply(case(name), **fields)["warnings"]]


def test_a_comment_is_not_the_header():
    assert figures("comment_as_header.csv", column="wind_speed") == (40, 6.515)


@pytest.mark.parametrize(
    ("above", "separator"),
    [
        ("Wind speed, mast 7, wind direction\n", ","),
        ("Mast seven, wind speed, wind direction\n", ","),
        ("Hourly data, wind speed and gusts\n", ","),
        ("# time in UTC, wind speed in m/s, direction in degrees\n", ","),
        ("Date of export, wind speed, gust, direction\n\n", ","),
        ("Hourly wind speed\n", " "),
    ],
)
def test_a_title_is_not_the_header(above, separator):
    text = above + ("Date,a,b\n" + rows("{t:%FT%T},{v},{d}")).replace(",", separator)
    assert [each["name"] for each in upload(text, INSPECT)["columns"]] == ["Date", "a", "b"]
    np.testing.assert_array_equal(speeds(text, column="a"), SPEEDS)


def test_a_title_does_not_name_a_table_without_a_header():
    text = "Wind speed Hovsore\n" + rows("{t:%F} {t:%T} {v}")
    assert source(text)["position"] == 3


@pytest.mark.parametrize(
    "text",
    [
        case("power_only.csv"),
        "# Unit: Enercon, output in MW\ntime,output\n" + rows("{t},{v}"),
        "time,P1 (kW)\n" + rows("{t},{v}"),
        "time,x\n,hPa\n" + rows("{t},{v}"),
    ],
)
def test_a_column_in_another_unit_is_no_speed(text):
    assert refusal(text).code == "no_speed_column"


def test_knmi_is_in_tenths_without_its_legend():
    assert figures("knmi_no_legend.txt", column="FG") == (40, 3.58)
    assert figures("knmi_no_legend.txt", column="FG", multiplier=0.1) == (40, 3.58)
    assert "0.1 m/s" in warnings(case("knmi_no_legend.txt"), column="FG")["unit_inferred"]


def test_lcd_is_in_mph_by_the_number_of_its_station():
    old = case("lcd_mph.csv")
    new = old.replace(b"00000099999", b"USW00099999")
    assert (source(old)["unit"], source(new)["unit"]) == ("mph", "m/s")
    assert "mph" in warnings(old)["unit_inferred"]
    assert "mph" in warnings(new)["unit_assumed"]


def test_a_windcube_has_its_heights_in_a_note():
    lidar = case("windcube_names.sta")
    assert refusal(lidar).detail.endswith("'Vhm1' (3), 'Vhm2' (7).")
    dataset = upload(lidar, CLIMATE_FILE, column="Vhm2")
    assert (dataset.record.height, dataset.source["direction_column"]) == (80, "Azim2")


def test_a_direction_is_found_by_the_number_in_its_name():
    dataset = upload(case("dash_heights.csv"), CLIMATE_FILE, column="WS-100")
    assert (dataset.record.height, dataset.source["direction_column"]) == (100, "WD-100")
    channels = "Time,WS_1,WS_2,WD_1,WD_2\n" + rows("{t},{v},{g},{e},{d}")
    dataset = upload(channels, CLIMATE_FILE, column="WS_2")
    assert (dataset.record.height, dataset.source["direction_column"]) == (None, "WD_2")


@pytest.mark.parametrize(
    "text",
    [
        case("header_only.csv"),
        b"Latitude = 53.1\nMast 7\n" + case("header_only.csv") + b"\n\n",
        "Time;Speed 80 m;Speed 40 m\n;m/s;m/s\n",
        "TOA5,site,CR1000,7000\nTIMESTAMP,RECORD,WS_80m\nTS,RN,m/s\n,,Avg\n",
        "Time,Speed\n",
    ],
)
def test_a_header_without_rows_is_unreadable(text):
    assert refusal(text).code == "unreadable_file"


def test_inspect_gives_the_meaning_from_the_legend():
    text = "FH = Hourly mean wind speed (in 0.1 m/s)\nHH,FH\n" + rows("{i},{w}")
    described = [each["description"] for each in upload(text, INSPECT)["columns"]]
    assert described == [None, "Hourly mean wind speed (in 0.1 m/s)"]
