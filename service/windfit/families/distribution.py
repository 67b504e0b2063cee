"""A family with its parameters given: the continuous part of a model."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from windfit.arrays import PIECE, Array, pieces
from windfit.families.checks import check_complete, check_parameters
from windfit.families.family import Family, Values


@dataclass(frozen=True)
class Distribution:
    """Vectorised, right outside the support too, and free of floating-point warnings."""

    family: Family
    values: tuple[float, ...]

    @classmethod
    def checked(cls, family: Family, parameters: Mapping[str, float]) -> "Distribution":
        """A distribution from a user's parameters."""
        parameters = check_parameters(family, parameters, "parameters")
        check_complete(family, parameters)
        return cls(family, tuple(float(parameters[name]) for name in family.names))

    @property
    def parameters(self) -> dict[str, float]:
        return dict(zip(self.family.names, self.values, strict=True))

    @cached_property
    def p(self) -> Values:
        """The parameters as numpy floats, which overflow to infinity instead of raising."""
        return tuple(map(np.float64, self.values))

    @cached_property
    @np.errstate(all="ignore")
    def support(self) -> tuple[float, float]:
        low, high = self.family.support(self.p)
        return float(low), float(high)

    @property
    def tail_index(self) -> float:
        """Moments exist below this order."""
        return self.family.tail_index(self.values)

    @np.errstate(all="ignore")
    def logpdf(self, x: ArrayLike) -> Array:
        x = np.asarray(x, dtype=float)
        low, high = self.support
        result = np.array(self.family.logpdf(x, self.p), dtype=float, copy=None)
        undefined = np.isnan(result)
        if undefined.any():
            result[undefined] = -np.inf
            for bound, inward in ((low, high), (high, low)):
                if np.isfinite(bound) and (x == bound).any():
                    result[undefined & (x == bound)] = self._logpdf_toward(bound, inward)
        result[(x < low) | (x > high)] = -np.inf
        return result

    def _logpdf_toward(self, bound: float, inward: float) -> float:
        """The density's limit at a bound, where its formula is 0·∞: zero, finite or infinite."""
        gap = np.copysign(max(abs(bound) * 1e-14, 1e-200), inward - bound)
        nearer, near = self.family.logpdf(bound + gap * np.array([1.0, 16.0]), self.p)
        if abs(nearer - near) < 1e-9:
            return float(nearer)
        return np.inf if nearer > near else -np.inf

    @np.errstate(all="ignore")
    def pdf(self, x: ArrayLike) -> Array:
        return np.exp(self.logpdf(x))

    @np.errstate(all="ignore")
    def log_tails(self, x: ArrayLike) -> tuple[Array, Array]:
        """The log CDF and the log survival."""
        x = np.asarray(x, dtype=float)
        if x.size <= PIECE:
            return self.family.log_tails_anywhere(x, self.p)
        flat, tails = x.ravel(), np.empty((2, x.size))
        for piece in pieces(x.size):
            tails[0, piece], tails[1, piece] = self.family.log_tails_anywhere(flat[piece], self.p)
        return tails[0].reshape(x.shape), tails[1].reshape(x.shape)

    def cdf(self, x: ArrayLike) -> Array:
        return np.exp(self.log_tails(x)[0])

    def sf(self, x: ArrayLike) -> Array:
        return np.exp(self.log_tails(x)[1])

    @np.errstate(all="ignore")
    def hazard(self, x: ArrayLike) -> Array:
        """Density over survival: NaN past the upper end, where both are zero."""
        return np.exp(self.logpdf(x) - self.log_tails(x)[1])

    @np.errstate(all="ignore")
    def quantile(self, probability: ArrayLike) -> Array:
        return self.quantile_at_hazard(np.abs(np.log1p(-np.asarray(probability, dtype=float))))

    @np.errstate(all="ignore")
    def upper_quantile(self, survival: ArrayLike) -> Array:
        return self.quantile_at_hazard(np.abs(np.log(np.asarray(survival, dtype=float))))

    @np.errstate(all="ignore")
    def quantile_at_hazard(self, hazard: ArrayLike) -> Array:
        """The speed whose survival is exp(−hazard)."""
        speeds: Array = self.family.at_hazard(np.asarray(hazard, dtype=float), self.p)
        return speeds

    def draw(self, rng: np.random.Generator, n: int) -> Array:
        return self.quantile_at_hazard(rng.standard_exponential(n))
