"""JSON as columns or rows, and Parquet. All values are synthetic."""

import io
import json

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_array_equal

from tests.files import CLIMATE_FILE, DIRECTIONS, SPEEDS, TIMES, refusal, source, speeds, upload
from windfit.limits import Limits

STAMPS = np.array(TIMES, "datetime64[ms]")
ISO = [each.isoformat(timespec="minutes") for each in TIMES]
FRAME = pd.DataFrame({"wind_speed": SPEEDS, "direction": DIRECTIONS}, pd.Index(TIMES, name="time"))


def assert_is_the_record(content, unit="m/s", **fields):
    dataset = upload(content, **fields)
    assert_array_equal(dataset.record.speeds, SPEEDS)
    assert_array_equal(dataset.record.times, STAMPS)
    assert dataset.unit == unit
    return dataset


def open_meteo(latitude=52.5, factor=1):
    return {
        "latitude": latitude,
        "longitude": 13.4,
        "current_units": {"wind_speed_10m": "m/s"},
        "current": {"time": ISO[0], "wind_speed_10m": 3.0},
        "hourly_units": {"time": "iso8601", "wind_speed_10m": "km/h", "wind_gusts_10m": "km/h"},
        "hourly": {
            "time": ISO,
            "wind_speed_10m": (factor * SPEEDS).tolist(),
            "wind_gusts_10m": (2 * SPEEDS).tolist(),
        },
        "daily_units": {"wind_speed_10m_max": "kn"},
        "daily": {"time": ["2024-03-01", "2024-03-02"], "wind_speed_10m_max": [9.5, None]},
    }


def test_open_meteo_with_its_units():
    content = json.dumps(open_meteo())
    dataset = assert_is_the_record(content, "km/h")
    assert (dataset.record.height, dataset.source["sheet"], dataset.notices) == (10, "hourly", ())
    daily = upload(content, sheet="daily", column="wind_speed_10m_max")
    assert_array_equal(daily.record.speeds, [9.5, np.nan])
    assert daily.unit == "knots"


def test_open_meteo_with_several_places():
    content = json.dumps([open_meteo(48.1, 2), open_meteo()])
    assert "(48.1, 13.4), (52.5, 13.4)" in refusal(content).detail
    assert_is_the_record(content, "km/h", latitude=52.4, longitude=13.4)


def test_pvgis_rows_with_units_apart():
    rows = [
        {"time(UTC)": f"{t:%Y%m%d:%H%M}", "WS10m": v, "WD10m": d}
        for t, v, d in zip(TIMES, SPEEDS, DIRECTIONS, strict=True)
    ]
    months = [{"month": month, "year": 2010} for month in range(1, 13)]
    variables = {"WS10m": {"description": "10-m total wind speed", "units": "m/s"}}
    outputs = {"months_selected": months, "tmy_hourly": rows}
    content = json.dumps({"outputs": outputs, "meta": {"tmy_hourly": {"variables": variables}}})
    dataset = assert_is_the_record(content, endpoint=CLIMATE_FILE)
    assert_array_equal(dataset.record.directions, DIRECTIONS)
    assert dataset.notices == ()


def test_nasa_power_values_under_their_stamps():
    values = {f"{t:%Y%m%d%H}": v for t, v in zip(TIMES, SPEEDS, strict=True)}
    document = {
        "geometry": {"coordinates": [8.0, 45.0, 250.0]},
        "properties": {"parameter": {"WS50M": values}},
        "parameters": {"WS50M": {"units": "m/s", "longname": "Wind Speed at 50 Meters"}},
    }
    assert assert_is_the_record(json.dumps(document)).record.height == 50
    values["2024030100"] = -999.0
    assert np.isnan(speeds(json.dumps(document))[0])


def test_nasa_power_annual_means_are_no_months():
    values = {f"2020{month:02}": month for month in range(1, 14)}
    assert_array_equal(speeds(json.dumps({"WS50M": values})), np.arange(1, 13))


@pytest.mark.filterwarnings("ignore:.*epoch")
@pytest.mark.parametrize("dates", ["iso", "epoch"])
@pytest.mark.parametrize("orient", ["columns", "index", "split", "records", "lines"])
def test_the_orients_of_pandas(orient, dates):
    frame = FRAME.reset_index() if orient in ("records", "lines") else FRAME
    how = {"orient": "records", "lines": True} if orient == "lines" else {"orient": orient}
    assert_is_the_record(frame.to_json(date_format=dates, **how))


def test_other_shapes_of_json():
    assert_is_the_record(FRAME.to_json(orient="table"))
    for orient in ("index", "split"):
        assert_is_the_record(FRAME["wind_speed"].to_json(orient=orient, date_format="iso"))
    nested = [{"time": t, "wind": {"speed": str(v)}} for t, v in zip(ISO, SPEEDS, strict=True)]
    assert_is_the_record(json.dumps({"list": nested}))
    assert_is_the_record(json.dumps({"time": ISO, "data": SPEEDS.tolist(), "unit": "mph"}), "mph")
    assert_array_equal(speeds(FRAME.to_json(orient="values", date_format="iso"), column=1), SPEEDS)
    assert_array_equal(speeds("[4.5, NaN, 6, null, 7.5]"), [4.5, np.nan, 6, np.nan, 7.5])


def test_json_without_one_table_is_refused():
    assert "no table" in refusal('{"error": true, "reason": "No data"}').detail
    assert "cut short" in refusal(json.dumps(open_meteo())[:-30]).detail
    assert "too deeply" in refusal("[" * 100_000).detail
    two = json.dumps({"north": {"speed": [1, 2, 3]}, "south": {"speed": [4, 6, 5]}})
    assert "'north', 'south'" in refusal(two).detail
    assert_array_equal(speeds(two, sheet="south"), [4, 6, 5])


def test_json_is_measured_before_it_is_parsed_or_spread():
    limits = Limits(max_body_bytes=1_000_000)
    assert refusal("[" + "[]," * 20_000, limits=limits).code == "file_too_large"
    sparse = json.dumps([{f"a{at}": 1} for at in range(1_000)])
    assert refusal(sparse, limits=limits).code == "file_too_large"


def parquet(**columns) -> bytes:
    content = io.BytesIO()
    pl.DataFrame(columns).write_parquet(content)
    return content.getvalue()


def test_parquet():
    content = parquet(
        ws_80m=SPEEDS.astype("f4"),
        station=pl.Series(["a", "b"] * 24, dtype=pl.Categorical),
        spectrum=[[1, 2]] * 48,
        __index_level_0__=TIMES,
    )
    assert assert_is_the_record(content).record.height == 80
    assert source(content)["format"] == "parquet"
    assert_array_equal(speeds(content, where={"station": "b"}), SPEEDS[1::2])
    assert "damaged" in refusal(content[:-9]).detail


def test_one_vast_text_in_parquet_is_not_inflated():
    content = parquet(speed=[1.0], note=["x" * 3_000_000])
    assert "inflated" in refusal(content, limits=Limits(max_body_bytes=10**6)).detail


def test_parquet_is_measured_before_it_is_read():
    content = parquet(speed=np.zeros(200_000))
    assert len(content) < 5_000
    assert refusal(content, limits=Limits(max_values=1_000)).code == "file_too_large"
    assert refusal(content, limits=Limits(max_body_bytes=10**6)).code == "file_too_large"
