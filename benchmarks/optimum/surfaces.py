"""Reference fits that need a search in several dimensions."""

from collections.abc import Callable
from functools import partial
from itertools import product

import numpy as np
from scipy import special

from benchmarks.optimum import densities, profiles
from benchmarks.optimum.climbing import (
    Optimum,
    Points,
    Surface,
    best_of,
    climb,
    heights_on,
    multi_start,
    peak_between,
    peaks_of,
    scan,
)
from benchmarks.optimum.densities import Array, kumaraswamy_terms, other_tail
from benchmarks.optimum.profiles import scored

EXPONENT_RANGE = (0.01, 100.0)
LARGEST_SHAPE = 30.0
LOG_EXPONENT_RANGE = tuple(np.log(EXPONENT_RANGE))
LOG_SHAPE_RANGE = (-12.0, np.log(LARGEST_SHAPE))
LEAST_WEIGHT = 0.05


def columns(candidates: Array) -> Array:
    return candidates.T[:, :, None]


def best_exponent(
    points: Points, rest: Array, m: Array, within: tuple[float, float] = (0.0, np.inf)
) -> tuple[Array, Array]:
    """The log-likelihood at the best b of a log density ln b + rest − b·m, and that b."""
    b = np.clip(points.n / points.total(m), *within)
    return points.n * np.log(b) + points.total(rest) - b * points.total(m), b


def burr(points: Points) -> Optimum | None:
    centre, spread = points.mean(np.log(points.x)), points.deviation(np.log(points.x))

    def profile(some: Points, candidates: Array) -> tuple[Array, Array]:
        log_c, position = columns(candidates)
        c = np.exp(log_c) / spread
        u = c * (np.log(some.x) - centre - spread * position)
        return best_exponent(some, np.log(c / some.x) - np.logaddexp(0, -u), np.logaddexp(0, u))

    positions = [(np.log(points.quantile(p)) - centre) / spread for p in (0, 0.03, 0.2, 0.5, 1)]
    starts = np.array(list(product((0, 1.5, 3, 4.5), positions)))
    _, top = multi_start(
        lambda some: lambda at: profile(some, at)[0], points, starts, [(-3, 9), (-30, 30)]
    )
    c, k = np.exp(top[0]) / spread, profile(points, top[None])[1][0]
    inside = scored("burr", points, c=c, k=k, scale=np.exp(centre + spread * top[1]))
    return best_of([profiles.weibull(points).as_limit("weibull"), profiles.pareto(points), inside])


def quasi_lindley(bounds: tuple[str, ...], points: Points) -> Optimum:
    """Searches the density (q + (1 − q)·x/mean)·exp(−θx), in which both limits are finite."""
    held = {name: points.x[0 if name == "lower" else -1] for name in bounds}
    lower, upper = held.get("lower", 0.0), held.get("upper", np.inf)
    mean = points.mean(points.x)

    def surface(some: Points, candidates: Array) -> Array:
        q, rate = columns(candidates)
        theta, slope = rate / (mean - lower), (1 - q) / mean
        width = theta * (upper - lower)
        flat, ramp = -np.expm1(-width) / theta, special.gammainc(2, width) / theta**2
        mass = (q + slope * lower) * flat + slope * ramp
        return some.total(np.log((q + slope * some.x) / mass) - theta * (some.x - lower))

    starts = np.array(list(product((0, 0.1, 0.5, 0.9, 1), (0.1, 1.5))))
    height, (q, rate) = multi_start(
        lambda some: partial(surface, some), points, starts, [(0, 1), (1e-9, 10)]
    )
    if q == 1 or rate < 1e-8:
        return Optimum(height, limit="exponential" if q == 1 else "linear")
    theta = rate / (mean - lower)
    return scored("quasi_lindley", points, theta=theta, alpha=theta * mean * q / (1 - q), **held)


def kumaraswamy_weibull(points: Points) -> Optimum:
    """The scale is searched as ln(−ln(1 − G^a)) at the median, which stays near −ln b."""
    median = points.quantile(0.5)

    def log_hazard_at_median(log_a: Array, level: Array) -> Array:
        return other_tail(other_tail(level) - log_a)

    def profile(some: Points, candidates: Array) -> tuple[Array, Array]:
        log_a, log_shape, level = columns(candidates)
        u = log_hazard_at_median(log_a, level) + np.exp(log_shape) * np.log(some.x / median)
        terms = kumaraswamy_terms(u, u + log_shape - np.log(some.x), np.exp(log_a))
        return best_exponent(some, *terms, EXPONENT_RANGE)

    rough, log_shapes = points.thinned(), np.linspace(-4, LOG_SHAPE_RANGE[1], 40)
    starts = []
    for log_a, level in product(np.linspace(*LOG_EXPONENT_RANGE, 7), np.linspace(-5, 4.2, 7)):
        line = np.array([(log_a, log_shape, level) for log_shape in log_shapes])
        starts.append(line[heights_on(lambda at: profile(rough, at)[0], line).argmax()])
    box = [LOG_EXPONENT_RANGE, LOG_SHAPE_RANGE, (-12, 8)]
    _, top = multi_start(lambda some: lambda at: profile(some, at)[0], points, starts, box)
    shape, b = np.exp(top[1]), profile(points, top[None])[1][0]
    scale = median * np.exp(-log_hazard_at_median(top[0], top[2]) / shape)
    return scored("kumaraswamy_weibull", points, a=np.exp(top[0]), b=b, shape=shape, scale=scale)


