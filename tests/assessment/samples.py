"""Models, samples and synthetic series for the tests of this layer."""

import numpy as np
from scipy import signal, stats

from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.catalogue import find_family
from windfit.families.distribution import Distribution
from windfit.families.model import Model


def model_of(name, calm_fraction=0.0, **parameters):
    return Model(Distribution.checked(find_family(name), parameters), calm_fraction)


def sample_of(speeds, resolution=None, censor_below=None):
    return Sample.from_tally(tally(np.asarray(speeds, dtype=float)), resolution, censor_below)


def fitted(speeds, name="weibull", method="mle", fixed=None, **cells):
    sample = sample_of(speeds, **cells)
    return estimate(find_family(name), sample, method, fixed), sample


def weibull_speeds(n, seed=0):
    return 8 * np.random.default_rng(seed).weibull(2, n)


def autoregression(n, decay, seed=0):
    shocks = np.random.default_rng(seed).standard_normal(n)
    shocks[1:] *= np.sqrt(1 - decay**2)
    return signal.lfilter([1.0], [1.0, -decay], shocks)


def weibull_series(n, decay, seed=0):
    return 8 * np.sqrt(-stats.norm.logsf(autoregression(n, decay, seed)))


def lag_correlation(values, lag=1):
    return np.corrcoef(values[lag:], values[:-lag])[0, 1]
