"""Quasi-Lindley cut off below, above or on both sides."""

import math
from collections.abc import Mapping

import numpy as np
from scipy import special

from windfit.arrays import Numbers
from windfit.families.family import Family, Parameter, Values
from windfit.families.kinds.lindley import QuasiLindley, alpha_coordinate
from windfit.families.numerics.tails import Tails, log_complement
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, grid, limit_at_zero

_BOUNDS = {
    "lower": Parameter("lower", "lower_bound", includes_low=True),
    "upper": Parameter("upper", "upper_bound"),
}
_BASE = QuasiLindley()


class TruncatedQuasiLindley(Family):
    def __init__(self, name: str, aliases: tuple[str, ...], bounds: tuple[str, ...]) -> None:
        self.name = name
        self.aliases = aliases
        self.truncations = bounds
        self.parameters = (*_BASE.parameters, *(_BOUNDS[bound] for bound in bounds))
        self.ordered = ("lower", "upper") if len(bounds) == len(_BOUNDS) else None
        where = ("lower ≤ " * ("lower" in bounds)) + "x" + (" ≤ upper" * ("upper" in bounds))
        self.formula = f"f(x) ∝ (alpha + theta·x)·exp(−theta·x), for {where}"

    def support(self, p: Values) -> tuple[Numbers, Numbers]:
        return (
            p[2] if "lower" in self.truncations else 0.0,
            p[-1] if "upper" in self.truncations else math.inf,
        )

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        return _BASE.logpdf(x, p[:2]) - _BASE.log_mass(*self.support(p), p[:2])

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        lower, upper = self.support(p)
        kept = _BASE.log_mass(lower, upper, p[:2])
        below = _BASE.log_mass(lower, x, p[:2]) - kept
        above = _BASE.log_mass(x, upper, p[:2]) - kept
        is_low = below < above
        other = log_complement(np.minimum(below, above))
        return np.where(is_low, below, other), np.where(is_low, other, above)

    def raw_moment(self, order: int, p: Values) -> float | None:
        """From the moments of x − lower, which are incomplete gamma functions."""
        (lower, upper), theta = self.support(p), p[0]
        shapes, j = np.arange(1, 4), np.arange(order + 1)[:, None]
        kept = special.gammainc(shapes + j, theta * (upper - lower))
        excess = special.poch(shapes, j) * kept / theta**j @ _BASE.weights_beyond(lower, p[:2])
        moment = (special.binom(order, j) * lower ** (order - j))[:, 0] @ excess / excess[0]
        return float(moment) if kept.min() > 1e-280 and np.isfinite(moment) else None

    def mode(self, order: int, p: Values) -> float:
        theta, alpha = p[:2]
        half = (order + 1 - alpha) / 2
        return float(np.clip((half + np.sqrt(half**2 + order * alpha)) / theta, *self.support(p)))

    def mgf_exists(self, t: float, p: Values) -> bool:
        return "upper" in self.truncations or bool(t < p[0])

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        has_lower, has_upper = "lower" in self.truncations, "upper" in self.truncations
        reach = max(frame.mean - frame.low, frame.std) if has_lower else frame.mean
        flat = limit_at_zero(1e-5, "linear density") if has_upper else Edge(1e-5, "boundary")
        theta = Coordinate("theta", lambda u, known: np.expm1(u) / reach, flat)
        alpha, alpha_starts = alpha_coordinate(frame, "truncated exponential")
        bounds = [_bound_coordinate(bound, frame) for bound in self.truncations]
        starts = grid([0.9], alpha_starts, *[[0.0]] * len(bounds))
        starts[:, 0] = [1.0, 0.8, 0.4] if has_upper else [1.0, 0.9, 0.75]
        return [Space((theta, alpha, *bounds), starts)]


def _bound_coordinate(bound: str, frame: Frame) -> Coordinate:
    """The log distance from the sample's extreme to a bound, for methods that leave a gap."""
    usual_gap = frame.std / math.sqrt(frame.size)
    nearest = Edge(-18.0, "boundary")
    if bound == "upper":
        far = Edge(math.log(1e3 * frame.high / usual_gap), "limit", "same family without `upper`")
        return Coordinate(bound, lambda u, known: frame.high + usual_gap * np.exp(u), nearest, far)
    usual_gap = min(usual_gap, frame.low / 2)

    def lower(u: Numbers, known: Known) -> Numbers:
        return np.maximum(frame.low - usual_gap * np.exp(u), 0.0)

    at_zero = Edge(math.log(frame.low / usual_gap) + 1e-12, "boundary")
    return Coordinate(bound, lower, nearest, at_zero)
