"""Arithmetic on log probabilities that keeps its digits in both tails."""

from typing import TypeAlias

import numpy as np

from windfit.arrays import Numbers

Tails: TypeAlias = tuple[Numbers, Numbers]
"""The log CDF and the log survival."""

# Under this log probability p, 1 − exp(−p) and −ln(1 − p) both equal p to the last digit.
NEGLIGIBLE_LOG = -300.0


def log_cdf_at(hazard: Numbers) -> Numbers:
    """ln(1 − exp(−hazard)), for small and large hazards alike; NaN for a negative one."""
    return -np.log1p(1 / np.expm1(hazard))


def log_complement(log_p: Numbers) -> Numbers:
    """ln(1 − p), for p near 0 and near 1 alike."""
    return log_cdf_at(np.abs(log_p))


def tails_from_log_hazard(log_hazard: Numbers) -> Tails:
    """The tails where the survival is exp(−exp(log_hazard))."""
    hazard, underflows = np.exp(log_hazard), log_hazard < NEGLIGIBLE_LOG
    log_cdf, log_sf = log_cdf_at(hazard), -hazard
    if np.count_nonzero(underflows):
        return np.where(underflows, log_hazard, log_cdf), log_sf
    return log_cdf, log_sf


def tails_from_one(log_tail: Numbers, is_survival: Numbers) -> Tails:
    """Both tails from whichever one is known accurately at each point."""
    other = log_complement(log_tail)
    return np.where(is_survival, other, log_tail), np.where(is_survival, log_tail, other)


def log_complement_of_power(log_p: Numbers, log_q: Numbers, power: Numbers) -> Numbers:
    """ln(1 − p^power), given q = 1 − p as well, since p may have rounded to 1."""
    log_rest, underflows = log_cdf_at(-power * log_p), log_q < NEGLIGIBLE_LOG
    if np.count_nonzero(underflows):
        return np.where(underflows, np.log(power) + log_q, log_rest)
    return log_rest


def log_between(lower: Tails, upper: Tails) -> Numbers:
    """The log probability between two points, taken from the tail that is the smaller there."""
    from_below = upper[0] < lower[1]
    outer: Numbers = np.where(from_below, upper[0], lower[1])
    inner: Numbers = np.where(from_below, lower[0], upper[1])
    return outer + np.log(-np.expm1(np.fmin(inner - outer, 0.0)))


def log_hazard_of(tails: Tails) -> Numbers:
    """ln(−ln S), even where the CDF is too small for a float."""
    log_cdf, log_sf = tails
    return np.where(log_cdf < NEGLIGIBLE_LOG, log_cdf, np.log(-log_sf))


def log_ratio(x: Numbers, bound: Numbers) -> Numbers:
    """ln(x/bound), with all its digits when x is beside the bound."""
    excess = x - bound
    return np.copysign(np.log1p(np.abs(excess) / np.minimum(x, bound)), excess)


def log_sum(first: Numbers, second: Numbers) -> Numbers:
    """ln(exp(first) + exp(second)), in half the time that `np.logaddexp` takes."""
    # fmax turns the NaN of two infinities into a term that adds nothing.
    larger = np.maximum(first, second)
    return larger + np.log1p(np.exp(np.fmax(np.minimum(first, second) - larger, -700.0)))
