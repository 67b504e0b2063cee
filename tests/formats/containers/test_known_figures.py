"""Small invented files against figures that were worked out elsewhere."""

from pathlib import Path

import pytest

from tests.files import CLIMATE_FILE, INSPECT, refusal, reply


def case(name):
    return (Path(__file__).parent / "cases" / name).read_bytes()


@pytest.mark.parametrize(
    ("name", "n", "missing", "mean"),
    [
        ("hour_by_day.csv", 336, 0, 5.1012),
        ("packed_wnd.csv", 39, 1, 6.5103),
        ("series.nc", 24, 0, 7.75),
        ("series.parquet", 24, 0, 7.75),
        ("series.json", 24, 0, 7.75),
    ],
)
def test_an_invented_series(name, n, missing, mean):
    fit = reply(case(name))
    assert (fit["sample"]["n"], fit["sample"]["missing"]) == (n, missing)
    assert fit["sample"]["mean"] == pytest.approx(mean, abs=5e-5)
    assert (fit["record"]["first"], fit["record"]["step"]) == ("2031-03-14T00:00:00", 3600)


def test_an_invented_rose():
    climate = reply(case("weighted_rose.csv"), CLIMATE_FILE)
    assert climate["all_sectors"]["sample"]["mean"] == pytest.approx(5.9)
    assert [each["frequency"] for each in climate["sectors"]] == pytest.approx([0.1, 0.1, 0.3, 0.5])


def test_an_invented_lib_file():
    content = case("climate.lib")
    climate = reply(content, CLIMATE_FILE, height=100, roughness=0.03)
    assert climate["wind"]["mean_speed"] == pytest.approx(6.7859, abs=5e-5)
    assert "10, 50, 100, 150, 200" in refusal(content, CLIMATE_FILE).detail
    assert "0, 0.03, 0.1, 0.4" in reply(content, INSPECT)["warnings"][0]["message"]
