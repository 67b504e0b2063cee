"""The exponential distribution."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windfit.arrays import Array, Numbers
from windfit.families.family import Parameter, ScaleFamily, Values
from windfit.families.numerics.extreme_value import EULER
from windfit.families.numerics.tails import Tails, log_complement
from windfit.families.space import Coordinate


class Exponential(ScaleFamily):
    name = "exponential"
    aliases = ("exp", "expon")
    formula = "F(x) = 1 − exp(−rate·x)"
    parameters = (Parameter("rate", "rate"),)
    hints = (("scale", "Give `rate` = 1/`scale`."), ("mean", "Give `rate` = 1/`mean`."))

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        (rate,) = p
        return np.log(rate) - rate * x

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        log_sf = -p[0] * x
        return log_complement(log_sf), log_sf

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        return hazard / p[0]

    def raw_moment(self, order: int, p: Values) -> float:
        return float(special.gamma(order + 1) / p[0] ** order)

    def mode(self, order: int, p: Values) -> float:
        return float(order / p[0])

    def mgf_exists(self, t: float, p: Values) -> bool:
        return bool(t < p[0])

    def log_mgf(self, t: float, p: Values) -> float:
        return float(-np.log1p(-t / p[0]))

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...]:
        return (float(1 / (x @ weights)),)

    def information(self, x: Array, weights: Array, p: Values) -> ArrayLike:
        return [[1.0]]

    def coordinates(self) -> tuple[Coordinate, ...]:
        return (Coordinate("rate", lambda u, known: np.exp(u - known["centre"] - EULER)),)
