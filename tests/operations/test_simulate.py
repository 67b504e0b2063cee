import numpy as np
import pytest
from scipy import stats

import windfit
from tests.operations.asking import WEIBULL, refusal


def test_draws_follow_the_model_with_its_calms():
    values = np.array(windfit.simulate(WEIBULL, calm_fraction=0.1, n=2e4, seed=1)["values"])
    assert np.mean(values == 0) == pytest.approx(0.1, abs=0.01)
    assert stats.kstest(values[values > 0], stats.weibull_min(2, scale=8).cdf).pvalue > 0.01


def test_a_fresh_seed_is_returned_and_gives_the_draws_again():
    first, second = windfit.simulate(WEIBULL, n=5), windfit.simulate(WEIBULL, n=5)
    assert first["values"] != second["values"]
    assert windfit.simulate(WEIBULL, n=5, seed=first["seed"]) == first


def test_the_speeds_have_the_autocorrelation_asked_for():
    values = windfit.simulate(WEIBULL, n=50_000, seed=1, autocorrelation=0.8)["values"]
    assert np.corrcoef(values[1:], values[:-1])[0, 1] == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize(
    ("fields", "field"),
    [
        ({}, "n"),
        ({"n": 0}, "n"),
        ({"n": "5"}, "n"),
        ({"n": 5, "autocorrelation": 1}, "autocorrelation"),
        ({"n": 99, "seed": 1, "parameters": {"shape": 1e-9, "scale": 1}}, "parameters"),
    ],
)
def test_bad_requests_are_refused(fields, field):
    assert refusal(windfit.simulate, WEIBULL, **fields).field == field
