"""Calms, and mass below zero, which counts as calm."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

from tests.families.cases import CASES, TYPICAL, Case, every_family
from tests.families.oracles import mp
from windfit.families.model import Model
from windfit.families.numerics.mode import mode

CALM = 0.15


@every_family
def test_quantiles_are_zero_up_to_the_calms_and_invert_the_cdf_beyond(name):
    case = TYPICAL[name]
    model = Model(case.distribution, CALM)
    at_zero = CALM + (1 - CALM) * float(case.oracle.at(0).cdf)
    assert (model.cdf(-1e-9), model.sf(-1e-9)) == (0, 1)
    assert model.cdf(0.0) == pytest.approx(at_zero, rel=1e-12)
    assert_array_equal(model.quantile([0, CALM / 2, at_zero - 1e-9]), 0)
    p = np.array([0.2, 0.5, 0.999])
    assert_allclose(model.cdf(model.quantile(p)), p, rtol=1e-10)
    assert_allclose(model.sf(model.upper_quantile(1 - p)), 1 - p, rtol=1e-10)


@pytest.mark.parametrize("case", [*TYPICAL.values()], ids=str)
def test_draws_hold_the_share_of_calms(case):
    model = Model(case.distribution, CALM)
    draws = model.draw(np.random.default_rng(3), 5000)
    assert draws.min() == 0
    assert stats.binomtest(int((draws == 0).sum()), 5000, float(model.cdf(0.0))).pvalue > 0.001


@pytest.mark.parametrize("case", [case for case in CASES if case.oracle.low < 0], ids=str)
def test_moments_count_mass_below_zero_as_calm(case):
    x, log_weight = case.oracle.rule(mode(case.distribution), case.spread, above=mp.zero)
    model = Model(case.distribution, CALM)
    for order in (1, 3):
        expected = (1 - CALM) * x**order @ np.exp(log_weight)
        exists = order < case.oracle.tail_index
        assert model.moment(order) == pytest.approx(expected if exists else math.inf, rel=1e-8)


def test_a_model_wholly_below_zero_is_always_calm():
    model = Model(Case("gev", (-10.0, 1.0, -0.5)).distribution)
    assert (model.moment(3), model.quantile(0.99), model.cdf(0.0)) == (0, 0, 1)


def test_a_moment_at_or_past_the_tail_index_is_infinite():
    model = Model(Case("burr", (2.0, 1.5, 4.0)).distribution, CALM)
    assert model.moment(2) == pytest.approx((1 - CALM) * stats.burr12(2, 1.5, scale=4).moment(2))
    assert model.moment(3) == model.moment(4) == math.inf
    assert model.moments(1, 2, 3) == [model.moment(1), model.moment(2), math.inf]
