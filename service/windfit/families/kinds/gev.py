"""The generalised extreme value distribution."""

import math
from collections.abc import Mapping

import numpy as np
from scipy import special

from windfit.arrays import Numbers
from windfit.families.family import Family, Parameter, Values
from windfit.families.kinds.gumbel import gumbel_coordinates, reduced_variate
from windfit.families.numerics.tail_shape import from_variate, support_of, to_variate, variate_of
from windfit.families.numerics.tails import Tails, tails_from_log_hazard
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, grid

# The bound comes within exp(−18), about 1e-8, of the sample's range from its extreme.
_NEAREST = 18.0

SHAPES_OF_OTHER_SIGN = (
    ("c", "SciPy's `c` has the opposite sign: give `xi` = −`c`."),
    ("k", "Hosking's `k` has the opposite sign: give `xi` = −`k`. MATLAB's `k` is `xi`."),
    ("kappa", "Hosking's `kappa` has the opposite sign: give `xi` = −`kappa`."),
)


class Gev(Family):
    name = "gev"
    aliases = ("generalized_extreme_value", "generalised_extreme_value", "genextreme")
    formula = "F(x) = exp(−(1 + xi·(x − location)/scale)^(−1/xi))"
    parameters = (
        Parameter("location", "location", low=-math.inf),
        Parameter("scale", "scale"),
        Parameter("xi", "shape", low=-math.inf),
    )
    hints = SHAPES_OF_OTHER_SIGN

    def support(self, p: Values) -> tuple[Numbers, Numbers]:
        return support_of(p)

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        _, scale, xi = p
        y = variate_of(x, p)
        return np.where(np.isinf(y), np.nan, -(1 + xi) * y - np.exp(-y) - np.log(scale))

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        return tails_from_log_hazard(-variate_of(x, p))[::-1]

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        location, scale, xi = p
        return location + scale * from_variate(reduced_variate(hazard), xi)

    def tail_index(self, p: Values) -> float:
        return float(1 / p[2]) if p[2] > 0 else math.inf

    def raw_moment(self, order: int, p: Values) -> float | None:
        location, scale, xi = p
        j = np.arange(order + 1)
        terms = special.binom(order, j) * special.gamma(1 - j * xi)
        terms *= (scale / xi) ** j * (location - scale / xi) ** (order - j)
        # Near xi = 0 the terms cancel, and quadrature does better.
        return float(terms.sum()) if np.abs(terms).sum() < 1e4 * abs(terms.sum()) else None

    def mode(self, order: int, p: Values) -> float | None:
        location, scale, xi = p
        y = -np.log1p(np.maximum(xi, -1.0))
        return float(location + scale * from_variate(y, xi)) if order == 0 else None

    def mgf_exists(self, t: float, p: Values) -> bool:
        _, scale, xi = p
        if t > 0:
            return bool(xi < 0 or (xi == 0 and t * scale < 1))
        return bool(t == 0 or xi > -1 or (xi == -1 and t * scale > -1))

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        return [_plain_space(frame) if fixed.keys() & self.names else _space_by_bound(frame)]


def _space_by_bound(frame: Frame) -> Space:
    """The first coordinate carries the bound from over the sample, through infinity, to under it.

    Wherever it stands every speed is inside the support, and what is left to fit is a Gumbel.
    """
    low, high = frame.low, max(frame.high, frame.low + frame.std / 100)
    middle, width = (low + high) / 2, high - low
    centred = np.clip(frame.points, low, high) - middle

    def anchors(known: Known) -> Known:
        return frame.moments_of(to_variate(centred, known["bound"]))

    def parameters(known: Known) -> Known:
        bend, location, scale = known["bound"], known["gumbel_location"], known["gumbel_scale"]
        return {
            "location": middle + from_variate(location, bend),
            "scale": scale * np.exp(bend * location),
            "xi": scale * bend,
        }

    bound = Coordinate(
        "bound",
        lambda u, known: 2 * np.tanh(u / 2) / width,
        Edge(-_NEAREST, "spike"),
        Edge(_NEAREST + max(0.0, min(math.log(width / low), 6.0)), "spike"),
    )
    steps = (bound, anchors, *gumbel_coordinates("gumbel_location", "gumbel_scale"), parameters)
    return Space(steps, grid([-2, 0, 2], [0], [0]))


def _plain_space(frame: Frame) -> Space:
    """The parameters themselves, so that any of them can be held."""
    anchors = {"centre": frame.mean, "spread": frame.std}
    xi = Coordinate("xi", lambda u, known: u, Edge(-1.0, "boundary") if frame.has_density else None)
    steps = (lambda known: anchors, xi, *gumbel_coordinates("location", "scale"))
    return Space(steps, grid([-0.3, 0, 0.3], [0, 1.5], [0]), climbers=3)
