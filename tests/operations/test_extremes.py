"""/extremes on synthetic records, against closed forms and SciPy, and on real ones."""

import numpy as np
import pytest
from scipy import stats

import windfit
from tests.operations.asking import codes, refusal, through_json
from tests.wind.storms import START, between, weather
from windfit.operations.registry import OPERATIONS

TIMES, SPEEDS = weather(12)
YEARS = range(2001, 2013)
MAXIMA = np.array([SPEEDS[between(TIMES, str(y), str(y + 1))].max() for y in YEARS])
TWO_YEARS = {"end": "2003-01-01"}


def extremes(speeds=SPEEDS, **fields):
    return windfit.extremes(speeds, **{"time": {"start": START, "step": 6 * 3600}, **fields})


def changed(start, end, value):
    return np.where(between(TIMES, start, end), value, SPEEDS)


def speeds_of(reply):
    return np.array([event["speed"] for event in reply["events"]])


def message(reply, code):
    return next(each["message"] for each in reply["warnings"] if each["code"] == code)


def test_ten_years_give_a_gumbel_of_their_maxima_by_lmoments():
    reply = through_json(extremes())
    mean, spread = stats.lmoment(MAXIMA, order=[1, 2])
    scale = spread / np.log(2)
    expected = stats.gumbel_r(mean - np.euler_gamma * scale, scale).isf([0.1, 0.02, 0.01])
    assert (reply["approach"], reply["return_periods"]) == ("annual_maxima", [10, 50, 100])
    assert reply["levels"] == pytest.approx(expected)
    assert speeds_of(reply).tolist() == MAXIMA.tolist()
    assert np.datetime64(reply["events"][MAXIMA.argmax()]["time"]) == TIMES[SPEEDS.argmax()]
    assert (reply["years_left_out"], reply["threshold"], reply["events_per_year"]) == ([], None, 1)
    assert codes(reply) == []


@pytest.mark.parametrize("name", ["gumbel", "gev"])
def test_the_fit_and_the_maxima_give_the_same_levels_on_quantile(name):
    reply, periods = extremes(distribution=name), [10, 50, 100]
    again = windfit.quantile(MAXIMA, distribution=name, method="lmoments", return_periods=periods)
    assert windfit.quantile(reply["fit"], return_periods=periods)["quantiles"] == pytest.approx(
        reply["levels"]
    )
    assert np.array(again["intervals"], float) == pytest.approx(
        np.array(reply["intervals"], float), nan_ok=True
    )


def test_a_short_record_gives_an_exponential_of_squared_storm_peaks():
    reply = extremes(return_periods=[50], **TWO_YEARS)
    peaks, threshold = speeds_of(reply), reply["threshold"]
    rate = 20 / (730 / 365.25)
    square = threshold**2 + np.mean(peaks**2 - threshold**2) * np.log(rate / -np.log(0.98))
    assert (reply["approach"], len(peaks)) == ("peaks", 20)
    assert (reply["events_per_year"], reply["levels"][0]) == pytest.approx((rate, np.sqrt(square)))
    assert refusal(windfit.quantile, reply["fit"], probabilities=[0.5]).field == "unit"


def test_a_generalized_pareto_is_fitted_to_the_peaks_over_a_given_threshold():
    reply = extremes(threshold=17, distribution="gpd", return_periods=[50])
    law = stats.genpareto(*stats.genpareto.fit(speeds_of(reply), floc=17))
    level = law.isf(-np.log(0.98) / reply["events_per_year"])
    assert reply["levels"][0] == pytest.approx(level, rel=1e-3)
    assert reply["intervals"][0][0] < level < reply["intervals"][0][1]


@pytest.mark.parametrize("value", [np.nan, 0.0, 40.0], ids=["gap", "dead", "stuck high"])
def test_a_gappy_or_stuck_year_is_left_out(value):
    reply = extremes(changed("2005-01-10", "2005-04-01", value))
    assert reply["years_left_out"] == [2005]
    assert speeds_of(reply).tolist() == np.delete(MAXIMA, 4).tolist()
    assert "2005" in message(reply, "incomplete_years")


def test_a_spike_is_named_and_screening_leaves_it_out():
    spiked = changed("2004-07-01T00", "2004-07-01T01", 55.0)
    kept, screened = extremes(spiked), extremes(spiked, screen=True)
    assert "55 at 2004-07-01T00:00:00. They count" in message(kept, "isolated_spike")
    assert "55 at" in message(kept, "influential_value")
    assert "left out" in message(screened, "isolated_spike")
    assert screened["levels"] == extremes()["levels"]


