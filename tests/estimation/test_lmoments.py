"""L-moment fits, against SciPy's sample L-moments and quadrature of the fitted quantiles."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

from tests.estimation.fitting import codes, fit, parameters, sample_of, synthetic_wind
from windfit.errors import InvalidInputError
from windfit.estimation.fit import estimate, methods_of
from windfit.estimation.methods.lmoments import sample_lmoments
from windfit.estimation.sample import Sample
from windfit.families.catalogue import CATALOGUE

NAMES = [name for name, family in CATALOGUE.items() if "lmoments" in methods_of(family)]
SPEEDS = 3 + np.round(synthetic_wind(200, shape=1.3), 1)


def lmoments_of(fitted):
    """λ₁, λ₂ and λ₃ as integrals of the quantile function, on the logit scale."""
    t, step = np.linspace(-40, 60, 2001, retstep=True)
    p, q = special.expit(t), special.expit(-t)
    terms = fitted.model.distribution.quantile_at_hazard(np.logaddexp(0, t)) * p * q * step
    return [terms.sum(), terms @ (p - q), terms @ (1 - 6 * p * q)]


def test_the_families_of_extreme_value_work_have_the_method():
    assert {"gumbel", "gev", "generalized_pareto", "weibull3", "gamma3", "lognormal3"} < {*NAMES}


@pytest.mark.parametrize(
    ("name", "fixed"),
    [
        *((name, None) for name in NAMES),
        ("gev", {"xi": 0.1}),
        ("weibull", {"k": 2}),
        ("lognormal3", {"threshold": 1.0}),
        ("generalized_pareto", {"threshold": 3.0}),
    ],
)
def test_a_fit_has_as_many_of_the_samples_lmoments_as_it_has_parameters(name, fixed):
    fitted = fit(name, SPEEDS, "lmoments", fixed)
    count = len(fitted.fitted)
    expected = stats.lmoment(SPEEDS, order=[1, 2, 3], standardize=False)
    assert lmoments_of(fitted)[:count] == pytest.approx(expected[:count], rel=1e-8)
    assert fitted.status == "converged"


def test_counts_that_are_weights_act_as_repeats():
    values = np.sort(synthetic_wind(3000))
    repeats = np.where(values > 8, 3, 1)
    weighted = replace(sample_of(values), counts=repeats * 0.4371)
    expected = stats.lmoment(np.repeat(values, repeats), order=[1, 2, 3])
    assert sample_lmoments(weighted) == pytest.approx(expected, rel=1e-3)


def test_a_histogram_gives_the_distribution_that_filled_it():
    edges = np.arange(41.0)
    sample = Sample.from_histogram(edges, np.diff(stats.weibull_min(2, 0, 8).cdf(edges)), False)
    fitted = estimate(CATALOGUE["weibull"], sample, "lmoments")
    assert parameters(fitted) == pytest.approx({"shape": 2, "scale": 8}, rel=1e-3)


def test_calms_in_the_lowest_cell_stay_out_of_the_distribution():
    speeds = np.append(np.round(synthetic_wind(20_000, shape=2)), np.zeros(5000))
    fitted = fit("weibull", speeds, "lmoments", resolution=1.0)
    assert parameters(fitted) == pytest.approx({"shape": 2, "scale": 8}, rel=0.02)
    assert fitted.model.calm_fraction == pytest.approx(0.2, abs=0.005)


@pytest.mark.parametrize("name", ["weibull3", "gamma3", "lognormal3", "frechet3"])
def test_a_skewness_that_the_family_cannot_reach_ends_at_its_limit(name):
    speeds = 60 - SPEEDS
    fitted = fit(name, speeds, "lmoments")
    assert (fitted.status, "moments_not_matched" in codes(fitted)) == ("limit", True)
    assert lmoments_of(fitted)[:2] == pytest.approx(stats.lmoment(speeds, order=[1, 2]), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "fixed", "cells"),
    [("burr", None, {}), ("gev", {"scale": 2}, {}), ("gumbel", None, {"censor_below": 5})],
)
def test_what_the_method_cannot_do_is_refused(name, fixed, cells):
    with pytest.raises(InvalidInputError) as refusal:
        fit(name, SPEEDS, "lmoments", fixed, **cells)
    assert refusal.value.code == "method_not_applicable"
