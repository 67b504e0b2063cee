"""The generalised Pareto distribution of the peaks over a threshold."""

import math
from collections.abc import Mapping

import numpy as np

from windfit.arrays import Numbers
from windfit.families.family import Family, Parameter, Values
from windfit.families.kinds.gev import SHAPES_OF_OTHER_SIGN
from windfit.families.numerics.tail_shape import from_variate, support_of, variate_of
from windfit.families.numerics.tails import Tails, log_complement
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, grid

# Under this, the density is infinite at the upper end and the likelihood has no maximum.
_LOWEST_XI = -1.0
# The upper end stays about this share of the sample's range above the highest speed.
_NEAREST = 1e-9


def _as_gev(p: Values) -> Values:
    scale, xi, threshold = p
    return threshold, scale, xi


class GeneralizedPareto(Family):
    name = "generalized_pareto"
    aliases = ("generalised_pareto", "gpd")
    formula = "F(x) = 1 − (1 + xi·(x − threshold)/scale)^(−1/xi)"
    parameters = (
        Parameter("scale", "scale"),
        Parameter("xi", "shape", low=-math.inf),
        Parameter("threshold", "lower_bound", low=-math.inf),
    )
    truncations = ("threshold",)
    hints = (
        *((name, hint) for name, hint in SHAPES_OF_OTHER_SIGN if name != "c"),
        ("c", "SciPy's `c` is `xi`, with the same sign."),
    )
    compared_by_default = False

    def support(self, p: Values) -> tuple[Numbers, Numbers]:
        return p[2], support_of(_as_gev(p))[1]

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        scale, xi, _ = p
        hazard = variate_of(x, _as_gev(p))
        is_inside = (hazard >= 0) & (hazard < np.inf)
        return np.where(is_inside, -(1 + xi) * hazard - np.log(scale), np.nan)

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        log_sf = -variate_of(x, _as_gev(p))
        return log_complement(log_sf), log_sf

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        scale, xi, threshold = p
        return threshold + scale * from_variate(hazard, xi)

    def tail_index(self, p: Values) -> float:
        return float(1 / p[1]) if p[1] > 0 else math.inf

    def raw_moment(self, order: int, p: Values) -> float | None:
        scale, xi, threshold = p
        excess, terms = 1.0, [threshold**order]
        for j in range(1, order + 1):
            excess *= j * scale / (1 - j * xi)
            terms.append(math.comb(order, j) * threshold ** (order - j) * excess)
        # With a threshold far below zero the terms cancel, and quadrature does better.
        return float(sum(terms)) if sum(map(abs, terms)) < 1e4 * abs(sum(terms)) else None

    def mode(self, order: int, p: Values) -> float | None:
        scale, xi, threshold = p
        low, high = self.support(p)
        if xi <= -1:
            return float(low if order == 0 and xi == -1 else high)
        if order == 0:
            return float(low)
        slope = 1 + xi - order * xi
        if slope <= 0 or high <= 0:
            return None
        return float(np.clip(order * (scale - xi * threshold) / slope, low, high))

    def mgf_exists(self, t: float, p: Values) -> bool:
        scale, xi, _ = p
        return bool(t <= 0 or xi < 0 or (xi == 0 and t * scale < 1))

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        """Every place keeps the upper end above the highest speed."""

        def anchors(known: Known) -> Known:
            excess = np.maximum(frame.mean - known["threshold"], frame.std / 100)
            return {"excess": excess, "width": np.maximum(frame.high - known["threshold"], 0.0)}

        def scale(u: Numbers, known: Known) -> Numbers:
            # The positive root of scale·(scale + xi·width) = size².
            size, half = np.exp(u) * known["excess"], known["xi"] * known["width"] / 2
            larger = np.hypot(half, size) + np.abs(half)
            return np.where(half < 0, larger, size * (size / larger))

        def xi_given_scale(u: Numbers, known: Known) -> Numbers:
            return u + np.maximum(_LOWEST_XI, (_NEAREST - 1) * known["scale"] / known["width"])

        usual_gap = frame.std / math.sqrt(frame.size)
        threshold = Coordinate(
            "threshold", lambda u, known: frame.low - usual_gap * np.exp(u), Edge(-18.0, "boundary")
        )
        if "scale" in fixed:
            xi = Coordinate("xi", xi_given_scale, Edge(0.0, "boundary"))
            return [Space((threshold, anchors, xi), grid([0], [0.1, 0.5, 1.5]))]
        steps = (
            threshold,
            anchors,
            Coordinate("xi", lambda u, known: u, Edge(_LOWEST_XI, "boundary")),
            Coordinate("scale", scale, Edge(math.log(_NEAREST) / 2, "boundary")),
        )
        starts = np.array([[0, _LOWEST_XI, -5], [0, -0.5, -0.5], [0, 0, 0], [0, 0.5, 0.5]])
        return [Space(steps, starts)]
