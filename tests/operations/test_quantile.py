import numpy as np
import pytest
from scipy import stats

import windfit
from tests.operations.asking import WEIBULL, codes, refusal, speeds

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
