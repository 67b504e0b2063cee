"""A sensor that tops out."""

import numpy as np
import pytest
from scipy import stats

import windfit
from tests.operations.asking import SHARES, codes, refusal, speeds, through_json

TOP = 11.0
CLIPPED = np.minimum(speeds(1500), TOP)


@pytest.mark.parametrize(("name", "law"), [("weibull", stats.weibull_min), ("gamma", stats.gamma)])
def test_the_fit_is_scipys_fit_to_censored_data(name, law):
    shape, _, scale = law.fit(stats.CensoredData.right_censored(CLIPPED, CLIPPED == TOP), floc=0)
    reply = windfit.fit(CLIPPED, distribution=name, censor_above=TOP)
    assert reply["parameters"] == pytest.approx({"shape": shape, "scale": scale}, rel=1e-3)
    fitted = law(shape, scale=scale)
    expected = np.where(CLIPPED == TOP, fitted.logsf(TOP), fitted.logpdf(CLIPPED)).sum()
    assert reply["log_likelihood"] == pytest.approx(expected)


@pytest.mark.parametrize("method", ["mle", "msp", "least_squares"])
@pytest.mark.parametrize("step", [None, 1.0])
def test_what_lies_over_the_limit_changes_neither_fit_nor_tests(step, method):
    data = np.append(speeds(1500).round(0 if step else 9), np.zeros(30))
    options = {"censor_above": TOP, "resolution": step, "method": method, "bootstrap": 19}
    whole, clipped = (windfit.fit(each, **options) for each in (data, np.minimum(data, TOP)))
    assert clipped["parameters"] == pytest.approx({"shape": 2, "scale": 8}, rel=0.05)
    assert clipped["parameters"] == pytest.approx(whole["parameters"], rel=1e-5)
    assert clipped["gof"]["ad"] == pytest.approx(whole["gof"]["ad"], rel=1e-3)
    assert clipped["gof"]["accepted"]
    assert clipped["bootstrap"]["failed"] == 0


def test_without_the_limit_the_tests_reject():
    assert windfit.fit(CLIPPED)["gof"]["accepted"] is False


def test_a_limit_that_no_speed_reaches_leaves_the_fit():
    data = np.append(speeds(), 0.0)
    reply, plain = windfit.fit(data, censor_above=60, plots=True), windfit.fit(data)
    assert reply["parameters"] == pytest.approx(plain["parameters"], rel=1e-5)
    assert reply["calm_fraction"] == pytest.approx(plain["calm_fraction"])


@pytest.mark.parametrize("step", [None, 1.0])
def test_plots_end_at_the_limit(step):
    data = CLIPPED.round(0 if step else 9)
    plots = through_json(windfit.fit(data, censor_above=TOP, resolution=step, plots=True))["plots"]
    bars, edge = plots["histogram"], TOP - (step or 0) / 2
    assert bars["edges"][-1] == edge
    assert bars["open_share"] == pytest.approx(np.mean(data == TOP))
    area = np.diff(bars["edges"]) @ bars["density"]
    assert area + bars["open_share"] + bars["calm_share"] == pytest.approx(1)
    assert max(plots["qq"]["observed"] + plots["empirical"]["speed"]) <= edge


def test_the_clipped_power_is_not_held_against_the_fit():
    reply = windfit.fit(np.minimum(speeds(1500), 7), censor_above=7)
    assert reply["wind"]["power_density_error"] > 1
    assert "poor_energy_fit" not in codes(reply)


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"data": CLIPPED, "censor_below": 12}, "invalid_field"),
        ({"data": CLIPPED, "method": "wasp"}, "method_not_applicable"),
        ({"data": CLIPPED, "method": "moments"}, "method_not_applicable"),
        ({"data": CLIPPED + TOP}, "constant_sample"),
        ({"histogram": SHARES}, "option_not_applicable"),
    ],
)
def test_refusals_name_the_limit(fields, code):
    error = refusal(windfit.fit, censor_above=TOP, **fields)
    assert error.code == code
    assert "`censor_above`" in error.detail
