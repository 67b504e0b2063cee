import numpy as np
import pytest
from scipy import stats

import windfit
from tests.operations.asking import WEIBULL, codes, refusal

GAMMA = {"distribution": "gamma", "parameters": {"shape": 3, "scale": 2}}
LAW = stats.gamma(3, scale=2)


def test_the_figures_agree_with_scipy():
    x = np.array([1.0, 5.0, 20.0])
    reply = windfit.describe(
        GAMMA, points=x, orders=5, mgf_at=[0.25], order_statistic={"rank": 4, "n": 4}
    )
    moments = [reply[name] for name in ("mean", "variance", "skewness", "excess_kurtosis")]
    assert moments == pytest.approx(LAW.stats("mvsk"))
    assert reply["raw_moments"] == pytest.approx([LAW.moment(r) for r in range(1, 6)])
    assert reply["cumulants"] == pytest.approx([6, 12, 48, 288, 2304])
    assert [reply["median"], reply["mode"], *reply["mgf"]] == pytest.approx([LAW.median(), 4, 8])
    for name in ("pdf", "cdf", "sf"):
        assert reply[name] == pytest.approx(getattr(LAW, name)(x))
    assert reply["hazard"] == pytest.approx(LAW.pdf(x) / LAW.sf(x))
    assert reply["order_statistic_pdf"] == pytest.approx(4 * LAW.cdf(x) ** 3 * LAW.pdf(x))
    assert reply["wind"]["power_density"] == pytest.approx(0.6125 * LAW.moment(3))
    assert (reply["support"], reply["warnings"]) == ([0, None], [])


def test_each_null_has_its_warning():
    reply = windfit.describe(GAMMA, mgf_at=[0.5])
    assert (reply["mgf"], codes(reply)) == ([None], ["infinite_moment"])
    reply = windfit.describe(GAMMA, parameters={"shape": 0.5, "scale": 2}, points=[0])
    assert (reply["pdf"], codes(reply)) == ([None], ["undefined_figure"])


@pytest.mark.parametrize(
    "fields",
    [
        {"order_statistic": {"rank": 1, "n": 3}},
        {"order_statistic": {"rank": 4, "n": 3}, "points": [1]},
        {"orders": 0},
        {"points": [float("inf")]},
    ],
)
def test_bad_requests_are_refused(fields):
    assert refusal(windfit.describe, WEIBULL, **fields).field == next(iter(fields))
