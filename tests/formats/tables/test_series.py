"""Gaps, codes, units and compass points."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.files import (
    CLIMATE_FILE,
    PLAIN,
    SPEEDS,
    refusal,
    rows,
    source,
    speeds,
    upload,
    warnings,
    with_cells,
)

WITH_GAP = np.where(np.arange(48) == 8, np.nan, SPEEDS)


@pytest.mark.parametrize("word", ["", "NA", "NaN", "M", "N/A", "#N/A", "null", "---", "///"])
def test_words_for_missing(word):
    text = with_cells(PLAIN, {10: word})
    assert_array_equal(speeds(text), WITH_GAP)
    assert warnings(text) == {}


@pytest.mark.parametrize(
    "code", [-999, -9999, -99.9, 99.0, 99.9, 999.9, 8888, 9999, -9900, 999.9000244, 9.96921e36]
)
def test_codes_for_missing(code):
    text = with_cells(PLAIN, {10: str(code)})
    assert_array_equal(speeds(text), WITH_GAP)
    assert source(text)["missing_codes"] == [code]


@pytest.mark.parametrize("speed", [9.99, 9.9, 8.8, 9])
def test_nines_within_reach_of_the_wind_are_speeds(speed):
    assert speeds(with_cells(PLAIN, {10: str(speed)}))[8] == speed


def test_99_among_tenths_is_a_speed():
    text = with_cells("Time,Speed (0.1 m/s)\n" + rows("{t},{w}"), {10: "99", 11: "9999"})
    assert speeds(text)[8] == 9.9
    assert source(text)["missing_codes"] == [9999]


def test_a_code_that_could_be_a_storm_is_reported_and_can_be_overruled():
    text = with_cells(PLAIN.replace("m/s", "km/h"), {10: "99"})
    assert "missing_code_assumed" in warnings(text)
    assert speeds(text, missing_values=[])[8] == 99


def test_listed_codes_are_matched_before_the_multiplier():
    text = with_cells("Time,Speed\n" + rows("{t},{w}"), {10: "-7"})
    assert_array_equal(speeds(text, multiplier=0.1, missing_values=[-7]), WITH_GAP)


def test_any_other_negative_number_is_refused_with_its_line():
    error = refusal(with_cells(PLAIN, {10: "-0.4"}))
    assert (error.code, error.field) == ("negative_speed", "missing_values")
    assert "line 10" in error.detail


@pytest.mark.parametrize("text", ["iced", "inf", "7s", "<0.5", "#VALUE!"])
def test_other_text_is_counted_with_its_first_line(text):
    content = with_cells(PLAIN, {10: text, 30: text})
    assert source(content)["text_cells"] == 2
    assert f"{text!r}, on line 10" in warnings(content)["text_in_column"]


def test_text_before_the_first_number_of_one_column_is_counted():
    assert "line 2" in warnings("speed\nERR\n" + rows("{v}"))["text_in_column"]


def test_calm_is_zero():
    assert speeds(with_cells(PLAIN, {10: "Calm"}))[8] == 0


def test_a_mark_that_may_part_thousands_is_asked():
    text = "Day;Wind run (km/day)\n" + "".join(f"{at};{300 + 7 * at}\n" for at in range(30))
    text += "30;1.050\n"
    assert refusal(text).field == "decimal"
    assert speeds(text, decimal=",")[-1] == 1050


@pytest.mark.parametrize(
    ("spelling", "unit", "multiplier"),
    [
        ("m s⁻¹", "m/s", 1),
        ("Metres/Second", "m/s", 1),
        ("m s**-1", "m/s", 1),
        ("0.1 m/s", "m/s", 0.1),
        ("tenths of meters per second", "m/s", 0.1),
        ("cm/s", "m/s", 0.01),
        ("ft/s", "m/s", 0.3048),
        ("KM/H", "km/h", 1),
        ("kph", "km/h", 1),
        ("kts", "knots", 1),
        ("kn", "knots", 1),
        ("mp/h", "mph", 1),
        ("miles per hour", "mph", 1),
        ("km/d", "km/day", 1),
    ],
)
def test_units_in_a_name_or_under_it(spelling, unit, multiplier):
    for header in (f"Time,Speed [{spelling}]\n", f"Time,Speed\n,{spelling}\n"):
        read = upload(header + rows("{t},{v}"))
        assert read.unit == unit
        assert_allclose(read.record.speeds, SPEEDS * multiplier)


def test_a_given_multiplier_replaces_that_of_the_file():
    assert_array_equal(speeds("Speed (0.1 m/s)\n" + rows("{w}"), multiplier=0.1), SPEEDS)


def test_doubts_about_the_unit_are_reported():
    bare = "Time,Speed\n" + rows("{t},{v}")
    assert list(warnings(bare)) == ["unit_assumed"]
    assert warnings(bare, unit="mph") == {}
    assert list(warnings(PLAIN, unit="knots")) == ["unit_overridden"]
    assert list(warnings("Wind speeds in knots\n" + bare)) == ["unit_inferred"]
    assert refusal(PLAIN.replace("m/s", "Bft")).field == "unit"


def test_99_is_a_direction_even_when_it_is_a_code_for_speeds():
    text = with_cells(with_cells(PLAIN, {10: "99"}), {11: "999"}, position=3)
    record = upload(text, CLIMATE_FILE, missing_values=[99]).record
    assert record.directions[0] == 99
    assert np.isnan(record.speeds[8])
    assert np.isnan(record.directions[9])


@pytest.mark.parametrize(
    "points",
    [
        "N,nne,E,SW,W",
        "North,North-northeast,East,South West,West",
        "N,NNO,O,SW,W",
        "N,NNE,E,SO,O",
        "N,NNO,O,ZW,W",
    ],
)
def test_compass_points(points):
    cells = [*points.split(","), "VRB"]
    text = "Speed;Direction\n" + "".join(f"{v};{c}\n" for v, c in zip(SPEEDS, cells, strict=False))
    assert_array_equal(
        upload(text, CLIMATE_FILE).record.directions, [0, 22.5, 90, 225, 270, np.nan]
    )
