"""ISD, tables laid out like a calendar, and the formats that are named but not read."""

import bz2
import calendar
import io
import lzma
import pickle
import tarfile

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tests.files import (
    CLIMATE_FILE,
    PLAIN,
    SPEEDS,
    TIMES,
    refusal,
    speeds,
    upload,
    warnings,
    workbook,
)

STAMPS = np.datetime64(TIMES[0], "ms") + np.arange(96) * np.timedelta64(1, "h")
HOURLY = np.append(SPEEDS, SPEEDS[::-1])
YEAR = np.arange("2023-01-01", "2024-01-01", dtype="datetime64[D]")
DAILY = np.round(0.5 + 6 * np.random.default_rng(3).weibull(2, 365), 1)
MONTHS = list(calendar.month_abbr)[1:]


def isd(*winds: str) -> str:
    rows = (
        f'"01001099999","{time:%Y-%m-%dT%H:%M:%S}","{wind}","-0012,1","10132,1,09987,1"'
        for time, wind in zip(TIMES, winds, strict=False)
    )
    return '"STATION","DATE","WND","TMP","MA1"\n' + "\n".join(rows)


def test_isd_is_unpacked_by_its_quality_codes():
    content = isd(
        *("110,1,N,0049,1", "999,9,V,0015,5", "999,9,C,0000,1", "999,9,C,9999,9"),
        *("999,9,9,9999,9", "200,1,N,0412,3", "200,1,N,0300,6", "360,7,N,0099,A"),
    )
    record = upload(content, CLIMATE_FILE).record
    assert_array_equal(record.speeds, [4.9, 1.5, 0, 0, np.nan, np.nan, np.nan, 9.9])
    assert_array_equal(record.directions, [110, *[np.nan] * 4, 200, 200, np.nan])
    assert_array_equal(record.times, STAMPS[:8])
    assert list(warnings(content)) == ["flagged_values"]
    assert warnings(content)["flagged_values"].startswith("2 speeds")
    assert_array_equal(speeds(content, column="WND", where={"WND type": "V"}), [1.5])


def test_isd_gives_the_air_too():
    channels = upload(isd(*["110,1,N,0049,1"] * 9), air_density="auto").record.channels
    assert {e.quantity: e.values[0] for e in channels} == {"temperature": -1.2, "pressure": 998.7}


def test_a_plain_column_named_wnd_is_no_isd():
    assert_array_equal(speeds(PLAIN.replace("Speed (m/s)", "WND")), SPEEDS)


def hours_across(names, title="Wind speed at 10 m (knots)", date="Date", spelling="%Y-%m-%d"):
    rows = [
        ",".join(
            [f"{STAMPS[24 * day].item():{spelling}}", *map(str, values), f"{values.mean():.1f}"]
        )
        for day, values in enumerate(HOURLY.reshape(4, 24))
    ]
    return "\n".join([title, ",".join([date, *names, "Mean"]), *rows])


CLOCKS = [f"{hour:02}:00" for hour in range(24)]


@pytest.mark.parametrize(
    ("names", "late"),
    [
        (CLOCKS, 0),
        ([str(hour) for hour in range(24)], 0),
        ([f"H{hour:02}" for hour in range(1, 25)], 1),
        ([f"{hour:02}00" for hour in range(1, 25)], 1),
        ([f"{(hour - 1) % 12 + 1} {'AM' if hour < 12 else 'PM'}" for hour in range(24)], 0),
    ],
)
def test_hours_across_are_one_record(names, late):
    dataset = upload(hours_across(names))
    assert_array_equal(dataset.record.speeds, HOURLY)
    assert_array_equal(dataset.record.times, STAMPS + np.timedelta64(late, "h"))
    assert (dataset.unit, dataset.record.height) == ("knots", 10)


def test_hours_across_beside_a_date_in_parts():
    content = hours_across(CLOCKS, date="Year,Month,Day", spelling="%Y,%m,%d")
    assert_array_equal(upload(content).record.times, STAMPS)


