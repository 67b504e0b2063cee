"""What every family in the catalogue promises about its density, tails, quantiles and draws."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate, special, stats

from tests.families.cases import TYPICAL, Case, every_case, every_family
from tests.families.oracles import mp
from tests.families.promises import ACCURACY, assert_inverts, assert_matches_oracle
from tests.records import reference
from windfit.families.catalogue import CATALOGUE, COMPARED_BY_DEFAULT

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=12)


@every_case
def test_values_agree_with_mpmath_in_both_tails(case):
    assert_matches_oracle(case)


@every_case
def test_cdf_and_quantile_invert_each_other(case):
    assert_inverts(case, np.geomspace(1e-12, 0.5, 60))


@every_case
def test_support_and_tail_index_are_those_of_the_definition(case):
    support = float(case.oracle.low), float(case.oracle.high)
    assert case.distribution.support == pytest.approx(support, rel=1e-14)
    assert case.distribution.quantile([0.0, 1.0]) == pytest.approx(support, rel=1e-14)
    assert case.distribution.tail_index == pytest.approx(float(case.oracle.tail_index))


@every_case
def test_density_integrates_to_one(case):
    knots = case.resolved(case.distribution.quantile(special.expit(np.linspace(-25, 25, 101))))
    pieces = integrate.tanhsinh(case.distribution.pdf, knots[:-1], knots[1:], atol=1e-13)
    outside = case.oracle.at(knots[0]).cdf + case.oracle.at(knots[-1]).sf
    assert outside < 1e-3
    assert pieces.integral.sum() + float(outside) == pytest.approx(1, abs=ACCURACY)


@every_case
def test_density_is_the_derivative_of_the_cdf(case):
    distribution, (low, high) = case.distribution, case.distribution.support
    x = distribution.quantile([0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99])
    reach = np.minimum(0.01 / distribution.pdf(x), np.minimum(x - low, high - x))
    above, below = x + 1e-4 * reach, x - 1e-4 * reach
    slope = (distribution.cdf(above) - distribution.cdf(below)) / (above - below)
    assert_allclose(distribution.pdf(x), slope, rtol=1e-5)


@every_case
def test_draws_follow_the_cdf(case):
    draws = case.distribution.draw(np.random.default_rng(7), 4000)
    assert stats.kstest(draws, case.distribution.cdf).pvalue > 0.01
    assert_array_equal(draws, case.distribution.draw(np.random.default_rng(7), 4000))


@every_case
def test_nothing_lies_outside_the_support(case):
    distribution, (low, high) = case.distribution, case.distribution.support
    x = np.array([-np.inf, low - 1e6, low - 1e-3, high + 1e-3, high + 1e6, np.inf])
    assert_array_equal(distribution.pdf(x), 0)
    assert_array_equal(distribution.cdf(x), [0, 0, 0, 1, 1, 1])
    assert_array_equal(distribution.sf(x), [1, 1, 1, 0, 0, 0])


@every_case
def test_tails_are_ordered_over_all_the_floats(case):
    sizes = np.geomspace(1e-300, 1e300, 601)
    x = np.sort(np.r_[-sizes, 0.0, sizes, case.speeds()])
    cdf, sf = case.distribution.cdf(x), case.distribution.sf(x)
    assert_allclose(cdf + sf, 1, rtol=1e-13)
    assert np.all(np.diff(cdf) >= -1e-15)
    assert np.all(case.distribution.pdf(x) >= 0)


@every_family
def test_logarithms_stay_exact_where_probabilities_underflow(name):
    """An outlier's likelihood and Anderson-Darling term are taken from these."""
    case = TYPICAL[name]
    for x in case.resolved(np.array([1e-3, 0.05, 300.0, 9999.0])):
        point = case.oracle.at(x)
        if point.pdf:
            logs = case.distribution.logpdf(x), *case.distribution.log_tails(x)
            expected = [float(mp.log(value)) for value in (point.pdf, point.cdf, point.sf)]
            assert_allclose(logs, expected, rtol=ACCURACY, atol=1e-30)
    assert np.isfinite(case.distribution.logpdf(case.speeds())).all()


@every_family
def test_scalars_tables_and_empty_arrays_keep_their_shape(name):
    distribution = TYPICAL[name].distribution
    p = np.array([[0.1, 0.9, 0.5], [0.7, 0.2, 0.4]])
    x = distribution.quantile(p)
    for function, table in (
        (distribution.quantile, p),
        (distribution.pdf, x),
        (distribution.sf, x),
    ):
        one_by_one = [[float(function(value)) for value in row] for row in table.tolist()]
        assert_allclose(function(table), one_by_one, rtol=1e-13)
        assert function(np.empty(0)).shape == (0,)


@pytest.mark.parametrize("name", COMPARED_BY_DEFAULT)
def test_parameters_fitted_to_real_records_agree_with_mpmath(name):
    fits = [by_family[name] for by_family in reference("optima").values()]
    fitted = [fit["parameters"] for fit in fits if "parameters" in fit]
    assert fitted
    for parameters in fitted:
        if parameters.get("scale1", 0) > parameters.get("scale2", 0):
            weight, *components = parameters.values()
            case = Case(name, (1 - weight, *components[2:], *components[:2]))
        else:
            case = Case(name, tuple(parameters[key] for key in CATALOGUE[name].names))
        assert_matches_oracle(case)
        assert_inverts(case)


@st.composite
def cases_of(draw, name):
    """Each typical parameter times 0.1 to 10, or moved about where it may be negative."""
    family, values = CATALOGUE[name], {}
    for parameter, typical in zip(family.parameters, TYPICAL[name].values, strict=True):
        move = draw(st.integers(-1000, 1000)) / 1000
        if parameter.role == "weight" and parameter.high == 1:
            values[parameter.name] = 0.5 + 0.49 * move
        else:
            values[parameter.name] = typical * (4 * move if parameter.low < 0 else 10**move)
    if family.ordered:
        values[family.ordered[1]] += values[family.ordered[0]]
    return Case(name, tuple(values.values()))


@every_family
@seeded
@given(data=st.data())
def test_generated_parameters_agree_with_mpmath_and_invert(name, data):
    case = data.draw(cases_of(name))
    assert_matches_oracle(case)
    assert_inverts(case, np.array([10 ** data.draw(st.floats(-12, -0.3))]))
    quantiles = case.distribution.quantile(np.linspace(0, 1, 50))
    assert np.all(quantiles[1:] >= quantiles[:-1])
