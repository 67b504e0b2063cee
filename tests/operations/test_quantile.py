import numpy as np
import pytest
from scipy import stats

import windfit
from tests.operations.asking import SHARES, WEIBULL, codes, plan_of, refusal, run_until, speeds

LAW = stats.weibull_min(2, scale=8)


def test_quantiles_come_in_the_order_asked_and_include_the_calms():
    reply = windfit.quantile(WEIBULL, calm_fraction=0.2, probabilities=[0.6, 0.1, 0.99])
    assert reply["quantiles"] == pytest.approx([LAW.ppf(0.5), 0, LAW.ppf(0.79 / 0.8)])


def test_mass_below_zero_gives_zero():
    model = {"distribution": "gumbel", "parameters": {"location": 1, "scale": 2}}
    assert windfit.quantile(model, probabilities=[0, 0.05])["quantiles"] == [0, 0]


def test_an_infinite_quantile_is_null_with_a_warning():
    reply = windfit.quantile(WEIBULL, probabilities=[0, 1])
    assert (reply["quantiles"], codes(reply)) == ([0, None], ["infinite_quantile"])


def test_a_return_level_keeps_its_digits_where_the_probability_rounds_to_one():
    reply = windfit.quantile(WEIBULL, return_periods=[50, 1e14], events_per_year=23037)
    expected = [LAW.ppf(0.98 ** (1 / 23037)), LAW.isf(1e-14 / 23037)]
    assert reply["quantiles"] == pytest.approx(expected, rel=1e-10)


def test_a_family_of_maxima_defaults_to_one_event_a_year():
    model = {"distribution": "Gumbel", "parameters": {"location": 25, "scale": 3}}
    reply = windfit.quantile(model, return_periods=[50])
    assert reply["quantiles"] == pytest.approx([stats.gumbel_r(25, 3).ppf(0.98)])
    assert reply["events_per_year"] == 1


def test_the_interval_of_an_exponential_quantile_is_near_the_exact_one():
    reply = windfit.quantile(speeds(), distribution="exponential", probabilities=[0.9])
    level = speeds().mean() * np.log(10)
    exact = level * 400 / stats.chi2(400).ppf([0.975, 0.025])
    assert reply["quantiles"] == pytest.approx([level])
    assert reply["intervals"][0] == pytest.approx(exact, rel=0.01)
    assert reply["fit"] == windfit.fit(speeds(), distribution="exponential")


def test_a_method_without_errors_needs_the_bootstrap_for_intervals():
    fields = {"method": "moments", "probabilities": [0.5, 0.9]}
    bare = windfit.quantile(speeds(), **fields)
    assert (bare["intervals"], codes(bare)) == (None, ["no_standard_errors"])
    reply = windfit.quantile(speeds(), bootstrap=49, **fields)
    for (low, high), level in zip(reply["intervals"], bare["quantiles"], strict=True):
        assert 0.8 * level < low < level < high < 1.2 * level


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({}, "probabilities"),
        ({"probabilities": []}, "probabilities"),
        ({"probabilities": [50]}, "probabilities"),
        ({"probabilities": [None]}, "probabilities"),
        ({"return_periods": [50]}, "events_per_year"),
        ({"return_periods": [1], "events_per_year": 1}, "return_periods"),
        ({"probabilities": [0.5], "return_periods": [50]}, "return_periods"),
        ({"probabilities": [0.5], "events_per_year": 1}, "events_per_year"),
        ({"probabilities": [0.5], "data": [1, 2, 3]}, "data"),
        ({"probabilities": [0.5], "bootstrap": 99}, "bootstrap"),
        ({"probabilities": [0.5], "method": "msp"}, "method"),
        ({"probabilities": [0.5], "calm_fraction": 1}, "calm_fraction"),
        ({"probabilities": [0.5], "parameters": {"shape": 2}}, "parameters"),
        ({"probabilities": [0.5], "parameters": None}, "parameters"),
    ],
)
def test_what_does_not_apply_to_a_model_is_refused(fields, field):
    assert refusal(windfit.quantile, WEIBULL, **fields).field == field


def test_parameters_are_not_taken_for_a_weibulls_unasked():
    error = refusal(windfit.quantile, parameters=WEIBULL["parameters"], probabilities=[0.5])
    assert error.field == "distribution"


MAXIMA = [30.0, 27.3, 22.8, 24.3, 29.8, 25.4, 25.1, 28.4, 23.3, 29.3]
MAXIMA += [25.8, 24.8, 25.4, 24.3, 23.3, 21.1, 26.7, 23.9, 23.6, 26.7]
FIFTY = {"distribution": "gumbel", "return_periods": [50]}