def test_one_hour_can_still_be_named():
    assert_array_equal(speeds(hours_across(CLOCKS), column="05:00"), HOURLY[5::24])
    assert_array_equal(speeds(hours_across(CLOCKS), column="speed"), HOURLY)


def test_hours_of_another_quantity_are_not_taken_for_wind():
    assert refusal(hours_across(CLOCKS, "Air temperature")).code == "ambiguous_column"


def days_down(absent=""):
    cells = {(each.day, each.month): v for each, v in zip(YEAR.tolist(), DAILY, strict=True)}
    return [[day, *(cells.get((day, m), absent) for m in range(1, 13))] for day in range(1, 32)]


def as_text(rows):
    return "\n".join(",".join(map(str, row)) for row in rows)


@pytest.mark.parametrize("write", [as_text, lambda rows: workbook(a=rows)])
@pytest.mark.parametrize("absent", ["", "-", 0])
def test_days_down_and_months_across(write, absent):
    rows = [["Mean wind speed (m/s) in 2023"], ["Day", *MONTHS], *days_down(absent)]
    record = upload(write([*rows, ["Mean", *[5.5] * 12]])).record
    assert_array_equal(record.speeds, DAILY)
    assert_array_equal(record.times, YEAR.astype("datetime64[ms]"))


def test_the_year_of_days_down_may_be_a_column_or_unknown():
    years = [[year, *row] for year in (2022, 2023) for row in days_down()]
    record = upload(as_text([["Year", "Day", *MONTHS], *years])).record
    assert_array_equal(record.speeds, np.tile(DAILY, 2))
    assert_array_equal(record.times[365:], YEAR.astype("datetime64[ms]"))
    undated = upload(as_text([["Day", *MONTHS], *days_down()])).record
    assert undated.times is None
    assert_array_equal(undated.speeds[~np.isnan(undated.speeds)], DAILY)


def test_months_down_and_days_across():
    _, *months = zip(*days_down(), strict=True)
    rows = [[2023, at + 1, *values] for at, values in enumerate(months)]
    record = upload(as_text([["Year", "Month", *range(1, 32)], *rows])).record
    assert_array_equal(record.speeds, DAILY)
    assert_array_equal(record.times, YEAR.astype("datetime64[ms]"))


def tar() -> bytes:
    with tarfile.open(fileobj=(content := io.BytesIO()), mode="w") as archive:
        archive.addfile(tarfile.TarInfo("a.csv"))
    return content.getvalue()


FIXED_WIDTH = "0000010010999992024030100004+70933-008667FM-12+000999999V0203301N00671002101\n"


@pytest.mark.parametrize(
    ("content", "name"),
    [
        (b"GRIB\0\0\0\2" + bytes(99), "GRIB"),
        (b"\x0e\x03\x13\x01" + bytes(99), "HDF4"),
        (b"CDF\x05" + bytes(99), "CDF-5"),
        (b"%PDF-1.7\n", "PDF"),
        (b"II*\0" + bytes(99), "GeoTIFF"),
        (bz2.compress(PLAIN.encode()), "bzip2"),
        (lzma.compress(PLAIN.encode()), "xz"),
        (pickle.dumps([1.0, 2.0]), "pickle"),
        (tar(), "tar"),
        (FIXED_WIDTH * 20, "fixed-width"),
        (bytes(range(1, 32)) * 20, ".rld, .rwd"),
        ("<!DOCTYPE html><html>Not found</html>", "web page"),
        ('<?xml version="1.0"?><WindTurbineGenerator/>', "`power_curve`"),
        ("version https://git-lfs.github.com/spec/v1\nsize 12\n", "Git LFS"),
    ],
    ids=lambda each: each if isinstance(each, str) and len(each) < 15 else "",
)
def test_a_format_that_is_not_read_is_named(content, name):
    error = refusal(content)
    assert error.code == "unreadable_file"
    assert name in error.detail
    assert "separator" not in error.detail
