"""A mixture of two Weibull distributions."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

import numpy as np

from windfit.arrays import Array, Numbers
from windfit.families.family import Family, Parameter, Values
from windfit.families.kinds.weibull import Weibull
from windfit.families.numerics.extreme_value import EULER, GUMBEL_STD
from windfit.families.numerics.tails import Tails, log_sum, tails_from_one
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, Step, crests, log_box

_WEIBULL = Weibull()

# Without these a component could shrink onto one value and make the likelihood infinite.
_SMALLEST_WEIGHT = 0.05
_LARGEST_SHAPE = 10.0
# With cells or spacings, a component could else escape to zero and infinity at once.
_SMALLEST_SHAPE = 0.05
# A capped component is a spike when one repeated value holds this much of it.
_SPIKE_SHARE = 0.6
_WEIGHT = Coordinate(
    "weight",
    lambda u, known: u,
    Edge(_SMALLEST_WEIGHT, "boundary"),
    Edge(1 - _SMALLEST_WEIGHT, "boundary"),
)


def _components(p: Values) -> tuple[tuple[Numbers, Values], tuple[Numbers, Values]]:
    return (p[0], p[1:3]), (1 - p[0], p[3:5])


class WeibullMixture(Family):
    name = "weibull_mixture"
    aliases = ("mixed_weibull", "mixture_weibull", "bimodal_weibull", "weibull_mix", "ww")
    formula = "F(x) = weight·W(x; shape1, scale1) + (1 − weight)·W(x; shape2, scale2), W a Weibull"
    parameters = (
        Parameter("weight", "weight", high=1.0, includes_low=True, includes_high=True),
        Parameter("shape1", "shape"),
        Parameter("scale1", "scale"),
        Parameter("shape2", "shape"),
        Parameter("scale2", "scale"),
    )
    ordered = ("scale1", "scale2")

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        log_x = np.log(x)

        def times_x(weight: Numbers, shape: Numbers, scale: Numbers) -> Numbers:
            log_hazard = shape * (log_x - np.log(scale))
            return log_hazard - np.exp(log_hazard) + np.log(weight * shape)

        return log_sum(*(times_x(weight, *own) for weight, own in _components(p))) - log_x

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        first, second = (
            [np.log(w) + tail for tail in _WEIBULL.log_tails(x, q)] for w, q in _components(p)
        )
        log_cdf, log_sf = log_sum(first[0], second[0]), log_sum(first[1], second[1])
        return tails_from_one(np.minimum(log_cdf, log_sf), log_sf < log_cdf)

    def raw_moment(self, order: int, p: Values) -> float:
        return float(sum(w * _WEIBULL.raw_moment(order, q) for w, q in _components(p) if w > 0))

    def mgf_exists(self, t: float, p: Values) -> bool:
        return all(_WEIBULL.mgf_exists(t, q) for w, q in _components(p) if w > 0)

    def sits_on_a_tie(self, x: Array, counts: Array, p: Values, edges: Sequence[str]) -> bool:
        if not any(name.startswith("shape") for name in edges):
            return False
        _, narrowest = max(_components(p), key=lambda component: float(component[1][0]))
        claimed = counts * np.exp(_WEIBULL.logpdf(x, narrowest) - self.logpdf(x, p))
        most = np.argmax(claimed)
        return bool(counts[most] > 1 and claimed[most] > _SPIKE_SHARE * claimed.sum())

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        shape, scale = _WEIBULL.solve_likelihood(frame.points, frame.weights)
        floor, cap = min(_SMALLEST_SHAPE, shape / 10), max(_LARGEST_SHAPE, 2 * shape)
        guesses = np.array(list(_guesses(frame, shape, scale, cap)))
        weight, shape1, scale1, shape2, scale2 = guesses.T
        steps: list[Step] = [_WEIGHT, log_box("shape1", floor, cap), log_box("shape2", floor, cap)]
        first, second = np.log(scale1 / scale) * shape, np.log(scale2 / scale) * shape
        if not fixed:
            # The components may pass each other on the way, and are put in order at the end.
            steps += [_placed("scale1"), _placed("scale2"), _in_order]
            places = [first, second]
        else:
            lead, follow, sign = ("scale1", "scale2", 1)
            if "scale2" in fixed:
                lead, follow, sign = ("scale2", "scale1", -1)

            def apart(u: Numbers, known: Known) -> Numbers:
                return known[lead] * np.exp(sign * u / shape)

            steps += [_placed(lead), Coordinate(follow, apart, Edge(0.0, "boundary"))]
            places = [first, second - first]
        starts = np.column_stack([weight, np.log(shape1), np.log(shape2), *places])
        return [Space(tuple(steps), starts, given={"shape": shape, "scale": scale})]


@cache
def _placed(name: str) -> Coordinate:
    """A component's scale, measured against the single Weibull."""
    return Coordinate(name, lambda u, known: known["scale"] * np.exp(u / known["shape"]))


