"""Ties in a ranking, and the warnings on a fit that would mislead."""

import numpy as np
import pytest
from scipy import fft, stats

import windfit
from tests.assessment.samples import weibull_series
from tests.operations.asking import SHARES, codes, speeds
from tests.records import series

LAWS = {
    "weibull": lambda p: stats.weibull_min(p["shape"], scale=p["scale"]),
    "gamma": lambda p: stats.gamma(p["shape"], scale=p["scale"]),
    "lognormal": lambda p: stats.lognorm(p["sigma"], scale=np.exp(p["mu"])),
    "rayleigh": lambda p: stats.rayleigh(scale=p["scale"]),
}


def ties(reply):
    return {fit["distribution"]: fit["tied"] for fit in reply["results"]}


def test_ties_follow_the_recipe_and_need_the_time_order():
    data = weibull_series(3000, 0.98)
    reply = windfit.compare(data, distributions=list(LAWS))
    terms = [LAWS[fit["distribution"]](fit["parameters"]).logpdf(data) for fit in reply["results"]]
    for fit, own in zip(reply["results"], terms, strict=True):
        cosines = fft.dct(own - terms[0], norm="ortho")[1:25]
        bound = 2.064 * np.sqrt(data.size * np.mean(cosines**2))
        assert fit["tied"] == (fit["delta_aic"] / 2 <= bound)
    assert "overstated_weights" in codes(reply)

    shuffled = windfit.compare(np.random.default_rng(0).permutation(data), distributions=list(LAWS))
    assert list(ties(shuffled)) == list(ties(reply))
    assert sum(ties(shuffled).values()) < sum(ties(reply).values())
    assert "overstated_weights" not in codes(shuffled)


@pytest.mark.parametrize(
    "sample",
    [
        {"data": speeds(2000), "bootstrap": 3},
        {"data": np.sort(speeds(2000))},
        {"data": speeds(2000).round(), "resolution": 1, "weights": np.arange(2000.0)},
        {"histogram": {**SHARES, "n": 2000}},
    ],
)
def test_a_plainly_wrong_family_is_not_tied_and_other_methods_have_no_mark(sample):
    entries = ["weibull", "exponential", {"distribution": "weibull", "method": "wasp"}]
    fits = windfit.compare(**sample, distributions=entries)["results"]
    marks = [fit["tied"] for fit in sorted(fits, key=lambda fit: fit["index"])]
    assert marks == [True, False, None]


def test_shares_have_no_ties():
    assert set(ties(windfit.compare(histogram=SHARES, distributions=list(LAWS))).values()) == {None}


def test_each_group_is_ranked_on_its_own_speeds():
    data, time = speeds(365 * 2), {"start": "2021-01-01T00:00", "step": 86_400}
    reply = windfit.compare(data, time=time, group_by="year", distributions=list(LAWS))
    alone = windfit.compare(data[365:], distributions=list(LAWS))
    assert [group["name"] for group in reply["groups"]] == ["2021", "2022"]
    assert reply["groups"][1]["result"]["results"][0] == alone["results"][0]


@pytest.mark.parametrize(("name", "is_poor"), [("exponential", True), ("gamma", False)])
def test_a_fit_far_from_the_observed_power_says_so(name, is_poor):
    assert ("poor_energy_fit" in codes(windfit.fit(speeds(), distribution=name))) == is_poor


def test_a_fit_with_too_little_power_says_so():
    assert "poor_energy_fit" in codes(windfit.fit(np.append(speeds(2000), 150)))


@pytest.mark.parametrize(
    ("data", "name", "bound", "words"),
    [
        (4 + speeds(500), "weibull3", "threshold", "under"),
        (20 * np.random.default_rng(0).beta(2, 2, 500), "kumaraswamy_power", "upper", "over"),
    ],
)
def test_a_bounded_winner_names_the_speeds_that_it_rules_out(data, name, bound, words):
    reply = windfit.compare(data, distributions=[name, "exponential"])
    (warning,) = (each for each in reply["warnings"] if each["code"] == "bounded_support")
    assert f"{words} {reply['results'][0]['parameters'][bound]:.4g} m/s" in warning["message"]
    assert "bounded_support" not in codes(windfit.compare(data, distributions=["weibull"]))


@pytest.mark.parametrize("stray", [3.4, 0.3, 7.123456])
@pytest.mark.parametrize("source", ["synthetic", "de_bilt"])
def test_one_stray_value_changes_neither_the_step_nor_the_ranking(source, stray):
    data = speeds(8760).round() if source == "synthetic" else series(source)
    mistyped = np.append(data[:-1], stray)
    clean, reply = (
        windfit.compare(each, resolution="auto", distributions=["weibull", "gamma"])
        for each in (data, mistyped)
    )
    assert reply["sample"]["resolution"] == 1
    deltas = [each["results"][1]["delta_aic"] for each in (clean, reply)]
    assert deltas[1] == pytest.approx(deltas[0], abs=8)
    assert "rounded_data" in codes(windfit.fit(mistyped))


def test_resolution_none_keeps_speeds_exact_under_auto():
    data = speeds(2000).round()
    exact = windfit.fit(data)["parameters"]
    assert windfit.fit(data, auto=True, resolution="none")["parameters"] == exact
    assert windfit.fit(data, auto=True)["parameters"] != exact
    assert windfit.fit(histogram=SHARES, resolution="none")["status"] == "converged"
