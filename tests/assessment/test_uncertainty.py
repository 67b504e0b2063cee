import numpy as np
import pytest
from scipy import stats

from tests.assessment.samples import autoregression, fitted, weibull_series, weibull_speeds
from tests.records import series
from windfit.assessment.intervals import Range, positive_interval, wald_interval
from windfit.assessment.series import Series
from windfit.assessment.uncertainty import uncertainty_of
from windfit.estimation.curvature import Curvature
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.families.catalogue import CATALOGUE, find_family


def mean_speed(model):
    return {"mean": model.moment(1), "cube": model.moment(3)}


def test_the_published_standard_errors():
    uncertainty = uncertainty_of(*fitted(series("published_72")))
    assert uncertainty.method == "information"
    expected = {"shape": 0.2572, "scale": 0.2449}
    assert uncertainty.standard_errors == pytest.approx(expected, abs=1e-4)
    assert uncertainty.covariance["shape"]["scale"] == uncertainty.covariance["scale"]["shape"] > 0


def test_the_lognormal_has_its_textbook_errors_and_the_mean_its_interval():
    fit, sample = fitted(np.random.default_rng(0).lognormal(-0.2, 0.5, 400), "lognormal")
    mu, sigma = fit.model.distribution.values
    uncertainty = uncertainty_of(fit, sample, 0.9, mean_speed)
    reach = stats.norm.ppf(0.95) * np.array([-1, 1])
    assert uncertainty.intervals["mu"] == pytest.approx(mu + reach * sigma / 20)
    assert uncertainty.intervals["sigma"] == pytest.approx(sigma * np.exp(reach / 800**0.5))
    student = stats.t(398).ppf([0.05, 0.95])
    log_mean = mu + sigma**2 / 2 + student * np.sqrt((sigma**2 + sigma**4 / 2) / 398)
    assert uncertainty.figure_intervals["mean"] == pytest.approx(np.exp(log_mean), rel=1e-5)


def test_a_figure_carries_the_error_of_the_calm_fraction():
    speeds = np.append(np.random.default_rng(0).exponential(5, 600), np.zeros(400))
    uncertainty = uncertainty_of(*fitted(speeds, "exponential"), figures=mean_speed)
    low, high = uncertainty.figure_intervals["mean"]
    reach = stats.t(599).ppf(0.975) * np.sqrt((1 + 0.4) / 599)
    assert np.log(high / low) / 2 == pytest.approx(reach, rel=1e-3)


def test_an_infinite_figure_has_no_interval():
    speeds = stats.invweibull(2, scale=5).rvs(300, random_state=0)
    intervals = uncertainty_of(*fitted(speeds, "frechet"), figures=mean_speed).figure_intervals
    assert intervals["cube"] is None
    assert intervals["mean"] is not None


@pytest.mark.parametrize("allowed", [Range(0.0), Range(0.0, 1.0), Range(0.0, closed=True)])
def test_a_wide_interval_stays_in_its_range(allowed):
    low, high = wald_interval(0.2, 1.5, allowed)
    assert allowed.low <= low < 0.2 < high <= allowed.high


def test_a_figure_that_is_tiny_beside_its_error_keeps_a_sane_interval():
    low, high = positive_interval(0.001, 0.2)
    assert 0 <= low < 0.001
    assert 0.2 < high < 0.6


def test_a_threshold_interval_stays_under_the_lowest_speed():
    speeds = 3 + weibull_speeds(40)
    assert uncertainty_of(*fitted(speeds, "weibull3")).intervals["threshold"][1] <= speeds.min()


def test_a_fit_on_an_edge_has_a_reason_instead_of_errors():
    uncertainty = uncertainty_of(*fitted(series("published_72"), "quasi_lindley"))
    assert (uncertainty.standard_errors, uncertainty.intervals) == (None, None)
    assert "edge" in uncertainty.reason
    assert [notice.code for notice in uncertainty.notices] == ["no_standard_errors"]


