import numpy as np
import pandas as pd
import pytest

import windfit
from tests.dated import stamps, wind
from tests.operations.asking import SHARES, codes, refusal, through_json

TIME = stamps(8760)
SPEEDS = wind(8760)
DEAD = np.where((np.arange(8760) // 200) == 5, 0.0, SPEEDS)
RECORD_WARNINGS = {
    *("stuck_sensor", "stuck_vane", "repeated_times", "irregular_times", "seasonal_bias"),
    *("low_coverage", "unreadable_times", "nothing_excluded"),
}


def warned(reply):
    return {w["code"]: w["message"] for w in reply["warnings"] if w["code"] in RECORD_WARNINGS}


def test_a_sound_year_has_no_warning_and_the_numbers_of_its_bare_speeds():
    dated, bare = windfit.fit(SPEEDS, time=TIME), windfit.fit(SPEEDS)
    record = through_json(dated).pop("record")
    assert {key: dated[key] for key in bare} == bare
    assert (record["coverage"], record["longest_gap"], record["applied"]) == (1, 0, [])
    assert not any(record["removed"].values())


def test_coverage_gaps_and_months_agree_with_pandas():
    series = pd.Series(SPEEDS, TIME)[240:3000].drop(TIME[1400:2200])
    series.iloc[::10] = np.nan
    reply = windfit.fit(series.sample(frac=1, random_state=0))
    record, months = reply["record"], series.resample("MS")
    assert record["coverage"] == pytest.approx(series.count() / 2760)
    assert record["longest_gap"] == 801 * 3600
    assert [each["month"] for each in record["months"]] == [f"2021-0{k}" for k in range(1, 6)]
    whole = months.count() / (24 * months.count().index.days_in_month)
    assert [each["coverage"] for each in record["months"]] == pytest.approx(whole.tolist())
    means = [None if np.isnan(each) else each for each in months.mean()]
    assert [each["mean"] for each in record["months"]] == pytest.approx(means)
    assert warned(reply).keys() == {"low_coverage", "seasonal_bias"}


def test_absent_hours_are_named_but_a_report_every_three_hours_lacks_none():
    speeds = np.where(np.arange(8760) % 24 == 3, np.nan, SPEEDS)
    assert "speeds: 03." in warned(windfit.fit(speeds, time=TIME))["low_coverage"]
    assert not warned(windfit.fit(SPEEDS[::3], time=TIME[::3]))


def test_annual_maxima_miss_no_season():
    assert not warned(windfit.fit(SPEEDS[:40], time=[str(year) for year in range(1980, 2020)]))


def test_start_is_kept_and_end_is_not():
    reply = windfit.fit(SPEEDS, time=TIME, start="2021-01-02", end="2021-01-04")
    assert reply["parameters"] == windfit.fit(SPEEDS[24:72])["parameters"]
    assert reply["record"]["last"] == "2021-01-03T23:00:00"
    assert reply["record"]["removed"]["outside_period"] == 8760 - 48


def test_overlapping_exclusions_count_each_speed_once():
    periods = [{"end": "2021-01-03"}, {"start": "2021-01-02", "end": "2021-01-04"}]
    reply = windfit.fit(SPEEDS, time=TIME, exclude=periods)
    assert reply["parameters"] == windfit.fit(SPEEDS[72:])["parameters"]
    assert reply["record"]["removed"]["excluded"] == 72
    assert reply["record"]["first"] == "2021-01-01T00:00:00"
    assert "nothing_excluded" in codes(windfit.fit(SPEEDS, time=TIME, exclude=[{"end": "2020"}]))


def test_a_dead_cup_is_reported_and_removed_only_when_asked():
    reply = windfit.fit(DEAD, time=TIME)
    sound = np.delete(DEAD, np.s_[1000:1200])
    assert reply["sample"]["n"] == 8760
    assert f"{sound.mean() / DEAD.mean() - 1:+.1%}" in warned(reply)["stuck_sensor"]
    assert "2.3% of the speeds" in warned(reply)["stuck_sensor"]
    fault = {"quantity": "speed", "value": 0, "count": 200}
    assert reply["record"]["faults"] == [
        {**fault, "start": "2021-02-11T16:00:00", "end": "2021-02-19T23:00:00"}
    ]
    screened = windfit.fit(DEAD, screen=True)
    assert screened["parameters"] == windfit.fit(sound)["parameters"]
    assert screened["record"]["faults"] == [{**fault, "start": 1000, "end": 1199}]
    assert screened["record"]["removed"]["stuck"] == 200
    means = [each["mean"] for each in screened["record"]["steps"]]
    assert means == pytest.approx([DEAD.mean(), sound.mean()])
    assert not warned(screened)


def test_a_stuck_vane_loses_its_directions_and_keeps_its_speeds():
    directions = np.random.default_rng(0).uniform(0, 360, 2000)
    directions[1000:] = 270
    assert "stuck_vane" in codes(windfit.climate(SPEEDS[:2000], directions, sectors=4))
    reply = windfit.climate(SPEEDS[:2000], directions, sectors=4, screen=True)
    assert reply["sectors"][3]["frequency"] == pytest.approx(0.25, abs=0.04)
    assert reply["all_sectors"]["sample"]["n"] == 2000
    assert reply["record"]["removed"]["stuck_directions"] == 1000


def test_copies_go_and_a_copy_without_a_speed_does_not_win():
    speeds = np.concatenate([[np.nan] * 10, SPEEDS[:100], SPEEDS[80:100]])
    time = np.concatenate([TIME[:10], TIME[:100], TIME[80:100]])
    assert "repeated_times" in codes(windfit.fit(speeds, time=time))
    reply = windfit.fit(speeds, time=time, screen=True)
    assert reply["parameters"] == windfit.fit(SPEEDS[:100])["parameters"]
    assert reply["record"]["removed"]["copies"] == 20


def test_stations_under_one_another_keep_their_rows_and_their_order():
    speeds, time = np.round(SPEEDS[:2000]), np.tile(TIME[:1000], 2)
    reply = windfit.fit(speeds, time=time, dependence="serial")
    assert reply["uncertainty"] == windfit.fit(speeds, dependence="serial")["uncertainty"]
    screened = windfit.fit(speeds, time=time, screen=True)
    assert screened["sample"]["n"] == 2000
    assert "repeated_times" in codes(screened)


def test_the_hour_of_a_clock_change_is_kept_without_a_warning():
    time = stamps(144, "2021-10-31", 600)
    reply = windfit.fit(SPEEDS[:150], time=np.concatenate([time[:18], time[12:]]), screen=True)
    assert reply["sample"]["n"] == 150
    assert "repeated_times" not in codes(reply)


def test_extra_reports_in_strong_wind_are_left_out():
    windy = np.flatnonzero(SPEEDS[:500] > 11)
    minutes = np.random.default_rng(0).integers(5, 55, len(windy)).astype("timedelta64[m]")
    time = np.append(TIME[:500], TIME[windy] + minutes)
    speeds = np.append(SPEEDS[:500], SPEEDS[windy] + 1)
    assert "irregular_times" in codes(windfit.fit(speeds, time=time))
    reply = windfit.fit(speeds, time=time, screen=True)
    assert reply["parameters"] == windfit.fit(SPEEDS[:500])["parameters"]
    assert reply["record"]["removed"]["extra_reports"] == len(windy)


def test_serial_dependence_follows_the_times_and_not_the_rows():
    order = np.random.default_rng(0).permutation(2000)
    shuffled = windfit.fit(SPEEDS[order], time=TIME[order], dependence="serial")
    assert shuffled["uncertainty"] == windfit.fit(SPEEDS[:2000], dependence="serial")["uncertainty"]


def test_balance_gives_the_mean_of_monthly_means():
    time = stamps(11_000)
    series = pd.Series(wind(11_000), time) * np.where(pd.DatetimeIndex(time).month < 4, 1.5, 1)
    days = [31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
    expected = np.average(series.groupby(series.index.month).mean(), weights=days)
    message = warned(windfit.fit(series))["seasonal_bias"]
    assert f"{expected / series.mean() - 1:+.1%}" in message
    reply = windfit.fit(series, balance="months")
    assert reply["record"]["steps"][-1] == {"name": "balance", "mean": pytest.approx(expected)}
    assert (reply["sample"]["n"], reply["sample"]["mean"]) == (11_000, pytest.approx(expected))
    assert not warned(reply)


def test_whole_weights_on_any_scale_give_the_fit_of_repeated_speeds():
    counts = np.random.default_rng(0).integers(0, 4, 300)
    reply = windfit.fit(SPEEDS[:300], weights=counts * 1e300)
    expected = windfit.fit(np.repeat(SPEEDS[:300], counts))["parameters"]
    assert reply["parameters"] == pytest.approx(expected, rel=1e-6)
    assert reply["record"]["applied"] == ["weights"]


def test_a_stuck_lower_cup_is_reported_and_screened_out_of_the_shear():
    lower = np.where(DEAD == 0, 4.0, SPEEDS * 0.5**0.2)
    fields = {"height": 80, "hub_height": 100, "profile": {40: lower}}
    assert "at 40 m" in warned(windfit.fit(SPEEDS, **fields))["stuck_sensor"]
    record = windfit.fit(SPEEDS, screen=True, **fields)["record"]
    assert record["shear"] == pytest.approx(0.2)
    assert record["removed"]["other_sensors"] == 200


def test_auto_sets_what_suits_the_record_and_a_given_field_wins():
    def applied(speeds, **fields):
        return windfit.fit(speeds, auto=True, **fields)["record"]["applied"]

    coarse = np.round(DEAD)
    assert applied(coarse, time=TIME) == ["screen", "resolution", "dependence", "balance"]
    assert applied(SPEEDS[:4000], time=TIME[:4000]) == ["screen", "dependence"]
    assert "resolution" not in applied(coarse, method="moments") + applied([1, 2] * 50)
    assert applied(SPEEDS[:4000]) == ["screen", "dependence"]
    assert applied(np.sort(SPEEDS[:4000])) == applied(wind(500, memory=0)) == ["screen"]
    assert applied(DEAD[:4000], time=TIME[:4000], screen=False, dependence="none") == []
    assert "balance" not in applied(SPEEDS, time=TIME, balance="none")
    assert "balance" not in applied(SPEEDS, time=TIME, weights=np.ones(8760))
    assert windfit.fit(histogram=SHARES, auto=True) == windfit.fit(histogram=SHARES)


def test_auto_gives_the_fit_of_the_four_fields():
    fields = {"screen": True, "resolution": "auto", "dependence": "serial", "balance": "months"}
    automatic, manual = (
        windfit.fit(np.round(DEAD), time=TIME, **f) for f in ({"auto": True}, fields)
    )
    assert automatic["parameters"] == manual["parameters"]
    assert automatic["uncertainty"] == manual["uncertainty"]


def test_the_plots_show_the_fault_and_the_cycles_of_what_was_fitted():
    plots = through_json(windfit.fit(DEAD, time=TIME, screen=True, plots=True))["record"]["plots"]
    assert len(plots["time"]) == 1460
    assert plots["max"] == DEAD.reshape(-1, 6).max(axis=1).tolist()
    fitted = pd.Series(DEAD, TIME).drop(TIME[1000:1200])
    assert plots["by_hour"] == pytest.approx(fitted.groupby(fitted.index.hour).mean().tolist())
    assert plots["by_month"] == pytest.approx(fitted.groupby(fitted.index.month).mean().tolist())


def test_the_fields_apply_to_every_series_of_a_batch():
    frame = pd.DataFrame({"sound": SPEEDS, "dead": DEAD}, TIME)
    results = windfit.batch(frame, distributions=["weibull"], screen=True, end="2021-06")["results"]
    assert [each["record"]["removed"]["stuck"] for each in results.values()] == [0, 200]
    reply = windfit.batch({"a": SPEEDS, "b": SPEEDS[:9]}, distributions=["weibull"], time=TIME)
    assert (list(reply["results"]), reply["failed"]["b"]["code"]) == (["a"], "invalid_time")


DAY = {"data": SPEEDS[:24], "time": TIME[:24]}


@pytest.mark.parametrize(
    ("fields", "code", "field"),
    [
        ({**DAY, "balance": "months"}, "months_missing", "balance"),
        ({**DAY, "balance": "month"}, "invalid_field", "balance"),
        ({**DAY, "start": "2030"}, "empty_period", "start"),
        ({**DAY, "start": "1/2/2021"}, "invalid_time", "start"),
        ({**DAY, "start": "2021-02", "end": "2021-01"}, "invalid_period", "end"),
        ({**DAY, "exclude": [{"start": "2020"}]}, "empty_period", "exclude"),
        ({**DAY, "exclude": [{}]}, "invalid_period", "exclude"),
        ({**DAY, "weights": [1, 2]}, "invalid_weights", "weights"),
        ({**DAY, "weights": [0] * 24}, "invalid_weights", "weights"),
        ({**DAY, "weights": [-1] + [1] * 23}, "invalid_weights", "weights"),
        ({**DAY, "weights": [None] + [1] * 23}, "invalid_weights", "weights"),
        ({**DAY, "weights": [1] * 24, "balance": "months"}, "option_not_applicable", "weights"),
        ({**DAY, "group_by": "week"}, "invalid_field", "group_by"),
        ({"data": SPEEDS, "group_by": "year"}, "times_needed", "group_by"),
        ({"data": [0] * 50, "screen": True}, "constant_sample", "data"),
        ({"histogram": SHARES, "screen": True}, "option_not_applicable", "screen"),
        ({"histogram": SHARES, "end": "2021"}, "option_not_applicable", "end"),
    ],
)
def test_a_wrong_request_is_refused_by_name(fields, code, field):
    error = refusal(windfit.fit, **fields)
    assert (error.code, error.field) == (code, field)


@pytest.mark.parametrize("speeds", [[], [None] * 30, [0] * 30, [4.0], [1e308] * 29 + [1.7e308]])
def test_a_hopeless_record_is_refused_as_it_is_without_times(speeds):
    time = {"start": "2021", "step": 600}
    expected = refusal(windfit.fit, speeds).code
    assert refusal(windfit.fit, speeds, time=time, plots=True).code == expected
    assert refusal(windfit.fit, speeds, time=time, auto=True, group_by="hour").detail
