"""A record's fields in combination with each other, and with the options of the fit."""

import numpy as np
import pandas as pd
import pytest

import windfit
from tests.dated import stamps, wind
from tests.operations.asking import codes, refusal
from windfit.limits import Limits
from windfit.operations.registry import ENDPOINTS

MAXIMA = [24.1, 27.3, 22.8, 24.3, 29.8, 25.4, 25.1, 28.4, 23.3, 29.3, 25.8, 21.1]
HUB = {"height": 10, "hub_height": 100, "shear": 0.14}


@pytest.mark.parametrize("resolution", [None, "auto"])
def test_a_step_survives_a_stray_value_at_the_hub(resolution):
    speeds = np.append(wind(3000, step=1), 3.4)
    reply = windfit.fit(speeds, resolution=resolution, **HUB)
    assert reply["sample"]["resolution"] == pytest.approx(10**0.14)
    at_the_mast = windfit.fit(speeds, resolution=resolution)
    assert reply["parameters"]["shape"] == pytest.approx(at_the_mast["parameters"]["shape"], 1e-5)


def test_a_speed_without_weight_is_not_held_against_a_return_level():
    asked = {"distribution": "gumbel", "return_periods": [50]}
    weighted = windfit.quantile([60, *MAXIMA], weights=[0] + [1] * len(MAXIMA), **asked)
    plain = windfit.quantile(MAXIMA, **asked)
    assert (weighted["quantiles"], codes(weighted)) == (plain["quantiles"], codes(plain))


def test_auto_leaves_the_speeds_exact_for_an_entry_that_needs_them():
    entries = ["weibull", {"distribution": "gamma", "method": "moments"}]
    reply = windfit.compare(wind(3000, step=1), auto=True, distributions=entries)
    assert not reply["failed"]
    assert "resolution" not in reply["record"]["applied"]


@pytest.mark.parametrize(
    "index",
    [
        pd.period_range("2020-01", periods=24, freq="M"),
        pd.date_range("2020-12-20", periods=24).date,
    ],
)
def test_an_index_of_periods_or_dates_brings_the_times(index):
    reply = windfit.fit(pd.Series(wind(24), index), group_by="year")
    assert [each["result"]["sample"]["n"] for each in reply["groups"]] == [12, 12]


@pytest.mark.parametrize("field", ["direction", "weights", "profile"])
def test_series_with_different_times_are_not_paired_by_position(field):
    series = pd.Series(wind(200), stamps(200))
    fields = {"direction": 10 * series, "weights": series, "profile": {40: 0.9 * series}}
    assert windfit.climate(series, sectors=1, height=80, **fields)["record"]["step"] == 3600
    fields[field] = {40: series[::-1]} if field == "profile" else series[::-1]
    error = refusal(windfit.climate, series, height=80, **fields)
    assert (error.code, error.field) == ("invalid_time", field)


@pytest.mark.parametrize(("value", "count", "warns"), [(0, 60, 0), (0, 200, 1), (25, 60, 1)])
def test_a_stuck_run_warns_where_it_can_move_the_result(value, count, warns):
    speeds = wind(100_000)
    speeds[5000 : 5000 + count] = value
    reply = windfit.fit(speeds, time=stamps(len(speeds), step=600))
    assert [each["count"] for each in reply["record"]["faults"]] == [count]
    assert codes(reply).count("stuck_sensor") == warns


def test_annual_maxima_on_their_own_dates_have_no_gaps_to_warn_of():
    days = np.random.default_rng(0).integers(0, 365, len(MAXIMA))
    times = [np.datetime64(f"{2000 + i}-01-01") + day for i, day in enumerate(days)]
    assert "low_coverage" not in codes(windfit.fit(MAXIMA, time=times))


def test_a_sensor_that_tops_out_is_told_with_its_limit_as_recorded():
    sound = wind(2000, memory=0.01)
    capped = np.minimum(sound, 14)
    (message,) = (
        each["message"]
        for each in windfit.fit(capped, **HUB)["warnings"]
        if each["code"] == "saturated_sensor"
    )
    assert "value, 14." in message
    assert "saturated_sensor" not in codes(windfit.fit(capped, censor_above=14))
    assert "saturated_sensor" not in codes(windfit.fit(np.round(sound)))


def test_the_memory_of_a_request_counts_its_stamps_and_weights():
    fields = {"data": wind(1000), "time": stamps(1000), "weights": np.ones(1000)}
    assert ENDPOINTS["/fit"].read(fields, Limits()).memory == 3 * 8 * 1000


def test_return_levels_report_only_what_auto_did_and_keep_the_offset():
    hours = pd.date_range("2020-01-01", periods=9000, freq="h", tz="Asia/Tokyo")
    reply = windfit.extremes(pd.Series(wind(9000, step=1), hours), auto=True)
    assert reply["record"]["applied"] == ["screen"]
    assert {each["time"][-6:] for each in reply["events"]} == {"+09:00"}


def seasonal_days(years, seed):
    """Daily speeds with strong seasons and windy years, whose true mean is 8·Γ(1.5)."""
    days = np.arange(round(365.25 * years))
    by_year = np.random.default_rng([seed, 1]).normal(1, 0.03, years + 1)[days // 365]
    return wind(days.size, seed, memory=0.5) * (1 + 0.25 * np.cos(days * np.pi / 182.625)) * by_year


@pytest.mark.parametrize("distribution", ["weibull", "gamma"])
def test_the_seasons_of_many_balanced_years_are_not_taken_for_chance(distribution):
    asked = {"time": {"start": "2010-01-01", "step": 86400}, "distribution": distribution}
    fits = [windfit.fit(seasonal_days(8, seed), auto=True, **asked) for seed in range(40)]
    spread = np.std([each["parameters"]["scale"] for each in fits], ddof=1)
    errors = [each["uncertainty"]["standard_errors"]["scale"] for each in fits]
    assert np.mean(errors) == pytest.approx(spread, rel=0.25)
