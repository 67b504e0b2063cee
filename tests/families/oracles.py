"""Every family's density, CDF and survival in 50-digit arithmetic, straight from its definition."""

from collections import namedtuple
from functools import partial

import mpmath
import numpy as np

mp = mpmath.MPContext()
mp.dps = 50

Point = namedtuple("Point", "pdf cdf sf")
BELOW, ABOVE = Point(mp.zero, mp.zero, mp.one), Point(mp.zero, mp.one, mp.zero)
# mpmath would spend minutes on the exponent of exp(−hazard) beyond this.
ENDLESS_HAZARD = mp.mpf(10) ** 30


def from_hazard(hazard, rate):
    if hazard > ENDLESS_HAZARD:
        return ABOVE
    return Point(rate * mp.exp(-hazard), -mp.expm1(-hazard), mp.exp(-hazard))


def mirrored(point):
    return Point(point.pdf, point.sf, point.cdf)


def exponential(x, rate):
    return from_hazard(rate * x, rate)


def rayleigh(x, scale):
    return from_hazard(x**2 / (2 * scale**2), x / scale**2)


def weibull(x, shape, scale):
    hazard = (x / scale) ** shape
    return from_hazard(hazard, hazard * shape / x)


def frechet(x, shape, scale):
    hazard = (x / scale) ** -shape
    return mirrored(from_hazard(hazard, hazard * shape / x))


def burr(x, c, k, scale):
    power = (x / scale) ** c
    return from_hazard(k * mp.log1p(power), c * k / x * power / (1 + power))


def gev(x, location, scale, xi=0):
    z = (x - location) / scale
    if not xi and abs(z) > 1e9:
        return ABOVE if z > 0 else BELOW
    hazard = (1 + xi * z) ** (-1 / xi) if xi else mp.exp(-z)
    return mirrored(from_hazard(hazard, hazard / (scale * (1 + xi * z))))


def generalized_pareto(x, scale, xi, threshold):
    z = (x - threshold) / scale
    return from_hazard(mp.log1p(xi * z) / xi if xi else z, 1 / (scale * (1 + xi * z)))


def lognormal(x, mu, sigma):
    z = (mp.log(x) - mu) / sigma
    return Point(mp.npdf(z) / (sigma * x), mp.ncdf(z), mp.ncdf(-z))


def inverse_gaussian(x, mean, shape):
    root = mp.sqrt(shape / x)
    z = root * (x / mean - 1)
    if z**2 > ENDLESS_HAZARD:
        return ABOVE if z > 0 else BELOW
    reflection = mp.exp(2 * shape / mean) * mp.ncdf(-root * (x / mean + 1))
    return Point(mp.npdf(z) * root / x, mp.ncdf(z) + reflection, mp.ncdf(-z) - reflection)


class GammaPoint:
    """The tails are slow at large shapes, so they wait until they are asked for."""

    def __init__(self, a, z, slope):
        self.a, self.z = a, z
        log_density = (a - 1) * mp.log(z) - z - mp.loggamma(a)
        self.pdf = slope * mp.exp(log_density) if z < ENDLESS_HAZARD else mp.zero

    @property
    def cdf(self):
        a, z = self.a, self.z
        if a > 1e4:
            return self.beyond() if z < a else 1 - self.beyond()
        return mp.gammainc(a, 0, z, regularized=True) if z < a + 1 else 1 - self.sf

    @property
    def sf(self):
        a, z = self.a, self.z
        if a > 1e4 or z < a + 1:
            return 1 - self.cdf
        return mp.gammainc(a, z, mp.inf, regularized=True)

    def beyond(self):
        """The smaller tail of a nearly normal gamma, whose series would need millions of terms."""
        a, z = self.a, self.z
        step = mp.sqrt(a) * (-1 if z < a else 1)

        def relative_density(t):
            return mp.exp((a - 1) * mp.log1p(t * step / z) - t * step)

        with mp.workdps(25):
            area = mp.quad(relative_density, [0, 1, 4, 12], method="gauss-legendre", maxdegree=4)
        return area * abs(step) * mp.exp((a - 1) * mp.log(z) - z - mp.loggamma(a))


def generalized_gamma(x, a, c, scale):
    z = (x / scale) ** c
    return GammaPoint(a, z, c * z / x)


def gamma(x, shape, scale):
    return GammaPoint(shape, x / scale, 1 / scale)


def polynomial_times_exponential(x, theta, coefficients, lower=0, upper=mp.inf):
    def beyond(end):
        if theta * end > ENDLESS_HAZARD:
            return mp.zero
        terms = (1 / theta, end / theta + 1 / theta**2, ((theta * end + 1) ** 2 + 1) / theta**3)
        return mp.exp(-theta * end) * mp.fdot(coefficients, terms)

    if theta * x > ENDLESS_HAZARD:
        return ABOVE
    # The differences cancel up to 40 digits in the lower tail and near the linear limit.
    with mp.workdps(90):
        first, here, last = beyond(lower), beyond(x), beyond(upper)
        kept = first - last
        density = mp.fdot(coefficients, (1, x, x**2)) * mp.exp(-theta * x)
        return Point(density / kept, (first - here) / kept, (here - last) / kept)


def quasi_lindley(x, theta, alpha, **bounds):
    return polynomial_times_exponential(x, theta, (alpha, theta), **bounds)


def kumaraswamy(parent, a, b):
    if not parent.sf:
        return ABOVE
    log_g = mp.log(parent.cdf) if parent.cdf < 0.5 else mp.log1p(-parent.sf)
    power, rest = mp.exp(a * log_g), -mp.expm1(a * log_g)
    log_rest = mp.log1p(-power) if power < 0.5 else mp.log(rest)
    return from_hazard(-b * log_rest, a * b * parent.pdf * power / (parent.cdf * rest))


