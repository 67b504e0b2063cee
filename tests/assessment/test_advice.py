import numpy as np
import pytest

from tests.assessment.samples import fitted, weibull_series, weibull_speeds
from tests.records import series
from windfit.assessment.advice import dependence_notices, rounding_notices, verdict_notices
from windfit.assessment.goodness import goodness_of_fit, with_bootstrap_p_values
from windfit.estimation.resolution import find_step
from windfit.estimation.tally import tally


def on_rounding(speeds, resolution=None):
    counted = tally(speeds)
    return rounding_notices(counted, find_step(counted.values), resolution)


@pytest.mark.parametrize("resolution", [None, 0.1])
def test_unheeded_coarse_rounding_names_its_remedy(resolution):
    (notice,) = on_rounding(weibull_speeds(8760).round(), resolution)
    assert notice.code == "rounded_data"
    assert '`resolution` to "auto"' in notice.message
    assert ("`auto`" in notice.message) == (resolution is None)


@pytest.mark.parametrize(
    ("n", "decimals", "resolution"), [(8760, 0, 1.0), (8760, 2, None), (100, 1, None)]
)
def test_heeded_or_harmless_rounding_is_passed_over(n, decimals, resolution):
    assert on_rounding(weibull_speeds(n).round(decimals), resolution) == ()


def test_ignored_correlation_names_its_remedy_despite_gaps():
    record = weibull_series(2000, 0.8)
    record[::7] = np.nan
    (notice,) = dependence_notices(record, None)
    assert notice.code == "serial_correlation"
    assert 0 < notice.message.index("`auto`") < notice.message.index("`dependence`")


def test_independent_faintly_correlated_or_sorted_speeds_are_passed_over():
    records = [weibull_speeds(120, seed) for seed in range(100)]
    records += [weibull_series(50_000, 0.05), np.sort(weibull_speeds(500)), np.zeros(200)]
    assert not any(dependence_notices(record, None) for record in records)


def test_heeded_correlation_warns_only_on_a_record_too_short_for_its_memory():
    record = weibull_series(2000, 0.8)
    assert dependence_notices(record, 220.0) == ()
    assert [notice.code for notice in dependence_notices(record, 6.0)] == ["small_sample"]


def test_only_a_classical_rejection_of_a_correlated_record_is_doubted():
    accepted = goodness_of_fit(*fitted(weibull_speeds(500)))
    rejected = goodness_of_fit(*fitted(weibull_speeds(500), "exponential"))
    calibrated = with_bootstrap_p_values(rejected, [0] * 4, 199, 0.05)
    (notice,) = verdict_notices(rejected, 500, 50.0)
    assert "bootstrap" in notice.message
    harmless = [(accepted, 50.0), (calibrated, 50.0), (rejected, 480.0), (rejected, None)]
    assert not any(verdict_notices(goodness, 500, size) for goodness, size in harmless)


def test_the_published_speeds_need_no_warning():
    speeds = series("published_72")
    assert on_rounding(speeds) + dependence_notices(speeds, None) == ()


def test_the_correlation_of_a_long_record_is_numpys():
    record = 1e6 + weibull_series(40_000, 0.6)
    (notice,) = dependence_notices(record, None)
    assert f"({np.corrcoef(record[1:], record[:-1])[0, 1]:.2f} at lag 1)" in notice.message
