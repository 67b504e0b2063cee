"""Moments, modes, generating functions and order statistics against mpmath and the literature."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from tests.families.cases import TYPICAL, Case, every_case, every_family
from tests.families.oracles import mp
from tests.records import reference
from windfit.families.catalogue import CATALOGUE
from windfit.families.distribution import Distribution
from windfit.families.model import Model
from windfit.families.numerics.mode import mode
from windfit.families.properties import curves, describe, mgf, order_statistic_pdf

ACCURACY = 1e-8


def moment(nodes, order, about=0):
    x, log_weight = nodes
    return (x - about) ** order @ np.exp(log_weight)


@np.errstate(over="ignore")
def generating_function(nodes, t):
    x, log_weight = nodes
    return np.exp(t * x + log_weight).sum()


def with_calms(case, calm):
    x, log_weight = case.rule
    return np.r_[0, x], np.r_[math.log(calm) if calm else -np.inf, log_weight + np.log1p(-calm)]


def assert_moments(case, calm, orders):
    found, nodes = describe(Model(case.distribution, calm), orders), with_calms(case, calm)
    mean = moment(nodes, 1)
    for order in range(1, orders + 1):
        raw, central = found.raw_moments[order - 1], found.central_moments[order - 1]
        if order >= case.oracle.tail_index:
            assert not np.isfinite([raw, central, found.cumulants[order - 1]]).any()
            continue
        assert raw == pytest.approx(moment(nodes, order), rel=ACCURACY, abs=0)
        size = ACCURACY * case.spread**order
        assert central == pytest.approx(moment(nodes, order, mean), rel=ACCURACY, abs=size)


@every_case
def test_moments_agree_with_mpmath_or_do_not_exist(case):
    assert_moments(case, calm=0.0, orders=4)


@every_family
def test_moments_include_the_calms(name):
    assert_moments(TYPICAL[name], calm=0.2, orders=3)


@pytest.mark.parametrize("case", [Case("burr", (2.0, 2.05, 5.0)), Case("frechet", (4.01, 5.0))])
def test_moments_that_barely_exist_agree_with_scipy(case):
    *shapes, scale = case.values
    truth = {"burr": stats.burr12, "frechet": stats.invweibull}[case.name](*shapes, scale=scale)
    found = describe(Model(case.distribution), 4)
    summary = found.mean, found.variance, found.skewness, found.excess_kurtosis
    assert_allclose(summary, truth.stats("mvsk"), rtol=ACCURACY)


def test_cumulants_of_a_gamma_are_factorials():
    found = describe(Model(Case("gamma", (3.5, 2.0)).distribution), 8)
    expected = [3.5 * 2.0**order * math.factorial(order - 1) for order in range(1, 9)]
    assert_allclose(found.cumulants, expected, rtol=ACCURACY)


@every_case
@pytest.mark.parametrize("order", [0, 3])
def test_no_speed_stands_higher_than_the_mode(case, order):
    def height(x):
        return case.oracle.at(x).pdf * (max(x, 0) ** order if order else 1)

    peak = mode(case.distribution, order)
    if order >= case.oracle.tail_index + 1:
        assert peak == math.inf
        return
    low, high = case.distribution.support
    assert low <= peak <= high
    hair = mp.mpf(10) ** -45
    at_end = {low: case.oracle.low + hair, high: case.oracle.high - hair}
    top = height(at_end.get(peak, mp.mpf(peak)))
    rivals = [*case.speeds(), *case.distribution.quantile(np.linspace(0.01, 0.99, 40))]
    rivals += [peak + side * case.spread * step for side in (-1, 1) for step in (1e-2, 1e-4)]
    assert max(height(mp.mpf(x)) for x in rivals) <= top * (1 + 1e-10)


@every_family
@pytest.mark.parametrize("size", [-2.0, -0.1, 0.1])
def test_generating_function_agrees_with_mpmath_or_diverges(name, size):
    case = TYPICAL[name]
    t = size / case.spread
    expected = generating_function(with_calms(case, 0.1), t)
    assert mgf(Model(case.distribution, 0.1), t) == pytest.approx(expected, rel=ACCURACY, abs=0)
    assert mgf(Model(case.distribution), 0.0) == 1


@pytest.mark.parametrize(
    ("case", "edge"),
    [
        (Case("exponential", (0.2,)), 0.2),
        (Case("weibull", (1.0, 5.0)), 0.2),
        (Case("gamma3", (3.0, 2.0, 1.0)), 0.5),
        (Case("generalized_gamma", (3.0, 1.0, 2.0)), 0.5),
        (Case("akash", (0.5,)), 0.5),
        (Case("lower_truncated_quasi_lindley", (0.5, 0.2, 2.0)), 0.5),
        (Case("inverse_gaussian", (5.0, 25.0)), 0.5),
        (Case("gumbel", (4.0, 2.0)), 0.5),
        (Case("gev", (4.0, 2.0, 0.0)), 0.5),
        (Case("kumaraswamy_weibull", (2.0, 3.0, 1.0, 6.0)), 0.5),
        (Case("weibull_mixture", (0.5, 1.0, 2.0, 3.0, 8.0)), 0.5),
    ],
    ids=str,
)
def test_generating_function_ends_at_the_rate_of_an_exponential_tail(case, edge):
    model, t = Model(case.distribution), 0.9 * edge
    assert mgf(model, t) == pytest.approx(generating_function(case.rule, t), rel=ACCURACY)
    assert mgf(model, 1.001 * edge) == math.inf


@every_family
@pytest.mark.parametrize(("rank", "n"), [(1, 1), (1, 25), (13, 25), (52_560, 52_560)])
def test_order_statistics_agree_with_mpmath(name, rank, n):
    case = TYPICAL[name]
    x = case.distribution.quantile(stats.beta.ppf([0.01, 0.5, 0.99], rank, n - rank + 1))
    expected = [
        float(rank * mp.binomial(n, rank) * at.pdf * at.cdf ** (rank - 1) * at.sf ** (n - rank))
        for at in map(case.oracle.at, x)
    ]
    found = order_statistic_pdf(Model(case.distribution), x, rank, n)
    assert_allclose(found, expected, rtol=ACCURACY)


def test_curves_and_octile_measures_include_the_calms():
    model, truth = Model(TYPICAL["weibull"].distribution, 0.2), stats.weibull_min(2.1, scale=8)
    x = np.array([0.5, 6.0, 30.0])
    at = curves(model, x)
    expected = [0.8 * truth.pdf(x), 0.2 + 0.8 * truth.cdf(x), 0.8 * truth.sf(x)]
    assert_allclose([at.pdf, at.cdf, at.sf], expected, rtol=1e-12)
    assert_allclose(at.hazard, truth.pdf(x) / truth.sf(x), rtol=1e-12)
    q = truth.ppf(np.maximum(np.arange(8) / 8 - 0.2, 0) / 0.8)
    found = describe(model, 4)
    assert found.median == pytest.approx(q[4])
    assert found.bowley_skewness == pytest.approx((q[6] - 2 * q[4] + q[2]) / (q[6] - q[2]))
    assert found.moors_kurtosis == pytest.approx((q[7] - q[5] + q[3] - q[1]) / (q[6] - q[2]))


def test_published_table_of_the_upper_truncated_quasi_lindley():
    rows = reference("published")["upper_truncated_quasi_lindley_properties"]["rows"]
    assert len(rows) == 36
    for row in rows:
        case = Case("upper_truncated_quasi_lindley", (row["theta"], row["alpha"], row["upper"]))
        found = describe(Model(case.distribution), 4)
        for figure in ("mean", "variance", "bowley_skewness", "moors_kurtosis"):
            assert getattr(found, figure) == pytest.approx(row[figure], abs=5.1e-5), (figure, row)


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("lognormal3", (0.0, 1.6, 9.0)),
        ("lognormal3", (1.5, 0.4, 2.0)),
        ("frechet3", (2.05, 1.0, 6.0)),
        ("frechet3", (2.6, 1.0, 6.0)),
        ("gamma3", (1.05, 2.0, 7.0)),
        ("weibull3", (1.02, 3.0, 10.0)),
        ("weibull3", (2.5, 9.0, -3.0)),
    ],
)
def test_the_speed_of_most_energy_is_the_higher_of_two_peaks(name, values):
    distribution = Distribution(CATALOGUE[name], values)
    x = max(values[-1], 0) + np.geomspace(1e-4, 1e4, 400_001)
    highest = x[np.argmax(3 * np.log(x) + distribution.logpdf(x))]
    assert mode(distribution, 3) == pytest.approx(highest, rel=1e-4)
