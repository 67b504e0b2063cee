import numpy as np
import pytest
from scipy import stats

from windfit.assessment.null_distributions import (
    anderson_darling_tail,
    cramer_von_mises_tail,
    kolmogorov_smirnov_tail,
)


@pytest.mark.parametrize("n", [1, 2, 5, 31, 140, 141, 700, 8760])
def test_kolmogorov_smirnov_agrees_with_scipy_far_into_the_tail(n):
    for d in np.geomspace(0.2, 12, 25) / np.sqrt(n):
        expected = stats.kstwo.sf(d, n)
        assert kolmogorov_smirnov_tail(d, n) == pytest.approx(expected, rel=1e-5, abs=1e-300)


@pytest.mark.parametrize("n", [8, 72, 3000])
@pytest.mark.parametrize("drift", [0.0, 1.0, 2.5])
def test_cramer_von_mises_agrees_with_scipy(n, drift):
    values = np.random.default_rng(n).normal(drift / np.sqrt(n), size=n)
    expected = stats.cramervonmises(values, "norm")
    assert cramer_von_mises_tail(expected.statistic, n) == pytest.approx(expected.pvalue, abs=1e-7)


@pytest.mark.parametrize(("statistic", "level"), [(1.933, 0.10), (2.492, 0.05), (3.878, 0.01)])
def test_anderson_darling_has_the_tabled_limiting_points(statistic, level):
    assert anderson_darling_tail(statistic, 10**8) == pytest.approx(level, rel=1e-3)


def test_anderson_darling_matches_a_simulation_of_five_values():
    n, runs = 5, 400_000
    u = np.sort(np.random.default_rng(0).random((runs, n)), axis=1)
    simulated = -n - (np.log(u) + np.log1p(-u[:, ::-1])) @ np.arange(1, 2 * n, 2) / n
    for statistic in (0.25, 0.5, 1.0, 2.5, 4.0):
        share = np.mean(simulated >= statistic)
        error = np.sqrt(share * (1 - share) / runs)
        assert anderson_darling_tail(statistic, n) == pytest.approx(share, abs=4 * error)


@pytest.mark.parametrize("n", [4, 50, 10**6])
@pytest.mark.parametrize("tail", [anderson_darling_tail, cramer_von_mises_tail])
def test_tails_fall_from_one_to_zero(tail, n):
    tails = np.array([tail(statistic, n) for statistic in np.geomspace(1e-4, 1e4, 150)])
    assert (tails[0], tails[-1]) == (1, 0)
    assert np.diff(tails).max() < 1e-3
    assert (np.diff(tails[tails < 0.01]) <= 0).all()
