"""The error of one fit's lead over another, against the recipe worked value by value in SciPy."""

import numpy as np
import pytest
from scipy import fft, stats

from tests.assessment.samples import model_of, weibull_series
from windfit.assessment.series import Series
from windfit.assessment.ties import TieBasis
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally

MODELS = model_of("weibull", shape=2, scale=8), model_of("gamma", shape=3.2, scale=2.2)
LAWS = stats.weibull_min(2, scale=8), stats.gamma(3.2, scale=2.2)


@pytest.mark.parametrize("in_time_order", [True, False])
@pytest.mark.parametrize("is_weighted", [False, True])
@pytest.mark.parametrize(("n", "step"), [(200, None), (20_011, None), (5000, 1.0)])
def test_the_distance_of_two_scatters_is_the_error_of_the_lead(n, step, is_weighted, in_time_order):
    speeds = weibull_series(n, 0.95 * in_time_order)
    weights = np.linspace(1, 1 + 4 * is_weighted, n)
    weights *= weights.sum() / (weights @ weights)
    if step:
        speeds = np.maximum(speeds.round(), 1.0)
        one, other = (np.log(law.sf(speeds - 0.5) - law.sf(speeds + 0.5)) for law in LAWS)
    else:
        one, other = (law.logpdf(speeds) for law in LAWS)
    terms = weights * (one - other - np.average(one - other, weights=weights))
    cosines = fft.dct(terms, norm="ortho")[1:25]
    expected = np.sqrt(n * np.mean((cosines if in_time_order else terms) ** 2))

    sample = Sample.from_tally(tally(speeds, weights), step)
    basis = TieBasis.of(sample, Series.of(speeds, weights), in_time_order)
    first, second = map(basis.scatter, MODELS)
    assert np.linalg.norm(first - second) == pytest.approx(expected, rel=0.01)
    assert first.size <= 512
