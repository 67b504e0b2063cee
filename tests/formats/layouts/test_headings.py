"""The many ways to name hours and months across the top of a table."""

import calendar

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tests.files import refusal, upload

VALUES = np.round(0.5 + 6 * np.random.default_rng(4).weibull(2, (31, 24)), 1)
HOURS = np.datetime64("2023-03-01", "ms") + np.arange(31 * 24) * np.timedelta64(1, "h")


def table(corner, names, key, title=""):
    rows = (
        ",".join([key.format(at + 1), *map(str, row[: len(names)])])
        for at, row in enumerate(VALUES)
    )
    return "\n".join([title, ",".join([corner, *names]), *rows]).lstrip()


@pytest.mark.parametrize(
    ("corner", "name", "key", "title"),
    [
        ("Year,Month,Day", "{0}", "2023,3,{}", ""),
        ("Day", "{0}", "{}", "Wind speed in March 2023"),
        ("", "{0}", "2023-03-{:02}", ""),
        ("Date", "{0:02}-{1:02}", "2023-03-{:02}", ""),
        ("Date", "{0:02}:00-{1:02}:00", "2023-03-{:02}", ""),
        ("Date", "WS{0:02}", "2023-03-{:02}", ""),
        ("Date", "ws_10m_{0}h", "2023-03-{:02}", ""),
    ],
)
def test_hours_across_become_one_record(corner, name, key, title):
    names = [name.format(hour, hour + 1) for hour in range(24)]
    record = upload(table(corner, names, key, title)).record
    assert_array_equal(record.speeds, VALUES.ravel())
    assert_array_equal(record.times, HOURS)


def test_midnight_after_the_other_hours_ends_the_day():
    names = [f"{hour % 24:02}:00" for hour in range(1, 25)]
    times = upload(table("Date", names, "2023-03-{:02}")).record.times
    assert_array_equal(times, HOURS + np.timedelta64(1, "h"))


def test_the_speeds_of_24_turbines_are_not_taken_for_hours():
    names = [f"WS{number:02}" for number in range(1, 25)]
    assert refusal(table("Date", names, "2023-03-{:02}")).code == "ambiguous_column"


@pytest.mark.parametrize(
    ("names", "title"),
    [
        (["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"], "Wind, 2023"),
        ([f"{month}-23" for month in calendar.month_abbr[1:]], ""),
    ],
)
def test_months_across_give_each_day_of_the_year(names, title):
    record = upload(table("Day", names, "{}", title)).record
    assert_array_equal(record.times, np.arange("2023", "2024", dtype="datetime64[D]"))
    assert_array_equal(record.speeds[31:59], VALUES[:28, 1])


def test_years_down_give_a_monthly_record():
    record = upload(table("Year", [*calendar.month_abbr[1:], "Annual"], "20{:02}")).record
    assert_array_equal(record.times, np.arange("2001", "2032", dtype="datetime64[M]"))
    assert_array_equal(record.speeds, VALUES[:, :12].ravel())
