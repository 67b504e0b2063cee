"""A family moved along the axis by a threshold."""

import math
from collections.abc import Mapping

import numpy as np

from windfit.arrays import Numbers
from windfit.families.family import Family, Parameter, ScaleFamily, Values
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, limit_at_zero
from windfit.families.tails import Tails

# A threshold 10,000 deviations away leaves the differences of the search just enough digits.
_FARTHEST = 1e-4
# So does one this near the lowest speed, as a share of it.
_NEAREST = 1e-9


class Shifted(Family):
    """`base` applied to x − threshold. As the threshold recedes it tends to `limit`, if any."""

    def __init__(
        self, base: ScaleFamily, name: str, aliases: tuple[str, ...], limit: str | None
    ) -> None:
        self.base = base
        self.name = name
        self.aliases = aliases
        self.limit = limit
        self.formula = f"{base.formula}, with x − threshold for x"
        self.parameters = (*base.parameters, Parameter("threshold", "lower_bound", low=-math.inf))

    def support(self, p: Values) -> tuple[Numbers, Numbers]:
        return p[-1], math.inf

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        return self.base.logpdf(x - p[-1], p[:-1])

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        return self.base.log_tails(x - p[-1], p[:-1])

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        return p[-1] + self.base.at_hazard(hazard, p[:-1])

    def tail_index(self, p: Values) -> float:
        return self.base.tail_index(p[:-1])

    def raw_moment(self, order: int, p: Values) -> float | None:
        moments = [1.0, *(self.base.raw_moment(j, p[:-1]) for j in range(1, order + 1))]
        terms = np.array(
            [
                math.nan if moment is None else math.comb(order, j) * moment * p[-1] ** (order - j)
                for j, moment in enumerate(moments)
            ]
        )
        # With a distant threshold the terms cancel, and quadrature does better.
        return float(terms.sum()) if np.abs(terms).sum() < 1e4 * abs(terms.sum()) else None

    def mode(self, order: int, p: Values) -> float | None:
        peak = self.base.mode(order, p[:-1]) if order == 0 else None
        return None if peak is None else float(peak + p[-1])

    def mgf_exists(self, t: float, p: Values) -> bool:
        return self.base.mgf_exists(t, p[:-1])

    def log_mgf(self, t: float, p: Values) -> float | None:
        unshifted = self.base.log_mgf(t, p[:-1])
        return None if unshifted is None else float(unshifted + t * p[-1])

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        """The threshold's coordinate is ln(1 + deviation/gap): linear far off, logarithmic near."""
        points = np.maximum(frame.points, frame.low)

        def anchors(known: Known) -> Known:
            return frame.moments_of(np.log(points - known["threshold"]))

        far = limit_at_zero(_FARTHEST, self.limit) if self.limit else Edge(_FARTHEST, "boundary")
        near = Edge(float(np.log1p(frame.std / (_NEAREST * frame.low))), "spike")
        threshold = Coordinate(
            "threshold", lambda u, known: frame.low - frame.std / np.expm1(u), far, near
        )
        reach = max(frame.quantile(0.5) - frame.low, frame.std / 100)
        gaps = np.array([reach / 30, reach / 2, 10 * frame.std])
        starts = np.zeros((len(gaps), len(self.parameters)))
        starts[:, 0] = np.log1p(frame.std / gaps)
        return [Space((threshold, anchors, *self.base.coordinates()), starts)]
