"""The lognormal distribution."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windfit.arrays import Array, Numbers, summed
from windfit.families.family import Parameter, ShiftableFamily, Values
from windfit.families.numerics.tails import Tails, tails_from_one
from windfit.families.space import Coordinate


class Lognormal(ShiftableFamily):
    name = "lognormal"
    aliases = ("lognormal2", "lognormal2p", "lognorm", "lnorm", "ln2")
    formula = "F(x) = Φ((ln x − mu) / sigma)"
    parameters = (Parameter("mu", "log_scale", low=-math.inf), Parameter("sigma", "shape"))
    hints = (("scale", "SciPy's `scale` is exp(`mu`): give `mu` = ln(`scale`)."),)

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        mu, sigma = p
        log_x = np.log(x)
        z = (log_x - mu) / sigma
        return -z * z / 2 - log_x - np.log(sigma * math.sqrt(2 * math.pi))

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        mu, sigma = p
        z = (np.log(x) - mu) / sigma
        return tails_from_one(special.log_ndtr(-np.abs(z)), z > 0)

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        mu, sigma = p
        return np.exp(mu - sigma * special.ndtri_exp(-hazard))

    def raw_moment(self, order: int, p: Values) -> float:
        mu, sigma = p
        return float(np.exp(order * mu + (order * sigma) ** 2 / 2))

    def moments_above(self, x: float, orders: Array, p: Values) -> Numbers:
        mu, sigma = p
        kept = special.ndtr((mu - np.log(x)) / sigma + orders * sigma)
        return np.exp(orders * mu + (orders * sigma) ** 2 / 2) * kept

    def mode(self, order: int, p: Values) -> float:
        mu, sigma = p
        return float(np.exp(mu + (order - 1) * sigma**2))

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...]:
        log_x = np.log(x)
        mu = weights.dot(log_x)
        (variance,) = summed(lambda y, weights: [weights.dot((y - mu) ** 2)], log_x, weights)
        return float(mu), math.sqrt(variance)

    def information(self, x: Array, weights: Array, p: Values) -> ArrayLike:
        return [[p[1] ** -2, 0.0], [0.0, 2.0]]

    def elasticities(self, x: Numbers, p: Values) -> tuple[Numbers, ...]:
        mu, sigma = p
        excess = (np.log(x) - mu) / sigma**2
        along_mu = np.full_like(excess, sigma**-2)
        return -1 - excess, -along_mu, along_mu, 2 * excess

    def coordinates(self) -> tuple[Coordinate, ...]:
        return (
            Coordinate("sigma", lambda u, known: known["spread"] * np.exp(u)),
            Coordinate("mu", lambda u, known: known["centre"] + known["sigma"] * u),
        )
