"""What a family of distributions declares. Everything else is derived from this."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from windfit.arrays import Array, Numbers
from windfit.families.numerics.inversion import invert
from windfit.families.numerics.tails import Tails
from windfit.families.space import Coordinate, Frame, Space

Values: TypeAlias = Sequence[Numbers]
"""A family's parameters in their declared order: floats, or columns of candidates."""

Starts: TypeAlias = Sequence[Sequence[float]]
"""Sets of a family's parameters, the most promising first."""

Role: TypeAlias = Literal[
    "shape", "weight", "scale", "rate", "log_scale", "location", "lower_bound", "upper_bound"
]


@dataclass(frozen=True)
class Parameter:
    """A parameter's name, its role, and the range in which the formulas hold."""

    name: str
    role: Role
    low: float = 0.0
    high: float = math.inf
    includes_low: bool = False
    includes_high: bool = False

    def admits(self, value: float) -> bool:
        above = value >= self.low if self.includes_low else value > self.low
        return above and (value <= self.high if self.includes_high else value < self.high)


class Maximum(NamedTuple):
    """A smooth peak of the likelihood, with what `Family.information` would give there."""

    values: tuple[float, ...]
    information: Array


class Family(ABC):
    """The formulas of one family. They broadcast, and may assume `x` inside the support."""

    name: str
    aliases: tuple[str, ...] = ()
    formula: str
    parameters: tuple[Parameter, ...]
    ordered: tuple[str, str] | None = None
    """Two parameters of which the first may not exceed the second."""
    truncations: tuple[str, ...] = ()
    """Bounds whose likelihood estimate is the sample's extreme."""
    synonyms: tuple[tuple[str, str], ...] = ()
    """Other names that are accepted as input, each with the parameter that it stands for."""
    hints: tuple[tuple[str, str], ...] = ()
    """Names from other tools that are refused, each with a sentence on what to give instead."""
    compared_by_default: bool = True

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(parameter.name for parameter in self.parameters)

    def support(self, p: Values) -> tuple[Numbers, Numbers]:
        return 0.0, math.inf

    @abstractmethod
    def logpdf(self, x: Numbers, p: Values) -> Numbers: ...

    @abstractmethod
    def log_tails(self, x: Numbers, p: Values) -> Tails: ...

    def log_tails_anywhere(self, x: Numbers, p: Values) -> Tails:
        """The tails, outside the support too."""
        low, high = self.support(p)
        log_cdf, log_sf = self.log_tails(x, p)
        under, over = x <= low, x >= high
        if np.count_nonzero(under):
            log_cdf, log_sf = np.where(under, -np.inf, log_cdf), np.where(under, 0.0, log_sf)
        if np.count_nonzero(over):
            log_cdf, log_sf = np.where(over, 0.0, log_cdf), np.where(over, -np.inf, log_sf)
        return log_cdf, log_sf

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        """The quantile whose survival is exp(−hazard): one argument, precise in both tails."""
        return invert(
            hazard, lambda x: self.log_tails(x, p), lambda x: self.logpdf(x, p), self.support(p)
        )

    def tail_index(self, p: Values) -> float:
        """Moments exist below this order."""
        return math.inf

    def raw_moment(self, order: int, p: Values) -> float | None:
        """E[x^order] for an order that exists, or None to leave it to quadrature."""
        return None

    def moments_above_zero(self, orders: Sequence[int], p: Values) -> list[float | None]:
        """E[max(x, 0)^order] for each of some rising orders that exist, or None as above."""
        is_positive = self.support(p)[0] >= 0
        return [self.raw_moment(order, p) if is_positive else None for order in orders]

    def mode(self, order: int, p: Values) -> float | None:
        """Where x^order times the density peaks, or None to leave it to a search."""
        return None

    def mgf_exists(self, t: float, p: Values) -> bool:
        """Whether E[exp(t·x)] is finite. The default suits tails heavier than exponential."""
        return t <= 0

    def log_mgf(self, t: float, p: Values) -> float | None:
        """ln E[exp(t·x)] where it exists, or None to leave it to quadrature."""
        return None

    def held(self, fixed: Mapping[str, float]) -> dict[str, float]:
        """Values for parameters that no sample could tell apart from the others."""
        return {}

    @property
    def solves_likelihood(self) -> bool:
        return type(self).solve_likelihood is not Family.solve_likelihood

    def solve_likelihood(self, x: Array, weights: Array) -> tuple[float, ...] | None:
        """The likelihood estimate for exact values, if it can be had without a search."""
        return None

    def information(self, x: Array, weights: Array, p: Values) -> ArrayLike | None:
        """Minus the mean Hessian at `solve_likelihood`'s estimate, or None to leave it to probes.

        It is taken in the log of a positive parameter, in a location over the scale, and in the
        log of a threshold's distance from the lowest speed.
        """
        return None

    @property
    def climbs_likelihood(self) -> bool:
        return type(self).climb_likelihood is not Family.climb_likelihood

    def climb_likelihood(self, x: Array, weights: Array, starts: Starts) -> Maximum | None:
        """The one peak that all starts lead to, for exact values; None if in any doubt."""
        return None

    def sits_on_a_tie(self, x: Array, counts: Array, p: Values, edges: Sequence[str]) -> bool:
        """Whether a fit with the parameters `edges` on an edge is a spike on one repeated value."""
        return False

    @abstractmethod
    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        """Where to search. Spaces after the first are climbed only if a start looks promising."""


class ScaleFamily(Family):
    """A family with a single peak, placed by the `centre` and `spread` of the log speeds."""

    @abstractmethod
    def coordinates(self) -> tuple[Coordinate, ...]: ...

    @cached_property
    def _steps(self) -> tuple[Coordinate, ...]:
        return self.coordinates()

    def spaces(self, frame: Frame, fixed: Mapping[str, float]) -> list[Space]:
        given = {"centre": frame.log_mean, "spread": frame.log_std}
        return [Space(self._steps, np.zeros((1, len(self.parameters))), given=given)]


class ShiftableFamily(ScaleFamily):
    """A family that solves its likelihood directly, and can take a threshold."""

    @abstractmethod
    def moments_above(self, x: float, orders: Array, p: Values) -> Numbers:
        """Each order's moment, taken over the speeds above `x` alone."""

    @abstractmethod
    def elasticities(self, x: Numbers, p: Values) -> tuple[Numbers, ...]:
        """x·f′/f, then its derivatives in ln x and in each coordinate of `information`."""
