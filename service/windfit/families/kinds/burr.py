"""The Burr distribution of type XII."""

from collections.abc import Mapping

import numpy as np
from scipy import special

from windfit.arrays import Array, Numbers
from windfit.families.family import Family, Maximum, Parameter, Starts, Values
from windfit.families.numerics.burr_profile import climb_burr
from windfit.families.numerics.tails import NEGLIGIBLE_LOG, Tails, log_complement
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, grid, limit_at_zero


def _softplus(y: Numbers) -> Numbers:
    return np.maximum(y, 0.0) + np.log1p(np.exp(-np.abs(y)))


class Burr(Family):
    name = "burr"
    aliases = ("burr12", "burr_xii", "burr_type_xii", "singh_maddala")
    formula = "F(x) = 1 − (1 + (x/scale)^c)^−k"
    parameters = (Parameter("c", "shape"), Parameter("k", "shape"), Parameter("scale", "scale"))

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        c, k, scale = p
        log_z = np.log(x / scale)
        y = c * log_z
        # Split at y = 0, because c·ln z and (k + 1)·softplus(y) cancel when c is huge.
        steep = np.minimum(y, 0.0) - k * np.maximum(y, 0.0)
        return np.log(c * k / scale) - log_z + steep - (k + 1) * np.log1p(np.exp(-np.abs(y)))

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        c, k, scale = p
        y = c * np.log(x / scale)
        log_sf = -k * _softplus(y)
        return np.where(y < NEGLIGIBLE_LOG, np.log(k) + y, log_complement(log_sf)), log_sf

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        c, k, scale = p
        return scale * np.exp((hazard / k + log_complement(hazard / k)) / c)

    def tail_index(self, p: Values) -> float:
        return float(p[0] * p[1])

    def raw_moment(self, order: int, p: Values) -> float | None:
        c, k, scale = p
        moment = scale**order * special.gamma(1 + order / c) * special.poch(k, -order / c)
        return float(moment) if 0 < moment < np.inf else None

    def mode(self, order: int, p: Values) -> float:
        c, k, scale = p
        rise, fall = np.maximum(c + order - 1, 0.0), np.maximum(c * k + 1 - order, 0.0)
        return float(scale * (rise / fall) ** (1 / c))

    def climb_likelihood(self, x: Array, weights: Array, starts: Starts) -> Maximum | None:
        return climb_burr(x, weights, starts)

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        """The scale follows the middle of the sample, or toward the Pareto limit its low end."""
        pareto = float(np.log1p(100 * frame.size))
        k = Coordinate(
            "k",
            lambda u, known: 1 / np.expm1(u),
            limit_at_zero(1e-5, "weibull"),
            Edge(pareto, "limit", "Pareto", tuple(pareto + np.arange(1.0, 9.0))),
        )

        def c(u: Numbers, known: Known) -> Numbers:
            return np.exp(u) * np.sqrt(np.pi**2 / 6 + special.zeta(2, known["k"])) / frame.log_std

        def by_middle(u: Numbers, known: Known) -> Numbers:
            offset = (special.digamma(known["k"]) + np.euler_gamma) / known["c"]
            return np.exp(frame.log_mean + offset + frame.log_std * u)

        above_lowest = np.log(np.maximum(frame.points / frame.low, 1.0))

        def by_low_end(u: Numbers, known: Known) -> Numbers:
            crowd = (np.exp(-known["c"] * above_lowest) @ frame.weights)[..., None]
            offset = np.log(known["k"] / crowd) + u * (1 + 1 / (frame.size * known["k"]))
            return frame.low * np.exp(offset / known["c"])

        pareto_c = float(np.log(frame.log_std / max(float(above_lowest @ frame.weights), 1e-300)))
        line = grid([0, 0.1, 0.25, 0.5, 0.8, 1.3, 2, 3], [0], [0])
        shapes = (k, Coordinate("c", c))
        return [
            Space((*shapes, Coordinate("scale", by_middle)), line, along_a_line=True),
            Space(
                (*shapes, Coordinate("scale", by_low_end)),
                grid([pareto, pareto - 5], [pareto_c], [0]),
            ),
        ]
