"""Spellings of stamps that are easily taken for others."""

from datetime import datetime, timedelta

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tests.files import SPEEDS, upload, workbook

HALF_HOURS = [datetime(2022, 12, 30) + timedelta(minutes=30 * at) for at in range(240)]
MONTHS = [datetime(1997 + at // 12, at % 12 + 1, 1) for at in range(48)]


def record(header, stamps):
    lines = (f"{stamp},{SPEEDS[at % 48]}" for at, stamp in enumerate(stamps))
    return upload("\n".join([f"{header},Speed (m/s)", *lines])).record


def assert_times(found, expected):
    assert_array_equal(found.times, np.array(expected, "datetime64[ms]"))


@pytest.mark.parametrize(
    ("header", "spelling"),
    [
        ("Stamp", "{t:%y%m%d%H%M}"),
        ("Date,Time", "{t:%d%m%Y},{t:%H%M}"),
        ("Stamp", "{t:%H:%M %Y-%m-%d}"),
        ("Stamp", "{t.day}/{t.month}/{t.year} {t.hour}:{t.minute}:{t.second}"),
        ("Stamp", "{t:%Y%m%d} {t.hour}{t:%M}"),
        ("Date,HH,MM", "{t:%Y-%m-%d,%H,%M}"),
        ("Minute,Hour,Day,Month,Year", "{t:%M,%H,%d,%m,%Y}"),
        ("Year,DoY,Time", "{t:%Y,%j,%H:%M}"),
    ],
)
def test_each_spelling_gives_the_same_stamps(header, spelling):
    assert_times(record(header, (spelling.format(t=t) for t in HALF_HOURS)), HALF_HOURS)


@pytest.mark.parametrize(("header", "joint"), [("Time", "T"), ("Date,Time", ",")])
def test_an_offset_to_the_west_is_not_taken_for_seconds(header, joint):
    found = record(header, (f"{t:%Y-%m-%d}{joint}{t:%H:%M}-03:00" for t in HALF_HOURS))
    assert_times(found, HALF_HOURS)
    assert found.utc_offset == -3 * 3600


def test_the_end_of_a_period_is_not_taken_for_an_offset():
    periods = (f"{t:%Y-%m-%d,%H:%M}-{t + timedelta(minutes=30):%H:%M}" for t in HALF_HOURS)
    found = record("Date,Time", periods)
    assert_times(found, HALF_HOURS)
    assert found.utc_offset is None


@pytest.mark.parametrize("spelling", ["%b-%y", "%y-%b", "%Y-%b", "%YM%m"])
def test_months_are_read(spelling):
    assert_times(record("Month", (t.strftime(spelling) for t in MONTHS)), MONTHS)


@pytest.mark.parametrize("spelling", ["%b-%d", "%d-%b"])
def test_days_without_a_year_are_not_taken_for_months(spelling):
    days = (datetime(2023, 1, 1) + timedelta(days=at) for at in range(90))
    assert record("Date", (t.strftime(spelling) for t in days)).times is None


def test_a_month_and_day_beside_a_year_are_not_put_in_the_year_2000():
    found = record("Year,MonthDay,Time", (f"{t:%Y,%m%d,%H%M}" for t in HALF_HOURS))
    assert found.times is None


@pytest.mark.parametrize(
    ("header", "spelling"),
    [("Month,Day,Hour", "%m,%d,%H"), ("Time", "%m/%d %H:%M"), ("Time", "%b %d %H:%M")],
)
def test_an_hour_is_not_taken_for_a_missing_year(header, spelling):
    hours = (datetime(2023, 1, 1) + timedelta(hours=at) for at in range(2_000))
    assert record(header, (t.strftime(spelling) for t in hours)).times is None


@pytest.mark.parametrize(("header", "year"), [("time", 1969), ("epoch", 1970)])
def test_seconds_from_1970_may_be_few_or_negative(header, year):
    days = [datetime(year, 1, 1) + timedelta(days=at) for at in range(700)]
    seconds = ((t - datetime(1970, 1, 1)).days * 86_400 for t in days)
    assert_times(record(header, seconds), days)


def test_elapsed_seconds_are_no_stamps():
    assert record("time", range(0, 60_000, 600)).times is None


def test_a_typical_year_may_run_from_its_newest_row():
    days = [datetime(2001, 12, 31) - timedelta(days=at) for at in range(365)]
    assert_times(record("Date", (t.replace(year=1998 + 3 * t.month) for t in days)), days)


def sheet(cells):
    rows = ([cell, SPEEDS[at % 48]] for at, cell in enumerate(cells))
    return upload(workbook(a=[["Time", "Speed (m/s)"], *rows])).record


def test_a_workbook_s_drift_from_whole_minutes_is_removed():
    assert_times(sheet(t - timedelta(milliseconds=4) for t in HALF_HOURS), HALF_HOURS)


@pytest.mark.parametrize("is_swapped", [True, False])
def test_days_that_a_spreadsheet_took_for_months_are_put_back(is_swapped):
    days = [datetime(2023, 1, 1) + timedelta(days=at) for at in range(70)]

    def converted(t):
        return t.replace(day=t.month, month=t.day) if is_swapped else t

    assert_times(sheet(converted(t) if t.day <= 12 else f"{t:%d/%m/%Y}" for t in days), days)
