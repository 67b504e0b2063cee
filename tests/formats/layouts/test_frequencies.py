"""Frequency tables, summaries by sector, and WAsP's .lib file. All values are synthetic."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from tests.files import CLIMATE_FILE, PLAIN, SPEEDS, refusal, reply, rows, upload, warnings

CLASSES = np.arange(1.0, 13)
COUNTS = np.array([21, 64, 110, 141, 152, 139, 108, 77, 45, 24, 11, 5])
MEAN = np.average(CLASSES, weights=COUNTS)


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


@pytest.mark.parametrize(
    ("name", "weights", "n"),
    [
        ("count", COUNTS, 897),
        ("frequency", COUNTS, 897),
        ("probability", COUNTS / 897, None),
        ("Frequency (%)", [f"{each / 8.97}%" for each in COUNTS], None),
        ("hours", 10 * COUNTS, None),
    ],
)
def test_a_frequency_table_is_found(name, weights, n):
    fit = reply(table(f"speed (m/s),{name}", CLASSES, weights))
    assert fit["sample"]["mean"] == pytest.approx(MEAN)
    assert (fit["sample"]["n"], fit["source"]["weight_column"]) == (n, name)
    repeated = reply(table("speed", np.repeat(CLASSES, COUNTS)))
    assert fit["parameters"] == pytest.approx(repeated["parameters"], rel=1e-5)
    assert (fit["log_likelihood"] is None) == (n is None)


def test_the_rows_may_be_in_any_order():
    by_count = np.argsort(-COUNTS)
    content = table("speed,count", CLASSES[by_count], COUNTS[by_count])
    assert reply(content)["sample"]["mean"] == pytest.approx(MEAN)


def test_a_class_that_never_occurs_plays_no_part():
    sample = reply(table("speed,count", [*CLASSES, 13.0], [*COUNTS, 0]))["sample"]
    assert (sample["n"], sample["missing"], sample["max"]) == (897, 0, 12)


def test_whole_per_cents_are_no_sample_of_a_hundred():
    content = table("speed,frequency", CLASSES, np.round(COUNTS / 8.97))
    assert upload(content).record.frequencies == "shares"


def test_a_rose_has_weighted_sectors():
    weights = np.outer([1, 2, 3, 4], COUNTS).ravel() / 8970
    content = table("wd,ws,weight", np.repeat([0, 90, 180, 270], 12), np.tile(CLASSES, 4), weights)
    climate = reply(content, CLIMATE_FILE, sectors=4)
    assert_allclose([each["frequency"] for each in climate["sectors"]], [0.1, 0.2, 0.3, 0.4])
    assert reply(content)["sample"]["mean"] == pytest.approx(MEAN)


def test_classes_are_read_as_their_midpoints():
    classes = ["<1", "1-2", "2 - 4", "4-6", "6-9", "9-12", ">12"]
    content = table(
        "direction,speed (m/s),%",
        np.repeat(["315-45", "45-135"], 7),
        classes * 2,
        [4.5, 9.5, 14, 10, 7, 4, 1] * 2,
    )
    record = upload(content, CLIMATE_FILE).record
    assert record.speeds[:7].tolist() == [0.5, 1.5, 3, 5, 7.5, 10.5, 13.5]
    assert (record.directions[[0, 7]].tolist(), record.frequencies) == ([0, 90], "shares")
    assert "open class" in warnings(content)["class_midpoints"]


def test_a_sector_without_wind_stays_a_sector():
    weights = np.outer([1, 0, 0, 3], COUNTS).ravel()
    content = table(
        "sector,ws,count", np.repeat([0, 90, 180, 270], 12), np.tile(CLASSES, 4), weights
    )
    frequencies = [each["frequency"] for each in reply(content, CLIMATE_FILE)["sectors"]]
    assert_allclose(frequencies, [0.25, 0, 0, 0.75])


def test_weight_column_names_any_column():
    content = table("speed,x", CLASSES, COUNTS)
    assert refusal(content).code == "not_a_record"
    assert reply(content, weight_column="x")["sample"]["mean"] == pytest.approx(MEAN)
    assert refusal(content, weight_column="speed").code == "invalid_weights"


def test_several_columns_of_frequencies():
    same = table(
        "speed,percent,count,cumulative %", CLASSES, COUNTS / 8.97, COUNTS, COUNTS.cumsum()
    )
    assert upload(same).source["weight_column"] == "count"
    seasons = table("speed,summer count,winter count", CLASSES, COUNTS, COUNTS[::-1])
    assert refusal(seasons).field == "weight_column"


@pytest.mark.parametrize("fault", [-3, "many"])
def test_a_faulty_weight_is_refused_with_its_line(fault):
    error = refusal(table("speed,count", CLASSES, [*COUNTS[:-1], fault]))
    assert error.code == "invalid_weights"
    assert "line 13" in error.detail


def test_a_record_with_a_count_of_readings_is_not_weighted():
    dated = "time,speed (m/s),count\n" + rows("{t},{v},{w}")
    undated = "speed (m/s),direction,count\n" + rows("{v},{d},600")
    assert upload(dated).record.weights is upload(undated).record.weights is None
    assert (list(warnings(dated)), list(warnings(undated))) == ([], ["weights_unused"])
    weighted = reply(dated, weight_column="count")["sample"]
    assert weighted["n"] == 48
    assert weighted["mean"] == pytest.approx(np.average(SPEEDS, weights=SPEEDS))


@pytest.mark.parametrize(
    "content",
    [
        table("direction,mean speed,frequency", range(0, 360, 30), SPEEDS[:12], COUNTS / 897),
        table("direction,speed,weight", [0, 30, 60, 120, 180, 210, 240], SPEEDS[:7], COUNTS[:7]),
        table("direction,speed", range(15, 360, 30), SPEEDS[:12]),
        table("sector,speed,%", range(1, 9), SPEEDS[:8], [12.5] * 8),
    ],
)
def test_one_mean_for_each_sector_is_no_record(content):
    assert refusal(content).code == "not_a_record"


def test_a_summary_is_refused_on_the_climate_route_even_with_its_columns_named():
    content = table("wd,ws,frequency", range(0, 360, 30), SPEEDS[:12], COUNTS)
    error = refusal(content, CLIMATE_FILE, column="ws", weight_column="frequency")
    assert error.code == "not_a_record"


LIB = """Synthetic<coordinates>5.5,48.25,0.0</coordinates>
2 2 4
0.000 0.030
10.0 100.0
25 25 25 25
6 6 6 6
2 2 2 2
9 9 9 9
2 2 2 2
10 20 30 40
4 4 4 4
2 2 2 2
5 6 7 8
1.8 2.0 2.2 2.4
"""


def test_a_lib_file_gives_the_climate_at_a_height_and_roughness():
    climate = reply(LIB, CLIMATE_FILE, height=100, roughness=0.03)
    means = np.arange(5, 9) * special.gamma(1 + 1 / np.array([1.8, 2.0, 2.2, 2.4]))
    assert climate["wind"]["mean_speed"] == pytest.approx(means @ [0.1, 0.2, 0.3, 0.4])
    assert (climate["source"]["latitude"], climate["source"]["longitude"]) == (48.25, 5.5)
    water = reply(LIB, CLIMATE_FILE, height=10, roughness=0.0002)
    assert water["wind"]["mean_speed"] == pytest.approx(6 * special.gamma(1.5))


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({}, "height"),
        ({"height": 100}, "roughness"),
        ({"height": 80, "roughness": 0.03}, "height"),
        ({"height": 100, "roughness": 0.1}, "roughness"),
    ],
)
def test_a_lib_file_lists_what_it_holds(fields, field):
    error = refusal(LIB, CLIMATE_FILE, **fields)
    assert error.field == field
    assert "heights 10, 100 m, and the roughness lengths 0, 0.03 m" in error.detail


def test_a_lib_file_is_refused_where_it_cannot_answer():
    assert refusal(LIB, height=100, roughness=0.03).code == "not_a_record"
    assert "cut short" in refusal(LIB[:-9], CLIMATE_FILE).detail
    assert refusal(LIB, CLIMATE_FILE, height=10, roughness=0, column=1).field == "column"
    assert refusal(LIB, CLIMATE_FILE, height=10, roughness=0, unit="mph").field == "unit"
    assert refusal(PLAIN, roughness=0.03).field == "roughness"
