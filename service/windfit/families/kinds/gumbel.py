"""The Gumbel distribution of maxima."""

import math
from collections.abc import Mapping

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from windfit.arrays import Array, Numbers
from windfit.families.family import Family, Parameter, Values
from windfit.families.numerics.extreme_value import EULER, GUMBEL_STD, curvatures, fit_minimum
from windfit.families.numerics.tails import Tails, log_complement, tails_from_log_hazard
from windfit.families.space import Coordinate, Frame, Space, grid


def gumbel_coordinates(location: str, scale: str) -> tuple[Coordinate, Coordinate]:
    """A Gumbel's scale and location under the given names, placed by `centre` and `spread`."""
    return (
        Coordinate(scale, lambda u, known: np.exp(u) * known["spread"] / GUMBEL_STD),
        Coordinate(location, lambda u, known: known["centre"] + (u - EULER) * known[scale]),
    )


def reduced_variate(hazard: Numbers) -> Numbers:
    """The standard Gumbel quantile whose survival is exp(−hazard)."""
    return np.where(hazard > 40, hazard, -np.log(np.abs(log_complement(hazard))))


class Gumbel(Family):
    name = "gumbel"
    aliases = ("gumbel_r", "gumbel_max", "ev1", "extreme_value_type_i")
    formula = "F(x) = exp(−exp(−(x − location)/scale))"
    parameters = (Parameter("location", "location", low=-math.inf), Parameter("scale", "scale"))

    def support(self, p: Values) -> tuple[Numbers, Numbers]:
        return -math.inf, math.inf

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        location, scale = p
        z = (x - location) / scale
        return -z - np.exp(-z) - np.log(scale)

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        location, scale = p
        return tails_from_log_hazard((location - x) / scale)[::-1]

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        location, scale = p
        return location + scale * reduced_variate(hazard)

    def raw_moment(self, order: int, p: Values) -> float:
        location, scale = p
        cumulants = [location + EULER * scale]
        cumulants += [special.gamma(j) * special.zeta(j) * scale**j for j in range(2, order + 1)]
        moments = [1.0]
        for r in range(order):
            moments.append(
                sum(math.comb(r, j) * cumulants[j] * moments[r - j] for j in range(r + 1))
            )
        return float(moments[order])

    def mode(self, order: int, p: Values) -> float | None:
        return float(p[0]) if order == 0 else None

    def mgf_exists(self, t: float, p: Values) -> bool:
        return bool(t * p[1] < 1)

    def log_mgf(self, t: float, p: Values) -> float:
        location, scale = p
        return float(t * location + special.gammaln(1 - t * scale))

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...]:
        location, steepness = fit_minimum(-x, weights)
        return -location, 1 / steepness

    def information(self, x: Array, weights: Array, p: Values) -> ArrayLike:
        location, scale = p
        steepness, cross = curvatures(lambda x: (location - x) / scale, x, weights)
        return [[1.0, -cross], [-cross, steepness]]

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        anchors = {"centre": frame.mean, "spread": frame.std}
        steps = (lambda known: anchors, *gumbel_coordinates("location", "scale"))
        return [Space(steps, grid([0], [0]))]
