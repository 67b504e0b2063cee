"""The tests and errors on cells stand on the grouped likelihood: hold it against SciPy's."""

import numpy as np
import pytest
from scipy import optimize, stats

from tests.assessment.samples import sample_of, weibull_speeds
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.families.catalogue import find_family

# SciPy's family, what it must hold, and our parameters from its (shapes, loc, scale).
EQUIVALENTS = {
    "weibull": (stats.weibull_min, {"floc": 0}, lambda c, _, scale: (c, scale)),
    "gamma": (stats.gamma, {"floc": 0}, lambda a, _, scale: (a, scale)),
    "lognormal": (stats.lognorm, {"floc": 0}, lambda s, _, scale: (np.log(scale), s)),
    "rayleigh": (stats.rayleigh, {"floc": 0}, lambda _, scale: (scale,)),
    "gumbel": (stats.gumbel_r, {}, lambda loc, scale: (loc, scale)),
}
SPEEDS = 0.6 + weibull_speeds(300)


def rounded():
    values = SPEEDS.round()
    cells = stats.CensoredData.interval_censored(values - 0.5, values + 0.5)
    return sample_of(values, resolution=1.0), cells


def censored():
    cells = stats.CensoredData.left_censored(np.maximum(SPEEDS, 3.0), SPEEDS <= 3.0)
    return sample_of(SPEEDS, censor_below=3.0), cells


def rounded_and_censored():
    values = SPEEDS.round()
    lower = np.where(values <= 3, -np.inf, values - 0.5)
    cells = stats.CensoredData.interval_censored(lower, np.maximum(values, 3) + 0.5)
    return sample_of(values, resolution=1.0, censor_below=3.0), cells


def binned():
    edges = np.array([0, 3, 5, 8, 12, np.inf])
    counts = np.histogram(SPEEDS, edges)[0]
    lower = np.repeat(np.append(-np.inf, edges[1:-1]), counts)
    cells = stats.CensoredData.interval_censored(lower, np.repeat(edges[1:], counts))
    return Sample.from_histogram(edges, counts, True), cells


def patient_search(function, start, args=(), disp=0):
    return optimize.fmin(function, start, args, xtol=1e-6, ftol=1e-9, disp=disp)


@pytest.mark.parametrize("recording", [rounded, censored, rounded_and_censored, binned])
@pytest.mark.parametrize("name", EQUIVALENTS)
def test_grouped_fits_agree_with_scipys_censored_data(name, recording):
    law, held, ours_from = EQUIVALENTS[name]
    sample, cells = recording()
    start = law.fit(SPEEDS, **held)
    theirs = law.fit(cells, *start[:-2], scale=start[-1], optimizer=patient_search, **held)
    fit = estimate(find_family(name), sample)
    assert fit.model.distribution.values == pytest.approx(ours_from(*theirs), rel=1e-5)
