"""Synthetic wind with the memory of real wind, and stamps for it."""

import numpy as np
from scipy import signal, stats


def stamps(count, start="2021-01-01", step=3600):
    return np.datetime64(start, "ms") + np.arange(count) * np.timedelta64(step, "s")


def wind(count, seed=0, scale=8.0, shape=2.0, memory=0.9, step=0.01, start_up=0.0):
    """Weibull speeds rounded to `step`, with zeros under the speed at which the cup starts."""
    noise = np.random.default_rng(seed).normal(size=count + 500)
    scores = signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)[500:]
    speeds = scale * (-stats.norm.logsf(scores)) ** (1 / shape)
    return np.where(speeds < start_up, 0.0, np.round(np.round(speeds / step) * step, 6))
