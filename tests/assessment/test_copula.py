import numpy as np
import pytest
from scipy import stats

from tests.assessment.samples import lag_correlation, model_of
from windfit.assessment.bootstrap.copula import (
    GaussianSeries,
    correlated_draws,
    gaussian_correlations,
)
from windfit.errors import InvalidInputError

WEIBULL = model_of("weibull", shape=2, scale=8)
SKEWED = model_of("weibull", 0.3, shape=0.9, scale=4)


def draws(model, autocorrelation, n=200_000, seed=0):
    return correlated_draws(model, np.random.default_rng(seed), n, autocorrelation)


@pytest.mark.parametrize("autocorrelation", [-0.3, 0.0, 0.5, 0.95])
@pytest.mark.parametrize("model", [WEIBULL, SKEWED])
def test_the_speeds_themselves_have_the_correlation(model, autocorrelation):
    found = lag_correlation(draws(model, autocorrelation))
    assert found == pytest.approx(autocorrelation, abs=0.008)


def test_the_speeds_keep_the_distribution_and_its_calms():
    nearly_independent = draws(SKEWED, 0.5)[::20]
    moving = nearly_independent[nearly_independent > 0]
    assert moving.size / nearly_independent.size == pytest.approx(0.7, abs=0.015)
    assert stats.kstest(moving, stats.weibull_min(0.9, scale=4).cdf).pvalue > 0.01


def test_the_lognormal_has_its_known_gaussian_correlation():
    scores = np.linspace(-8, 8, 4001)
    wanted = np.array([-0.3, 0.2, 0.9, 0.999])
    found = gaussian_correlations(wanted, (scores[1:] + scores[:-1]) / 2, np.exp(scores))
    np.testing.assert_allclose(found, np.log1p(wanted * (np.e - 1)), atol=1e-5)


def test_a_sum_of_autoregressions_has_their_autocorrelation():
    series = GaussianSeries((0.5, 0.3), (0.5, 0.95)).draw(np.random.default_rng(1), 400_000)
    assert series.var() == pytest.approx(1, abs=0.015)
    for lag in (1, 5, 30):
        expected = 0.5 * 0.5**lag + 0.3 * 0.95**lag
        assert lag_correlation(series, lag) == pytest.approx(expected, abs=0.012)


def test_a_series_is_stationary_from_its_first_value():
    rng = np.random.default_rng(2)
    starts = np.array([GaussianSeries((1.0,), (0.99,)).draw(rng, 3) for _ in range(3000)])
    np.testing.assert_allclose(starts.var(axis=0), 1, atol=0.08)


def test_a_correlation_out_of_reach_is_refused_with_the_least_possible():
    # Two exponential variables cannot be correlated below 1 − π²/6.
    with pytest.raises(InvalidInputError, match=r"-0\.645"):
        draws(model_of("exponential", rate=1), -0.7)


def test_an_infinite_variance_is_refused():
    with pytest.raises(InvalidInputError, match="variance is infinite"):
        draws(model_of("frechet", shape=1.5, scale=5), 0.5)
