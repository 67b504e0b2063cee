"""Tail probabilities of the test statistics for known parameters and exact, independent values.

These are written out because importing `scipy.stats` takes longer than a worker may take to
start, and its routines take longer than a whole fit.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache, reduce
from typing import TypeAlias

import numpy as np
from numpy.polynomial import Chebyshev
from scipy import special

from windfit.arrays import Array

# Beyond this n·D², the chance of crossing both bands is under 2e-6 of that of crossing one.
ONE_BAND_SUFFICES = 2.2
LARGEST_EXACT_SIZE = 140

_Correction: TypeAlias = Callable[[float, float, int], float]
"""From a statistic, its limiting CDF and n to what n adds to that CDF."""


def kolmogorov_smirnov_tail(statistic: float, n: int) -> float:
    """P(D ≥ statistic), by the choice of methods of Simard and L'Ecuyer."""
    if statistic >= 1:
        return 0.0
    if n * statistic <= 0.5:
        return 1.0
    if n * statistic**2 >= ONE_BAND_SUFFICES or statistic >= 0.5:
        return min(1.0, 2 * _one_band_tail(statistic, n))
    cdf = _durbin_cdf if n <= LARGEST_EXACT_SIZE else _pelz_good_cdf
    return min(1.0, 1 - cdf(statistic, n))


def anderson_darling_tail(statistic: float, n: int) -> float:
    """P(A² ≥ statistic): the limit, with Marsaglia and Marsaglia's correction for n."""
    return _corrected_tail(_ANDERSON_DARLING, _marsaglia_correction, statistic, n)


def cramer_von_mises_tail(statistic: float, n: int) -> float:
    """P(W² ≥ statistic): the limit, with Csörgő and Faraway's correction for n."""
    if statistic <= 1 / (12 * n):
        return 1.0
    return _corrected_tail(_CRAMER_VON_MISES, _csorgo_faraway_correction, statistic, n)


def chi_squared_tail(statistic: float, dof: int) -> float:
    return float(special.chdtrc(dof, statistic))


def _one_band_tail(d: float, n: int) -> float:
    """Birnbaum and Tingey's sum. Its terms are so smooth that a few hundred stand for all."""
    stride, j, log_choices = _one_band_terms(n)
    reach = d + j / n
    kept = reach.searchsorted(1.0)
    j, reach = j[:kept], reach[:kept]
    log_terms = log_choices[:kept] + (j - 1) * np.log(reach) + (n - j) * np.log1p(-reach)
    return float(d * stride * np.exp(log_terms).sum())


