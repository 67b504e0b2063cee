import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from tests.assessment.samples import fitted, model_of, weibull_speeds
from tests.records import series
from windfit.assessment.goodness import goodness_of_fit, with_bootstrap_p_values
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.families.catalogue import CATALOGUE, find_family


def scipy_weibull(fit):
    shape, scale = fit.model.distribution.values
    return stats.weibull_min(shape, scale=scale)


def statistics(goodness):
    return [outcome.statistic for outcome in goodness.outcomes]


def test_the_published_speeds_give_the_published_tests():
    goodness = goodness_of_fit(*fitted(series("published_72")))
    assert goodness.ks == pytest.approx((0.10008, 0.4381), abs=1e-4)
    assert goodness.ad == pytest.approx((0.815298, 0.47), abs=5e-4)
    assert goodness.cvm == pytest.approx((0.114334, 0.5202), abs=1e-4)
    assert goodness.chi2 == pytest.approx((8.111111, 0.0876), abs=1e-4)
    assert (goodness.chi2_bins, goodness.chi2_dof, goodness.accepted) == (7, 4, True)
    assert goodness.notices == ()


@pytest.mark.parametrize(
    ("n", "decimals", "bins"), [(30, 12, 5), (400, 1, 9), (3000, 2, 12), (40_000, 5, 16)]
)
def test_exact_and_tied_values_agree_with_scipy(n, decimals, bins):
    speeds = weibull_speeds(n).round(decimals)
    fit, sample = fitted(np.append(speeds, [0, 0]))
    goodness, law = goodness_of_fit(fit, sample), scipy_weibull(fit)
    ks, cvm = stats.kstest(speeds, law.cdf), stats.cramervonmises(speeds, law.cdf)
    known = dict(zip(("c", "scale"), fit.model.distribution.values, strict=True), loc=0)
    ad = stats.goodness_of_fit(stats.weibull_min, speeds, known_params=known, n_mc_samples=1, rng=0)
    chi2 = stats.chisquare(np.histogram(law.cdf(speeds), bins, range=(0, 1))[0], ddof=2)
    assert goodness.ks == pytest.approx((ks.statistic, ks.pvalue), rel=1e-5)
    assert goodness.cvm == pytest.approx((cvm.statistic, cvm.pvalue), rel=1e-6)
    assert goodness.ad.statistic == pytest.approx(ad.statistic, rel=1e-9)
    assert goodness.chi2 == pytest.approx((chi2.statistic, chi2.pvalue), rel=1e-9)


def test_r2_and_rmse_compare_the_cdf_with_plotting_positions():
    speeds = np.sort(weibull_speeds(60))
    fit, sample = fitted(speeds)
    positions = (np.arange(60) + 0.5) / 60
    error = np.mean((positions - scipy_weibull(fit).cdf(speeds)) ** 2)
    goodness = goodness_of_fit(fit, sample)
    assert (goodness.r2, goodness.rmse) == pytest.approx((1 - error / positions.var(), error**0.5))


def test_a_far_value_leaves_anderson_darling_finite():
    goodness = goodness_of_fit(*fitted([1] * 13 + [10], "lognormal"))
    assert goodness.ad.statistic == pytest.approx(4.87184, abs=1e-5)


def test_values_under_a_fitted_bound_are_left_out():
    speeds = series("published_72")
    fit, sample = fitted(speeds, "double_truncated_quasi_lindley")
    inner = speeds[(speeds > speeds.min()) & (speeds < speeds.max())]
    goodness = goodness_of_fit(fit, sample)
    expected = stats.kstest(inner, fit.model.distribution.cdf)
    assert goodness.ks == pytest.approx((expected.statistic, expected.pvalue))
    assert goodness.ad.statistic < 5


def test_a_value_outside_the_support_fails_anderson_darling_with_a_reason():
    fit, sample = fitted(weibull_speeds(200))
    shifted = replace(fit, model=model_of("weibull3", shape=2, scale=6, threshold=2))
    goodness = goodness_of_fit(shifted, sample)
    assert goodness.ad == (None, 0)
    assert [notice.code for notice in goodness.notices] == ["outside_support"]


