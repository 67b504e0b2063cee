import math

import numpy as np
import pytest

import windfit
from tests.operations.asking import CURVE, SHARES, codes, plan_of, refusal, run_until, speeds
from tests.records import series
from windfit.errors import DeadlineError
from windfit.operations.distributions import list_distributions

FOUR = ["exponential", "gamma", "weibull", "lognormal"]


@pytest.fixture(scope="module")
def whole():
    return windfit.compare(series("published_72"))


def names(entries):
    return [entry["distribution"] for entry in entries]


def test_the_default_is_the_catalogue_in_the_order_that_it_is_listed(whole):
    listed = [entry["name"] for entry in list_distributions()["distributions"]]
    listed.remove("generalized_pareto")
    assert names(sorted(whole["results"], key=lambda fit: fit["index"])) == listed
    assert whole["best"] == whole["results"][0]["distribution"]


def test_akaike_weights_cover_the_ranked_fits(whole):
    ranked = [fit for fit in whole["results"] if fit["rank"]]
    assert [fit["rank"] for fit in whole["results"][: len(ranked)]] == [*range(1, len(ranked) + 1)]
    aics = np.array([fit["criteria"]["aic"] for fit in ranked])
    assert (np.diff(aics) >= 0).all()
    odds = np.exp((aics[0] - aics) / 2)
    assert [fit["delta_aic"] for fit in ranked] == pytest.approx(aics - aics[0])
    assert [fit["akaike_weight"] for fit in ranked] == pytest.approx(odds / odds.sum())


def test_a_bound_on_an_extreme_is_ranked_only_when_named(whole):
    flattered = [fit for fit in whole["results"] if "bound_at_extreme" in codes(fit)]
    assert len(flattered) >= 3
    assert all(fit["rank"] is fit["akaike_weight"] is None for fit in flattered)
    named = windfit.compare(series("published_72"), distributions=["lindley", "DTQL"])
    assert (named["best"], named["results"][0]["rank"]) == ("double_truncated_quasi_lindley", 1)


def test_every_result_passes_whole_as_a_model(whole):
    for fit in whole["results"]:
        median = windfit.quantile(fit, probabilities=[0.5])["quantiles"][0]
        assert windfit.describe(fit, points=[median])["cdf"] == pytest.approx([0.5])
        assert len(windfit.simulate(fit, n=3)["values"]) == 3


def test_a_result_is_the_fit_without_its_sample():
    options = {"bootstrap": 19, "plots": True, "seed": 5}
    fit = windfit.fit(speeds(), distribution="gamma", **options)
    comparison = windfit.compare(speeds(), distributions=FOUR, **options)
    (result,) = (each for each in comparison["results"] if each["index"] == 1)
    assert fit.pop("sample") == comparison["sample"]
    assert {name: result[name] for name in fit} == fit


@pytest.mark.parametrize(
    ("rank_by", "figure"),
    [
        ("aicc", lambda fit: fit["criteria"]["aicc"]),
        ("bic", lambda fit: fit["criteria"]["bic"]),
        *((t, lambda fit, t=t: fit["gof"][t]["statistic"]) for t in ("ks", "ad", "cvm", "chi2")),
        ("power_density_error", lambda fit: abs(fit["wind"]["power_density_error"])),
        ("aep_error", lambda fit: abs(fit["wind"]["aep_error"])),
    ],
)
def test_results_rise_in_the_figure_asked_for(rank_by, figure):
    reply = windfit.compare(speeds(), distributions=FOUR, rank_by=rank_by, power_curve=CURVE)
    figures = [figure(fit) for fit in reply["results"]]
    assert figures == sorted(figures)
    assert min(fit["delta_aic"] for fit in reply["results"]) == 0


def test_an_infinite_power_density_comes_last():
    reply = windfit.compare(
        speeds(), distributions=["frechet", "exponential"], rank_by="power_density_error"
    )
    assert names(reply["results"]) == ["exponential", "frechet"]
    assert reply["results"][1]["wind"]["power_density"] is None


