"""Promises that every family in the catalogue keeps when it is fitted."""

import functools

import numpy as np
import pytest

from tests.estimation.fitting import codes, fit, parameters, sample_of, synthetic_wind
from tests.records import reference, series
from windfit.estimation.curvature import curvature_of
from windfit.estimation.fit import estimate, methods_of
from windfit.estimation.likelihood import log_likelihood
from windfit.families.catalogue import CATALOGUE
from windfit.families.distribution import Distribution
from windfit.families.model import Model
from windfit.families.numerics.quadrature import raw_moment

every_family = pytest.mark.parametrize("name", CATALOGUE)
WITHOUT_SCALE = {"lindley", "shanker", "akash", "sujatha"}
SERIES = [
    *("buoy", "de_bilt", "fergus_mph", "kilkenny_knots", "lidar_day", "malin_head_knots"),
    *("malin_head_month_knots", "mast_year", "merra2", "offshore", "published_72"),
    *("sand_point", "washington_maxima_mph"),
]
CONTAINS = [
    *[("weibull", inner) for inner in ("exponential", "rayleigh")],
    *[(f"{base}3", base) for base in ("weibull", "gamma", "lognormal", "frechet")],
    *[("generalized_gamma", inner) for inner in ("gamma", "weibull")],
    *[("gev", inner) for inner in ("gumbel", "frechet3")],
    *[(outer, "weibull") for outer in ("burr", "kumaraswamy_weibull", "kumaraswamy_power")],
    *[("quasi_lindley", inner) for inner in ("lindley", "shanker", "exponential")],
    *[(f"{end}_truncated_quasi_lindley", "quasi_lindley") for end in ("upper", "lower")],
    *[
        ("double_truncated_quasi_lindley", f"{end}_truncated_quasi_lindley")
        for end in ("upper", "lower")
    ],
    ("weibull_mixture", "weibull"),
    ("gamma", "exponential"),
    ("rayleigh2", "rayleigh"),
    ("weibull3", "rayleigh2"),
    ("frechet3", "gumbel"),
]
SPEEDS = 1 + np.random.default_rng(5).gamma(3.5, 1.8, 400)


@functools.cache
def plain_fit(name, method="mle"):
    return fit(name, SPEEDS, method)


@pytest.mark.parametrize("record", SERIES)
def test_reaches_the_best_known_likelihood(record):
    sample = sample_of(series(record))
    for name, best in reference("optima")[record].items():
        fitted = estimate(CATALOGUE[name], sample)
        assert fitted.log_likelihood >= best["log_likelihood"] - 0.01, name
        assert fitted.status != "not_converged", name
        if "limit" in best:
            assert fitted.status == "limit", name
            assert best["limit"] in fitted.notices[0].message


@pytest.mark.parametrize(("seed", "n", "step"), [(1, 30, None), (2, 200, 0.5), (3, 2000, None)])
def test_fits_no_worse_than_a_family_it_contains(seed, n, step):
    speeds = synthetic_wind(n, seed)
    if step:
        speeds = np.round(speeds / step) * step
    fits = {name: fit(name, speeds, resolution=step) for pair in CONTAINS for name in pair}
    for outer, inner in CONTAINS:
        if not fits[outer].fell_back:
            assert fits[outer].log_likelihood >= fits[inner].log_likelihood - 0.002, (outer, inner)


@every_family
def test_the_order_of_the_data_is_irrelevant(name):
    shuffled = np.random.default_rng(1).permutation(SPEEDS)
    assert parameters(fit(name, shuffled)) == parameters(plain_fit(name))


@pytest.mark.parametrize("method", ["mle", "msp"])
@pytest.mark.parametrize("name", sorted(CATALOGUE.keys() - WITHOUT_SCALE))
def test_a_change_of_unit_changes_only_scale_location_and_bounds(name, method):
    factor = 86.4
    before, after = plain_fit(name, method), fit(name, SPEEDS * factor, method)
    assert after.status == before.status
    expected = before.log_likelihood - len(SPEEDS) * np.log(factor)
    assert after.log_likelihood == pytest.approx(expected, abs=1e-4)
    for parameter in CATALOGUE[name].parameters:
        value = parameters(before)[parameter.name]
        converted = {
            "shape": value,
            "weight": value,
            "rate": value / factor,
            "log_scale": value + np.log(factor),
        }.get(parameter.role, value * factor)
        assert parameters(after)[parameter.name] == pytest.approx(converted, rel=1e-4)


@every_family
def test_holding_a_parameter_at_its_estimate_gives_the_same_fit(name):
    free = plain_fit(name)
    for held in free.fitted:
        fixed = {held: parameters(free)[held]}
        fitted = fit(name, SPEEDS, fixed=fixed)
        assert parameters(fitted)[held] == fixed[held]
        assert held not in fitted.fitted
        assert fitted.log_likelihood == pytest.approx(free.log_likelihood, abs=0.005), held


@every_family
def test_no_nearby_parameters_are_more_likely(name):
    fitted, sample = plain_fit(name), sample_of(SPEEDS)
    if fitted.status != "converged":
        assert codes(fitted) & {"limiting_family", "parameter_on_edge", "unbounded_likelihood"}
        return
    values = np.array(fitted.model.distribution.values)
    for nudge in 1e-4 * np.random.default_rng(0).standard_normal((20, len(values))):
        nearby = Model(Distribution(CATALOGUE[name], tuple(values * (1 + nudge))))
        assert log_likelihood(nearby, sample) <= fitted.log_likelihood + 1e-9


@every_family
def test_the_information_matches_differences_in_the_plain_parameters(name):
    fitted, sample = plain_fit(name), sample_of(SPEEDS)
    curvature = curvature_of(fitted, sample)
    if fitted.status != "converged":
        assert isinstance(curvature, str)
        return
    jacobian = curvature.jacobian()
    covariance = jacobian @ np.linalg.inv(curvature.information) @ jacobian.T

    def fall(step):
        moved = parameters(fitted)
        for parameter, change in zip(curvature.names, step, strict=True):
            moved[parameter] += change
        model = Model(Distribution(CATALOGUE[name], tuple(moved.values())))
        return fitted.log_likelihood - log_likelihood(model, sample)

    # A step of z standard errors along any axis costs z²/2 of log-likelihood. Two sizes of step
    # cancel the quartic term that a curved valley adds.
    z = 1e-3
    for axis in np.linalg.cholesky(covariance).T:
        near, far = (fall(size * axis) + fall(-size * axis) for size in (z, 2 * z))
        assert (16 * near - far) / 12 == pytest.approx(z * z, rel=5e-3)
    assert sample.counts @ curvature.scores() == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("name", [n for n in CATALOGUE if "moments" in methods_of(CATALOGUE[n])])
def test_moments_match_the_mean_and_the_variance(name):
    speeds = synthetic_wind(300, shape=1.25)
    fitted = fit(name, speeds, "moments")
    mean, square = (raw_moment(fitted.model.distribution, order) for order in (1, 2))
    assert mean == pytest.approx(speeds.mean(), rel=1e-9)
    if len(fitted.fitted) == 2:
        assert square - mean**2 == pytest.approx(speeds.var(ddof=1), rel=1e-9)
