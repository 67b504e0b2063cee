"""Lindley's distribution and its kin: mixtures of gammas of shape 1, 2 and 3 with one rate."""

import math
from abc import abstractmethod
from collections.abc import Mapping

import numpy as np
from scipy import special

from windfit.arrays import Array, Numbers
from windfit.families.family import Family, Parameter, Values
from windfit.families.numerics.tails import Tails, log_complement
from windfit.families.space import Coordinate, Edge, Frame, Known, Space, grid

Weights = tuple[Numbers, Numbers, Numbers]

# Under this theta·x the CDF is summed directly: one minus the survival would lose digits.
_SMALL = 0.25


def _log_tails(z: Numbers, weights: Weights) -> Tails:
    """The tails of the mixture with rate 1."""
    first, second, third = weights
    capped = np.minimum(z, 1e100)
    log_sf = np.log1p(capped * (second + third + third * capped / 2)) - z
    if not np.count_nonzero(z < _SMALL):
        return log_complement(log_sf), log_sf
    small = np.broadcast_to(z < _SMALL, np.shape(log_sf))
    third_cdf = np.zeros(small.shape)
    third_cdf[small] = special.gammainc(3, np.broadcast_to(z, small.shape)[small])
    cdf = np.exp(-z) * z * (first + (first + second) * z / 2) + third_cdf
    log_cdf = np.where(small, np.log(cdf), log_complement(log_sf))
    return log_cdf, np.where(small, np.log1p(-cdf), log_sf)


def _normalised(weights: Weights) -> Weights:
    total = weights[0] + weights[1] + weights[2]
    return weights[0] / total, weights[1] / total, weights[2] / total


class GammaMixture(Family):
    parameters: tuple[Parameter, ...] = (Parameter("theta", "shape"),)

    @abstractmethod
    def weights(self, p: Values) -> Weights:
        """The weights of shapes 1, 2 and 3, up to a common factor."""

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        first, second, third = _normalised(self.weights(p))
        z = p[0] * x
        return np.log(p[0]) + np.log(first + z * (second + third * z / 2)) - z

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        return _log_tails(p[0] * x, _normalised(self.weights(p)))

    def weights_beyond(self, start: Numbers, p: Values) -> Weights:
        """The excess over `start` is again such a mixture: these, times exp(−theta·start)."""
        first, second, third = _normalised(self.weights(p))
        z = p[0] * start
        return first + z * (second + third * z / 2), second + third * z, third

    def log_mass(self, start: Numbers, end: Numbers, p: Values) -> Numbers:
        """The log probability between two speeds, with no difference of CDFs to lose digits."""
        beyond = self.weights_beyond(start, p)
        within = _log_tails(p[0] * (end - start), _normalised(beyond))[0]
        return np.log(sum(beyond)) - p[0] * start + within

    def mode(self, order: int, p: Values) -> float:
        """The density's slope is zero at the roots of a cubic in theta·x."""
        first, second, third = _normalised(self.weights(p))
        rises = (order + 2) * third / 2 - second, (order + 1) * second - first, order * first
        if not np.isfinite(rises).all():
            return math.nan
        cubic = np.array([-third / 2, *rises])
        # A leading term too small to matter would cost the other roots their digits.
        roots = np.roots(np.where(np.abs(cubic) > 1e-17, cubic, 0.0))
        z = np.append(0.0, roots.real[(roots.imag == 0) & (roots.real > 0)])
        heights = z**order * (first + z * (second + third * z / 2)) * np.exp(-z)
        return float(z[np.argmax(heights)] / p[0])

    def raw_moment(self, order: int, p: Values) -> float:
        moments = special.poch(np.arange(1, 4), order) / p[0] ** order
        return float(np.dot(_normalised(self.weights(p)), moments))

    def mgf_exists(self, t: float, p: Values) -> bool:
        return bool(t < p[0])

    def log_mgf(self, t: float, p: Values) -> float:
        factors = (1 - t / p[0]) ** -np.arange(1.0, 4.0)
        return float(np.log(np.dot(_normalised(self.weights(p)), factors)))

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        theta = Coordinate("theta", lambda u, known: np.exp(u) / frame.mean)
        return [Space((theta,), grid([0.7]))]


class FixedPolynomialMixture(GammaMixture):
    """The density is a fixed polynomial times exp(−theta·x), so likelihood matches the mean."""

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...]:
        mean = float(x @ weights)
        low, high = 1 / mean, 3 / mean
        while low < (theta := (low + high) / 2) < high:
            first, second, third = _normalised(self.weights((theta,)))
            too_slow = first + 2 * second + 3 * third > mean * theta
            low, high = (theta, high) if too_slow else (low, theta)
        return (theta,)


class Lindley(FixedPolynomialMixture):
    name = "lindley"
    formula = "f(x) = theta²·(1 + x)·exp(−theta·x) / (theta + 1)"

    def weights(self, p: Values) -> Weights:
        return p[0], 1.0, 0.0


class Shanker(GammaMixture):
    name = "shanker"
    formula = "f(x) = theta²·(theta + x)·exp(−theta·x) / (theta² + 1)"

    def weights(self, p: Values) -> Weights:
        return p[0] ** 2, 1.0, 0.0


class Akash(FixedPolynomialMixture):
    name = "akash"
    formula = "f(x) = theta³·(1 + x²)·exp(−theta·x) / (theta² + 2)"

    def weights(self, p: Values) -> Weights:
        return p[0] ** 2, 0.0, 2.0


class Sujatha(FixedPolynomialMixture):
    name = "sujatha"
    formula = "f(x) = theta³·(1 + x + x²)·exp(−theta·x) / (theta² + theta + 2)"

    def weights(self, p: Values) -> Weights:
        return p[0] ** 2, p[0], 2.0


class QuasiLindley(GammaMixture):
    name = "quasi_lindley"
    aliases = ("ql", "qld")
    formula = "f(x) = theta·(alpha + theta·x)·exp(−theta·x) / (alpha + 1)"
    parameters = (Parameter("theta", "rate"), Parameter("alpha", "shape", includes_low=True))

    def weights(self, p: Values) -> Weights:
        return p[1], 1.0, 0.0

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        theta = Coordinate("theta", lambda u, known: np.exp(u) / frame.mean)
        alpha, places = alpha_coordinate(frame, "exponential")
        starts = np.column_stack([np.log([2, 1.7, 1.2]), places])
        return [Space((theta, alpha), starts)]


def alpha_coordinate(frame: Frame, limit: str) -> tuple[Coordinate, Array]:
    """The coordinate of quasi-Lindley's alpha, and three places to start on it.

    It measures the constant's share of alpha + theta·x at the mean speed. Near zero it is
    logarithmic, since the lowest speed alone can lift a tiny alpha off its edge.
    """
    unit = max(float(frame.points[0]) / frame.mean, 0.01 / frame.size)

    def place(share: float) -> float:
        return math.log1p(share / unit)

    def alpha(u: Numbers, known: Known) -> Numbers:
        share = unit * np.expm1(u)
        return known["theta"] * frame.mean * share / (1 - share)

    onward = tuple(place(1 - 10.0**-digits) for digits in range(5, 11))
    far = Edge(place(1 - 1e-4), "limit", limit, onward)
    starts = np.array([place(share) for share in (0.0, 0.25, 0.7)])
    return Coordinate("alpha", alpha, Edge(0.0, "boundary"), far), starts
