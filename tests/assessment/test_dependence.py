import numpy as np
import pytest

from tests.assessment.samples import autoregression, weibull_series, weibull_speeds
from tests.records import series
from windfit.assessment import dependence
from windfit.assessment.series import Series
from windfit.errors import InvalidInputError


def effective_size(speeds, weights=None, slots=None):
    return dependence.effective_size(Series.of(speeds, weights, slots))


def memory_of(speeds, slots=None):
    return dependence.memory_of(Series.of(speeds, slots=slots))


def correlation_at(memory, lag):
    return np.dot(memory.series.shares, np.power(memory.series.decays, lag))


@pytest.mark.parametrize(("n", "decay"), [(5000, 0.0), (5000, 0.5), (20_000, 0.98), (70_000, 0.9)])
def test_effective_size_of_an_autoregression(n, decay):
    sizes = [effective_size(10 + autoregression(n, decay, seed)) for seed in range(12)]
    assert np.mean(sizes) == pytest.approx(n * (1 - decay) / (1 + decay), rel=0.12)


def test_slow_swings_under_fast_noise_are_not_missed():
    n = 50_000
    # The lag-1 correlation of 0.6 suggests a correlation time of 4. It is 0.8·3 + 0.2·199.
    records = (
        10 + 0.8**0.5 * autoregression(n, 0.5, seed) + 0.2**0.5 * autoregression(n, 0.99, 50 + seed)
        for seed in range(10)
    )
    times = [n / effective_size(record) for record in records]
    assert np.mean(times) == pytest.approx(42.2, rel=0.15)


def test_scattered_gaps_cost_little_and_one_long_gap_costs_its_length():
    record = weibull_series(60_000, 0.9)
    whole = effective_size(record)
    scattered = np.where(np.random.default_rng(1).random(record.size) < 0.5, np.nan, record)
    outage = np.where(np.abs(np.arange(record.size) - 30_000) < 15_000, np.nan, record)
    assert effective_size(scattered) == pytest.approx(whole * 19 / 20, rel=0.15)
    assert effective_size(outage) == pytest.approx(whole / 2, rel=0.2)


def test_the_mean_of_a_mast_year_is_as_uncertain_as_its_weekly_means_say():
    record = series("mast_year")
    weeks = record[: 52 * 1008].reshape(52, -1).mean(axis=1)
    error = record.std() / np.sqrt(effective_size(record))
    assert 0.8 < error / (weeks.std(ddof=1) / np.sqrt(52)) < 1.5


@pytest.mark.parametrize("record", [[3.0, 5.0], [3.0, 5.0, 4.0], [2.0, 2.0, 2.0], [1, 9] * 20])
def test_effective_size_lies_between_one_and_the_size(record):
    assert 1 <= effective_size(np.array(record, dtype=float)) <= len(record)


def test_sorted_speeds_are_refused():
    with pytest.raises(InvalidInputError, match="sorted"):
        effective_size(np.sort(weibull_speeds(50)))


@pytest.mark.parametrize("step", [1e-9, 4.0])
def test_memory_is_recovered_through_coarse_rounding(step):
    memory = memory_of(np.rint(weibull_series(100_000, 0.9) / step) * step)
    assert correlation_at(memory, 1) == pytest.approx(0.9, abs=0.01)
    assert correlation_at(memory, 10) == pytest.approx(0.9**10, abs=0.03)


def test_independent_speeds_have_no_memory():
    assert correlation_at(memory_of(weibull_speeds(10_000)), 1) < 0.03
