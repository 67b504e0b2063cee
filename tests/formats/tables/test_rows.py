"""The choice of rows, and the warnings that ask for it."""

import json
import re

import numpy as np
import pytest

from tests.files import (
    BATCH_FILE,
    CLIMATE_FILE,
    DIRECTIONS,
    INSPECT,
    SPEEDS,
    TIMES,
    refusal,
    rows,
    speeds,
    upload,
    warnings,
)
from windfit.limits import Limits

GUSTS = np.round(1.5 * SPEEDS, 1)
STATIONS = "Name;Id;Time;Speed (m/s)\n" + "".join(
    rows(each, comma=True) for each in ("Ash;007;{t};{v}", "Elm;8,5;{t};{g}", "Oak;9;{t};{w}")
)
LONG = "time,element,value,unit\n" + rows(
    "{t},air_temperature,-{g},degC\n{t},wind_speed,{v},knots\n{t},wind_from_direction,{d},degrees"
)


def offered(message):
    return json.loads(re.search(r"\{.*\}", message)[0])


@pytest.mark.parametrize(
    ("where", "expected"),
    [
        ({"Name": "Ash"}, SPEEDS),
        ({"name": "elm"}, GUSTS),
        ({"Id": 7}, SPEEDS),
        ({"Id": "007"}, SPEEDS),
        ({"Id": 8.5}, GUSTS),
        ({"1": ["Ash", "Elm"]}, [*SPEEDS, *GUSTS]),
        ({"Id": {"min": 7, "max": 8.5}, "Name": ["Elm", "Oak"]}, GUSTS),
        ({"Name": "Ash", "Speed": {"max": 6.1}}, SPEEDS[SPEEDS <= 6.1]),
    ],
)
def test_where_keeps_the_rows_that_meet_every_condition(where, expected):
    dataset = upload(STATIONS, where=where)
    np.testing.assert_array_equal(dataset.record.speeds, expected)
    assert (dataset.source["rows"], dataset.source["rows_chosen"]) == (144, len(expected))
    assert dataset.record.times.size == len(expected)


@pytest.mark.parametrize(
    ("where", "code", "words"),
    [
        ({"Name": "Fir"}, "no_rows", "'Ash', 'Elm', 'Oak'"),
        ({"Name": "Ash", "Id": 9}, "no_rows", "every condition"),
        ({"Time": {"min": 2024}}, "no_rows", "`start`"),
        ({"Nmae": "Ash"}, "unknown_column", "'Name'"),
        ({"Id": {"min": 9, "max": 7}}, "invalid_field", "above"),
        ({"Id": {"least": 9}}, "invalid_field", "min"),
        ({"Id": []}, "invalid_field", "values"),
        ({"Id": [[7]]}, "invalid_field", "a list"),
        ("Ash", "invalid_field", "origin"),
    ],
)
def test_a_wrong_where_is_refused_with_its_remedy(where, code, words):
    error = refusal(STATIONS, where=where)
    assert (error.code, error.field.split(".")[0]) == (code, "where")
    assert words in error.detail


def test_the_offered_where_chooses_one_series():
    where = offered(warnings(STATIONS)["repeated_times"])
    assert where == {"Name": "Ash"}
    assert not warnings(STATIONS, where=where)
    assert upload(STATIONS, BATCH_FILE, where=where).series["Speed (m/s)"].record.speeds.size == 48
    assert upload(STATIONS, INSPECT, where=where)["time"]["repeated"] == 0


def test_a_measurement_is_not_offered_to_choose_by():
    text = "Time,Speed (m/s),Temp\n" + rows("{t},{v},{i}.1") + rows("{t},{g},{i}.2")
    assert "repeated_times" not in warnings(text)


