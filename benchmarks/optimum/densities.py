"""Log densities of the 28 families, written from their definitions with no code of windfit's."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray
from scipy import special

Array = NDArray[np.float64]
LOG_TWO_PI = float(np.log(2 * np.pi))


def other_tail(u: Array) -> Array:
    """ln(−ln(1 − p)) from u = ln(−ln p), without ever rounding p. It is its own inverse."""
    h = np.exp(u)
    middle = np.log(-np.where(h < 0.7, np.log(-np.expm1(-h)), np.log1p(-np.exp(-h))))
    return np.where(u > 3.7, -h, np.where(u < -37, np.log(-u), middle))


def standard_log_gamma(z: Array, shape: float) -> Array:
    """Log density of z = ln(y / shape) for a unit gamma y; safe at a huge shape."""
    if shape < 100:
        constant = shape * np.log(shape) - shape - special.gammaln(shape)
    else:
        constant = (np.log(shape) - LOG_TWO_PI) / 2 - 1 / (12 * shape) + 1 / (360 * shape**3)
    return constant + shape * (z - np.expm1(z))


def exponential(x: Array, rate: float) -> Array:
    return np.log(rate) - rate * x


def weibull(x: Array, shape: float, scale: float) -> Array:
    u = shape * (np.log(x) - np.log(scale))
    return np.log(shape / x) + u - np.exp(u)


def rayleigh(x: Array, scale: float) -> Array:
    return np.log(x / scale**2) - (x / scale) ** 2 / 2


def generalized_gamma(x: Array, a: float, c: float, scale: float) -> Array:
    return np.log(c / x) + standard_log_gamma(c * (np.log(x) - np.log(scale)) - np.log(a), a)


def gamma(x: Array, shape: float, scale: float) -> Array:
    return standard_log_gamma(np.log(x / (shape * scale)), shape) - np.log(x)


def lognormal(x: Array, mu: float, sigma: float) -> Array:
    return -(((np.log(x) - mu) / sigma) ** 2 + LOG_TWO_PI) / 2 - np.log(sigma * x)


def frechet(x: Array, shape: float, scale: float) -> Array:
    u = -shape * np.log(x / scale)
    return np.log(shape / x) + u - np.exp(u)


def burr(x: Array, c: float, k: float, scale: float) -> Array:
    u = c * (np.log(x) - np.log(scale))
    return np.log(c * k / x) - np.logaddexp(0, -u) - k * np.logaddexp(0, u)


def inverse_gaussian(x: Array, mean: float, shape: float) -> Array:
    return (np.log(shape / x**3) - LOG_TWO_PI - shape * (x / mean - 1) ** 2 / x) / 2


def gev(x: Array, location: float, scale: float, xi: float = 0.0) -> Array:
    z = (x - location) / scale
    u = -np.log1p(xi * z) / xi if xi else -z
    return (1 + xi) * u - np.exp(u) - np.log(scale)


def lindley(x: Array, theta: float) -> Array:
    return np.log(theta**2 * (1 + x) / (theta + 1)) - theta * x


def shanker(x: Array, theta: float) -> Array:
    return np.log(theta**2 * (theta + x) / (theta**2 + 1)) - theta * x


def akash(x: Array, theta: float) -> Array:
    return np.log(theta**3 * (1 + x**2) / (theta**2 + 2)) - theta * x


def sujatha(x: Array, theta: float) -> Array:
    return np.log(theta**3 * (1 + x + x**2) / (theta**2 + theta + 2)) - theta * x


def quasi_lindley(
    x: Array, theta: float, alpha: float, lower: float = 0.0, upper: float = np.inf
) -> Array:
    width = theta * (upper - lower)
    mass = (alpha + theta * lower) * -np.expm1(-width) + special.gammainc(2, width)
    inside = np.log(theta * (alpha + theta * x) / mass) - theta * (x - lower)
    return np.where((x >= lower) & (x <= upper), inside, -np.inf)


def kumaraswamy_terms(log_hazard: Array, log_rate: Array, a: Array) -> tuple[Array, Array]:
    """(r, m) with log density = ln b + r − b·m, from G's cumulative hazard and hazard rate."""
    log_minus_log_g = other_tail(log_hazard)
    m = np.exp(other_tail(log_minus_log_g + np.log(a)))
    return np.log(a) + log_rate - (a - 1) * np.exp(log_minus_log_g) + (m - np.exp(log_hazard)), m


def kumaraswamy_weibull(x: Array, a: float, b: float, shape: float, scale: float) -> Array:
    u = shape * (np.log(x) - np.log(scale))
    rest, m = kumaraswamy_terms(u, u + np.log(shape / x), a)
    return np.log(b) + rest - b * m


def kumaraswamy_pareto(x: Array, a: float, b: float, shape: float, lower: float) -> Array:
    u = np.log(shape * np.log1p((x - lower) / lower))
    rest, m = kumaraswamy_terms(u, np.log(shape / x), a)
    return np.log(b) + rest - b * m


def kumaraswamy_power(x: Array, a: float, b: float, shape: float, upper: float) -> Array:
    minus_log_power = a * shape * np.log1p((upper - x) / x)
    m = np.exp(other_tail(np.log(minus_log_power)))
    return np.log(a * shape / x) + np.log(b) - minus_log_power - (b - 1) * m


def weibull_mixture(
    x: Array, weight: float, shape1: float, scale1: float, shape2: float, scale2: float
) -> Array:
    return np.logaddexp(
        np.log(weight) + weibull(x, shape1, scale1), np.log1p(-weight) + weibull(x, shape2, scale2)
    )


def shifted(base: Callable[..., Array], x: Array, threshold: float, **rest: float) -> Array:
    return base(x - threshold, **rest)


PLAIN = (
    *(exponential, rayleigh, weibull, gamma, lognormal, frechet, burr, inverse_gaussian),
    *(generalized_gamma, gev, lindley, shanker, akash, sujatha, quasi_lindley, weibull_mixture),
    *(kumaraswamy_weibull, kumaraswamy_pareto, kumaraswamy_power),
)
LOG_DENSITIES: dict[str, Callable[..., Array]] = {
    **{density.__name__: density for density in PLAIN},
    **{
        f"{base.__name__}3": partial(shifted, base) for base in (weibull, gamma, lognormal, frechet)
    },
    **{f"{side}_truncated_quasi_lindley": quasi_lindley for side in ("upper", "lower", "double")},
    "rayleigh2": partial(shifted, rayleigh),
    "gumbel": gev,
}


def log_likelihood(family: str, parameters: dict[str, float], speeds: Array) -> float:
    with np.errstate(all="ignore"):
        total = float(LOG_DENSITIES[family](speeds, **parameters).sum())
    return -np.inf if np.isnan(total) else total
