"""The standard gamma distribution of shape a, in logarithms and at any shape.

Its variable z is passed as t = ln(z/a). Fits near a limit have shapes from 1e-10 to 1e16, where z
underflows or differs from a only in its last digits.
"""

import numpy as np
from scipy import special

from windfit.arrays import Array, Numbers
from windfit.families.numerics.tails import Tails, log_complement, tails_from_one

# SciPy's series stop at 2,000 terms, too few in the tails beyond this shape.
_LARGE_SHAPE = 1e5
_UNDERFLOW = 1e-280
_FRACTION_DEPTH = 30


def log_density(a: Numbers, t: Numbers) -> Numbers:
    """The log density of t."""
    stirling = np.log(a / (2 * np.pi)) / 2 - (1 - (1 - 2 / (7 * a * a)) / (30 * a * a)) / (12 * a)
    peak = np.where(a > 50, stirling, a * np.log(a) - a - special.gammaln(a))
    return peak + a * (t - np.expm1(t))


def log_tails(a: Numbers, t: Numbers) -> Tails:
    is_ordinary = np.ndim(a) == 0 and np.ndim(t) > 0 and a < _LARGE_SHAPE
    if is_ordinary:
        return tails_from_one(*_ordinary_tail(np.full(t.shape, a), t))
    a, t = np.broadcast_arrays(a, t)
    log_tail, is_survival = np.empty(t.shape), np.empty(t.shape, dtype=bool)
    large = a >= _LARGE_SHAPE
    for chosen, method in ((large, _temme_tail), (~large, _ordinary_tail)):
        if chosen.any():
            log_tail[chosen], is_survival[chosen] = method(a[chosen], t[chosen])
    return tails_from_one(log_tail, is_survival)


def at_hazard(a: float, hazard: Numbers) -> Numbers:
    """The t whose survival is exp(−hazard)."""
    hazard = np.asarray(hazard)
    if a >= _LARGE_SHAPE:
        return _large_shape_quantile(a, hazard)
    z = np.empty(hazard.shape)
    upper = hazard > 1
    z[upper] = special.gammainccinv(a, np.exp(-hazard[upper]))
    z[~upper] = special.gammaincinv(a, -np.expm1(-hazard[~upper]))
    first_term = (log_complement(hazard) + special.gammaln(a + 1)) / a
    return np.where(first_term < -40, first_term - np.log(a), np.log(z / a))


def _ordinary_tail(a: Array, t: Array) -> tuple[Array, Numbers]:
    z = a * np.exp(t)
    tail = special.gammainc(a, z)
    is_survival = tail > 0.99
    tail[is_survival] = special.gammaincc(a[is_survival], z[is_survival])
    log_tail = np.log(tail)
    lost = ((tail < _UNDERFLOW) | (z < _UNDERFLOW)) & np.isfinite(t)
    if lost.any():
        is_survival[lost] = z[lost] > a[lost]
        log_tail[lost] = _far_tail(a[lost], t[lost], z[lost])
    return log_tail, is_survival


def _far_tail(a: Array, t: Array, z: Array) -> Numbers:
    """The tail beyond z from its continued fraction, which converges quickly so far out."""
    upper, lower = np.zeros_like(z), np.zeros_like(z)
    for k in range(_FRACTION_DEPTH, 0, -1):
        upper = k * (a - k) / (z - a + 2 * k + 1 + upper)
        lower = -(a + k - 1) * z / (a + 2 * k - 1 + k * z / (a + 2 * k + lower))
    return log_density(a, t) - np.log(np.where(z > a, z - a + 1 + upper, a + lower))


def _temme_tail(a: Array, t: Array) -> tuple[Array, Numbers]:
    """Two terms of Temme's uniform expansion (DLMF 8.12)."""
    excess = np.expm1(t)
    is_survival = t > 0
    sign = np.where(is_survival, 1.0, -1.0)
    eta = sign * np.sqrt(2 * np.maximum(excess - t, 0.0))
    series = -1 / 3 + eta / 12 - 2 * eta**2 / 135 + eta**3 / 864 - (1 / 540 + eta / 288) / a
    second = 1 / eta**3 - 1 / excess**3 - 1 / excess**2 - 1 / (12 * excess)
    correction = np.where(np.abs(eta) < 0.01, series, 1 / excess - 1 / eta + second / a)
    scaled = special.erfcx(np.abs(eta) * np.sqrt(a / 2)) / 2
    scaled += sign * correction / np.sqrt(2 * np.pi * a)
    return np.log(np.fmax(scaled, 0.0)) - a * eta**2 / 2, is_survival


def _large_shape_quantile(a: float, hazard: Array) -> Numbers:
    """Wilson and Hilferty's cube root, then Newton's method on the log odds."""
    normal = -special.ndtri_exp(-hazard)
    t = 3 * np.log1p(np.maximum(normal / (3 * np.sqrt(a)) - 1 / (9 * a), -1.0))
    for _ in range(3):
        log_cdf, log_sf = log_tails(a, t)
        excess = log_cdf - log_sf - log_complement(hazard) - hazard
        step = excess * np.exp(log_cdf + log_sf - log_density(a, t))
        t = t - np.where(np.isfinite(step), step, 0.0)
    return t
