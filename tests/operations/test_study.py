import pytest

import windfit
from tests.operations.asking import WEIBULL, codes, plan_of, refusal, run_until
from windfit.errors import DeadlineError
from windfit.operations import study

EXPONENTIAL = {"distribution": "exponential", "parameters": {"rate": 0.5}}


def test_the_errors_of_an_exponential_rate_are_the_known_ones():
    n, rate, replicates = 10, 0.5, 2000
    result = windfit.study(EXPONENTIAL, n=n, replicates=replicates)["methods"]["mle"]
    errors = result["parameters"]["rate"]
    bias, mse = rate / (n - 1), rate**2 * (n + 2) / ((n - 1) * (n - 2))
    assert errors["bias"] == pytest.approx(bias, abs=3 * errors["bias_standard_error"])
    assert errors["mse"] == pytest.approx(mse, rel=0.2)
    expected = ((mse - bias**2) / replicates) ** 0.5
    assert errors["bias_standard_error"] == pytest.approx(expected, rel=0.1)
    # Rates that differ by a small share d give CDFs that differ by at most d/e.
    assert result["mean_cdf_distance"] == pytest.approx(0.8 / n**0.5 / 2.718, rel=0.1)
    assert result["statuses"]["converged"] == replicates


def test_the_result_depends_on_the_seed_but_not_on_the_blocks_or_the_other_methods(monkeypatch):
    fields = {"n": 20, "replicates": 30}
    both = windfit.study(WEIBULL, methods=["justus", "mle"], **fields)["methods"]
    monkeypatch.setattr(study, "_BLOCK_EFFORT", 1)
    monkeypatch.setattr(study, "_BLOCKS_AT_ONCE", 7)
    assert windfit.study(WEIBULL, **fields)["methods"]["mle"] == both["mle"]
    assert windfit.study(WEIBULL, seed=1, **fields)["methods"]["mle"] != both["mle"]


def test_the_shape_of_kumaraswamy_power_is_held_at_the_truth():
    parameters = {"a": 1.0, "b": 2.0, "shape": 3.0, "upper": 10.0}
    reply = windfit.study(distribution="Kum-Power", parameters=parameters, n=1500, replicates=3)
    errors = reply["methods"]["mle"]["parameters"]
    assert list(errors) == ["a", "b", "upper"]
    assert abs(errors["a"]["bias"]) < 0.1


def test_fits_that_fell_back_on_spacing_are_counted():
    parameters = {"shape": 0.6, "scale": 5.0, "threshold": 1.0}
    reply = windfit.study(distribution="weibull3", parameters=parameters, n=60, replicates=4)
    result = reply["methods"]["mle"]
    assert result["fell_back_on_spacing"] == result["statuses"]["boundary"] == 4


def test_failures_are_counted_and_reported():
    reply = windfit.study(WEIBULL, calm_fraction=0.5, n=5, replicates=40)
    statuses = reply["methods"]["mle"]["statuses"]
    assert 0 < statuses["failed"] < sum(statuses.values()) == 40
    assert "study_failures" in codes(reply)
    assert refusal(windfit.study, WEIBULL, n=2, replicates=3).code == "too_few_values"


def test_a_study_needs_something_to_estimate():
    assert refusal(windfit.study, EXPONENTIAL, n=9, fixed={"rate": 1}).field == "fixed"


def test_a_deadline_keeps_the_replicates_that_ended():
    fields = {**WEIBULL, "n": 20}
    reply = run_until(plan_of("/study", fields), tasks=2)
    assert codes(reply) == ["study_cut_short"]
    whole = windfit.study(WEIBULL, n=20, replicates=reply["replicates"])
    assert reply["methods"] == whole["methods"]
    refusal(run_until, plan_of("/study", fields), tasks=0, kind=DeadlineError)
