"""The Weibull distribution."""

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windfit.arrays import Array, Numbers
from windfit.families.family import Parameter, ShiftableFamily, Values
from windfit.families.numerics.extreme_value import EULER, GUMBEL_STD, curvatures, fit_minimum
from windfit.families.numerics.tails import Tails, log_hazard_of, tails_from_log_hazard
from windfit.families.space import Coordinate, Known


class Weibull(ShiftableFamily):
    name = "weibull"
    aliases = ("weibull2", "weibull2p", "weibull_min")
    formula = "F(x) = 1 − exp(−(x/scale)^shape)"
    parameters = (Parameter("shape", "shape"), Parameter("scale", "scale"))
    synonyms = (("A", "scale"), ("c", "scale"), ("k", "shape"))
    hints = (
        ("a", "The wind trade's `A` is `scale`, and its `k` is `shape`."),
        ("b", "MATLAB's `a` is `scale`, and its `b` is `shape`."),
        ("alpha", "Authors differ on it: `shape` is the exponent, and `scale` is a speed."),
        ("beta", "Authors differ on it: `shape` is the exponent, and `scale` is a speed."),
    )

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        shape, scale = p
        log_z = np.log(x / scale)
        return np.log(shape / scale) + (shape - 1) * log_z - np.exp(shape * log_z)

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        shape, scale = p
        return tails_from_log_hazard(shape * np.log(x / scale))

    def logpdf_and_tails(self, x: Numbers, p: Values) -> tuple[Numbers, Tails]:
        """One logarithm of x serves all candidates, at the cost of a digit for a huge shape."""
        shape, scale = p
        log_x = np.log(x)
        log_hazard = shape * (log_x - np.log(scale))
        tails = tails_from_log_hazard(log_hazard)
        return log_hazard + tails[1] + (np.log(shape) - log_x), tails

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        shape, scale = p
        return scale * np.exp(np.log(hazard) / shape)

    def at_tails(self, tails: Tails, p: Values) -> Numbers:
        """The quantile, even where the CDF is too small for a float."""
        shape, scale = p
        return scale * np.exp(log_hazard_of(tails) / shape)

    def raw_moment(self, order: int, p: Values) -> float:
        shape, scale = p
        return float(scale**order * special.gamma(1 + order / shape))

    def moments_above(self, x: float, orders: Array, p: Values) -> Numbers:
        shape, scale = p
        a = 1 + orders / shape
        return scale**orders * special.gamma(a) * special.gammaincc(a, (x / scale) ** shape)

    def mode(self, order: int, p: Values) -> float:
        shape, scale = p
        return float(scale * np.maximum(1 + (order - 1) / shape, 0.0) ** (1 / shape))

    def mgf_exists(self, t: float, p: Values) -> bool:
        shape, scale = p
        return bool(t <= 0 or shape > 1 or (shape == 1 and t * scale < 1))

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...]:
        log_scale, shape = fit_minimum(np.log(x), weights)
        return shape, float(np.exp(log_scale))

    def information(self, x: Array, weights: Array, p: Values) -> ArrayLike:
        shape, scale = p
        steepness, cross = curvatures(lambda x: shape * np.log(x / scale), x, weights)
        return [[steepness, -shape * cross], [-shape * cross, shape**2]]

    def elasticities(self, x: Numbers, p: Values) -> tuple[Numbers, ...]:
        shape, scale = p
        log_hazard = shape * np.log(x / scale)
        steep = shape * np.exp(log_hazard)
        along_scale = shape * steep
        return shape - 1 - steep, -along_scale, shape - steep * (1 + log_hazard), along_scale

    def coordinates(self) -> tuple[Coordinate, ...]:
        def scale(u: Numbers, known: Known) -> Numbers:
            return np.exp(known["centre"] + (EULER + u) / known["shape"])

        return (
            Coordinate("shape", lambda u, known: np.exp(u) * GUMBEL_STD / known["spread"]),
            Coordinate("scale", scale),
        )
