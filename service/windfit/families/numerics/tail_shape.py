"""The change of variable by which `xi` turns a Gumbel into a GEV, and an exponential into a
generalised Pareto."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from windfit.arrays import Numbers


def to_variate(z: Numbers, xi: Numbers) -> Numbers:
    """ln(1 + xi·z)/xi: the reduced variate of a standardised speed."""
    return _unless_straight(np.log1p(np.maximum(xi * z, -1.0)) / xi, z, xi)


def from_variate(y: Numbers, xi: Numbers) -> Numbers:
    """The inverse of `to_variate`."""
    return _unless_straight(np.expm1(xi * y) / xi, y, xi)


def _unless_straight(bent: Numbers, straight: Numbers, xi: Numbers) -> Numbers:
    """At xi = 0 the formulas are 0/0, and the change of variable changes nothing."""
    is_straight = np.abs(xi) < 1e-100
    return np.where(is_straight, straight, bent) if np.count_nonzero(is_straight) else bent


def variate_of(x: Numbers, p: Sequence[Numbers]) -> Numbers:
    """The reduced variate of a speed, for a location, a scale and `xi`."""
    location, scale, xi = p
    y = to_variate((x - location) / scale, xi)
    # Beside the bound 1 + xi·z cancels, but the distance to the bound does not.
    beside = xi * y < -7
    if not np.count_nonzero(beside):
        return y
    bound, left_out = _bound(p)
    return np.where(beside, np.log(np.maximum(xi * (x - bound - left_out) / scale, 0.0)) / xi, y)


def support_of(p: Sequence[Numbers]) -> tuple[Numbers, Numbers]:
    """The speeds that have a reduced variate."""
    xi, (bound, left_out) = p[2], _bound(p)
    # Rounded outward, so that no speed inside is taken to be outside.
    bound = np.where(xi * left_out < 0, np.nextafter(bound, -xi * np.inf), bound)
    return np.where(xi > 0, bound, -np.inf), np.where(xi < 0, bound, np.inf)


def _bound(p: Sequence[Numbers]) -> tuple[Numbers, float]:
    """The end of the support, and for a single distribution what its rounding left out."""
    location, scale, xi = p
    rounded = location - scale / xi
    if np.ndim(rounded) or not np.isfinite(rounded):
        return rounded, 0.0
    exact = Fraction(location) - Fraction(scale) / Fraction(xi)
    return np.float64(exact), float(exact - Fraction(float(exact)))
