"""Assertions that fixed, fitted and generated parameters all have to pass."""

import numpy as np
from numpy.testing import assert_allclose

from tests.families.cases import TAILS

ACCURACY = 1e-10


def assert_matches_oracle(case):
    distribution, x = case.distribution, case.speeds()
    assert x.size >= 3
    points = [case.oracle.at(speed) for speed in x]
    pdf, cdf, sf = np.array([(point.pdf, point.cdf, point.sf) for point in points], float).T
    message = f"{case} at {x.tolist()}"
    assert_allclose(distribution.pdf(x), pdf, rtol=ACCURACY, err_msg=f"pdf of {message}")
    assert_allclose(distribution.cdf(x), cdf, rtol=ACCURACY, err_msg=f"cdf of {message}")
    assert_allclose(distribution.sf(x), sf, rtol=ACCURACY, err_msg=f"sf of {message}")
    assert_allclose(distribution.hazard(x), pdf / sf, rtol=ACCURACY, err_msg=message)


def assert_inverts(case, p=TAILS):
    """Each quantile's probability is right to 1e-10, or lies between those of its neighbours."""
    distribution = case.distribution
    for quantile, tail, direction, target in (
        (distribution.quantile(p), distribution.cdf, 1, p),
        (distribution.upper_quantile(p), distribution.sf, -1, p),
        (distribution.quantile(1 - p), distribution.sf, -1, 1 - (1 - p)),
    ):
        finite = np.minimum(quantile, np.finfo(float).max / 2)
        step = direction * case.rounding(finite)
        less, more = tail(finite - step), tail(quantile + step)
        if direction < 0:
            less, more = tail(quantile - step), tail(finite + step)
        assert np.all(less <= target * (1 + ACCURACY)), (str(case), quantile, less / target - 1)
        assert np.all(more >= target * (1 - ACCURACY)), (str(case), quantile, more / target - 1)