def kumaraswamy_weibull(x, a, b, shape, scale):
    return kumaraswamy(weibull(x, shape, scale), a, b)


def kumaraswamy_pareto(x, a, b, shape, lower):
    return kumaraswamy(from_hazard(shape * mp.log(x / lower), shape / x), a, b)


def kumaraswamy_power(x, a, b, shape, upper):
    return kumaraswamy(mirrored(from_hazard(shape * mp.log(upper / x), shape / x)), a, b)


def weibull_mixture(x, weight, shape1, scale1, shape2, scale2):
    pairs = zip(weibull(x, shape1, scale1), weibull(x, shape2, scale2), strict=True)
    return Point(*(weight * first + (1 - weight) * second for first, second in pairs))


def shifted(base, x, threshold, **rest):
    return base(x - threshold, **rest)


PLAIN = (
    *(exponential, rayleigh, weibull, gamma, lognormal, frechet, burr, inverse_gaussian),
    *(generalized_gamma, gev, generalized_pareto, quasi_lindley, weibull_mixture),
    *(kumaraswamy_weibull, kumaraswamy_pareto, kumaraswamy_power),
)
FORMULAS = {
    **{formula.__name__: formula for formula in PLAIN},
    **{f"{f.__name__}3": partial(shifted, f) for f in (weibull, gamma, lognormal, frechet)},
    **{f"{side}_truncated_quasi_lindley": quasi_lindley for side in ("upper", "lower", "double")},
    "rayleigh2": partial(shifted, rayleigh),
    "gumbel": gev,
    "lindley": lambda x, theta: polynomial_times_exponential(x, theta, (1, 1)),
    "shanker": lambda x, theta: polynomial_times_exponential(x, theta, (theta, 1)),
    "akash": lambda x, theta: polynomial_times_exponential(x, theta, (1, 0, 1)),
    "sujatha": lambda x, theta: polynomial_times_exponential(x, theta, (1, 1, 1)),
}
TAIL_INDICES = {
    "frechet": lambda p: p["shape"],
    "frechet3": lambda p: p["shape"],
    "burr": lambda p: p["c"] * p["k"],
    "gev": lambda p: 1 / p["xi"] if p["xi"] > 0 else mp.inf,
    "generalized_pareto": lambda p: 1 / p["xi"] if p["xi"] > 0 else mp.inf,
    "kumaraswamy_pareto": lambda p: p["shape"] * p["b"],
}


class Oracle:
    def __init__(self, name, parameters):
        p = {key: mp.mpf(value) for key, value in parameters.items()}
        self.formula = partial(FORMULAS[name], **p)
        self.tail_index = TAIL_INDICES[name](p) if name in TAIL_INDICES else mp.inf
        self.low, self.high = p.get("threshold", p.get("lower", mp.zero)), p.get("upper", mp.inf)
        if "location" in p:
            xi = p.get("xi", 0)
            self.low = p["location"] - p["scale"] / xi if xi > 0 else -mp.inf
            self.high = p["location"] - p["scale"] / xi if xi < 0 else mp.inf
        elif p.get("xi", 0) < 0:
            self.high = p["threshold"] - p["scale"] / p["xi"]

    def at(self, x):
        x = mp.mpf(x)
        if x <= self.low:
            return BELOW
        return ABOVE if x >= self.high else self.formula(x)

    def rule(self, peak, spread, above=-mp.inf):
        """Speeds and log probabilities of a double-exponential rule on each side of the peak.

        Each side is refined until it settles, so a wrong peak only costs time.
        """
        low, peak = max(self.low, above), mp.mpf(peak)
        if not low + spread / 1000 < peak < self.high - spread / 1000:
            peak = low + spread / 2 if peak <= low + spread / 1000 else self.high - spread / 2
        x, log_weight = np.hstack([self.side(peak, end, spread) for end in (low, self.high)])
        assert abs(np.exp(log_weight).sum() - self.at(above).sf) < 1e-11
        return x, log_weight

    def side(self, peak, end, spread):
        reach = mp.sign(end - peak) * min(spread, abs(end - peak) / 2)
        while self.at(peak + reach).pdf < self.at(peak).pdf / 100:
            reach /= 2
        to_line, from_line = line_maps(min(peak, end), max(peak, end))
        centre, nodes, before = to_line(peak + reach), [], np.inf
        orders = np.array([[0], [min(4, np.ceil(float(self.tail_index)) - 1)]])
        for step in 0.25 / 2.0 ** np.arange(6):
            for t in np.arange(step - 5.5, 5.5, 2 * step if nodes else step):
                x, slope = from_line(centre + mp.sinh(t))
                if weight := self.at(x).pdf * slope * mp.cosh(t):
                    nodes.append((float(x), float(mp.log(weight))))
            x, log_weight = np.transpose(nodes) + np.array([[0], [np.log(step)]])
            finite = log_weight > -1e6
            x, log_weight = x[finite], log_weight[finite]
            sums = np.abs(x - float(peak)) ** orders @ np.exp(log_weight)
            if np.all(np.abs(sums - before) < 1e-7 * sums):
                return x, log_weight
            before = sums
        raise AssertionError("the oracle's quadrature did not settle")


def line_maps(low, high):
    """A map from an interval to the whole line, and its inverse with its slope."""
    if mp.isinf(high):
        return (lambda x: mp.log(x - low)), (lambda u: (low + mp.exp(u), mp.exp(u)))
    if mp.isinf(low):
        return (lambda x: -mp.log(high - x)), (lambda u: (high - mp.exp(-u), mp.exp(-u)))

    def between(u):
        share = (high - low) * mp.sigmoid(u)
        return low + share, share * mp.sigmoid(-u)

    return (lambda x: mp.log((x - low) / (high - x))), between