def kumaraswamy_pareto(points: Points) -> Optimum | None:
    """Peaks of the profile over ln ln(smallest value / lower), swept in both directions."""
    least, rough = points.x[0], points.thinned()
    box = [LOG_EXPONENT_RANGE, LOG_SHAPE_RANGE]

    def profile(some: Points, log_gap: float, candidates: Array) -> tuple[Array, Array]:
        log_a, log_shape = columns(candidates)
        u = log_shape + np.log(np.log(some.x / least) + np.exp(log_gap))
        terms = kumaraswamy_terms(u, log_shape - np.log(some.x), np.exp(log_a))
        return best_exponent(some, *terms, EXPONENT_RANGE)

    def surface_at(some: Points, log_gap: float) -> Surface:
        return lambda at: profile(some, log_gap, at)[0]

    log_gaps = np.log(points.deviation(np.log(points.x)) * np.geomspace(1e-6, 200, 56))
    mesh = np.array(list(product(np.linspace(-2, box[0][1], 12), np.linspace(-6, box[1][1], 20))))
    tops = []
    for log_gap in log_gaps:
        surface = surface_at(rough, log_gap)
        tops.append(climb(surface, mesh[heights_on(surface, mesh).argmax()], box))
    last = len(tops) - 1
    for i, neighbour in [(i + 1, i) for i in range(last)] + [
        (i - 1, i) for i in range(last, 0, -1)
    ]:
        again = climb(surface_at(rough, log_gaps[i]), tops[neighbour][1], box)
        tops[i] = max(tops[i], again, key=lambda top: top[0])

    def refined(i: int) -> Optimum | None:
        low, high = log_gaps[max(i - 2, 0)], log_gaps[min(i + 2, last)]
        log_gap = peak_between(
            lambda t: climb(surface_at(points, t), tops[i][1], box)[0], low, high
        )
        if min(log_gap - low, high - log_gap) < 1e-3:
            return None
        _, top = climb(surface_at(points, log_gap), tops[i][1], box)
        (a, shape), b = np.exp(top), profile(points, log_gap, top[None])[1][0]
        lower = least * np.exp(-np.exp(log_gap))
        return scored("kumaraswamy_pareto", points, a=a, b=b, shape=shape, lower=lower)

    return best_of(refined(i) for i in peaks_of(np.array([height for height, _ in tops])))


def kumaraswamy_power(points: Points) -> Optimum | None:
    weibull = profiles.weibull(points)
    shape, below_top = weibull.parameters["shape"], np.log(points.x[-1] / points.x)

    def fit_at(gap: float) -> Optimum:
        def profile(log_a: float) -> tuple[Array, Array]:
            fall = np.exp(log_a) * (below_top + gap)
            m = np.exp(other_tail(np.log(fall)))
            return best_exponent(points, log_a - np.log(points.x) - fall + m, m)

        log_a = peak_between(lambda t: profile(t)[0], np.log(shape) - 7, np.log(shape) + 1.5)
        height, b = profile(log_a)
        upper = points.x[-1] * np.exp(gap)
        return Optimum(
            float(height), {"a": np.exp(log_a), "b": float(b), "shape": 1, "upper": upper}
        )

    # b grows as exp(shape·gap), so at the last gap the family is Weibull to six digits.
    peak, rising = scan(fit_at, np.geomspace(1e-7, 14, 80) / shape)
    return best_of([peak, weibull.as_limit("weibull") if rising else None])


def shape_cap(points: Points) -> float:
    return max(10, 2 * profiles.weibull(points).parameters["shape"])


def weibull_mixture(points: Points) -> Optimum:
    shape, scale = profiles.weibull(points).parameters.values()
    log_shape, log_cap = np.log(shape), np.log(shape_cap(points))

    def parameters(at: Array) -> dict[str, Array]:
        return {
            "weight": at[0],
            "shape1": np.exp(at[1]),
            "scale1": scale * np.exp(at[2] / shape),
            "shape2": np.exp(at[3]),
            "scale2": scale * np.exp(at[4] / shape),
        }

    def surface(some: Points, candidates: Array) -> Array:
        return some.total(densities.weibull_mixture(some.x, **parameters(columns(candidates))))

    def position(p: float) -> float:
        return shape * np.log(points.quantile(p) / scale)

    shares = (0, 0.02, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 0.96, 1)
    kinds = ((LEAST_WEIGHT, log_cap), (0.25, log_cap - 0.3), (0.15, log_shape))
    starts = [(weight, k, position(p), log_shape, 0) for p in shares for weight, k in kinds]
    starts += [
        (p, log_shape + 0.5, position(p / 2), log_shape + 0.5, position((1 + p) / 2))
        for p in (0.1, 0.3, 0.5, 0.7, 0.9)
    ]
    starts += [(weight, log_shape - 0.7, 0, log_shape + 0.3, 0) for weight in (0.05, 0.3, 0.6)]
    box = [(LEAST_WEIGHT, 1 - LEAST_WEIGHT), *[(-4, log_cap), (-40, 20)] * 2]
    _, top = multi_start(lambda some: partial(surface, some), points, np.array(starts), box)
    if top[2] > top[4]:
        top = np.array([1 - top[0], *top[3:], *top[1:3]])
    return scored("weibull_mixture", points, **parameters(top))


PLAIN = (burr, kumaraswamy_weibull, kumaraswamy_pareto, kumaraswamy_power, weibull_mixture)
SEARCHES: dict[str, Callable[[Points], Optimum | None]] = {
    **{fit.__name__: fit for fit in PLAIN},
    "quasi_lindley": partial(quasi_lindley, ()),
    "upper_truncated_quasi_lindley": partial(quasi_lindley, ("upper",)),
    "lower_truncated_quasi_lindley": partial(quasi_lindley, ("lower",)),
    "double_truncated_quasi_lindley": partial(quasi_lindley, ("lower", "upper")),
}
