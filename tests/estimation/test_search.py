"""The search against independent optimisers, and the truth of its status."""

import mpmath
import numpy as np
import pytest
from scipy import optimize, stats

from tests.estimation.fitting import codes, fit, parameters, sample_of, synthetic_wind
from windfit.estimation.fit import estimate, estimation
from windfit.estimation.optimiser import refinement, trust_region
from windfit.estimation.optimiser.condense import condense
from windfit.estimation.optimiser.finite_differences import derivatives
from windfit.estimation.optimiser.lockstep import run_together
from windfit.families.catalogue import CATALOGUE

TIGHT = {"xatol": 1e-10, "fatol": 1e-11, "maxfev": 20_000}


def test_differences_match_exact_derivatives_inside_the_box_and_on_its_edge():
    def height(u, v, lib):
        return lib.log(1 + u * u + lib.exp(v)) * lib.sin(u + 2 * v)

    places = np.array([[0.3, -0.4], [1.0, 0.2]])
    box = np.array([-1.0, -1.0]), np.array([1.0, 1.0])
    _, gradients, hessians = derivatives(lambda p: height(p[..., 0], p[..., 1], np), places, box)

    def exact(place, orders):
        return float(mpmath.diff(lambda u, v: height(u, v, mpmath), tuple(place), orders))

    for place, gradient in zip(places, gradients, strict=True):
        assert gradient == pytest.approx([exact(place, (1, 0)), exact(place, (0, 1))], abs=1e-6)
    second = [exact(places[0], orders) for orders in ((2, 0), (1, 1), (1, 1), (0, 2))]
    assert hessians[0].ravel() == pytest.approx(second, abs=1e-6)


def test_a_condensed_sample_keeps_its_extremes_and_moments():
    speeds = np.sort(synthetic_wind(50_000))
    points, weights = condense(speeds, np.ones(len(speeds)), 64)
    assert len(points) < 400
    assert (points[0], points[-1]) == (speeds[0], speeds[-1])
    for order in range(4):
        assert points**order @ weights == pytest.approx((speeds**order).sum(), rel=1e-12)


def test_a_long_sample_is_fitted_to_the_peak_of_all_its_values():
    speeds = 1 + synthetic_wind(20_000, shape=2.6)

    def score(p):
        shape, scale, threshold = p
        z = (speeds - threshold) / scale
        power = z**shape
        by_threshold = (shape * power - shape + 1) / z
        return [np.mean(1 / shape + np.log(z) * (1 - power)), power.mean() - 1, by_threshold.mean()]

    root = optimize.root(score, [2.6, 8, 1], tol=1e-13).x
    assert list(parameters(fit("weibull3", speeds)).values()) == pytest.approx(root, rel=1e-7)


@pytest.mark.parametrize(
    ("name", "law", "options"),
    [
        ("weibull", stats.weibull_min, {"floc": 0}),
        ("gamma", stats.gamma, {"floc": 0}),
        ("lognormal", stats.lognorm, {"floc": 0}),
        ("frechet", stats.invweibull, {"floc": 0}),
        ("inverse_gaussian", stats.invgauss, {"floc": 0}),
        ("rayleigh2", stats.rayleigh, {}),
        ("gumbel", stats.gumbel_r, {}),
        ("gev", stats.genextreme, {}),
    ],
)
def test_agrees_with_scipy_where_scipy_converges(name, law, options):
    speeds = synthetic_wind(500)
    theirs = law.logpdf(speeds, *law.fit(speeds, **options)).sum()
    assert -1e-9 <= fit(name, speeds).log_likelihood - theirs < 1e-4


@pytest.mark.parametrize("name", ["gamma3", "lognormal3"])
def test_a_left_skewed_sample_reaches_the_normal_limit(name):
    speeds = 30 - np.random.default_rng(2).gamma(6, 1, 20_000)
    fitted = fit(name, speeds)
    normal = stats.norm.logpdf(speeds, speeds.mean(), speeds.std()).sum()
    assert fitted.status == "limit"
    assert fitted.log_likelihood == pytest.approx(normal, abs=0.01)


def test_burr_reaches_its_pareto_limit():
    speeds = 4 * (1 + np.random.default_rng(3).pareto(3, 40))
    fitted = fit("burr", speeds)
    pareto = stats.pareto.logpdf(speeds, *stats.pareto.fit(speeds, floc=0)).sum()
    assert fitted.status == "limit"
    assert fitted.log_likelihood == pytest.approx(pareto, abs=0.01)


