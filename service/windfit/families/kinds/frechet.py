"""The Fréchet distribution: the reciprocal of a Weibull."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windfit.arrays import Array, Numbers
from windfit.families.family import Parameter, ShiftableFamily, Values
from windfit.families.numerics.extreme_value import EULER, GUMBEL_STD, curvatures, fit_minimum
from windfit.families.numerics.tails import Tails, log_complement, tails_from_log_hazard
from windfit.families.space import Coordinate, Known


class Frechet(ShiftableFamily):
    name = "frechet"
    aliases = ("frechet2", "frechet2p", "inverse_weibull", "invweibull")
    formula = "F(x) = exp(−(x/scale)^−shape)"
    parameters = (Parameter("shape", "shape"), Parameter("scale", "scale"))

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        shape, scale = p
        log_z = np.log(x / scale)
        return np.log(shape / scale) - (shape + 1) * log_z - np.exp(-shape * log_z)

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        shape, scale = p
        return tails_from_log_hazard(-shape * np.log(x / scale))[::-1]

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        shape, scale = p
        return scale * np.abs(log_complement(hazard)) ** (-1 / shape)

    def tail_index(self, p: Values) -> float:
        return float(p[0])

    def raw_moment(self, order: int, p: Values) -> float:
        shape, scale = p
        return float(scale**order * special.gamma(1 - order / shape))

    def moments_above(self, x: float, orders: Array, p: Values) -> Numbers:
        shape, scale = p
        a = 1 - orders / shape
        return scale**orders * special.gamma(a) * special.gammainc(a, (x / scale) ** -shape)

    def mode(self, order: int, p: Values) -> float:
        shape, scale = p
        return float(scale * np.maximum(1 + (1 - order) / shape, 0.0) ** (-1 / shape))

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...]:
        location, shape = fit_minimum(-np.log(x), weights)
        return shape, float(np.exp(-location))

    def information(self, x: Array, weights: Array, p: Values) -> ArrayLike:
        shape, scale = p
        steepness, cross = curvatures(lambda x: -shape * np.log(x / scale), x, weights)
        return [[steepness, shape * cross], [shape * cross, shape**2]]

    def elasticities(self, x: Numbers, p: Values) -> tuple[Numbers, ...]:
        shape, scale = p
        log_hazard = -shape * np.log(x / scale)
        steep = shape * np.exp(log_hazard)
        along_scale = shape * steep
        return steep - (shape + 1), -along_scale, steep * (1 + log_hazard) - shape, along_scale

    def coordinates(self) -> tuple[Coordinate, ...]:
        def scale(u: Numbers, known: Known) -> Numbers:
            return np.exp(known["centre"] + (u - EULER) / known["shape"])

        return (
            Coordinate("shape", lambda u, known: np.exp(u) * GUMBEL_STD / known["spread"]),
            Coordinate("scale", scale),
        )