def test_heights_under_one_another_give_their_height_and_their_shear():
    text = "Time,Height (m),Speed (m/s)\n" + rows("{t},40,{v}\n{t},120,{g}")
    record = upload(text, where={"Height (m)": 120}, hub_height=150).record
    assert record.height == 120
    profile = {each.height: each.values.tolist() for each in record.channels}
    assert profile == {40: SPEEDS.tolist(), 120: GUSTS.tolist()}
    undated = "z,Speed (m/s)\n" + rows("40,{v}\n120,{g}")
    assert offered(warnings(undated)["mixed_heights"]) == {"z": 40}


@pytest.mark.parametrize("fields", [{}, {"column": "value"}, {"where": {"element": "wind_speed"}}])
def test_stacked_quantities_become_columns(fields):
    dataset = upload(LONG, CLIMATE_FILE, **fields)
    np.testing.assert_array_equal(dataset.record.speeds, SPEEDS)
    np.testing.assert_array_equal(dataset.record.directions, DIRECTIONS)
    assert (dataset.unit, dataset.record.times.tolist()) == ("knots", TIMES)


def test_several_stacked_speeds_need_a_where():
    text = "time,name,value\n" + rows("{t},wind_speed_10m,{v}\n{t},wind_speed_100m,{g}")
    error = refusal(text)
    assert (error.code, offered(error.detail)) == ("ambiguous_rows", {"name": "wind_speed_10m"})
    assert upload(text, where={"name": "wind_speed_100m"}).record.height == 100
    assert refusal(LONG, where={"element": "air_temperature"}).code == "no_speed_column"


def with_marks(name, good, poor):
    marks = [poor if at % 8 == 0 else good for at in range(48)]
    lines = (
        f"{each},{mark}\n" for each, mark in zip(rows("{t},{v}").split("\n"), marks, strict=False)
    )
    return f"Time,Speed 80 m (m/s),{name}\n" + "".join(lines)


@pytest.mark.parametrize(
    ("name", "good", "poor"),
    [
        ("Data Availability 80 m (%)", 100, 12),
        ("Quality", 0.98, 0.3),
        ("Wind speed flag", 0, 4),
        ("Valid", 1, 0),
        ("QC", "good", "suspect"),
    ],
)
def test_a_quality_column_offers_the_where_that_heeds_it(name, good, poor):
    text = with_marks(name, good, poor)
    where = offered(warnings(text)["quality_column"])
    np.testing.assert_array_equal(speeds(text, where=where), np.delete(SPEEDS, np.s_[::8]))
    assert not warnings(text, where=where)


@pytest.mark.parametrize(
    ("name", "good", "poor"),
    [
        ("Quality 40 m (%)", 99, 3),
        ("Temperature flag", 0, 1),
        ("Quality (%)", 99, 95),
        ("QN_3", 10, 3),
    ],
)
def test_other_columns_are_no_mark_of_poor_speeds(name, good, poor):
    assert not warnings(with_marks(name, good, poor))


def test_a_row_gives_the_same_cells_with_or_without_odd_rows_around_it():
    plain = rows("{t},a,{v},{d}").splitlines()
    odd = [*plain]
    odd[3] = odd[3].replace(",a,", ',"a, b",')
    odd[5] += ",a remark"
    odd[7] = odd[7].replace(",", " , ")
    odd[9:9] = ["", "# serviced", "Time,Note,Speed,Direction"]
    for lines in (plain, odd):
        record = upload("\r\n".join(["Time,Note,Speed,Direction", *lines]), CLIMATE_FILE).record
        assert record.speeds.tolist() == SPEEDS.tolist()
        assert record.directions.tolist() == DIRECTIONS.tolist()
        assert record.times.tolist() == TIMES


def test_too_many_rows_are_refused_before_their_cells_are_read(monkeypatch):
    monkeypatch.setattr("windfit.formats.tables.table.build_grid", None)
    text = '"Speed","Gust"\n' + rows('"{v}","{g}"')
    assert refusal(text, limits=Limits(max_values=47)).code == "file_too_large"
