"""Synthetic dated records for the tests of return levels."""

import numpy as np
from scipy import signal, stats

START = "2001-01-01"


def weather(years, hours=6, seed=0):
    """Whole calendar years of Weibull speeds that remember about half a day."""
    end = np.datetime64(f"{2001 + years}-01-01", "ms")
    times = np.arange(np.datetime64(START, "ms"), end, np.timedelta64(hours, "h"))
    memory = np.exp(-hours / 24)
    noise = np.random.default_rng(seed).standard_normal(len(times))
    scores = signal.lfilter([np.sqrt(1 - memory**2)], [1, -memory], noise)
    return times, 8 * np.sqrt(-stats.norm.logsf(scores))


def between(times, start, end):
    return (times >= np.datetime64(start)) & (times < np.datetime64(end))
