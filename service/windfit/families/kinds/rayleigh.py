"""The Rayleigh distribution."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windfit.arrays import Array, Numbers, summed
from windfit.families.family import Parameter, ShiftableFamily, Values
from windfit.families.numerics.tails import Tails, tails_from_log_hazard
from windfit.families.space import Coordinate


class Rayleigh(ShiftableFamily):
    name = "rayleigh"
    aliases = ("rayleigh1",)
    formula = "F(x) = 1 − exp(−x² / (2·scale²))"
    parameters = (Parameter("scale", "scale"),)

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        z = x / p[0]
        return np.log(z) - np.log(p[0]) - z * z / 2

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        return tails_from_log_hazard(2 * np.log(x / p[0]) - np.log(2))

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        return p[0] * np.sqrt(2 * hazard)

    def raw_moment(self, order: int, p: Values) -> float:
        return float((np.sqrt(2) * p[0]) ** order * special.gamma(1 + order / 2))

    def moments_above(self, x: float, orders: Array, p: Values) -> Numbers:
        a, size = 1 + orders / 2, np.sqrt(2) * p[0]
        return size**orders * special.gamma(a) * special.gammaincc(a, (x / size) ** 2)

    def mode(self, order: int, p: Values) -> float:
        return float(p[0] * np.sqrt(order + 1))

    def mgf_exists(self, t: float, p: Values) -> bool:
        return True

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...]:
        return (math.sqrt(summed(lambda x, weights: [weights.dot(x * x)], x, weights)[0] / 2),)

    def information(self, x: Array, weights: Array, p: Values) -> ArrayLike:
        return [[4.0]]

    def elasticities(self, x: Numbers, p: Values) -> tuple[Numbers, ...]:
        square = (x / p[0]) ** 2
        return 1 - square, -2 * square, 2 * square

    def coordinates(self) -> tuple[Coordinate, ...]:
        return (Coordinate("scale", lambda u, known: np.exp(known["centre"] + u / 2)),)
