"""Counting and sorting both give what `np.unique` gives."""

import numpy as np
import pytest

from tests.estimation.fitting import synthetic_wind
from windfit.estimation.tally import tally


def check(speeds):
    counted, missing = tally(speeds), np.isnan(speeds)
    values, counts = np.unique(speeds[~missing], return_counts=True)
    assert counted.values.tobytes() == (values + 0.0).tobytes()
    assert counted.counts.tolist() == counts.tolist()
    assert counted.missing == missing.sum()


@pytest.mark.parametrize("n", [50, 40_000])
@pytest.mark.parametrize("decimals", [0, 1, 3, 4, 15])
def test_rounded_speeds_with_gaps_and_both_zeros(n, decimals):
    speeds = synthetic_wind(n).round(decimals)
    check(speeds)
    speeds[::7], speeds[1::11], speeds[2::13] = np.nan, 0.0, -0.0
    check(speeds)


@pytest.mark.parametrize("stray", [0.1 + 0.2, 5.25, 5e-324, 9999.9, 1e300])
def test_one_stray_among_rounded_speeds_is_kept_to_the_last_bit(stray):
    speeds = synthetic_wind(40_000).round(1)
    speeds[-2] = stray
    check(speeds)


@pytest.mark.parametrize("only", [np.nan, 0.0, 4.5])
@pytest.mark.parametrize("n", [0, 1, 5000])
def test_a_record_of_one_value_or_none(n, only):
    check(np.full(n, only))
