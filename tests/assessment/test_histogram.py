import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from windfit.assessment.histogram import histogram_of
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally

KNOT = 1852 / 3600
TRUTH = stats.weibull_min(2, scale=8)


def speeds(n, seed=1):
    return TRUTH.rvs(n, random_state=seed)


def histogram(values, **cells):
    return histogram_of(Sample.from_tally(tally(np.array(values, dtype=float)), **cells))


def shares(found):
    return np.diff(found["edges"]) * found["density"]


def test_bars_count_the_values_and_leave_the_calms_beside_them():
    moving = speeds(900)
    found = histogram([*moving, *[0] * 100])
    np.testing.assert_allclose(shares(found) * 1000, np.histogram(moving, found["edges"])[0])
    assert found["calm_share"] == pytest.approx(0.1)


ROUNDINGS = {
    "tenths": lambda x: x.round(1),
    "whole": np.round,
    "class mid-points": lambda x: np.floor(x) + 0.5,
    "knots in m/s": lambda x: (x / KNOT).round() * KNOT,
    "knots printed to tenths": lambda x: ((x / KNOT).round() * KNOT).round(1),
    "knots and a few tenths": lambda x: np.append((x[99:] / KNOT).round() * KNOT, x[:99]).round(1),
    "a fifth whole, the rest tenths": lambda x: np.append(x[:20_000].round(), x[20_000:].round(1)),
    "a calibrated pulse count": lambda x: ((x - 0.35) / 0.765).round() * 0.765 + 0.35,
}


@pytest.mark.parametrize("rounding", ROUNDINGS)
@pytest.mark.parametrize("scale", [1, 3.6])
def test_rounding_leaves_no_comb(rounding, scale):
    found = histogram(scale * ROUNDINGS[rounding](speeds(100_000)))
    expected = np.diff(TRUTH.cdf(np.array(found["edges"]) / scale))
    bulk = expected > 0.02
    assert bulk.sum() >= 10
    np.testing.assert_allclose(shares(found)[bulk], expected[bulk], rtol=0.08)


def test_bins_are_unions_of_the_given_cells():
    found = histogram(speeds(500), resolution=0.4)
    in_cells = np.array(found["edges"]) / 0.4 - 0.5
    np.testing.assert_allclose(in_cells, in_cells.round(), atol=1e-9)


def test_censored_values_share_the_first_bar():
    values = np.append(speeds(2000), np.zeros(50))
    found = histogram(values, censor_below=2.2)
    assert found["edges"][:2] == [0, 2.2]
    assert shares(found)[0] == pytest.approx(np.mean(values <= 2.2))
    assert found["calm_share"] == 0


def test_a_table_keeps_its_bins_and_its_open_end_has_no_bar():
    found = histogram_of(Sample.from_histogram([0, 2, 3, 6, np.inf], [20, 0, 70, 10], True))
    assert found["edges"] == [0, 2, 3, 6]
    assert shares(found) == pytest.approx([0.2, 0, 0.7])
    assert found["open_share"] == pytest.approx(0.1)


def test_a_long_table_is_merged():
    found = histogram_of(Sample.from_histogram(np.arange(10_001), np.ones(10_000), True))
    assert len(found["density"]) <= 120
    np.testing.assert_allclose(found["density"], 1e-4)


def test_values_that_differ_by_rounding_error_get_ordinary_bins():
    values = [6.3, 7.399999999999999, 7.4, 7.407142857142857, 7.4125]
    found = histogram(np.repeat(values, [2, 4, 13, 2, 2]))
    assert 3 <= len(found["density"]) <= 12


@given(
    st.lists(st.floats(1e-6, 1e6) | st.integers(0, 30), min_size=1, max_size=60),
    st.sampled_from([{}, {"resolution": 0.5}, {"censor_below": 0.0}, {"censor_below": 1.5}]),
)
def test_every_value_is_counted_once_in_few_bins(values, cells):
    found = histogram([*values, 2, 3], **cells)
    assert 1 <= len(found["density"]) <= 130
    assert min(np.diff(found["edges"])) > 0
    assert shares(found).sum() + found["calm_share"] == pytest.approx(1)