@lru_cache(maxsize=16)
def _one_band_terms(n: int) -> tuple[int, Array, Array]:
    """The stride, the terms that are taken, and the logs of their binomial coefficients."""
    stride = max(1, n // 256)
    j = np.arange(stride // 2, n, stride, dtype=float)
    return stride, j, -math.log(n + 1) - special.betaln(j + 1, n - j + 1)


def _durbin_cdf(d: float, n: int) -> float:
    """The exact law, as an element of the nth power of Durbin's matrix."""
    k = math.ceil(n * d)
    size, shortfall = 2 * k - 1, k - n * d
    orders = np.arange(1, size + 1)
    corner = max(0.0, 2 * shortfall - 1) ** size
    matrix = np.ones((size, size))
    matrix[:, 0] -= shortfall**orders
    matrix[-1] -= shortfall ** orders[::-1]
    matrix[-1, 0] += corner
    matrix *= special.rgamma(orders[:, None] - orders + 2)
    paths = float(np.linalg.matrix_power(matrix, n)[k - 1, k - 1])
    return paths * math.exp(math.lgamma(n + 1) - n * math.log(n))


def _pelz_good_cdf(d: float, n: int) -> float:
    """The expansion in powers of 1/√n, good to five digits above 140 values."""
    z = d * math.sqrt(n)
    s = z * z
    terms = [0.0, 0.0, 0.0, 0.0]
    for k in range(1, 8):
        half, whole = (math.pi * (k - 0.5)) ** 2, (math.pi * k) ** 2
        at_half, at_whole = math.exp(-half / (2 * s)), math.exp(-whole / (2 * s))
        second = 6 * s**3 + 2 * s**2 + (2 * s**2 - 5 * s) * half + (1 - 2 * s) * half**2
        third = (5 - 30 * s) * half**3 + (212 * s**2 - 60 * s) * half**2
        third += (135 * s**2 - 96 * s**3) * half - 30 * s**3 - 90 * s**4
        terms[0] += at_half / z
        terms[1] += at_half * (half - s) / (6 * s**2)
        terms[2] += at_half * second / (72 * z**7) - at_whole * whole / (36 * z**3)
        terms[3] += at_half * third / (6480 * s**5)
        terms[3] += at_whole * whole * (3 * s - whole) / (216 * s**3)
    return math.sqrt(2 * math.pi) * sum(term / n ** (i / 2) for i, term in enumerate(terms))


@dataclass(frozen=True, eq=False)
class _QuadraticLaw:
    """The law of Σ Zₖ²/γₖ, whose tail Smirnov's integral turns into a sum of exponentials."""

    rates: Array
    weights: Array
    # The tail is 1 to double precision below the first; corrections hold up to the second.
    least: float
    corrected_up_to: float

    def tail(self, statistic: float) -> float:
        if statistic <= self.least:
            return 1.0
        # The rates rise, and terms under exp(−60) of the first change no digit.
        terms = self.rates.searchsorted(self.rates[0] + 60 / statistic, side="right")
        return float(self.weights[:terms].dot(np.exp(-statistic * self.rates[:terms])))


def _smirnov_nodes(roots: Array, determinant: Callable[[Array], Array]) -> tuple[Array, Array]:
    """Rates and weights from Gauss-Chebyshev nodes between alternate roots γₖ."""
    count = 48
    angles = (np.arange(count) + 0.5) * math.pi / count
    starts, ends = roots[0::2, None], roots[1::2, None]
    nodes = (starts + ends) / 2 - (ends - starts) / 2 * np.cos(angles)
    weights = (ends - starts) / 2 * np.sin(angles) / (count * nodes * np.sqrt(-determinant(nodes)))
    weights[1::2] *= -1
    return nodes.ravel() / 2, weights.ravel()


_ORDERS = np.arange(1.0, 49.0)
_CRAMER_VON_MISES = _QuadraticLaw(
    *_smirnov_nodes((math.pi * _ORDERS) ** 2, lambda y: np.sin(np.sqrt(y)) / np.sqrt(y)),
    least=0.003,
    corrected_up_to=2.0,
)
_LOG_CVM_RANGE = math.log(_CRAMER_VON_MISES.least), math.log(_CRAMER_VON_MISES.corrected_up_to)
_ANDERSON_DARLING = _QuadraticLaw(
    *_smirnov_nodes(
        _ORDERS * (_ORDERS + 1), lambda y: -np.cos(math.pi * np.sqrt(y + 0.25)) / (math.pi * y)
    ),
    least=0.03,
    corrected_up_to=6.0,
)


def _corrected_tail(law: _QuadraticLaw, correction: _Correction, statistic: float, n: int) -> float:
    """Far out, a correction would swamp the tail, so it keeps the share that it last had."""
    if statistic <= law.least:
        return 1.0
    if statistic < law.corrected_up_to:
        tail = law.tail(statistic)
        share = correction(statistic, 1 - tail, n) / tail
    else:
        tail, share = law.tail(statistic), _last_share(law, correction, n)
    return min(1.0, tail * max(1 - share, 0.1))


@lru_cache(maxsize=16)
def _last_share(law: _QuadraticLaw, correction: _Correction, n: int) -> float:
    tail = law.tail(law.corrected_up_to)
    return correction(law.corrected_up_to, 1 - tail, n) / tail


def _marsaglia_correction(_statistic: float, cdf: float, n: int) -> float:
    knee = 0.01265 + 0.1757 / n
    if cdf < knee:
        t = max(cdf, 0.0) / knee
        shape = math.sqrt(t) * (1 - t) * (49 * t - 102)
        return shape * (0.0037 / n**2 + 0.00078 / n + 0.00006) / n
    if cdf < 0.8:
        middle = (-0.00022633, 6.54034, -14.6538, 14.458, -8.259, 1.91864)
        shape = _polynomial((cdf - knee) / (0.8 - knee), middle)
        return shape * (0.04213 + 0.01365 / n) / n
    upper = (-130.2137, 745.2337, -1705.091, 1950.646, -1116.360, 255.7844)
    return _polynomial(cdf, upper) / n


def _polynomial(x: float, coefficients: tuple[float, ...]) -> float:
    return reduce(lambda total, coefficient: total * x + coefficient, reversed(coefficients))


def _csorgo_faraway_correction(statistic: float, cdf: float, n: int) -> float:
    """The term in 1/n. Its series is slow to sum, and so smooth that it can be interpolated."""
    low, high = _LOG_CVM_RANGE
    angle = math.acos(min(max((2 * math.log(statistic) - low - high) / (high - low), -1.0), 1.0))
    orders, coefficients = _csorgo_faraway_interpolant()
    return (cdf / 12 - float(np.cos(angle * orders) @ coefficients)) / n


@cache
def _csorgo_faraway_interpolant() -> tuple[Array, Array]:
    """Chebyshev orders and coefficients in the log of the statistic, good to 1e-12."""
    low, high = _LOG_CVM_RANGE

    def series_at(places: Array) -> Array:
        statistics = np.exp(low + (high - low) * (places + 1) / 2)
        return np.array([_csorgo_faraway_series(each) for each in statistics])

    coefficients = Chebyshev.interpolate(series_at, 63).coef.astype(float)
    return np.arange(float(len(coefficients))), coefficients


def _csorgo_faraway_series(statistic: float) -> float:
    """A series of parabolic cylinder functions of orders 2 and 3."""
    k = np.arange(3 + int(4 * math.sqrt(statistic)))
    # Element i belongs to the argument (2i + 1)/(2√x): the series needs 4k + 1, 4k + 3, 4k + 5.
    z = (2 * np.arange(2 * k.size + 1) + 1) ** 2 / (16 * statistic)
    quarter, three_quarters = special.kv([[0.25], [0.75]], z) * np.exp(-z)
    second = (z / statistic) ** 0.75 * (quarter + three_quarters)
    third = (z / statistic) ** 1.25 * (2 * three_quarters + (2 - 0.5 / z) * quarter)
    odd = 2 * k + 1
    terms = odd * (16 * second[1::2] + 7 * (second[:-1:2] + second[2::2]))
    terms += 2 * third[:-1:2] + 12 * odd * (odd + 2) * third[2::2]
    return float(special.poch(k + 1, -0.5) @ terms / (144 * math.pi**1.5))
