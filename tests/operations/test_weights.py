"""Weights, through every method and every part of a reply."""

import numpy as np
import pytest
from scipy import optimize, stats

import windfit
from tests.assessment.samples import weibull_series
from tests.operations.asking import CURVE, codes, refusal, speeds, through_json
from windfit.estimation.methods import METHODS
from windfit.operations.fitting.preparation import prepare
from windfit.operations.fitting.single_fit import assess, fit_reply
from windfit.operations.schemas.options import FitOptions
from windfit.records.record import Record

DATA = np.append(weibull_series(295, 0.6).round(1), np.zeros(5))
WEIGHTS = np.random.default_rng(2).integers(1, 6, DATA.size).astype(float)
KISH = WEIGHTS.sum() ** 2 / (WEIGHTS @ WEIGHTS)
EVERYTHING = {"plots": True, "bootstrap": 5, "power_curve": CURVE}
OPTIONS = [
    *({"method": name} for name in METHODS),
    {"resolution": 0.5, "censor_below": 1, "censor_above": 14},
    {"dependence": "serial"},
    {"dependence": "serial", "resolution": "auto", "method": "msp"},
]


def leaves(reply, path=""):
    if isinstance(reply, dict | list):
        items = reply.items() if isinstance(reply, dict) else enumerate(reply)
        parts = [leaves(each, f"{path}/{key}") for key, each in items if key != "record"]
        return {name: leaf for part in parts for name, leaf in part.items()}
    return {path: reply}


def assert_alike(found, expected, **tolerance):
    assert found == {
        name: pytest.approx(leaf, **tolerance) if isinstance(leaf, float) else leaf
        for name, leaf in expected.items()
    }


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_equal_weights_and_the_scale_of_weights_change_nothing(options):
    def fit(weights):
        return leaves(through_json(windfit.fit(DATA, weights=weights, **options, **EVERYTHING)))

    assert fit(np.full(DATA.size, 0.3)) == fit(None)
    assert_alike(fit(WEIGHTS * 1e-200), fit(WEIGHTS * 7e200), rel=1e-3, abs=1e-6)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_a_speed_without_weight_is_a_missing_speed(options):
    weights, data = WEIGHTS.copy(), DATA.copy()
    weights[10:20], data[10:20] = 0, 500.123
    without = windfit.fit(np.where(weights > 0, data, np.nan), weights=WEIGHTS, **options)
    assert leaves(windfit.fit(data, weights=weights, **options)) == leaves(without)


@pytest.mark.parametrize("options", OPTIONS[:-2], ids=str)
def test_every_method_follows_weights_that_change_the_distribution(options):
    """Speeds of one Weibull, weighted by the ratio of densities, stand for another."""
    data = stats.weibull_min(1.8, scale=9).ppf((np.arange(3000) + 0.5) / 3000)
    weights = stats.weibull_min(2.4, scale=7).pdf(data) / stats.weibull_min(1.8, scale=9).pdf(data)
    reply = windfit.fit(data, weights=weights, **options)
    assert reply["parameters"] == pytest.approx({"shape": 2.4, "scale": 7}, rel=0.025)


def test_the_likelihood_and_the_tests_rest_on_kishs_size():
    data = speeds(DATA.size)
    reply = windfit.fit(data, weights=WEIGHTS)
    shares = WEIGHTS / WEIGHTS.sum()
    best = optimize.minimize(
        lambda p: -shares @ stats.weibull_min.logpdf(data, p[0], scale=p[1]),
        [2, 8],
        method="Nelder-Mead",
        tol=1e-9,
    )
    assert list(reply["parameters"].values()) == pytest.approx(best.x, rel=1e-5)
    assert reply["criteria"]["bic"] == pytest.approx(2 * np.log(KISH) + 2 * KISH * best.fun)
    order = np.argsort(data)
    gaps = shares[order].cumsum() - stats.weibull_min.cdf(data[order], best.x[0], scale=best.x[1])
    distance = max(gaps.max(), (shares[order] - gaps).max())
    expected = {"statistic": distance, "p_value": stats.kstwo.sf(distance, round(KISH))}
    assert reply["gof"]["ks"] == pytest.approx(expected, rel=1e-3)


def test_the_sample_is_weighted_but_its_counts_stay_counts():
    reply = windfit.fit(DATA, weights=WEIGHTS, power_curve=CURVE, plots=True)
    repeated = windfit.fit(np.repeat(DATA, WEIGHTS.astype(int)), power_curve=CURVE)
    assert (reply["sample"]["n"], reply["sample"]["calms"]) == (DATA.size, 5)
    assert reply["sample"]["effective_n"] == pytest.approx(KISH)
    for name in ("mean", "median", "skewness", "excess_kurtosis", "resolution"):
        assert reply["sample"][name] == pytest.approx(repeated["sample"][name])
    assert reply["sample"]["std"] ** 2 == pytest.approx(np.cov(DATA, aweights=WEIGHTS))
    assert reply["wind"] == pytest.approx(repeated["wind"])
    bars = reply["plots"]["histogram"]
    density = np.histogram(DATA[:-5], bars["edges"], weights=WEIGHTS[:-5])[0] / np.diff(
        bars["edges"]
    )
    assert bars["density"] == pytest.approx(density / WEIGHTS.sum())


def test_replicates_carry_the_weights():
    data, weights = speeds(600), np.repeat([1.0, 20.0], [500, 100])
    errors = [
        windfit.fit(data, weights=weights, bootstrap=count)["uncertainty"]["standard_errors"]
        for count in (0, 299)
    ]
    assert errors[1] == pytest.approx(errors[0], rel=0.15)
    assert errors[0]["scale"] > 1.7 * windfit.fit(data)["uncertainty"]["standard_errors"]["scale"]


def test_weights_that_leave_few_speeds_are_warned_of_or_refused():
    assert "small_sample" in codes(windfit.fit(DATA, weights=np.where(DATA > 14, 1.0, 1e-3)))
    error = refusal(windfit.fit, speeds(), weights=np.append(1e6, np.ones(199)))
    assert (error.code, error.field) == ("too_few_values", "weights")


def fit_table(frequencies, weights, **fields):
    options = FitOptions(**fields)
    record = Record(np.arange(1.0, 9.0), weights=weights, frequencies=frequencies)
    settings = options.settings()
    return fit_reply(assess(prepare(record, settings), options.choice(), settings), settings)


@pytest.mark.parametrize("method", METHODS)
def test_a_frequency_table_stands_for_its_repeated_rows(method):
    counts = np.array([4, 19, 30, 26, 14, 0, 6, 1])
    repeated = windfit.fit(np.repeat(np.arange(1.0, 9.0), counts), method=method)
    counted = fit_table("counts", counts.astype(float), method=method)
    for part in ("parameters", "criteria", "gof", "sample"):
        assert_alike(leaves(counted[part]), leaves(repeated[part]))
    shares = fit_table("shares", counts / 100, method=method)
    table = {"edges": np.arange(0.5, 9), "shares": counts}
    # Only `wasp` takes the speeds of a table of shares as classes.
    like = windfit.fit(histogram=table, method=method) if method == "wasp" else counted
    assert shares["parameters"] == pytest.approx(like["parameters"], rel=0.06)
    assert (shares["sample"]["n"], shares["criteria"]["aic"]) == (None, None)
    assert "sample_size_unknown" in codes(shares)
