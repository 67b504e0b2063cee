import numpy as np
import pytest
from scipy import stats

from tests.assessment.samples import model_of, sample_of, weibull_speeds
from windfit.assessment.bootstrap.copula import GaussianSeries
from windfit.assessment.bootstrap.resampling import Recording, recorded, redraw
from windfit.estimation.sample import Sample

KNOT = 1852 / 3600
LAW = stats.weibull_min(2, scale=8)


def redrawn(sample, calm_fraction=0.0, series=None, seed=0):
    model = model_of("weibull", calm_fraction, shape=2, scale=8)
    recording = Recording.of(sample, copula=series)
    (draw,) = redraw(model, recording, [np.random.default_rng(seed)])
    return recorded(draw, recording)


def distance_at_edges(sample, calm_fraction=0.0):
    model = calm_fraction + (1 - calm_fraction) * LAW.cdf(sample.upper)
    return np.abs(np.cumsum(sample.counts) / sample.n - model).max() * sample.n**0.5


def test_exact_draws_follow_the_model_with_its_calms():
    sample = redrawn(sample_of(np.append(weibull_speeds(9000), np.zeros(1000))), 0.1)
    assert (sample.total, sample.has_cells) == (10_000, False)
    assert sample.calms == pytest.approx(1000, abs=100)
    assert stats.kstest(sample.values, LAW.cdf).pvalue > 0.01


@pytest.mark.parametrize("series", [None, GaussianSeries((1.0,), (0.1,))])
@pytest.mark.parametrize(("n", "step"), [(20_000, KNOT), (300, 0.01)])
def test_rounded_draws_fall_on_the_same_grid(n, step, series):
    original = sample_of(np.rint(weibull_speeds(n) / step) * step, resolution=step)
    sample = redrawn(original, 0.05, series)
    assert (sample.n, sample.resolution) == (n, step)
    np.testing.assert_allclose(sample.values / step, np.rint(sample.values / step), atol=1e-9)
    assert distance_at_edges(sample, 0.05) < 1.6


def test_counted_draws_reach_as_far_into_the_tail_as_single_ones():
    original = sample_of(weibull_speeds(1000).round(1), resolution=0.1)
    maxima = [redrawn(original, seed=seed).values[-1] for seed in range(300)]
    assert stats.kstest(maxima, lambda x: LAW.cdf(x) ** 1000).pvalue > 0.01


@pytest.mark.parametrize("n", [30, 5000])
def test_class_mid_points_are_redrawn_as_mid_points(n):
    sample = redrawn(sample_of(np.floor(weibull_speeds(n)) + 0.5, resolution=1.0))
    np.testing.assert_allclose(sample.values % 1, 0.5)
    assert distance_at_edges(sample) < 1.6


@pytest.mark.parametrize("zeros", [0, 50])
@pytest.mark.parametrize("resolution", [None, KNOT])
def test_censored_draws_share_the_edge_and_whether_calms_are_fitted(resolution, zeros):
    speeds = np.append(1 + weibull_speeds(3000), np.zeros(zeros))
    original = sample_of(speeds, resolution=resolution, censor_below=2.2)
    sample = redrawn(original)
    assert sample.upper[0] == pytest.approx(original.upper[0])
    assert sample.has_calm_cell == original.has_calm_cell
    assert distance_at_edges(sample) < 1.6


def test_a_histogram_keeps_its_edges_and_loses_no_draw_beyond_them():
    sample = redrawn(Sample.from_histogram([2, 5, 9, 14], [1000, 2000, 1000], True))
    assert sample.edges.tolist() == [0, 2, 5, 9, 14, np.inf]
    assert sample.n == 4000
    assert distance_at_edges(sample) < 1.6
