"""Faulty files, from their bytes to the reply."""

import json
from functools import cache
from pathlib import Path

import polars as pl
import pytest

from tests import files
from tests.operations.asking import codes
from tests.records import ROOT, shared_path
from windfit.operations.registry import ENDPOINTS

CASES = Path(__file__).parent / "cases"
SITE = (ROOT / "examples" / "site.csv").read_bytes()
SCREEN = {"screen": True}


@cache
def real_file(name):
    """The mast is cut to the columns that are used, since reading all thirty takes a second."""
    path = shared_path(f"data/{name}")
    if name != "mast_full.csv.gz":
        return path.read_bytes()
    used = ["Timestamp", "Spd80mN", "Spd80mS", "Spd60mN", "Dir78mS", "Dir58mS"]
    return pl.read_csv(path, columns=used, infer_schema=False).write_csv().encode()


@pytest.mark.parametrize(
    ("name", "code", "remedy", "n", "mean"),
    [
        ("iced_zeros", "stuck_sensor", SCREEN, 36, 7.3139),
        ("duplicates_date_time_apart", "repeated_times", SCREEN, 24, 6.6167),
        ("duplicates_overlap", "repeated_times", SCREEN, 40, 7.8525),
        ("mixed_intervals", "irregular_times", SCREEN, 30, 5.4767),
        (
            "quality_column",
            "quality_column",
            {"where": {"120m Quality (%)": {"min": 90}}},
            42,
            3.4952,
        ),
        ("heights_date_time_apart", "repeated_times", {"where": {"Height (m)": 120}}, 16, 6.885),
    ],
)
def test_a_faulty_file_is_fitted_whole_with_a_warning_until_asked(name, code, remedy, n, mean):
    content = (CASES / f"{name}.csv").read_bytes()
    whole, mended = files.reply(content), files.reply(content, **remedy)
    assert whole["sample"]["n"] == len(content.splitlines()) - 1
    assert code in codes(whole)
    assert (mended["sample"]["n"], mended["sample"]["mean"]) == (n, pytest.approx(mean, abs=5e-5))
    assert code not in codes(mended)


def test_a_cleaning_log_knows_each_sensor_by_its_name():
    log = b"""Sensor,Start,Stop
All,2024-10-01 00:00,2024-10-01 05:00
Speed 40,2024-10-02 00:00,2024-10-02 07:00
direction,2024-10-03 00:00,2024-10-03 11:00
"""
    fields = {"column": "Speed 80 m [m/s]", "hub_height": 100, "exclude": log, "sectors": 2}
    removed = files.reply(SITE, ENDPOINTS["/climate/file"], **fields)["record"]["removed"]
    assert (removed["excluded"], removed["excluded_directions"]) == (5, 5 + 11)
    assert removed["other_sensors"] == 5 + 7


def test_a_form_may_list_periods_and_date_a_file():
    periods = json.dumps([{"start": "2024-01-01T01:00", "end": "2024-01-01T02:00"}]).encode()
    time = {"start": "2024-01-01", "step": 600}
    reply = files.reply(files.rows("{v}"), time=time, exclude=periods)
    assert (reply["sample"]["n"], reply["record"]["removed"]["excluded"]) == (42, 6)


def test_screening_finds_the_dead_cup_and_vane_that_the_log_names():
    content = real_file("mast_full.csv.gz")
    fields = {"column": "Spd80mS", "direction_column": "Dir78mS", "sectors": 2}
    reply = files.reply(content, ENDPOINTS["/climate/file"], **fields)
    starts = {each["quantity"]: each["start"][:10] for each in reply["record"]["faults"]}
    assert starts == {"speed": "2017-09-04", "direction": "2017-08-11"}
    assert {"stuck_sensor", "stuck_vane"} <= set(codes(reply))
