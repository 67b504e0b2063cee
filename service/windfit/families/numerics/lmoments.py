"""The L-moments of the families that are location + scale × a standard variable."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

from scipy import special

from windfit.families.numerics.extreme_value import EULER

_LN2, _LN3 = math.log(2), math.log(3)
# At xi = 1 the mean, and with it every L-moment, ceases to exist.
_HEAVIEST_XI = 1 - 1e-6


class LMoments(NamedTuple):
    """λ₁, λ₂ and τ₃ = λ₃/λ₂."""

    mean: float
    scale: float
    skewness: float


@dataclass(frozen=True)
class StandardForm:
    """A family's L-moments at location 0 and scale 1, and the names of its parameters."""

    lmoments: Callable[[float], LMoments]
    """From the shape, which a family without one ignores."""
    shape: str | None = None
    shapes: tuple[float, float] = (math.nan, math.nan)
    """The shapes between which to search, from the lowest L-skewness to the highest."""
    limit: str | None = None
    """The family that the first of those shapes stands for, once there is a threshold."""
    location: str = "threshold"
    scaled: Callable[[float], dict[str, float]] = lambda scale: {"scale": scale}
    """The parameter that expresses a scale."""


def _gev(xi: float) -> LMoments:
    halves, thirds = _LN2 * special.exprel(xi * _LN2), _LN3 * special.exprel(xi * _LN3)
    gamma = special.gamma(1 - xi) if xi < 1 else math.nan
    mean = (gamma - 1) / xi if abs(xi) > 1e-8 else EULER
    return LMoments(mean, gamma * halves, 2 * thirds / halves - 3)


def _frechet(shape: float) -> LMoments:
    mean, scale, skewness = _gev(1 / shape)
    return LMoments(1 + mean / shape, scale / shape, skewness)


def _weibull(shape: float) -> LMoments:
    """A Weibull is a mirrored GEV."""
    _, scale, skewness = _gev(-1 / shape)
    return LMoments(special.gamma(1 + 1 / shape), scale / shape, -skewness)


def _gamma(shape: float) -> LMoments:
    skewness = 6 * special.betainc(shape, 2 * shape, 1 / 3) - 3
    return LMoments(shape, special.poch(shape, 0.5) / math.sqrt(math.pi), skewness)


def _lognormal(sigma: float) -> LMoments:
    mean, ratio = special.expm1(sigma * sigma / 2) + 1, special.erf(sigma / 2)
    third = 1 - 12 * special.owens_t(sigma / math.sqrt(2), 1 / math.sqrt(3))
    return LMoments(mean, mean * ratio, third / ratio)


def _pareto(xi: float) -> LMoments:
    if xi >= 1:
        return LMoments(math.nan, math.nan, math.nan)
    return LMoments(1 / (1 - xi), 1 / ((1 - xi) * (2 - xi)), (1 + xi) / (3 - xi))


# Without a threshold the shape is set by λ₂/λ₁, which a narrow sample takes far toward zero.
_WEIBULL = StandardForm(_weibull, "shape", (1e12, 0.05))
_GAMMA = StandardForm(_gamma, "shape", (1e15, 1e-6))
_FRECHET = StandardForm(_frechet, "shape", (1e12, 1 / _HEAVIEST_XI))
_LOGNORMAL = StandardForm(
    _lognormal, "sigma", (1e-12, 7.0), scaled=lambda scale: {"mu": math.log(scale)}
)
_RAYLEIGH = StandardForm(lambda _: _weibull(2.0), scaled=lambda s: {"scale": s / math.sqrt(2)})

FORMS: dict[str, StandardForm] = {
    "exponential": StandardForm(lambda _: _pareto(0.0), scaled=lambda scale: {"rate": 1 / scale}),
    "rayleigh": _RAYLEIGH,
    "rayleigh2": _RAYLEIGH,
    "weibull": _WEIBULL,
    "weibull3": replace(_WEIBULL, shapes=(1e4, 0.05), limit="reversed Gumbel"),
    "gamma": _GAMMA,
    "gamma3": replace(_GAMMA, shapes=(1e7, 1e-6), limit="normal"),
    "lognormal": _LOGNORMAL,
    "lognormal3": replace(_LOGNORMAL, shapes=(1e-4, 7.0), limit="normal"),
    "frechet": _FRECHET,
    "frechet3": replace(_FRECHET, shapes=(1e4, 1 / _HEAVIEST_XI), limit="Gumbel"),
    "gumbel": StandardForm(lambda _: _gev(0.0), location="location"),
    "gev": StandardForm(_gev, "xi", (-15.0, _HEAVIEST_XI), location="location"),
    "generalized_pareto": StandardForm(_pareto, "xi", (-1e4, _HEAVIEST_XI)),
}
