import math

import numpy as np
import pytest
from scipy import stats

from tests.records import reference, shared_path
from windfit.errors import InvalidInputError
from windfit.estimation.fit import estimate
from windfit.estimation.methods.wasp import match, tie_notices
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.catalogue import CATALOGUE

RECIPES = ["wasp", "least_squares", "justus", "energy_pattern_factor"]
SPEEDS = 8 * np.random.default_rng(0).weibull(2, 300)
IDEAL = stats.weibull_min(2, scale=8).ppf((np.arange(20_000) + 0.5) / 20_000)


def fitted(method, sample):
    return estimate(CATALOGUE["weibull"], sample, method).model


def values_of(method, speeds, **cells):
    return fitted(method, Sample.from_tally(tally(speeds), **cells)).distribution.values


def test_wasp_matches_the_worked_example_of_dtu():
    assert match(7, 600, 0.46) == pytest.approx((2.162973, 7.868304), abs=1e-6)


@pytest.mark.parametrize("name", ["tab_hovsore_pywasp.tab", "tab_hawaii_windfarmer.tab"])
def test_wasp_matches_windkit_on_real_tables(name):
    expected = reference("published")["wasp"][name]
    rows = np.loadtxt(shared_path(f"data/{name}"), skiprows=4, encoding="latin-1")
    samples = [Sample.from_histogram([0, *rows[:, 0]], shares, False) for shares in rows.T[1:]]
    shapes, scales = np.transpose([fitted("wasp", each).distribution.values for each in samples])
    assert shapes == pytest.approx(expected["shape"], abs=1e-3)
    assert scales == pytest.approx(expected["scale"], abs=1e-3)


def test_wasp_keeps_the_mean_cube_and_the_share_above_the_mean_with_calms():
    speeds = np.append(SPEEDS, np.zeros(40))
    shape, scale = values_of("wasp", speeds)
    weibull = stats.weibull_min(shape, scale=scale)
    assert weibull.moment(3) == pytest.approx(np.mean(speeds**3), rel=1e-12)
    assert weibull.sf(speeds.mean()) == pytest.approx(np.mean(speeds > speeds.mean()), rel=1e-12)


def test_wasp_warns_only_where_rounding_moves_its_shape():
    coarse, fine = tally(np.round(IDEAL)), tally(np.round(IDEAL, 1))
    assert values_of("wasp", np.round(IDEAL))[0] != pytest.approx(2, rel=0.05)
    assert [notice.code for notice in tie_notices(Sample.from_tally(coarse))] == ["rounded_data"]
    assert not tie_notices(Sample.from_tally(coarse, resolution=1))
    assert not tie_notices(Sample.from_tally(fine))


def test_the_closed_recipes_follow_their_formulas_without_the_calms():
    shapes = {
        "justus": (SPEEDS.std(ddof=1) / SPEEDS.mean()) ** -1.086,
        "energy_pattern_factor": 1 + 3.69 / (np.mean(SPEEDS**3) / SPEEDS.mean() ** 3) ** 2,
    }
    for method, shape in shapes.items():
        expected = (shape, SPEEDS.mean() / math.gamma(1 + 1 / shape))
        assert values_of(method, np.append(SPEEDS, 0)) == pytest.approx(expected, rel=1e-12)


def test_least_squares_is_the_regression_on_median_ranks():
    speeds = np.sort(np.round(SPEEDS, 1))
    speeds = speeds[speeds > 0]
    below = (np.arange(1, speeds.size + 1) - 0.3) / (speeds.size + 0.4)
    line = stats.linregress(np.log(speeds), np.log(-np.log(1 - below)))
    expected = (line.slope, math.exp(-line.intercept / line.slope))
    assert values_of("least_squares", speeds) == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("method", RECIPES)
def test_rounded_and_binned_speeds_give_back_their_weibull(method):
    histogram = Sample.from_histogram(range(41), np.histogram(IDEAL, range(41))[0], True)
    exact = values_of(method, IDEAL)
    assert exact == pytest.approx((2, 8), rel=0.015)
    assert values_of(method, np.round(IDEAL), resolution=1) == pytest.approx(exact, rel=0.006)
    assert fitted(method, histogram).distribution.values == pytest.approx(exact, rel=0.006)


@pytest.mark.parametrize("method", RECIPES[1:])
def test_calms_in_a_rounding_cell_are_not_counted_twice(method):
    speeds = np.append(np.round(IDEAL), np.zeros(5000))
    model = fitted(method, Sample.from_tally(tally(speeds), resolution=1))
    assert model.calm_fraction == pytest.approx(0.2, abs=1e-3)
    assert model.distribution.values == pytest.approx(values_of(method, IDEAL), rel=0.006)


@pytest.mark.parametrize(
    "sample",
    [
        Sample.from_tally(tally(np.where(IDEAL < 3, 3, IDEAL)), censor_below=3),
        Sample.from_histogram([0, 4, 8, np.inf], np.histogram(IDEAL, [0, 4, 8, 99])[0], True),
    ],
    ids=["censored", "open bin"],
)
def test_only_least_squares_can_use_a_cell_without_a_centre(sample):
    assert fitted("least_squares", sample).distribution.values == pytest.approx((2, 8), rel=1e-3)
    for method in ("wasp", "justus", "energy_pattern_factor"):
        with pytest.raises(InvalidInputError, match="cannot use"):
            fitted(method, sample)


@pytest.mark.parametrize("method", RECIPES)
@pytest.mark.parametrize("factor", [1e-20, 3.6, 1e20])
def test_a_change_of_unit_changes_only_the_scale(method, factor):
    speeds = np.array([1.0, 2, 2, 3, 4, 6])
    shape, scale = values_of(method, speeds)
    assert values_of(method, speeds * factor) == pytest.approx((shape, scale * factor), 1e-9, 0)