def _in_order(known: Known) -> Known:
    swap = known["scale1"] > known["scale2"]
    ordered = {"weight": np.where(swap, 1 - known["weight"], known["weight"])}
    for one, other in (("shape1", "shape2"), ("scale1", "scale2")):
        ordered[one] = np.where(swap, known[other], known[one])
        ordered[other] = np.where(swap, known[one], known[other])
    return ordered


def _guesses(frame: Frame, shape: float, scale: float, cap: float) -> Iterator[tuple[float, ...]]:
    """The single Weibull, the sample split in two, and the single Weibull beside another."""
    yield 0.5, shape, scale, shape, scale
    above = np.cumsum(frame.weights[::-1])[::-1]
    for share in (0.05, 0.15, 0.35, 0.6, 0.85, 0.95):
        upper = np.clip(1 - share - (above - frame.weights), 0, frame.weights)
        yield share, *_part(frame, frame.weights - upper, cap), *_part(frame, upper, cap)
    beside = [(0.08, cap, speed) for speed in _bumps(frame, shape, scale, cap)]
    beside += [(0.3, min(2 * shape, cap), frame.quantile(share)) for share in (0.3, 0.6, 0.85)]
    beside += [(0.1, shape / 2, scale), (0.06, shape / 2, frame.quantile(0.1))]
    for weight, other_shape, other_scale in beside:
        if other_scale < scale:
            yield weight, other_shape, other_scale, shape, scale
        else:
            yield 1 - weight, shape, scale, other_shape, other_scale


def _part(frame: Frame, weights: Array, cap: float) -> tuple[float, float]:
    """A Weibull with the log moments of part of the sample."""
    weights = weights / weights.sum()
    centre = float(frame.logs @ weights)
    spread = math.sqrt((frame.logs - centre) ** 2 @ weights)
    shape = GUMBEL_STD / max(spread, GUMBEL_STD / cap)
    return shape, math.exp(centre + EULER / shape)


def _bumps(frame: Frame, shape: float, scale: float, cap: float) -> Array:
    """The speeds at which a small, narrow component adds most to the single Weibull."""
    span = frame.logs[-1] - frame.logs[0]
    speeds = np.exp(np.linspace(frame.logs[0], frame.logs[-1], min(int(3 * cap * span) + 3, 300)))
    narrow = _WEIBULL.logpdf(frame.points, (cap, speeds[:, None]))
    wide = _WEIBULL.logpdf(frame.points, (shape, scale))
    gain = log_sum(math.log(_SMALLEST_WEIGHT) + narrow, wide) @ frame.weights
    peaks = np.flatnonzero(crests(gain))
    best = speeds[peaks[np.argsort(-gain[peaks])[:6]]]
    return np.concatenate([best, frame.quantile(np.array([0.1, 0.3, 0.5, 0.7, 0.9, 0.98]))])