def test_methods_stand_side_by_side_and_only_likelihood_fits_get_weights():
    entries = [
        {"distribution": "weibull", "method": "moments"},
        "weibull",
        {"distribution": "weibull3", "fixed": {"threshold": -1}},
    ]
    results = windfit.compare(speeds(), distributions=entries)["results"]
    moments, plain, held = sorted(results, key=lambda fit: fit["index"])
    assert moments["rank"] > plain["rank"]
    assert moments["delta_aic"] is moments["akaike_weight"] is None
    assert held["parameters"]["threshold"] == -1
    assert math.isclose(plain["akaike_weight"] + held["akaike_weight"], 1)


def test_a_shared_option_fails_only_the_entries_that_it_does_not_suit():
    reply = windfit.compare(speeds(), distributions=["burr", "gamma"], method="moments")
    assert names(reply["results"]) == ["gamma"]
    assert [(f["index"], f["code"]) for f in reply["failed"]] == [(0, "method_not_applicable")]


@pytest.mark.parametrize(
    ("fields", "code"),
    [
        ({"distributions": []}, "invalid_field"),
        ({"distributions": "weibull"}, "invalid_field"),
        ({"distribution": "weibull"}, "unknown_field"),
        ({"distributions": ["gamma", "weibul"]}, "unknown_distribution"),
        (
            {"distributions": ["gamma", {"distribution": "burr", "method": "wasp"}]},
            "method_not_applicable",
        ),
        ({"fixed": {"treshold": 0}}, "unknown_parameter"),
        ({"fixed": {"shape": -1}}, "parameter_out_of_range"),
        ({"rank_by": "aep_error"}, "option_not_applicable"),
    ],
)
def test_a_fault_of_the_request_is_not_hidden_among_the_failures(fields, code):
    assert refusal(windfit.compare, speeds(), **fields).code == code


def test_a_comparison_with_no_fit_is_refused():
    assert refusal(windfit.compare, [2, 8, 9], distributions=["burr"]).code == "too_few_values"


def test_shares_without_a_size_are_ranked_by_distance():
    reply = windfit.compare(histogram=SHARES, distributions=FOUR)
    assert (reply["rank_by"], reply["best"]) == ("ks", "weibull")
    assert windfit.compare(histogram=SHARES, distributions=FOUR, rank_by="aic")["rank_by"] == "ks"
    assert refusal(windfit.compare, histogram=SHARES, rank_by="bic").field == "rank_by"


def test_it_is_said_when_nothing_could_be_ranked():
    reply = windfit.compare(np.append(speeds(), 0), distributions=["weibull"], method="wasp")
    assert "nothing_ranked" in codes(reply)


def plan(**fields):
    fields = {"data": speeds(), "distributions": ["gev", "rayleigh", "gamma"], **fields}
    return plan_of("/compare", fields)


def test_a_deadline_keeps_the_fits_that_ended():
    reply = run_until(plan(timeout=60), tasks=3)
    assert set(names(reply["results"])) == {"rayleigh", "gamma"}
    assert names(reply["failed"]) == ["gev"]
    assert codes(reply) == ["comparison_incomplete"]
    refusal(run_until, plan(), tasks=0, kind=DeadlineError)


def test_every_fit_ends_before_any_bootstrap_starts():
    # One task prepares the record, and its three quick fits share the next.
    reply = run_until(plan(bootstrap=99), tasks=2)
    assert [fit["bootstrap"]["used"] for fit in reply["results"]] == [0, 0, 0]


@pytest.mark.parametrize("n", [300, 12_000, 61_000])
def test_however_fits_are_bundled_each_is_the_single_fit(n):
    record, names = speeds(n), ["weibull", "gamma", "burr", "weibull3", "rayleigh2", "lognormal3"]
    reply = windfit.compare(record, distributions=names)
    assert len(reply["results"]) == len(names)
    for result in reply["results"]:
        single = windfit.fit(record, distribution=names[result["index"]])
        assert single.pop("sample") == reply["sample"]
        assert single.items() <= result.items()
