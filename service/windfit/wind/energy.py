"""The mean power of a turbine in a model's wind.

Integration by parts turns ∫ P dF into integrals of the survival function under the curve's sloping
pieces. Unlike the density, that function is bounded and monotone, so a rule that samples the ends
of each panel cannot step over a spike, and a singular density leaves only a cusp.
"""

from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from windfit.arrays import Array
from windfit.families.model import Model
from windfit.wind.power_curve import PowerCurve

MWH_A_YEAR_PER_KW = 8.76

_TOLERANCE = 1e-8
_MOST_ROUNDS = 16
_MOST_PANELS = 20_000
_PIECES = 8

# Clenshaw-Curtis on [0, 1]. The last Chebyshev coefficients measure what the rule has missed.
_DEGREE = 10
_CHEBYSHEV_POINTS = chebyshev.chebpts2(_DEGREE + 1)
_NODES = (_CHEBYSHEV_POINTS + 1) / 2
_TO_COEFFICIENTS = np.linalg.inv(chebyshev.chebvander(_CHEBYSHEV_POINTS, _DEGREE))
_WEIGHTS = (1 / (1 - np.arange(0, _DEGREE + 1, 2) ** 2)) @ _TO_COEFFICIENTS[::2]
_REMAINDER = _TO_COEFFICIENTS[-2:].T


def mean_power(model: Model, curve: PowerCurve, metres_per_second: float = 1.0) -> float:
    """E[P(v)] in kW, for a model whose unit of speed is `metres_per_second` m/s."""
    knots = curve.speed / metres_per_second
    tail, ends = _smaller_tail(model, knots[[0, -1]])
    steps = curve.power[0] * ends[0] - curve.power[-1] * ends[1]
    if knots[0] == 0 and curve.power[0] > 0:
        steps += curve.power[0] * model.cdf(knots[:1])[0]
    panels = _sloping_panels(knots, curve.power, model.distribution.support)
    return float(np.clip(_integrate(tail, *panels, start=steps), 0.0, curve.rated_power))


def _smaller_tail(model: Model, ends: Array) -> tuple[Callable[[Array], Array], Array]:
    """The survival function, less 1 where it would round to 1, and its values at `ends`."""
    survival = model.sf(ends)
    if survival[-1] < 0.5:
        return model.sf, survival
    return lambda speeds: -model.cdf(speeds), -model.cdf(ends)


def _sloping_panels(
    knots: Array, power: Array, support: tuple[float, float]
) -> tuple[Array, Array, Array]:
    """The left end, width and rise in power of each sloping piece, cut at the support's ends."""
    edges = np.union1d(knots, [bound for bound in support if knots[0] < bound < knots[-1]])
    rise = np.diff(np.interp(edges, knots, power))
    sloping = rise != 0
    return edges[:-1][sloping], np.diff(edges)[sloping], rise[sloping]


def _integrate(
    tail: Callable[[Array], Array], left: Array, width: Array, rise: Array, start: float
) -> float:
    """`start` plus each panel's rise times its mean of `tail`. Rough panels are cut up."""
    settled = estimate = start
    for _ in range(_MOST_ROUNDS):
        if not left.size:
            break
        speeds = left[:, None] + width[:, None] * _NODES
        values = tail(speeds.ravel()).reshape(speeds.shape)
        parts = rise * (values @ _WEIGHTS)
        estimate = settled + float(parts.sum())
        errors = np.abs(rise) * np.abs(values @ _REMAINDER).sum(axis=1)
        rough = errors > _TOLERANCE * abs(estimate)
        if not 0 < rough.sum() <= _MOST_PANELS:
            break
        settled += float(parts[~rough].sum())
        piece = width[rough, None] / _PIECES
        left = (left[rough, None] + piece * np.arange(_PIECES)).ravel()
        width, rise = np.repeat(piece, _PIECES), np.repeat(rise[rough] / _PIECES, _PIECES)
    return estimate
