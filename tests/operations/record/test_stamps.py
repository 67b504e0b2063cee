from datetime import UTC, date, datetime, timedelta

import numpy as np
import pandas as pd
import polars as pl
import pytest

import windfit
from tests.dated import stamps, wind
from tests.operations.asking import codes, refusal

SPEEDS = wind(48)
HOURS = [datetime(2021, 1, 1) + timedelta(hours=k) for k in range(48)]


def span(time, speeds=SPEEDS, **fields):
    record = windfit.fit(speeds, time=time, **fields)["record"]
    return record["first"], record["last"], record["step"], record["coverage"]


@pytest.mark.parametrize(
    "time",
    [
        {"start": "2021-01-01", "step": 3600},
        {"start": date(2021, 1, 1), "step": 3600},
        *(
            [f"{each:{form}}" for each in HOURS]
            for form in ("%FT%T", "%F %H:%M", "%FT%T.000000", "%Y%m%dT%H%M%S", " %Ft%H ")
        ),
        ["2021-01-01T24:00" if each == HOURS[24] else each.isoformat() for each in HOURS],
        HOURS,
        HOURS[::-1],
        list(stamps(48)),
        stamps(48).astype("datetime64[ns]"),
        np.array([each.isoformat() for each in HOURS]),
        pd.DatetimeIndex(HOURS),
        pd.Series(HOURS),
        pl.Series(HOURS),
    ],
)
def test_every_spelling_gives_the_same_times(time):
    assert span(time) == ("2021-01-01T00:00:00", "2021-01-02T23:00:00", 3600, 1)


@pytest.mark.parametrize(
    "convert", [lambda index: index, list, pl.Series, lambda index: [t.isoformat() for t in index]]
)
def test_offsets_order_by_instant_in_the_calendar_of_the_first(convert):
    index = pd.date_range("2021-10-01", periods=4400, freq="10min", tz="Europe/Berlin")
    time = convert(index) if convert is not pl.Series else pl.Series(list(index.to_pydatetime()))
    expected = ("2021-10-01T00:00:00+02:00", "2021-10-31T13:10:00+02:00", 600, 1)
    assert span(time, wind(4400)) == expected


def test_a_bound_with_an_offset_is_an_instant_and_one_without_is_as_written():
    time = {"start": "2021-01-01T00:00+02:00", "step": 3600}
    assert span(time, start=datetime(2021, 1, 1, 3, tzinfo=UTC))[0] == "2021-01-01T05:00:00+02:00"
    assert span(time, start="2021-01-01T03:00")[0] == "2021-01-01T03:00:00+02:00"


def test_a_series_brings_its_index_and_keeps_its_numbers():
    reply = windfit.fit(pd.Series(SPEEDS, HOURS))
    assert reply["record"]["step"] == 3600
    assert reply["parameters"] == windfit.fit(SPEEDS)["parameters"]
    assert "record" not in windfit.fit(pd.Series(SPEEDS))
    assert "record" not in windfit.fit(pd.Series(SPEEDS, HOURS), time=None)


def test_unreadable_stamps_refuse_only_what_needs_them():
    time = [f"{each:%d/%m/%Y %H:%M}" for each in HOURS]
    reply = windfit.fit(SPEEDS, time=time, auto=True)
    assert reply["sample"]["n"] == 48
    assert "unreadable_times" in codes(reply)
    error = refusal(windfit.fit, SPEEDS, time=time, start="2021-01-02")
    assert (error.code, error.field) == ("times_needed", "start")


@pytest.mark.parametrize("stray", [None, "2021-02-30T00:00:00", "now", "２０２１", pd.NaT])
def test_one_speed_without_a_stamp_is_left_out_only_when_times_are_used(stray):
    time = [each.isoformat() for each in HOURS]
    time[5] = stray
    assert windfit.fit(SPEEDS, time=time)["sample"]["n"] == 48
    reply = windfit.fit(SPEEDS, time=time, start="2020-01-01")
    assert (reply["sample"]["n"], reply["record"]["removed"]["undated"]) == (47, 1)
    assert "unreadable_times" in codes(reply)


@pytest.mark.parametrize(
    "time",
    [
        *(HOURS[:5], [], list(range(48)), np.arange(48), "2021-01-01", [[]] * 48, 5),
        *({"start": "soon", "step": 1}, {"start": "2021-01-01", "step": 0}, {"step": 60}),
        *({"start": "2021-01-01", "step": 1e300}, {"start": "2021-01-01", "step": 1, "end": 2}),
    ],
)
def test_wrong_times_are_refused_by_name(time):
    assert refusal(windfit.fit, SPEEDS, time=time).field == "time"


def test_an_absurd_span_gives_a_short_reply():
    time = ["0001-01-01", *stamps(46, step=1).astype(str), "9999-12-31"]
    reply = windfit.fit(SPEEDS, time=time, plots=True, auto=True, group_by="year_month")
    assert len(reply["record"]["months"]) == len(reply["groups"]) == 3
    assert len(reply["record"]["plots"]["time"]) <= 1500
    assert "low_coverage" in codes(reply)
