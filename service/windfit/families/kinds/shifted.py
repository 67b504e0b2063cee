"""A family moved along the axis by a threshold."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from windfit.arrays import Array, Numbers
from windfit.families.family import Family, Maximum, Parameter, ShiftableFamily, Starts, Values
from windfit.families.numerics.tails import Tails, log_complement
from windfit.families.numerics.threshold_profile import climb_threshold
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, limit_at_zero

# A threshold 10,000 deviations away leaves the differences of the search just enough digits.
_FARTHEST = 1e-4
# So does one this near the lowest speed, as a share of it.
_NEAREST = 1e-9
# Gaps to start from, in deviations; under 1, in distances from the lowest speed to the median.
_GAPS = np.array([1 / _FARTHEST, 12, 5, 2.5, 1.5, 1, 0.6, 0.3, 0.15, 0.07, 0.03, 0.01, 0.003, 3e-4])
_MOST_MODE_STEPS = 30


class Shifted(Family):
    """`base` applied to x − threshold. As the threshold recedes it tends to `limit`, if any."""

    def __init__(
        self, base: ShiftableFamily, name: str, aliases: tuple[str, ...], limit: str | None
    ) -> None:
        self.base = base
        self.name = name
        self.aliases = aliases
        self.limit = limit
        self.synonyms, self.hints = base.synonyms, base.hints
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
        return self._moments_beyond(np.float64(0.0), [order], p)[0]

    def moments_above_zero(self, orders: Sequence[int], p: Values) -> list[float | None]:
        return self._moments_beyond(-p[-1] if p[-1] < 0 else np.float64(0.0), orders, p)

    def _moments_beyond(self, gap: float, orders: Sequence[int], p: Values) -> list[float | None]:
        """The moments over the speeds more than `gap` above the threshold."""
        of_base = self.base.moments_above(gap, np.arange(orders[-1] + 1.0), p[:-1]).tolist()
        return [_shifted_moment(of_base[: order + 1], p[-1]) for order in orders]

    def mode(self, order: int, p: Values) -> float | None:
        peak = self.base.mode(0, p[:-1])
        if peak is None or order == 0:
            return None if peak is None else float(peak + p[-1])
        is_simple = peak > 0 and peak + p[-1] > 0 and self._peaks_once(order, p, peak)
        return self._weighted_mode(order, p, peak) if is_simple else None

    def _peaks_once(self, order: int, p: Values, plain_mode: float) -> bool:
        """Whether ln(x^order·f) is concave, in the log of the distance, wherever it could peak.

        The weight bends it up by at most order/4, and only if the threshold is above zero.
        """
        ends = (plain_mode, self.base.mode(order, p[:-1])) if p[-1] > 0 else ()
        return all(self.base.elasticities(end, p[:-1])[1] < -order / 4 for end in ends)

    def _weighted_mode(self, order: int, p: Values, above: float) -> float | None:
        """Newton's method in the log of the distance above the threshold, from the plain mode."""
        for _ in range(_MOST_MODE_STEPS):
            elasticities = self.base.elasticities(above, p[:-1])
            share = above / (above + p[-1])
            slope = elasticities[0] + order * share
            bend = elasticities[1] + order * share * (1 - share)
            if not bend < 0:
                return None
            step = min(max(-slope / bend, -1.0), 1.0)
            moved = above * math.expm1(step)
            above += moved
            if abs(moved) < 1e-8 * (above + p[-1]):
                return float(above + p[-1])
        return None

    def mgf_exists(self, t: float, p: Values) -> bool:
        return self.base.mgf_exists(t, p[:-1])

    def log_mgf(self, t: float, p: Values) -> float | None:
        unshifted = self.base.log_mgf(t, p[:-1])
        return None if unshifted is None else float(unshifted + t * p[-1])

    def climb_likelihood(self, x: Array, weights: Array, starts: Starts) -> Maximum | None:
        return climb_threshold(self.base, x, weights, [start[-1] for start in starts])

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        points = np.maximum(frame.points, frame.low)

        def anchors(known: Known) -> Known:
            return frame.moments_of(np.log(points - known["threshold"]))

        reach = max(frame.median - frame.low, frame.std / 100)
        gaps = np.where(_GAPS < 1, reach, frame.std) * _GAPS
        if "scale" in fixed or "mu" in fixed:
            size = fixed["scale"] if "scale" in fixed else np.exp(fixed["mu"])
            threshold, places = _threshold_by_distance(frame, gaps, size)
        else:
            threshold, places = _threshold_by_nearness(frame, gaps, self.limit)
        starts = np.zeros((len(places), len(self.parameters)))
        starts[:, 0] = places
        return [Space((threshold, anchors, *self.base.coordinates()), starts, along_a_line=True)]


def _shifted_moment(moments: list[float], shift: float) -> float | None:
    """The last of the moments from order zero up, after a shift, by the binomial law."""
    order = len(moments) - 1
    terms = [math.comb(order, j) * shift ** (order - j) * m for j, m in enumerate(moments)]
    total = float(sum(terms))
    # With a distant threshold the terms cancel, and quadrature does better.
    return total if sum(map(abs, terms)) < 1e4 * abs(total) else None


def _threshold_by_nearness(
    frame: Frame, gaps: Array, limit: str | None
) -> tuple[Coordinate, Array]:
    """ln(1 + deviation/gap), which brings the limit to zero and is logarithmic near the data."""
    far = limit_at_zero(_FARTHEST, limit) if limit else Edge(_FARTHEST, "boundary")
    near = Edge(float(np.log1p(frame.std / (_NEAREST * frame.low))), "spike")
    threshold = Coordinate(
        "threshold", lambda u, known: frame.low - frame.std / np.expm1(u), far, near
    )
    return threshold, np.sort(np.log1p(frame.std / gaps))


def _threshold_by_distance(frame: Frame, gaps: Array, size: float) -> tuple[Coordinate, Array]:
    """With its size held the family has no limit, and the threshold slides it along the axis."""

    def place(gap: Numbers) -> Numbers:
        return gap / frame.std + log_complement(gap / frame.std)

    near = Edge(float(place(_NEAREST * frame.low)), "spike")
    threshold = Coordinate(
        "threshold", lambda u, known: frame.low - frame.std * np.logaddexp(0.0, u), near
    )
    centred = size - (frame.quantile(np.array([0.3, 0.5, 0.7])) - frame.low)
    return threshold, np.sort(place(np.concatenate([gaps, centred[centred > 0]])))