def test_the_generalized_gamma_reaches_its_power_function_limit():
    speeds = 12 * np.random.default_rng(4).power(1.5, 60)
    fitted = fit("generalized_gamma", speeds)
    exponent = -1 / np.log(speeds / speeds.max()).mean()
    power = stats.powerlaw.logpdf(speeds, exponent, scale=speeds.max()).sum()
    assert fitted.status == "limit"
    assert fitted.log_likelihood == pytest.approx(power, abs=0.01)


def test_quasi_lindley_reaches_the_exponential_on_an_overdispersed_sample():
    speeds = synthetic_wind(500, shape=0.8)
    fitted = fit("quasi_lindley", speeds)
    assert fitted.status == "limit"
    assert fitted.log_likelihood == pytest.approx(-500 * (1 + np.log(speeds.mean())), abs=0.01)


@pytest.mark.parametrize(
    ("name", "bound", "speeds"),
    [
        ("weibull3", "threshold", 2 + synthetic_wind(60, shape=0.7)),
        ("gamma3", "threshold", 2 + synthetic_wind(60, shape=0.7)),
        ("kumaraswamy_power", "upper", 10 * np.random.default_rng(0).beta(2, 0.5, 60)),
    ],
)
def test_an_unbounded_likelihood_takes_its_bound_from_spacing(name, bound, speeds):
    fitted = fit(name, speeds)
    by_spacing = parameters(fit(name, speeds, "msp"))[bound]
    assert (fitted.status, fitted.fell_back) == ("boundary", True)
    assert "unbounded_likelihood" in codes(fitted)
    assert parameters(fitted) == pytest.approx(
        parameters(fit(name, speeds, fixed={bound: by_spacing}))
    )


def test_an_unbounded_gev_keeps_every_speed_inside():
    speeds = stats.genextreme.rvs(1.6, 20, 2, size=40, random_state=1)
    fitted = fit("gev", speeds[speeds > 0])
    assert fitted.fell_back
    assert fitted.model.distribution.support[1] > speeds.max()


def test_a_search_that_runs_out_says_so(monkeypatch):
    monkeypatch.setattr(trust_region, "_MOST_STEPS", 0)
    monkeypatch.setattr(refinement, "_SIMPLEX_REACHES", ())
    fitted = fit("gev", synthetic_wind(100))
    assert fitted.status == "not_converged"
    assert "not_converged" in codes(fitted)


def spacing_by_the_book(speeds, step, start):
    values, counts = np.unique(speeds, return_counts=True)
    tied = counts > 1

    def loss(p):
        cdf = stats.weibull_min(p[0], scale=p[1]).cdf
        gaps = np.diff(np.concatenate([[0], cdf(values), [1]]))
        cells = cdf(values[tied] + step / 2) - cdf(values[tied] - step / 2)
        return -np.log(gaps).sum() - (counts[tied] - 1) @ np.log(cells / (counts[tied] - 1))

    return optimize.minimize(loss, start, method="Nelder-Mead", options=TIGHT).x


@pytest.mark.parametrize(("n", "step"), [(25, 1e-6), (3000, 1e-3), (3000, 1.0)])
def test_spacing_follows_cheng_and_stephens(n, step):
    speeds = np.round(synthetic_wind(n) / step) * step
    speeds = speeds[speeds > 0]
    expected = spacing_by_the_book(speeds, step, [2, 8])
    assert list(parameters(fit("weibull", speeds, "msp")).values()) == pytest.approx(expected, 1e-6)


def test_spacing_puts_a_truncation_outside_the_data():
    speeds = 2 + synthetic_wind(40)
    fitted = fit("double_truncated_quasi_lindley", speeds, "msp")
    assert parameters(fitted)["lower"] < speeds.min()
    assert parameters(fitted)["upper"] > speeds.max()
    assert not fitted.bounds_at_extremes


def test_a_mixture_component_on_one_repeated_value_is_a_spike_unless_cells_are_used():
    speeds = np.maximum(np.round(synthetic_wind(5000) / 2), 1)
    assert fit("weibull_mixture", speeds).spike
    assert not fit("weibull_mixture", speeds, resolution=1.0).spike


def test_searches_that_run_together_keep_their_order_their_refusals_and_their_results():
    samples = [sample_of(synthetic_wind(n)) for n in (40, 2, 40, 55)]
    samples[2] = sample_of(3 * synthetic_wind(40) + 1)
    work = [(CATALOGUE[name], sample) for name in ("gev", "weibull") for sample in samples]
    outcomes = run_together(estimation(family, sample, "mle", None) for family, sample in work)
    assert [each.code for each in outcomes[1::4]] == ["too_few_values"] * 2
    del outcomes[1::4], work[1::4]
    assert [each.model for each in outcomes] == [estimate(*each).model for each in work]
