"""Synthetic sites and references whose relation is known."""

import numpy as np
from scipy import signal, special

from windfit.records.record import Record

HOUR, YEAR = 3600, 8766


def stamps(start, count, step=HOUR):
    return np.datetime64(start, "ms") + np.arange(count) * np.timedelta64(step, "s")


def noise(rng, count, memory):
    """Standard normal, with a correlation of 1/e at `memory` steps."""
    kept = np.exp(-1 / memory)
    shocks = rng.standard_normal(count)
    shocks[1:] *= np.sqrt(1 - kept**2)
    return signal.lfilter([1.0], [1.0, -kept], shocks)


def weibull(scores, shape, scale):
    return scale * (-special.log_ndtr(-scores)) ** (1 / shape)


def reference_record(years=6, seed=0, step=HOUR):
    rng, count = np.random.default_rng(seed), round(years * YEAR * HOUR / step)
    speeds = weibull(noise(rng, count, 15 * HOUR / step), 2.2, 7)
    return Record(speeds, stamps("2010-01-01", count, step), rng.uniform(0, 360, count))


def noisy_site(reference, rows=slice(YEAR, 2 * YEAR), scatter=0.15, seed=1):
    """Over `rows`, 1.2 times the reference with a lasting scatter."""
    speeds = reference.speeds[rows]
    factors = np.exp(scatter * noise(np.random.default_rng(seed), speeds.size, 24))
    return Record(1.2 * speeds * factors, reference.times[rows])
