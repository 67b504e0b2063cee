"""Replies against the studies' values, and against the optima that a slow search found."""

import numpy as np
import pytest

import windfit
from tests.operations.asking import WEIBULL, through_json
from tests.records import reference, series

SERIES = [
    "buoy", "de_bilt", "fergus_mph", "kilkenny_knots", "lidar_day", "malin_head_knots",
    "malin_head_month_knots", "mast_year", "merra2", "offshore", "published_72", "sand_point",
    "washington_maxima_mph",
]  # fmt: skip


def test_the_seven_fits_to_the_72_speeds():
    published = reference("published")["published_72"]["fits"]
    results = windfit.compare(series("published_72"), distributions=[*published])["results"]
    assert len(results) == 7
    for fit in results:
        expected = published[fit["distribution"]]
        assert fit["parameters"] == pytest.approx(expected["parameters"], abs=1e-5)
        figures = {"log_likelihood": fit["log_likelihood"], **fit["criteria"]}
        for name in ("log_likelihood", "aic", "aicc", "bic"):
            assert figures[name] == pytest.approx(expected[name], abs=1e-4)


def test_the_tests_and_errors_of_their_weibull_fit():
    published, fit = reference("published")["published_72"], windfit.fit(series("published_72"))
    for name, expected in published["weibull_classical_gof"].items():
        assert fit["gof"][name] == pytest.approx(expected, abs=5e-4)
    errors = fit["uncertainty"]["standard_errors"]
    assert errors == pytest.approx(published["weibull_standard_errors"], abs=1e-4)


def test_the_properties_of_the_upper_truncation():
    for row in reference("published")["upper_truncated_quasi_lindley_properties"]["rows"]:
        parameters = {name: row.pop(name) for name in ("theta", "alpha", "upper")}
        reply = windfit.describe(distribution="UTQL", parameters=parameters)
        assert {name: reply[name] for name in row} == pytest.approx(row, abs=1e-4)


@pytest.mark.parametrize("name", ["lindley", "sujatha"])
def test_the_estimates_that_follow_from_the_mean(name):
    published = reference("published")["from_the_mean"]
    fit = windfit.fit(published["mean"] + np.array([-1, 0, 1]), distribution=name)
    assert fit["parameters"]["theta"] == pytest.approx(published[name], abs=1e-5)


def test_gamma_by_moments():
    for row in reference("published")["gamma_by_moments"]["rows"]:
        data = row["mean"] + row["std"] * np.array([-1, 0, 1])
        fit = windfit.fit(data, unit="km/day", distribution="gamma", method="moments")
        expected = {"shape": row["shape"], "scale": row["scale"]}
        assert fit["parameters"] == pytest.approx(expected, rel=1e-4)


def test_the_power_density_and_50_year_wind_of_a_weibull():
    published = reference("published")["weibull_shape_2_scale_8"]
    density = windfit.describe(WEIBULL)["wind"]["power_density"]
    assert density == pytest.approx(published["power_density"], abs=1e-4)
    levels = windfit.quantile(WEIBULL, return_periods=[50], events_per_year=23037)["quantiles"]
    assert levels == pytest.approx([published["level_50_years_23037_events"]], abs=1e-4)


@pytest.mark.parametrize("name", SERIES)
def test_a_comparison_reaches_every_known_optimum(name):
    optima, reply = reference("optima")[name], through_json(windfit.compare(series(name)))
    reached = {fit["distribution"]: fit["log_likelihood"] for fit in reply["results"]}
    misses = [f for f, best in optima.items() if reached[f] < best["log_likelihood"] - 0.01]
    assert (misses, reply["failed"]) == ([], [])
    winner = reply["results"][0]
    median = windfit.quantile(winner, probabilities=[0.5])["quantiles"][0]
    observed, step = reply["sample"]["median"], reply["sample"]["resolution"] or 0
    # The median of rounded speeds is known only to within its cell.
    assert median == pytest.approx(observed, abs=0.1 * observed + step / 2)
