"""Profile limits, against SciPy's likelihoods maximised with the level held."""

import numpy as np
import pytest
from scipy import optimize, stats

from tests.estimation.fitting import fit, sample_of
from windfit.assessment.profile import profile_limits

HAZARD = np.log([50.0])


def maxima(n, seed, xi=-0.05):
    return stats.genextreme(-xi, 25, 3).rvs(n, random_state=seed)


def limits(name, values, hazards=HAZARD, method="mle", fixed=None, counted=False, **cells):
    fitted = fit(name, values, method, fixed, **cells)
    return profile_limits(fitted, sample_of(values, **cells), hazards, 0.95, counted)


def least(cost, start):
    options = {"xatol": 1e-3, "fatol": 1e-4}
    return optimize.minimize(cost, start, method="Nelder-Mead", options=options).fun


@pytest.mark.parametrize(("n", "seed"), [(20, 1), (40, 2), (400, 3)])
def test_the_deviance_of_a_gev_is_at_the_cut_on_both_limits(n, seed):
    x, best = maxima(n, seed), fit("gev", maxima(n, seed)).log_likelihood
    for level in limits("gev", x)[0]:

        def cost(p, level=level):
            location = level - p[1] * stats.genextreme.ppf(0.98, p[0])
            return min(stats.genextreme.nnlf((p[0], location, p[1]), x), 1e9)

        deviance = 2 * (least(cost, [-0.05, 3.0]) + best)
        assert deviance == pytest.approx(stats.t(n - 3).ppf(0.975) ** 2, rel=0.01)


def test_the_limits_of_counted_peaks_allow_for_the_error_of_their_rate():
    x = stats.genpareto(-0.1, 20, 3).rvs(40, random_state=1)
    held = {"threshold": 20}
    best = fit("generalized_pareto", x, fixed=held).log_likelihood + stats.poisson.logpmf(40, 40)
    for level in limits("generalized_pareto", x, np.log([5.0]), fixed=held, counted=True)[0]:

        def cost(p, level=level):
            scale = (level - 20) / stats.genpareto.isf(1 / (5 * p[1]), p[0])
            of_rate = stats.poisson.logpmf(40, 40 * p[1])
            return min(stats.genpareto.nnlf((p[0], 20, scale), x) - of_rate, 1e9)

        deviance = 2 * (least(cost, [0.1, 1.0]) + best)
        assert deviance == pytest.approx(stats.t(38).ppf(0.975) ** 2 * 40 / 37, rel=0.01)


@pytest.mark.parametrize("method", ["mle", "lmoments"])
@pytest.mark.parametrize("seed", range(3))
def test_limits_rise_with_the_period_and_hold_the_estimate(method, seed):
    x, hazards = maxima(10, seed), np.log(np.geomspace(1.5, 1e4, 30))
    low, high = limits("gev", x, hazards, method).T
    levels = fit("gev", x, method).model.quantile_at_hazard(hazards)
    assert (np.diff(low) > 0).all()
    assert ((low <= levels) & (levels <= high)).all()


def test_few_maxima_with_a_heavy_tail_bound_the_median_but_not_a_long_period():
    (_, of_median), (low, high) = limits("gev", maxima(10, 3, xi=0.3), np.log([2.0, 50.0]))
    assert (np.isfinite([of_median, low]).all(), high) == (True, np.inf)


def test_fine_cells_give_the_limits_of_exact_values():
    x = np.round(maxima(30, 2), 1)
    assert limits("gev", x, resolution=0.1) == pytest.approx(limits("gev", x), rel=2e-3)
