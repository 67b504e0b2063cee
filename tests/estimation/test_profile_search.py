"""The families' own derivatives, against mpmath and against the general search."""

import mpmath as mp
import numpy as np
import pytest

from tests.estimation.fitting import sample_of
from windfit.assessment.uncertainty import uncertainty_of
from windfit.estimation.fit import estimate
from windfit.estimation.methods import maximum_likelihood
from windfit.families.catalogue import CATALOGUE

LOG_DENSITIES = {
    "weibull": lambda x, k, s: mp.log(k / s) + (k - 1) * mp.log(x / s) - (x / s) ** k,
    "frechet": lambda x, k, s: mp.log(k / s) - (k + 1) * mp.log(x / s) - (x / s) ** -k,
    "gamma": lambda x, a, s: (a - 1) * mp.log(x) - x / s - mp.loggamma(a) - a * mp.log(s),
    "lognormal": lambda x, mu, sigma: mp.log(mp.npdf(mp.log(x), mu, sigma) / x),
    "rayleigh": lambda x, s: mp.log(x / s**2) - (x / s) ** 2 / 2,
}
CLIMBERS = [name for name, family in CATALOGUE.items() if family.climbs_likelihood]


def skewed_wind(n, seed):
    return 1 + np.random.default_rng(seed).lognormal(1.7, 0.5, n)


def by_search(family, sample):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(maximum_likelihood, "single_maximum", lambda *_: None)
        return estimate(family, sample)


@pytest.mark.parametrize("x", [0.7, 4.0, 13.0])
@pytest.mark.parametrize("name", LOG_DENSITIES)
def test_elasticities_are_the_derivatives_of_the_log_density(name, x):
    family = CATALOGUE[name]
    values = (2.3, 1.7)[: len(family.parameters)]

    def log_density(along_x, *offsets):
        moved = [
            value + offset if parameter.name == "mu" else value * mp.exp(offset)
            for parameter, value, offset in zip(family.parameters, values, offsets, strict=True)
        ]
        return LOG_DENSITIES[name](x * mp.exp(along_x), *moved)

    axes = np.eye(1 + len(values), dtype=int)
    orders = [axes[0].tolist(), *(axes[0] + axes).tolist()]
    expected = [float(mp.diff(log_density, [0] * len(axes), order)) for order in orders]
    assert np.array(family.elasticities(x, values)) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize(("n", "decimals"), [(400, 1), (40_000, 12)])
@pytest.mark.parametrize("name", CLIMBERS)
def test_the_short_way_ends_where_the_search_does(name, n, decimals):
    sample = sample_of(np.append(skewed_wind(n, 5).round(decimals), [0, 0]))
    climbed, searched = estimate(CATALOGUE[name], sample), by_search(CATALOGUE[name], sample)
    assert climbed.peak is None
    assert searched.peak is not None
    assert climbed.log_likelihood == pytest.approx(searched.log_likelihood, abs=1e-5)
    values = searched.model.distribution.values
    assert climbed.model.distribution.values == pytest.approx(values, rel=1e-5)
    errors = uncertainty_of(searched, sample).standard_errors
    assert uncertainty_of(climbed, sample).standard_errors == pytest.approx(errors, rel=1e-3)


@pytest.mark.parametrize("name", CLIMBERS)
def test_small_samples_with_edges_and_second_peaks_lose_nothing(name):
    for seed in range(30):
        rng = np.random.default_rng(seed)
        sample = sample_of(rng.uniform(0, 3) + 6 * rng.weibull(rng.uniform(0.8, 4), 10 + 2 * seed))
        climbed, searched = estimate(CATALOGUE[name], sample), by_search(CATALOGUE[name], sample)
        assert climbed.status == searched.status, seed
        assert climbed.log_likelihood == pytest.approx(searched.log_likelihood, abs=1e-6), seed
