"""Stacy's generalised gamma distribution."""

import math
from collections.abc import Mapping

import numpy as np
from scipy import special

from windfit.arrays import Array, Numbers
from windfit.families.family import Family, Parameter, Values
from windfit.families.numerics import incomplete_gamma
from windfit.families.numerics.tails import Tails
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, grid

# Any smaller, and x/scale would overflow in the tools that the parameters are taken to.
_SMALLEST_SCALE = 1e-303


def _standardised(x: Numbers, p: Values) -> Numbers:
    a, c, scale = p
    return c * (np.log(x) - np.log(scale)) - np.log(a)


def _places_with_scales(log_scales: Array, frame: Frame) -> list[float]:
    """The places of `a`, toward the lognormal, where the scale has shrunk by exp(log_scales)."""
    q = np.full(len(log_scales), 0.01)
    for _ in range(6):
        q = np.minimum(np.maximum(2 * frame.log_std * np.log(q) / log_scales, 1e-5), 0.3)
    places: list[float] = np.log1p(q).tolist()
    return places


class GeneralizedGamma(Family):
    name = "generalized_gamma"
    aliases = ("generalised_gamma", "gengamma", "stacy", "gg")
    formula = "f(x) = c·x^(a·c−1)·exp(−(x/scale)^c) / (Γ(a)·scale^(a·c))"
    parameters = (Parameter("a", "shape"), Parameter("c", "shape"), Parameter("scale", "scale"))

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        a, c, _ = p
        return incomplete_gamma.log_density(a, _standardised(x, p)) + np.log(c) - np.log(x)

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        return incomplete_gamma.log_tails(p[0], _standardised(x, p))

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        a, c, scale = p
        return np.exp(np.log(scale) + (np.log(a) + incomplete_gamma.at_hazard(a, hazard)) / c)

    def raw_moment(self, order: int, p: Values) -> float | None:
        a, c, scale = p
        if a > 1e3:  # The two log gammas would cancel.
            return None
        log_ratio = special.gammaln(a + order / c) - special.gammaln(a)
        return float(np.exp(order * np.log(scale) + log_ratio))

    def mode(self, order: int, p: Values) -> float:
        a, c, scale = p
        return float(np.exp(np.log(scale) + np.log(np.maximum(a + (order - 1) / c, 0.0)) / c))

    def mgf_exists(self, t: float, p: Values) -> bool:
        _, c, scale = p
        return bool(t <= 0 or c > 1 or (c == 1 and t * scale < 1))

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        """The coordinate of `a` is ln(1 + 1/√a), and the scale follows its closed form."""
        nearest, *onward = _places_with_scales(-np.arange(450.0, 800.0, 5.0), frame)
        power = math.log1p(math.sqrt(100 * frame.size))
        a = Coordinate(
            "a",
            lambda u, known: np.expm1(u) ** -2,
            Edge(nearest, "limit", "lognormal", tuple(onward)),
            Edge(power, "limit", "power function", tuple(power + np.arange(0.5, 5, 0.5))),
        )

        def c(u: Numbers, known: Known) -> Numbers:
            return np.exp(u) * np.sqrt(1 + known["a"]) / (known["a"] * frame.log_std)

        below_highest = frame.logs - frame.logs[-1]

        def scale(u: Numbers, known: Known) -> Numbers:
            a, c = known["a"], known["c"]
            mean_power = (np.exp(c * below_highest) @ frame.weights)[..., None]
            offset = np.log(mean_power / a) + u * (1 / np.sqrt(1 + a) + 1 / (frame.size * a))
            value = np.exp(frame.logs[-1] + offset / c)
            return np.where(value > _SMALLEST_SCALE, value, np.nan)

        steps = (a, Coordinate("c", c), Coordinate("scale", scale))
        power_c = math.log(frame.log_std / (frame.logs[-1] - frame.log_mean))
        return [
            Space(steps, grid([0.3, math.log(2), 1.4], [0], [0])),
            Space(steps, grid([power, power - 2], [power_c], [0])),
        ]
