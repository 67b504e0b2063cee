"""The gamma distribution."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windfit.arrays import Array, Numbers, summed
from windfit.families.family import Parameter, ShiftableFamily, Values
from windfit.families.numerics import incomplete_gamma
from windfit.families.numerics.tails import Tails
from windfit.families.space import Coordinate, Known

# Past this shape, the approximate root is closer than the digamma function's rounding allows.
_APPROXIMATION_SUFFICES = 1e5


class Gamma(ShiftableFamily):
    name = "gamma"
    aliases = ("gamma2", "gamma2p")
    formula = "f(x) = x^(shape−1)·exp(−x/scale) / (Γ(shape)·scale^shape)"
    parameters = (Parameter("shape", "shape"), Parameter("scale", "scale"))
    hints = (
        ("a", "SciPy's `a` is `shape`."),
        ("rate", "Give `scale` = 1/`rate`."),
        ("beta", "If `beta` is a rate, give `scale` = 1/`beta`; otherwise it is `scale`."),
    )

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        shape, scale = p
        t = np.log(x / (shape * scale))
        return incomplete_gamma.log_density(shape, t) - t - np.log(shape * scale)

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        shape, scale = p
        return incomplete_gamma.log_tails(shape, np.log(x / (shape * scale)))

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        shape, scale = p
        return shape * scale * np.exp(incomplete_gamma.at_hazard(shape, hazard))

    def raw_moment(self, order: int, p: Values) -> float:
        shape, scale = p
        return float(math.prod(scale * (shape + k) for k in range(order)))

    def moments_above(self, x: float, orders: Array, p: Values) -> Numbers:
        shape, scale = p
        kept = special.gammaincc(shape + orders, x / scale)
        return scale**orders * special.poch(shape, orders) * kept

    def mode(self, order: int, p: Values) -> float:
        shape, scale = p
        return float(scale * max(shape + order - 1, 0.0))

    def mgf_exists(self, t: float, p: Values) -> bool:
        return bool(t * p[1] < 1)

    def log_mgf(self, t: float, p: Values) -> float:
        shape, scale = p
        return float(-shape * np.log1p(-t * scale))

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...]:
        """Solve ln(shape) − ψ(shape) = ln(mean) − mean(ln x), by Newton's method in 1/shape."""
        mean = weights.dot(x)

        def excess_over_log(x: Array, weights: Array) -> list[Numbers]:
            ratio = x / mean
            return [weights.dot(ratio - 1 - np.log(ratio))]

        gap = np.float64(*summed(excess_over_log, x, weights))
        shape = (3 + np.sqrt(9 + 12 * gap)) / (12 * gap)
        for _ in range(8 if shape < _APPROXIMATION_SUFFICES else 0):
            excess = np.log(shape) - special.digamma(shape) - gap
            step = excess / (1 - shape * special.zeta(2, shape))
            shape /= 1 + step
            # Newton's method squares the error.
            if abs(step) < 1e-8:
                break
        return float(shape), float(mean / shape)

    def information(self, x: Array, weights: Array, p: Values) -> ArrayLike | None:
        shape = p[0]
        closed = [[shape**2 * special.zeta(2, shape), shape], [shape, shape]]
        return closed if shape < _APPROXIMATION_SUFFICES else None

    def elasticities(self, x: Numbers, p: Values) -> tuple[Numbers, ...]:
        shape, scale = p
        z = x / scale
        return shape - 1 - z, -z, np.full_like(z, shape), z

    def coordinates(self) -> tuple[Coordinate, ...]:
        def shape(u: Numbers, known: Known) -> Numbers:
            # The variance of ln x is close to 1/shape + 1/shape².
            variance = known["spread"] ** 2
            return np.exp(u) * (1 + np.sqrt(1 + 4 * variance)) / (2 * variance)

        def scale(u: Numbers, known: Known) -> Numbers:
            a = known["shape"]
            return np.exp(known["centre"] - special.digamma(a) + u / np.sqrt(a))

        return Coordinate("shape", shape), Coordinate("scale", scale)
