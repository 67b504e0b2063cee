"""Downloads as they come: zips with other files, grids as tables, and units beside the values."""

import json

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.files import BATCH_FILE, INSPECT, PLAIN, SPEEDS, TIMES, refusal, rows, speeds, upload
from tests.formats.writers import classic, zipped

ISO = [each.isoformat() for each in TIMES]
WINDS = SPEEDS[:, None, None] * np.array([[[1.0, 2.0]]])
GRID = classic(
    time=("time", np.arange(48), {"units": "hours since 2024-03-01"}),
    lat=("lat", [50.0], {}),
    lon=("lon", [4.0, 4.25], {}),
    u100=("time lat lon", 0.6 * WINDS, {"units": "m s**-1"}),
    v100=("time lat lon", 0.8 * WINDS, {"units": "m s**-1"}),
)
PLACE = {"latitude": 50.0, "longitude": 4.01}


@pytest.mark.parametrize(
    "members",
    [
        {"data.nc": GRID, "request.json": "{}"},
        {"oper_stepType-instant.nc": GRID, "oper_stepType-accum.nc": GRID},
        {"produkt_ff.txt": PLAIN, "Metadaten_Geraete.txt": PLAIN, "terms.pdf": "%PDF"},
    ],
)
def test_a_zip_may_hold_other_files_beside_its_data(members):
    assert_allclose(speeds(zipped(members), **PLACE), SPEEDS)


def test_a_zip_of_two_grids_is_refused():
    assert "2 files" in refusal(zipped({"2023.nc": GRID, "2024.nc": GRID}), **PLACE).detail


def test_inspect_lists_the_points_of_a_grid():
    found = upload(GRID, INSPECT)
    assert found["time"]["step"] == 3600
    assert "(50, 4), (50, 4.25)" in found["warnings"][0]["message"]


def test_a_batch_takes_pairs_of_components():
    members = upload(GRID, BATCH_FILE, **PLACE).series
    assert_allclose(members["u100, v100"].record.speeds, SPEEDS)


def test_a_place_chooses_the_rows_of_a_grid_in_a_table():
    text = "time,lat,lon,ws\n" + rows("{t},50,4.25,{g}\n{t},50,4,{v}")
    dataset = upload(text, **PLACE)
    assert_array_equal(dataset.record.speeds, SPEEDS)
    assert dataset.source["longitude"] == 4


def test_a_place_leaves_the_rows_of_a_drifting_buoy():
    assert_array_equal(speeds("time,lat,lon,ws\n" + rows("{t},50,4.{i:04},{v}"), **PLACE), SPEEDS)


@pytest.mark.parametrize(
    "document",
    [
        {"meta": {"wind_speed_unit": "km/h"}, "time": ISO, "wind_speed": SPEEDS.tolist()},
        {"time": ISO, "wind_speed": {"units": "km/h", "values": SPEEDS.tolist()}},
        [
            {"time": time, "windSpeed": {"value": speed, "unitCode": "wmoUnit:km_h-1"}}
            for time, speed in zip(ISO, SPEEDS, strict=True)
        ],
    ],
)
def test_json_gives_its_unit(document):
    dataset = upload(json.dumps(document))
    assert_array_equal(dataset.record.speeds, SPEEDS)
    assert (dataset.unit, dataset.record.times[0]) == ("km/h", TIMES[0])


def test_a_reference_in_json_may_give_a_start_and_a_step():
    document = {"time": {"start": f"{ISO[0]}+02:00", "step": 3600}, "data": SPEEDS.tolist()}
    record = upload(PLAIN, reference=json.dumps(document).encode()).reference.record
    assert_array_equal(record.times, np.array(TIMES, "datetime64[ms]"))
    assert record.utc_offset == 7200


def test_a_pressure_level_is_no_height_and_a_velocity_scale_no_speed():
    names = {
        "U850": "eastward_wind_at_850_hPa",
        "V850": "northward_wind_at_850_hPa",
        "USTAR": "surface_velocity_scale",
    }
    content = classic(
        time=("time", np.arange(48), {"units": "hours since 2024-03-01"}),
        **{key: ("time", SPEEDS, {"units": "m s-1", "long_name": e}) for key, e in names.items()},
    )
    found = [(each["kind"], each["height"]) for each in upload(content, INSPECT)["columns"][1:]]
    assert found == [("u", None), ("v", None), ("other", None)]
