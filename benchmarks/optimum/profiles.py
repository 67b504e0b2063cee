"""Reference fits that reduce to closed forms and searches along one line."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import optimize, special

from benchmarks.optimum import densities
from benchmarks.optimum.climbing import Optimum, Points, best_of, peak_between, scan
from benchmarks.optimum.densities import Array

# Distances of a bound from the data, in standard deviations. Farther out, the limit is fitted.
GAPS = np.geomspace(1e-8, 1e3, 111)
# Much under this, a speed divided by the scale overflows.
SMALLEST_SCALE = 1e-300
Fit = Callable[[Points], Optimum]


def scored(family: str, points: Points, **parameters: float) -> Optimum:
    terms = densities.LOG_DENSITIES[family](points.x, **parameters)
    return Optimum(float(points.total(terms)), {k: float(v) for k, v in parameters.items()})


def exponential(points: Points) -> Optimum:
    return scored("exponential", points, rate=1 / points.mean(points.x))


def rayleigh(points: Points) -> Optimum:
    return scored("rayleigh", points, scale=(points.mean(points.x**2) / 2) ** 0.5)


def lognormal(points: Points) -> Optimum:
    logs = np.log(points.x)
    return scored("lognormal", points, mu=points.mean(logs), sigma=points.deviation(logs))


def inverse_gaussian(points: Points) -> Optimum:
    mean = points.mean(points.x)
    return scored(
        "inverse_gaussian", points, mean=mean, shape=1 / points.mean(1 / points.x - 1 / mean)
    )


def normal(points: Points) -> Optimum:
    spread = points.deviation(points.x)
    return Optimum(-points.n * (np.log(spread) + (densities.LOG_TWO_PI + 1) / 2), limit="normal")


def pareto(points: Points) -> Optimum:
    excess = points.mean(np.log(points.x / points.x[0]))
    return Optimum(-points.n * (np.log(excess) + 1 + points.mean(np.log(points.x))), limit="pareto")


def power_function(points: Points) -> Optimum:
    deficit = points.mean(np.log(points.x[-1] / points.x))
    return Optimum(-points.n * (np.log(deficit) + 1 + points.mean(np.log(points.x))), limit="power")


def gumbel_estimates(points: Points, values: Array) -> tuple[float, float]:
    least = values.min()
    unit = points.mean(values - least)
    y = (values - least) / unit

    def score(scale: float) -> float:
        tilt = np.exp(-y / scale)
        return scale - 1 + points.total(y * tilt) / points.total(tilt)

    scale = optimize.brentq(score, 1e-6, 1.001, xtol=1e-13)
    return least - unit * scale * np.log(points.mean(np.exp(-y / scale))), unit * scale


def gumbel(points: Points) -> Optimum:
    location, scale = gumbel_estimates(points, points.x)
    return scored("gumbel", points, location=location, scale=scale)


def weibull(points: Points) -> Optimum:
    location, scale = gumbel_estimates(points, -np.log(points.x))
    return scored("weibull", points, shape=1 / scale, scale=np.exp(-location))


def frechet(points: Points) -> Optimum:
    location, scale = gumbel_estimates(points, np.log(points.x))
    return scored("frechet", points, shape=1 / scale, scale=np.exp(location))


def gamma_of_logs(points: Points, logs: Array) -> tuple[float, float, Array]:
    """Shape and log mean of the gamma fitted to exp(logs), and the log density of the logs."""
    log_mean = logs.max() + np.log(points.mean(np.exp(logs - logs.max())))
    z = logs - log_mean
    gap = points.mean(np.expm1(z) - z)
    shape = optimize.brentq(lambda k: np.log(k) - special.digamma(k) - gap, 0.4 / gap, 1.1 / gap)
    return shape, log_mean, densities.standard_log_gamma(z, shape)


def gamma(points: Points) -> Optimum:
    shape, log_mean, _ = gamma_of_logs(points, np.log(points.x))
    return scored("gamma", points, shape=shape, scale=np.exp(log_mean) / shape)


def generalized_gamma_at(points: Points, c: float) -> Optimum:
    logs = np.log(points.x)
    a, log_mean, terms = gamma_of_logs(points, c * logs)
    parameters = {"a": a, "c": float(c), "scale": float(np.exp((log_mean - np.log(a)) / c))}
    return Optimum(float(points.total(terms + np.log(c) - logs)), parameters)


def generalized_gamma(points: Points) -> Optimum | None:
    grid = np.geomspace(1e-3, 1e5, 100) / points.deviation(np.log(points.x))
    peak, _ = scan(partial(generalized_gamma_at, points), grid)
    return best_of([peak, lognormal(points).as_limit("lognormal"), power_function(points)])


def last_generalized_gamma(points: Points) -> Optimum:
    """The nearest to the lognormal that floats can hold: the scale underflows on the way there."""

    def room(c: float) -> float:
        return generalized_gamma_at(points, c).parameters["scale"] / SMALLEST_SCALE - 1

    return generalized_gamma_at(points, optimize.bisect(room, 1e-3, 0.1))


def one_rate(family: str, points: Points) -> Optimum:
    def fit_at(log_theta: float) -> Optimum:
        return scored(family, points, theta=np.exp(log_theta))

    centre = -np.log(points.mean(points.x))
    return fit_at(peak_between(lambda t: fit_at(t).log_likelihood, centre - 2, centre + 3))


def threshold_profile(base: Fit, points: Points) -> tuple[Optimum | None, bool]:
    def fit_at(gap: float) -> Optimum:
        fit = base(Points(points.x - points.x[0] + gap, points.counts))
        return Optimum(fit.log_likelihood, {**fit.parameters, "threshold": points.x[0] - gap})

    return scan(fit_at, GAPS * points.deviation(points.x))


def with_threshold(base: Fit, limit: Fit | None, points: Points) -> Optimum | None:
    """None where the profile only climbs the spike at the smallest value."""
    peak, rising = threshold_profile(base, points)
    return best_of([peak, limit(points) if limit and rising else None])


def gev(points: Points) -> Optimum | None:
    """xi > 0 is a shifted Fréchet and xi < 0 a mirrored shifted Weibull; they meet in Gumbel."""

    def converted(fit: Optimum | None, sign: int) -> Optimum | None:
        if fit is None:
            return None
        shape, scale, threshold = fit.parameters.values()
        location = sign * (threshold + scale)
        return scored("gev", points, location=location, scale=scale / shape, xi=sign / shape)

    heavy, heavy_rising = threshold_profile(frechet, points)
    bounded, bounded_rising = threshold_profile(weibull, points.mirrored())
    between = scored("gev", points, **gumbel(points).parameters, xi=0.0)
    return best_of(
        [
            converted(heavy, 1),
            converted(bounded, -1),
            between if heavy_rising and bounded_rising else None,
        ]
    )


PLAIN = (exponential, rayleigh, weibull, gamma, lognormal, frechet, inverse_gaussian, gumbel)
SEARCHES: dict[str, Callable[[Points], Optimum | None]] = {
    **{fit.__name__: fit for fit in (*PLAIN, generalized_gamma, gev)},
    **{name: partial(one_rate, name) for name in ("lindley", "shanker", "akash", "sujatha")},
    "rayleigh2": partial(with_threshold, rayleigh, None),
    "weibull3": partial(
        with_threshold,
        weibull,
        lambda points: gumbel(points.mirrored()).as_limit("reversed gumbel"),
    ),
    "gamma3": partial(with_threshold, gamma, normal),
    "lognormal3": partial(with_threshold, lognormal, normal),
    "frechet3": partial(with_threshold, frechet, lambda points: gumbel(points).as_limit("gumbel")),
}