def test_a_fixed_parameter_has_no_error():
    fit, sample = fitted(weibull_speeds(100), fixed={"shape": 2.0})
    scale = fit.model.distribution.parameters["scale"]
    assert uncertainty_of(fit, sample).standard_errors == pytest.approx({"scale": scale / 20})


def test_other_methods_and_unknown_sizes_have_none():
    assert uncertainty_of(*fitted(weibull_speeds(100), method="moments")) is None
    sample = Sample.from_histogram(np.arange(5.0), np.array([0.1, 0.4, 0.3, 0.2]), False)
    assert uncertainty_of(estimate(find_family("weibull"), sample), sample).intervals is None


def test_the_sandwich_finds_the_known_errors_of_a_gaussian_autoregression():
    n, decay = 20_000, 0.9
    errors = []
    for seed in range(8):
        speeds = np.exp(2 + 0.5 * autoregression(n, decay, seed))
        uncertainty = uncertainty_of(*fitted(speeds, "lognormal"), series=Series.of(speeds))
        errors.append(list(uncertainty.standard_errors.values()))
    variances = np.array([(1 + decay) / (1 - decay), (1 + decay**2) / (1 - decay**2) / 2])
    assert uncertainty.method == "sandwich"
    assert np.mean(errors, axis=0) == pytest.approx(0.5 * np.sqrt(variances / n), rel=0.07)


@pytest.mark.parametrize("cells", [{}, {"resolution": 1.0}, {"censor_below": 2.0}])
def test_without_dependence_the_sandwich_is_the_information(cells):
    speeds = weibull_speeds(30_000).round(0 if "resolution" in cells else 9)
    chance = np.random.default_rng(1).random(speeds.size)
    speeds[chance < 0.2], speeds[chance > 0.9] = 0.0, np.nan
    fit, sample = fitted(speeds, **cells)
    orders = (None, Series.of(speeds))
    plain, robust = (uncertainty_of(fit, sample, 0.95, mean_speed, each) for each in orders)
    assert robust.standard_errors == pytest.approx(plain.standard_errors, rel=0.08)
    widths = [np.ptp(each.figure_intervals["mean"]) for each in (plain, robust)]
    assert widths[1] == pytest.approx(widths[0], rel=0.08)


@pytest.mark.parametrize("name", ["weibull", "weibull3"])
def test_a_speed_with_an_infinite_score_gives_a_reason_and_no_sandwich(name, monkeypatch):
    finite_scores = Curvature.scores
    monkeypatch.setattr(
        Curvature, "scores", lambda self: np.insert(finite_scores(self)[1:], 0, np.inf, axis=0)
    )
    speeds = weibull_speeds(200)
    uncertainty = uncertainty_of(*fitted(speeds, name), series=Series.of(speeds))
    assert uncertainty.standard_errors is None
    assert "end of the fitted distribution" in uncertainty.reason
    assert [notice.code for notice in uncertainty.notices] == ["no_standard_errors"]


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_family_has_intervals_around_its_estimates_or_a_reason(name):
    speeds = weibull_series(600, 0.6).round(1)
    fit, sample = fitted(speeds, name, resolution=0.1)
    uncertainty = uncertainty_of(fit, sample, series=Series.of(speeds))
    assert (uncertainty.intervals is None) == bool(uncertainty.reason)
    for parameter, interval in (uncertainty.intervals or {}).items():
        if parameter not in fit.bounds_at_extremes:
            assert interval[0] < fit.model.distribution.parameters[parameter] <= interval[1]


def test_the_interval_of_a_steep_figure_keeps_its_digits_in_a_small_sample():
    fit, sample = fitted(np.random.default_rng(0).lognormal(1.5, 0.5, 20), "lognormal")
    sigma = fit.model.distribution.values[1]
    low, high = uncertainty_of(fit, sample, 0.5, mean_speed).figure_intervals["cube"]
    reach = stats.t(18).ppf(0.75) * np.sqrt((9 * sigma**2 + 81 * sigma**4 / 2) / 18)
    assert np.log(high / low) / 2 == pytest.approx(reach, rel=1e-5)