@pytest.mark.parametrize(
    "sample",
    [
        {"data": speeds()},
        {"data": np.sort(speeds(5000)) * 3.6, "distribution": "gev"},
        {"data": 20 + np.sin(np.arange(144) / 20)},
        {"data": MAXIMA, "time": {"start": "2020-01-01", "step": 30 * 86400}},
        {"histogram": SHARES},
    ],
    ids=["wide", "wrong unit", "correlated", "monthly", "histogram"],
)
def test_ordinary_speeds_are_not_taken_for_annual_maxima(sample):
    error = refusal(windfit.quantile, **FIFTY | sample)
    assert (error.code, "/extremes" in error.detail) == ("not_maxima", True)
    assert "not_maxima" in codes(windfit.quantile(**FIFTY | sample, events_per_year=1))


@pytest.mark.parametrize("n", [5, 40, 5000])
def test_real_maxima_are_answered_however_many_there_are(n):
    maxima = np.sort(stats.gumbel_r(25, 4).rvs(n, random_state=n))
    reply = windfit.quantile(maxima, **FIFTY)
    assert reply["quantiles"] == pytest.approx(
        [stats.gumbel_r.ppf(0.98, *stats.gumbel_r.fit(maxima))]
    )
    assert not {"not_maxima", "influential_value", "family_dependent"} & {*codes(reply)}


def test_a_model_of_ordinary_speeds_warns_even_without_its_sample():
    (entry,) = windfit.compare(speeds(), distributions=["gumbel"])["results"]
    assert codes(windfit.quantile(entry, return_periods=[50])) == ["not_maxima"]
    assert codes(windfit.quantile(windfit.fit(MAXIMA, distribution="gumbel"), **FIFTY)) == []


def test_the_fit_of_a_steady_series_is_not_taken_for_one_of_maxima():
    fit = windfit.fit(20 + np.sin(np.arange(144) / 20), distribution="gumbel")
    assert codes(windfit.quantile(fit, return_periods=[50])) == ["not_maxima"]


def test_a_level_from_all_speeds_depends_on_the_family():
    reply = windfit.quantile(speeds(), return_periods=[50], events_per_year=23037)
    assert codes(reply) == ["family_dependent"]


def test_a_level_that_a_shorter_record_has_passed_warns():
    maxima = [*MAXIMA, 38.0]
    fit = windfit.fit(maxima, distribution="gumbel")
    assert "level_below_observed" in codes(windfit.quantile(maxima, **FIFTY))
    assert codes(windfit.quantile(fit, return_periods=[50])) == ["level_below_observed"]
    assert codes(windfit.quantile(fit, return_periods=[10])) == []


@pytest.mark.parametrize("strays", [[11.2], [11.2, 12.5], [75.0]])
def test_a_value_that_sways_the_level_is_named(strays):
    reply = windfit.quantile([*MAXIMA, *strays], **FIFTY)
    (said,) = (each["message"] for each in reply["warnings"] if each["code"] == "influential_value")
    assert all(f"{each:g}" in said for each in strays)
    assert "is 32.57" in said


def test_a_gevs_interval_reaches_further_up_than_down_with_or_without_a_bootstrap():
    fields = {"distribution": "gev", "return_periods": [10, 50, 1000]}
    reply = windfit.quantile(MAXIMA, **fields)
    (low, high), levels = np.array(reply["intervals"]).T, np.array(reply["quantiles"])
    assert (np.diff(low) > 0).all()
    assert (high - levels > 2 * (levels - low)).all()
    assert windfit.quantile(MAXIMA, bootstrap=3, **fields)["intervals"] == reply["intervals"]


def test_the_reply_stands_when_the_deadline_leaves_no_time_for_a_bootstrap():
    fields = {"data": speeds(), "probabilities": [0.5]}
    reply = run_until(plan_of("/quantile", fields | {"bootstrap": 99}), tasks=1)
    assert reply["intervals"] == windfit.quantile(**fields)["intervals"]
    assert "bootstrap_cut_short" in codes(reply)


def test_weibulls_a_and_k_are_understood_wherever_parameters_are_given():
    model = {"distribution": "weibull", "parameters": {"A": 8, "k": 2}}
    assert windfit.quantile(model, probabilities=[0.5])["quantiles"] == pytest.approx(
        [LAW.median()]
    )
    entry = {"distribution": "weibull", "fixed": {"k": 2}}
    assert (
        windfit.compare(speeds(), distributions=[entry])["results"][0]["parameters"]["shape"] == 2
    )
    study = {"n": 20, "replicates": 3, "methods": ["lmoments"]}
    assert windfit.study(model, fixed={"k": 2}, **study) == windfit.study(
        WEIBULL, fixed={"shape": 2}, **study
    )
