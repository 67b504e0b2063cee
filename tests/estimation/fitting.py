"""Short ways to fit in a test."""

import numpy as np

from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.catalogue import CATALOGUE


def sample_of(speeds, **cells):
    return Sample.from_tally(tally(np.asarray(speeds, dtype=float)), **cells)


def fit(name, speeds, method="mle", fixed=None, **cells):
    return estimate(CATALOGUE[name], sample_of(speeds, **cells), method, fixed)


def parameters(fitted):
    return fitted.model.distribution.parameters


def codes(fitted):
    return {notice.code for notice in fitted.notices}


def synthetic_wind(n, seed=0, shape=2.1):
    return 8 * np.random.default_rng(seed).weibull(shape, n)