def test_a_spike_that_no_wind_could_reach_is_always_left_out():
    reply = extremes(changed("2002-07-01T00", "2002-07-01T01", 999.0), **TWO_YEARS)
    assert speeds_of(reply).max() < 30
    assert "999 at" in message(reply, "isolated_spike")


def test_a_sensor_that_tops_out_has_a_warning_and_rounded_speeds_have_none():
    assert "saturated_sensor" in codes(extremes(np.minimum(SPEEDS, 20)))
    assert "saturated_sensor" not in codes(extremes(np.round(SPEEDS / 2) * 2))


def test_a_tiny_confidence_gives_a_short_interval():
    reply = extremes(distribution="gev", method="mle", confidence=1e-12, return_periods=[50])
    assert reply["intervals"][0] == pytest.approx(reply["levels"] * 2, rel=0.005)


def test_the_levels_state_their_height_and_averaging_time():
    plain, high = extremes(), extremes(height=50, hub_height=100, shear=0.2, averaging_time=600)
    assert high["levels"] == pytest.approx(np.array(plain["levels"]) * 2**0.2)
    assert (plain["height"], plain["averaging_time"]) == (None, None)
    assert (high["height"], high["averaging_time"]) == (100, 600)
    assert extremes(time={"start": START, "step": 3600})["averaging_time"] == 3600


def test_auto_does_not_balance_and_a_bootstrap_changes_only_the_fit():
    reply, plain = extremes(auto=True, bootstrap=39), extremes()
    assert (reply["levels"], reply["intervals"]) == (plain["levels"], plain["intervals"])
    assert "balance" not in reply["record"]["applied"]
    assert reply["fit"]["gof"]["p_value_method"] == "bootstrap"


@pytest.mark.parametrize("fields", [{}, {"distribution": "gev"}, TWO_YEARS])
def test_the_plot_passes_through_the_levels_and_holds_every_event(fields):
    reply = through_json(extremes(plots=True, **fields))
    curve, events = reply["plots"]["curve"], reply["plots"]["events"]
    at = -np.log(-np.log1p(-1 / np.array(reply["return_periods"])))
    assert np.interp(at, curve["variate"], curve["level"]) == pytest.approx(reply["levels"], 1e-3)
    assert np.argsort(events["variate"]).tolist() == speeds_of(reply).argsort().tolist()
    on_curve = np.interp(events["variate"], curve["variate"], curve["level"])
    assert np.median(np.abs(events["speed"] / on_curve - 1)) < 0.025


def test_the_picture_names_the_levels():
    reply = extremes(plots=True, distribution="gev")
    assert f">{reply['levels'][1]:.1f}<".encode() in OPERATIONS["extremes"].picture(reply, "svg")


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"end": "2001-07-01"}, "short_record"),
        ({"end": "2006-01-01", "distribution": "gumbel"}, "short_record"),
        ({"end": "2006-01-01", "distribution": "gev"}, "unbounded_interval"),
        ({"threshold": 5, **TWO_YEARS}, "low_threshold"),
        ({"threshold": 20, "return_periods": [1.01, 50]}, "level_below_threshold"),
    ],
)
def test_a_doubtful_level_has_a_warning(fields, code):
    assert code in codes(through_json(extremes(**fields)))


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({"time": None}, "time"),
        ({"balance": "months"}, "balance"),
        ({"weights": np.ones(len(SPEEDS))}, "weights"),
        ({"reference": {"time": {"start": START, "step": 3600}, "data": [1, 2]}}, "reference"),
        ({"resolution": 1}, "resolution"),
        ({"distribution": "weibull"}, "distribution"),
        ({"distribution": "gev", "approach": "peaks"}, "distribution"),
        ({"distribution": "gev", "threshold": 20}, "threshold"),
        ({"distribution": "gpd", "fixed": {"threshold": 20}}, "fixed"),
        ({"approach": "annual_maxima", **TWO_YEARS}, "approach"),
        ({"threshold": 60}, "threshold"),
        ({"return_periods": [1]}, "return_periods"),
        ({"end": "2001-01-20"}, "data"),
    ],
)
def test_what_cannot_give_a_level_is_refused(fields, field):
    assert refusal(extremes, **fields).field == field
