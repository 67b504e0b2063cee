"""The Kumaraswamy transform F = 1 − (1 − G^a)^b of a parent distribution G.

Good fits often have b under 0.1, where G rounds to 1, so both of its tails are carried as logs.
"""

from typing import Protocol

import numpy as np

from windfit.arrays import Numbers
from windfit.families.family import Family, Parameter, Values
from windfit.families.numerics.tails import Tails, log_complement, log_complement_of_power

EXPONENTS = (Parameter("a", "shape"), Parameter("b", "shape"))

# The likelihood has ridges without end, so fits of the Weibull and Pareto forms keep to this box.
SMALLEST_EXPONENT = 0.01
LARGEST_EXPONENT = 100.0
LARGEST_SHAPE = 30.0


class Parent(Protocol):
    def logpdf_and_tails(self, x: Numbers, p: Values) -> tuple[Numbers, Tails]:
        """Together, because they share most of their arithmetic."""

    def log_tails(self, x: Numbers, p: Values) -> Tails: ...

    def at_tails(self, tails: Tails, p: Values) -> Numbers: ...


def parent_tails(hazard: Numbers, a: Numbers, b: Numbers) -> Tails:
    """The tails of G where the transform's survival is exp(−hazard)."""
    log_power = log_complement_of_power(-hazard, log_complement(hazard), 1 / b)
    return log_power / a, log_complement_of_power(log_power, -hazard / b, 1 / a)


class Kumaraswamy(Family):
    parent: Parent

    def logpdf(self, x: Numbers, p: Values) -> Numbers:
        a, b, *rest = p
        log_density, (log_g, log_gbar) = self.parent.logpdf_and_tails(x, rest)
        log_rest = log_complement_of_power(log_g, log_gbar, a)
        return np.log(a * b) + log_density + (a - 1) * log_g + (b - 1) * log_rest

    def log_tails(self, x: Numbers, p: Values) -> Tails:
        a, b, *rest = p
        log_g, log_gbar = self.parent.log_tails(x, rest)
        log_rest = log_complement_of_power(log_g, log_gbar, a)
        return log_complement_of_power(log_rest, a * log_g, b), b * log_rest

    def at_hazard(self, hazard: Numbers, p: Values) -> Numbers:
        a, b, *rest = p
        return self.parent.at_tails(parent_tails(hazard, a, b), rest)
