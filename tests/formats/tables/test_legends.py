"""What notes and customs add to a header, on synthetic records."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tests.files import (
    CLIMATE_FILE,
    DIRECTIONS,
    PLAIN,
    SPEEDS,
    refusal,
    rows,
    source,
    speeds,
    upload,
    warnings,
)
from windfit.formats.columns.meanings import kind_of

POINTS = [
    "N",
    "NNE",
    "NE",
    "ENE",
    "E",
    "ESE",
    "SE",
    "SSE",
    "S",
    "SSW",
    "SW",
    "WSW",
    "W",
    "WNW",
    "NW",
    "NNW",
]
NUMBERED = (
    "* Column  Daily value\n* 1  day\n* 2  irradiation  (kJ m-2 d-1)\n"
    "* 3  mean wind speed  (m s-1)\n* 4  wind direction\n* Read by hand\n*------\n"
)


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        (NUMBERED.replace("* Read by hand\n", "") + rows("{i}  2200.  {v}  {d}"), "m/s"),
        (
            "Channel #\t1\nDescription\tCup anem.\nHeight\t50 m\nUnits\tmph\n\n"
            "Channel #\t7\nDescription\tWind vane\nHeight\t50 m\nUnits\tdeg\n\n"
            "Date & Time Stamp\tCH1Avg\tCH1Max\tCH7Avg\tCH7SD\n" + rows("{t}\t{v}\t{g}\t{d}\t5"),
            "mph",
        ),
        (
            "17-21 FG : wind speed in 0.1 m/s\n23-27 DV : wind direction\n\nDATE,FG,DV\n"
            + rows("{t:%Y%m%d},{w},{d}"),
            "m/s",
        ),
        ("fields = time speed dir\n[DATA]\n" + rows("{t:%Y-%m-%dT%H:%M} {v} {d}"), "m/s"),
        ("YYYYMMDD HHMM M(m/s) D(deg) T(C)\n" + rows("{t:%Y%m%d %H%M} {v} {d} 3.2"), "m/s"),
        ("Time,v1_40m_avg,v1_40m_max,d1_38m_avg\n" + rows("{t},{v},{g},{d}"), "m/s"),
        ("Date Time\tSpeed\tDir\n" + rows("{t:%d.%m.%Y\t%H:%M}\t{v}\t{d}"), "m/s"),
        ("".join(f"gain{at},{at},{2 * at}\n" for at in range(300)) + PLAIN, "m/s"),
        ("time,wdir,wspd,wpgt\n" + rows("{t},{d},{v},{g}"), "km/h"),
        ("USAF YR--MODAHRMN DIR SPD GUS\n" + rows("029740 {t:%Y%m%d%H%M} {d} {v} ***"), "mph"),
        ("Time;T;U;DD;Ff;ff3\n" + rows("{t};3;90;{d};{v};{g}"), "m/s"),
    ],
    ids=lambda value: value[:12],
)
def test_notes_and_customs_name_the_columns(text, unit):
    record = upload(text, CLIMATE_FILE).record
    assert_array_equal(record.speeds, SPEEDS)
    assert_array_equal(record.directions, DIRECTIONS)
    assert upload(text).unit == unit


def test_a_remark_under_a_list_of_the_columns_is_no_header():
    assert_array_equal(speeds(NUMBERED + rows("{i}  2200.  {v}  {d}")), SPEEDS)


def test_a_unit_known_only_by_custom_is_a_guess():
    text = "time,wspd,wpgt\n" + rows("{t},{v},{g}")
    assert "unit_inferred" in warnings(text)
    assert not warnings(text, unit="m/s")


@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("Date (MM/DD/YYYY)", "time"),
        ("Timestamp dd.mm.yyyy hh:mm", "time"),
        ("Rukwind", "gust"),
        ("WSPM", "speed"),
        ("wspu", "u"),
        ("Wind run (km)", "other"),
        ("Wind run (km/day)", "speed"),
        ("WDF2", "other"),
    ],
)
def test_names(name, kind):
    assert kind_of(name) == kind


def test_a_day_before_its_month_is_no_direction():
    text = "DD,MM,YYYY,Speed\n" + rows("{t:%d,%m,%Y},{v}")
    assert refusal(text, CLIMATE_FILE).code == "no_direction_column"


@pytest.mark.parametrize(
    ("note", "code"), [("# Missing value: 77.7\n", 77.7), ("nodata = -5\n", -5), ("", 9998)]
)
def test_codes(note, code):
    text = f"{note}{PLAIN}2024-03-04 00:00:00,{code},10\n"
    assert_array_equal(speeds(text), [*SPEEDS, np.nan])
    assert source(text)["missing_codes"] == [code]


def test_a_declared_code_among_the_speeds_is_a_speed():
    assert_array_equal(speeds(f"# Missing value: {SPEEDS[0]}\n{PLAIN}"), SPEEDS)


def with_points(turn: int) -> str:
    lines = rows("{t},{v},{d}").splitlines()
    points = [POINTS[(round(each / 22.5) + turn) % 16] for each in DIRECTIONS]
    return "Time,Speed,Dir,Direction\n" + "\n".join(map(",".join, zip(lines, points, strict=True)))


def test_degrees_are_taken_before_the_same_direction_in_points():
    assert_array_equal(upload(with_points(0), CLIMATE_FILE).record.directions, DIRECTIONS)
    assert refusal(with_points(4), CLIMATE_FILE).code == "ambiguous_column"


def test_points_in_a_sentence():
    text = "Time;Speed;DD\n" + rows("{t};{v};Wind blowing from the west-southwest")
    assert set(upload(text, CLIMATE_FILE).record.directions) == {247.5}


def test_a_japanese_direction_stands_under_the_name_of_the_speed():
    text = ",A,A,A\n年月日時,風速(m/s),風速(m/s),風速(m/s)\n,,,風向\n,,品質情報,\n"
    record = upload((text + rows("{t},{v},8,北北東")).encode("cp932"), CLIMATE_FILE).record
    assert_array_equal(record.speeds, SPEEDS)
    assert set(record.directions) == {22.5}


@pytest.mark.parametrize(
    ("name", "encoding"), [("Скорость ветра", "cp1251"), ("风速", "gb18030"), ("풍속", "cp949")]
)
def test_a_word_for_wind_tells_the_encoding(name, encoding):
    found = source((f"Time,{name},T\n" + rows("{t},{v},{g}")).encode(encoding))
    assert (found["column"], found["encoding"]) == (name, encoding)
