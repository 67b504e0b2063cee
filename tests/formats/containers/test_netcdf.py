"""NetCDF in both forms, laid out as reanalyses lay it out. All values are synthetic."""

import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from tests.files import CLIMATE_FILE, SPEEDS, TIMES, refusal, source, speeds, upload, warnings
from tests.formats.writers import classic, netcdf4, zipped
from windfit.limits import Limits

STAMPS = np.array(TIMES, "datetime64[ms]")
HOURS = ("time", np.arange(48), {"units": "hours since 2024-03-01 00:00:00"})
SPEED = ("time", SPEEDS, {"units": "m s-1", "standard_name": "wind_speed"})
# The six points have 1 to 6 times the speeds, so a result shows which point was taken.
FIELD = SPEEDS[:, None, None] * np.arange(1, 7).reshape(2, 3)


@pytest.fixture(params=[classic, netcdf4])
def write(request):
    return request.param


def grid(write, longitudes=(7.5, 7.75, 8.0)):
    return write(
        time=HOURS,
        latitude=("latitude", np.array([55.75, 55.5], "f4"), {"units": "degrees_north"}),
        longitude=("longitude", np.array(longitudes, "f4"), {"units": "degrees_east"}),
        si10=(
            "time latitude longitude",
            FIELD,
            {"units": "m s**-1", "long_name": "10 metre wind speed"},
        ),
    )


def packed(values, name):
    scale, offset = 0.0005, 3.0
    stored = np.where(np.isnan(values), -32767, np.round((values - offset) / scale)).astype("i2")
    attributes = {"scale_factor": scale, "add_offset": offset, "_FillValue": np.int16(-32767)}
    return stored, {**attributes, "units": "m s**-1", "long_name": name}


def test_a_series_has_its_speeds_and_stamps(write):
    content = write(time=HOURS, wind=SPEED)
    for each in (content, zipped({"data_0.nc": content})):
        record = upload(each).record
        assert_array_equal(record.speeds, SPEEDS)
        assert_array_equal(record.times, STAMPS)
    assert (source(content)["format"], warnings(content)) == ("netcdf", {})


def test_era5_with_packed_components_in_two_versions(write):
    versions = np.full((48, 2), np.nan)
    versions[:30, 0], versions[31:, 1] = SPEEDS[:30], SPEEDS[31:]
    since_1900 = (STAMPS - np.datetime64("1900-01-01")) // np.timedelta64(1, "h")
    content = write(
        time=("time", since_1900, {"units": "hours since 1900-01-01 00:00:00.0"}),
        expver=("expver", [1, 5], {}),
        u100=("time expver", *packed(-0.6 * versions, "100 metre U wind component")),
        v100=("time expver", *packed(0.8 * versions, "100 metre V wind component")),
        zust=("time expver", *packed(versions / 9, "Friction velocity")),
        i10fg=("time expver", *packed(versions, "Instantaneous 10 metre wind gust")),
    )
    record = upload(content, CLIMATE_FILE).record
    assert_allclose(record.speeds, np.where(np.arange(48) == 30, np.nan, SPEEDS), atol=1e-3)
    assert_allclose(record.directions[0], 180 - np.degrees(np.arctan(0.75)), atol=0.1)
    assert_array_equal(record.times, STAMPS)
    assert record.height == 100


def test_merra2_with_components_at_several_heights(write):
    def component(share, name):
        values = np.append(share * SPEEDS[:-1], 1e15).astype("f4")
        return "time", values, {"units": "m s-1", "long_name": name, "_FillValue": np.float32(1e15)}

    content = write(
        time=("time", 60 * np.arange(48), {"units": "minutes since 2024-03-01 00:30:00"}),
        U10M=component(0.3, "10-meter_eastward_wind"),
        V10M=component(0.4, "10-meter_northward_wind"),
        U50M=component(0.6, "eastward_wind_at_50_meters"),
        V50M=component(0.8, "northward_wind_at_50_meters"),
    )
    assert "'U10M'" in refusal(content).detail
    record = upload(content, u_column="U50M").record
    assert_allclose(record.speeds, np.append(SPEEDS[:-1], np.nan))
    assert (record.height, record.times[0]) == (50, np.datetime64("2024-03-01T00:30"))


def test_valid_time_comes_before_the_start_of_the_forecast(write):
    valid = 24 * np.arange(2)[:, None] + np.arange(24)
    content = write(
        time=("time", [0, 1], {"units": "days since 2024-02-29"}),
        valid_time=("time step", valid, HOURS[2]),
        wind=("time step", SPEEDS.reshape(2, 24), SPEED[2]),
    )
    assert_array_equal(upload(content).record.times, STAMPS)
    assert_array_equal(speeds(content), SPEEDS)


def test_a_height_dimension_gives_a_column_for_each_height(write):
    content = write(
        time=HOURS,
        height=("height", [50.0, 100.0], {"units": "m"}),
        WS=("height time", [SPEEDS / 2, SPEEDS], SPEED[2]),
    )
    assert "'WS_50m' (2), 'WS_100m' (3)" in refusal(content).detail
    for fields in ({"column": "WS_100m"}, {"height": 100}):
        record = upload(content, **fields).record
        assert_array_equal(record.speeds, SPEEDS)
        assert record.height == 100