def test_cell_statistics_are_the_integrals_over_the_cdf_joined_at_the_edges():
    speeds = np.append(weibull_speeds(300).round(), [0] * 20 + [27])
    fit, sample = fitted(speeds, resolution=1.0)
    calm, edges = fit.model.calm_fraction, np.arange(28) + 0.5
    model = np.concatenate([[0], calm + (1 - calm) * scipy_weibull(fit).cdf(edges), [1]])
    empirical = np.concatenate([[0], (speeds[:, None] < edges).mean(axis=0), [1]])

    def integral(weight):
        def integrand(u):
            return (np.interp(u, model, empirical) - u) ** 2 * weight(u)

        return speeds.size * integrate.quad(integrand, 0, 1, points=model[1:-1], limit=200)[0]

    goodness = goodness_of_fit(fit, sample)
    assert calm > 0.05
    assert goodness.ks.statistic == pytest.approx(np.abs(model - empirical).max())
    assert goodness.cvm.statistic == pytest.approx(integral(lambda u: 1))
    assert goodness.ad.statistic == pytest.approx(integral(lambda u: 1 / (u * (1 - u))), rel=1e-5)


@pytest.mark.parametrize("cells", [{"resolution": 1e-5}, {"censor_below": 1e-3}])
def test_vanishing_cells_give_the_statistics_of_exact_values(cells):
    speeds = weibull_speeds(200).round(5)
    exact, grouped = (goodness_of_fit(*fitted(speeds, **options)) for options in ({}, cells))
    assert statistics(grouped) == pytest.approx(statistics(exact), rel=1e-3)


def test_chi_squared_bins_are_unions_of_cells():
    edges, counts = np.array([0, 3, 6, 9, 12, 25, np.inf]), np.array([60.0, 130, 150, 90, 70, 0])
    sample = Sample.from_histogram(edges, counts, True)
    fit = estimate(find_family("weibull"), sample)
    expected = 500 * np.diff(scipy_weibull(fit).cdf([0, 3, 6, 9, 12, np.inf]))
    pearson = stats.chisquare(counts[:5], expected, ddof=2)
    goodness = goodness_of_fit(fit, sample)
    assert (goodness.chi2_bins, goodness.chi2_dof) == (5, 2)
    assert goodness.chi2 == pytest.approx((pearson.statistic, pearson.pvalue))


def test_a_true_model_rounded_to_knots_is_accepted_only_on_cells():
    knots = (weibull_speeds(8760) / 0.5144).round()
    assert goodness_of_fit(*fitted(knots)).accepted is False
    assert goodness_of_fit(*fitted(knots, resolution=1.0)).accepted is True
    assert goodness_of_fit(*fitted(knots, "gamma", resolution=1.0)).accepted is False


@pytest.mark.parametrize(("significance", "accepted"), [(0.2, True), (0.45, False)])
def test_the_verdict_needs_two_of_three(significance, accepted):
    assert goodness_of_fit(*fitted(series("published_72")), significance).accepted is accepted


def test_too_few_bins_leave_chi_squared_without_a_p_value():
    goodness = goodness_of_fit(*fitted(weibull_speeds(12)))
    assert (goodness.chi2_bins, goodness.chi2.p_value, goodness.accepted) == (2, None, True)
    assert [notice.code for notice in goodness.notices] == ["small_sample"]


def test_chosen_bins_are_kept_with_a_warning_if_thin():
    goodness = goodness_of_fit(*fitted(weibull_speeds(72)), chi2_bins=20)
    assert (goodness.chi2_bins, goodness.chi2_dof) == (20, 17)
    assert "chi2_bins" in goodness.notices[0].message


def test_shares_of_an_unknown_size_give_only_distances():
    sample = Sample.from_histogram(np.arange(5.0), np.array([0.1, 0.4, 0.3, 0.2]), False)
    goodness = goodness_of_fit(estimate(find_family("weibull"), sample), sample)
    assert 0 < goodness.ks.statistic < 0.1
    assert (goodness.accepted, goodness.ks.p_value, goodness.ad) == (None, None, (None, None))


def test_bootstrap_p_values_count_the_sample_itself():
    classical = goodness_of_fit(*fitted(series("published_72")))
    goodness = with_bootstrap_p_values(classical, [4, 0, 50, 99], 99, 0.05)
    assert [outcome.p_value for outcome in goodness.outcomes] == [0.05, 0.01, 0.51, 1.0]
    assert goodness.accepted is False
    assert with_bootstrap_p_values(classical, [0] * 4, 9, 0.05).accepted is None


@pytest.mark.parametrize("cells", [{}, {"resolution": 0.5, "censor_below": 1.0}])
@pytest.mark.parametrize("name", CATALOGUE)
def test_every_family_gets_finite_tests(name, cells):
    speeds = np.append(weibull_speeds(300), [0] * 5)
    goodness = goodness_of_fit(*fitted(speeds, name, **cells))
    assert all(math.isfinite(statistic) for statistic in statistics(goodness))
    assert all(0 <= outcome.p_value <= 1 for outcome in goodness.outcomes)
