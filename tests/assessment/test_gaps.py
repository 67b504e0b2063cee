"""Serial dependence in records whose times have gaps. The truth is that of an autoregression."""

import numpy as np
import pytest

from tests.assessment.samples import autoregression, lag_correlation, model_of, weibull_series
from windfit.assessment.bootstrap.copula import GaussianSeries
from windfit.assessment.bootstrap.resampling import Recording, _scores
from windfit.assessment.dependence import effective_size, memory_of
from windfit.assessment.series import Series
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally

DECAY = 0.9
GRID = np.arange(6000)
PATTERNS = {
    "two months": GRID[(GRID < 700) | (GRID >= 5300)],
    "daytime": GRID[GRID % 24 < 8],
    "scattered": GRID[np.random.default_rng(0).random(GRID.size) < 0.3],
}


def true_effective_size(slots, weights):
    correlations = DECAY ** np.abs(slots[:, None] - slots)
    return weights.sum() ** 2 / (weights @ correlations @ weights)


@pytest.mark.parametrize("is_weighted", [False, True])
@pytest.mark.parametrize("slots", PATTERNS.values(), ids=PATTERNS)
def test_effective_size_follows_the_times_and_the_weights(slots, is_weighted):
    weights = np.where(slots < 3000, 1.0, 1 + 3 * is_weighted)
    records = [10 + autoregression(GRID.size, DECAY, seed)[slots] for seed in range(100)]
    sizes = np.array([effective_size(Series.of(each, weights, slots)) for each in records])
    assert 1 / np.mean(1 / sizes) == pytest.approx(true_effective_size(slots, weights), rel=0.17)


@pytest.mark.parametrize("name", ["daytime", "scattered"])
def test_the_copula_has_the_correlation_of_true_neighbours(name):
    slots = PATTERNS[name]
    copula = memory_of(Series.of(weibull_series(GRID.size, DECAY)[slots], slots=slots)).series
    for lag in (1, 5):
        found = np.dot(copula.shares, np.power(copula.decays, lag))
        assert found == pytest.approx(DECAY**lag, abs=0.015 * (1 + lag))


def test_replicates_are_drawn_at_the_times_of_the_record():
    slots = np.cumsum(np.tile([1, 5], 5000))
    speeds = model_of("weibull", shape=2, scale=8).draw(np.random.default_rng(0), slots.size)
    copula = GaussianSeries((1.0,), (DECAY,))
    recording = Recording.of(
        Sample.from_tally(tally(speeds)), Series.of(speeds, None, slots), copula
    )
    scores = _scores(copula, recording, np.random.default_rng(1))
    assert np.corrcoef(scores[::2], scores[1::2])[0, 1] == pytest.approx(DECAY**5, abs=0.05)
    assert lag_correlation(scores) == pytest.approx((DECAY + DECAY**5) / 2, abs=0.04)


def test_a_huge_gap_takes_no_more_slots_than_a_long_one():
    speeds = weibull_series(1000, DECAY)
    long, huge = (
        Series.of(speeds, slots=GRID[:1000] + gap * (GRID[:1000] >= 500)) for gap in (5000, 10**15)
    )
    assert long.places.tolist() == huge.places.tolist()
    assert Series.of(speeds, slots=GRID[:1000] ** 4).places[-1] < 4000


def test_even_times_change_nothing_and_null_rows_equal_absent_ones():
    speeds, slots = weibull_series(GRID.size, DECAY), PATTERNS["daytime"]
    assert effective_size(Series.of(speeds, slots=GRID)) == effective_size(Series.of(speeds))
    with_nulls = np.where(np.isin(GRID, slots), speeds, np.nan)
    absent = effective_size(Series.of(speeds[slots], slots=slots))
    assert effective_size(Series.of(with_nulls, slots=GRID)) == absent
