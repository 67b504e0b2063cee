"""A small, seeded run of the calibration benchmark. Bounds are three Monte Carlo errors wide."""

import numpy as np
import pytest

from benchmarks.calibration.cases import KNOT, LOGNORMAL, RAYLEIGH, SHORT_MEMORY, WEIBULL, Case
from benchmarks.calibration.trials import run_case

SCALE = 0.25
CASES = [
    Case("exact", WEIBULL, 365, 320),
    Case("rounded", RAYLEIGH, 8760, 200, resolution=KNOT),
    Case("autocorrelated", LOGNORMAL, 1500, 240, SHORT_MEMORY),
    Case("balanced", RAYLEIGH, 450, 200, balanced=True),
]


def is_near(hits, share):
    return abs(np.mean(hits) - share) <= 3 * np.sqrt(share * (1 - share) / len(hits))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case.label)
def test_true_models_pass_wrong_ones_fail_and_intervals_cover(case):
    record = run_case(case, SCALE)
    assert all(is_near(rejections, 0.05) for rejections in record.size.values())
    assert any(any(rejections) for rejections in record.size.values())
    assert all(is_near(hits, 0.95) for hits in record.curvature.values())
    assert all(is_near(hits, 0.95) for hits in record.bootstrap.values())
    assert all(record.power["ad"])
    assert record.failed_replicates == 0