@pytest.mark.parametrize(
    ("units", "calendar", "start", "first", "last"),
    [
        ("days since 2023-01-01", "noleap", 365 + 58, "2024-02-28", "2024-04-16"),
        ("days since 2024-01-01", "360_day", 60, "2024-03-01", "2024-04-18"),
        # NCEP counts from a Julian year 1, which starts two days before the Gregorian one.
        ("days since 1-1-1 00:00:0.0", "standard", 711_128, "1948-01-01", "1948-02-17"),
        ("days since 2024-03-01 02:00:00 +02:00", "gregorian", 0, "2024-03-01", "2024-04-17"),
    ],
)
def test_calendars(write, units, calendar, start, first, last):
    days = ("time", start + np.arange(48), {"units": units, "calendar": calendar})
    times = upload(write(time=days, wind=SPEED)).record.times
    assert (times[0], times[-1]) == (np.datetime64(first), np.datetime64(last))


@pytest.mark.parametrize("units", ["moons since 2018-01-01", "hours since 01-02-2018"])
def test_times_that_are_not_understood_leave_the_speeds(write, units):
    content = write(time=(*HOURS[:2], {"units": units}), wind=SPEED)
    assert upload(content).record.times is None
    assert_array_equal(speeds(content), SPEEDS)
    assert units in warnings(content)["unreadable_times"]


def test_stamps_that_are_written_as_text():
    texts = [f"{each:%Y-%m-%d_%H:%M:%S}" for each in TIMES]
    letters = np.array(texts, "S19").view("S1").reshape(48, 19)
    for content in (
        classic(Times=("time DateStrLen", letters, {}), wind=SPEED),
        netcdf4(time=("time", np.array(texts, h5py.string_dtype()), {}), wind=SPEED),
    ):
        assert_array_equal(upload(content).record.times, STAMPS)


def test_stated_units_limits_and_32_bit_numbers(write):
    values = np.append(SPEEDS[:-2], [55, 7.77]).astype("f4")
    limits = {"valid_max": np.float32(50), "missing_value": 7.77}
    dataset = upload(write(time=HOURS, wspd=("time", values, {"units": "knots", **limits})))
    assert_array_equal(dataset.record.speeds, np.append(SPEEDS[:-2], [np.nan, np.nan]))
    assert dataset.unit == "knots"


def test_the_nearest_point_is_taken_and_named(write):
    dataset = upload(grid(write), latitude=55.55, longitude=7.8)
    assert_array_equal(dataset.record.speeds, 5 * SPEEDS)
    assert (dataset.source["latitude"], dataset.source["longitude"]) == (55.5, 7.75)


@pytest.mark.parametrize(
    ("longitudes", "asked"), [((0, 359.5, 359.75), -0.2), ((0, -0.5, -0.25), 359.8)]
)
def test_longitudes_run_from_either_end(write, longitudes, asked):
    assert_array_equal(speeds(grid(write, longitudes), latitude=55.75, longitude=asked), 3 * SPEEDS)


def test_a_grid_without_a_place_lists_its_points(write):
    error = refusal(grid(write))
    assert (error.code, error.field) == ("ambiguous_file", "latitude")
    assert "(55.75, 7.5), (55.75, 7.75)" in error.detail
    assert refusal(grid(write), latitude=55.5).field == "longitude"


def test_a_place_outside_the_grid(write):
    # A degree of latitude is 111 km.
    assert "56 km" in warnings(grid(write), latitude=55, longitude=8)["distant_point"]
    assert refusal(grid(write), latitude=7.75, longitude=55.5).code == "outside_grid"


def test_a_list_of_stations(write):
    content = write(
        time=HOURS,
        lat=("station", [52.0, 53.0], {}),
        lon=("station", [4.0, 6.0], {}),
        wind=("station time", [SPEEDS / 2, SPEEDS], SPEED[2]),
    )
    assert_array_equal(speeds(content, latitude=52.9, longitude=5.9), SPEEDS)


def test_a_map_and_a_damaged_file_are_refused(write):
    assert "time series" in refusal(write(wind=("y x", FIELD[0], SPEED[2]))).detail
    assert "damaged" in refusal(grid(write)[:-300]).detail
    assert refusal(grid(write), separator=",").field == "separator"


@pytest.mark.parametrize(
    ("shape", "chunks"), [((48, 10**9), (1, 10)), ((48, 4_000), None), ((48, 1), (10**8, 1))]
)
def test_a_declared_size_is_refused_before_it_is_read(shape, chunks):
    def declare(file):
        most = (None, None) if chunks else None
        vast = file.create_dataset("vast", shape, "f8", chunks=chunks, maxshape=most)
        vast.attrs["DIMENSION_LIST"] = file["wind"].attrs["DIMENSION_LIST"]

    content = netcdf4(declare, time=HOURS, wind=("time level", SPEEDS[:, None], SPEED[2]))
    assert len(content) < 20_000
    error = refusal(content, limits=Limits(max_body_bytes=1_000_000))
    assert "over" in error.detail


def test_a_heap_that_hdf5_would_walk_for_ever_is_refused():
    content = netcdf4(time=HOURS, wind=SPEED)
    first = content.index(b"GCOL") + 16
    assert "damaged" in refusal(content[:first] + bytes(16) + content[first + 16 :]).detail


def test_no_other_file_is_opened(tmp_path):
    (other := tmp_path / "other.nc").write_bytes(netcdf4(time=HOURS, wind=SPEED))

    def link(file):
        file["wind_speed"] = h5py.ExternalLink(str(other), "wind")

    def store_outside(file):
        file.create_dataset("wind_speed", (48,), "f8", external=[(str(other), 0, 384)])

    assert "no variable" in refusal(netcdf4(link, time=HOURS)).detail
    assert "other files" in refusal(netcdf4(store_outside, time=HOURS)).detail
