import json

import numpy as np
import pytest
from scipy import stats

from windfit.assessment.plots import plots_of
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.catalogue import CATALOGUE
from windfit.families.distribution import Distribution
from windfit.families.model import Model

TRUTH = stats.weibull_min(2, scale=8)
WEIBULL = Distribution(CATALOGUE["weibull"], (2.0, 8.0))


def speeds(n):
    return TRUTH.rvs(n, random_state=3)


def sample_of(values, **cells):
    return Sample.from_tally(tally(values), **cells)


def test_curves_are_those_of_the_model_with_its_calms():
    curves = plots_of(Model(WEIBULL, 0.2), sample_of(speeds(200)))["curves"]
    x = np.array(curves["speed"])
    np.testing.assert_allclose(curves["pdf"], 0.8 * TRUTH.pdf(x), atol=1e-12)
    np.testing.assert_allclose(curves["cdf"], 0.2 + 0.8 * TRUTH.cdf(x))
    np.testing.assert_allclose(curves["sf"], 0.8 * TRUTH.sf(x))
    np.testing.assert_allclose(curves["hazard"], 2 * x / 64, atol=1e-12)


def test_a_small_sample_is_drawn_whole_at_hazens_positions():
    values = np.sort(speeds(50))
    plots = plots_of(Model(WEIBULL), sample_of(values))
    positions = (np.arange(50) + 0.5) / 50
    assert plots["qq"]["observed"] == values.tolist()
    np.testing.assert_allclose(plots["qq"]["fitted"], TRUTH.ppf(positions))
    np.testing.assert_allclose(plots["pp"]["observed"], positions)
    np.testing.assert_allclose(plots["pp"]["fitted"], TRUTH.cdf(values))


@pytest.mark.parametrize("n", [141, 5000, 500_000])
def test_thinning_keeps_both_tails_and_leaves_no_gap(n):
    values = np.sort(speeds(n))
    plots = plots_of(Model(WEIBULL), sample_of(values))
    observed = plots["qq"]["observed"]
    assert len(observed) <= 140
    assert len(plots["curves"]["speed"]) <= 160
    assert observed[:3] + observed[-3:] == [*values[:3], *values[-3:]]
    assert np.diff(plots["empirical"]["cdf"]).max() < 0.02


@pytest.mark.parametrize("cells", [{}, {"resolution": 1.0}, {"censor_below": 2.0}])
def test_the_empirical_curve_counts_the_calms(cells):
    values = np.append(speeds(3000), np.zeros(300))
    values = values.round() if "resolution" in cells else values
    empirical = plots_of(Model(WEIBULL), sample_of(values, **cells))["empirical"]
    truth = stats.ecdf(values)
    np.testing.assert_allclose(empirical["cdf"], truth.cdf.evaluate(empirical["speed"]))
    np.testing.assert_allclose(empirical["sf"], truth.sf.evaluate(empirical["speed"]), atol=1e-15)
    assert empirical["grouped"] == ("resolution" in cells)


@pytest.mark.parametrize("cells", [{}, {"resolution": 2.0}, {"censor_below": 3.0}])
def test_the_true_model_lies_on_the_diagonals(cells):
    values = np.append(TRUTH.ppf((np.arange(9000) + 0.5) / 9000), np.zeros(1000))
    plots = plots_of(Model(WEIBULL, 0.1), sample_of(values, **cells))
    np.testing.assert_allclose(plots["pp"]["fitted"], plots["pp"]["observed"], atol=2e-4)
    # Past 20, a cell holds so few values that its share is coarse.
    observed, fitted = np.array([plots["qq"]["observed"], plots["qq"]["fitted"]])
    np.testing.assert_allclose(fitted[observed < 20], observed[observed < 20], rtol=0.005)


def test_a_table_is_compared_at_its_closed_edges():
    edges = np.array([0, 2, 5, 9, 14, np.inf])
    plots = plots_of(Model(WEIBULL), Sample.from_histogram(edges, np.diff(TRUTH.cdf(edges)), False))
    assert plots["qq"]["observed"] == plots["empirical"]["speed"] == [2, 5, 9, 14]
    np.testing.assert_allclose(plots["qq"]["fitted"], [2, 5, 9, 14])


def test_an_infinite_density_is_null():
    model = Model(Distribution(CATALOGUE["weibull"], (0.5, 8.0)))
    curves = plots_of(model, sample_of(speeds(500)))["curves"]
    assert (curves["speed"][0], curves["pdf"][0], curves["hazard"][0]) == (0, None, None)


@pytest.mark.parametrize("name", CATALOGUE)
def test_every_family_gives_finite_rising_numbers(name):
    sample = sample_of(np.append(speeds(300).round(1), np.zeros(10)))
    plots = plots_of(estimate(CATALOGUE[name], sample).model, sample)
    json.dumps(plots, allow_nan=False)
    for rising in (plots["curves"]["cdf"], plots["qq"]["fitted"], plots["pp"]["fitted"]):
        assert len(rising) > 50
        assert np.diff(rising).min() >= -1e-12
