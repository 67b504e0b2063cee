"""The parameters at which each family is checked, in the family's declared order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pytest

from tests.families.oracles import Oracle
from windfit.families.catalogue import CATALOGUE
from windfit.families.distribution import Distribution
from windfit.families.numerics.mode import mode

# The first of each family is typical of wind. The rest are poles, heavy tails, other units, and
# the corners and near-limits where fits end.
VALUES = {
    "exponential": [(0.2,), (3e-4,)],
    "rayleigh": [(5.5,), (0.02,)],
    "rayleigh2": [(4.0, 1.5), (6.0, -2.0)],
    "weibull": [(2.1, 8.0), (0.6, 0.3), (1.0, 5.0), (60.0, 900.0)],
    "weibull3": [(1.8, 6.0, 1.2), (0.8, 4.0, 2.0), (5.3, 29.0, -10.0), (12_000.0, 3e4, -29_980.0)],
    "gamma": [(3.6, 1.9), (0.3, 10.0), (1.0, 2.0), (900.0, 0.01)],
    "gamma3": [(3.0, 1.2, 0.6), (0.7, 3.0, 1.0), (9e3, 0.06, -525.0), (1e8, 3e-4, -29_990.0)],
    "lognormal": [(1.8, 0.45), (-2.0, 1.6), (3.9, 0.01)],
    "lognormal3": [(1.7, 0.35, -1.9), (0.5, 1.1, 3.0), (10.3, 1e-4, -29_720.0)],
    "frechet": [(5.5, 6.0), (1.6, 2.4), (0.7, 1.0), (80.0, 45.0)],
    "frechet3": [(5.9, 34.0, 10.4), (2.5, 4.0, -1.0), (13_000.0, 2e4, -19_995.0)],
    "burr": [
        (2.3, 6.5, 9.3),
        (33.0, 0.16, 40.0),
        (2.0, 0.25, 1.0),
        (2.0, 1e8, 8e4),
        (3e4, 2e-4, 4.0),
    ],
    "lindley": [(0.34,), (1e-3,), (150.0,)],
    "shanker": [(0.36,), (1e-3,), (150.0,)],
    "akash": [(0.54,), (1e-3,), (150.0,)],
    "sujatha": [(0.51,), (1e-3,), (150.0,)],
    "quasi_lindley": [(0.4, 0.3), (0.39, 0.0), (0.2, 2.5), (0.2, 1e7)],
    "upper_truncated_quasi_lindley": [
        (0.27, 0.2, 10.4),
        (1e-7, 0.0, 14.4),
        (1e-7, 3e-7, 14.4),
        (2.0, 1e6, 400.0),
    ],
    "lower_truncated_quasi_lindley": [(0.48, 0.2, 2.0), (0.3, 0.0, 0.0), (9.0, 0.0, 120.0)],
    "double_truncated_quasi_lindley": [
        (0.39, 0.2, 2.0, 10.4),
        (1e-7, 0.0, 3.25, 27.0),
        (8.0, 1e5, 100.0, 100.5),
    ],
    "kumaraswamy_weibull": [
        (2.0, 0.7, 1.8, 5.0),
        (17.0, 0.069, 2.23, 1.55),
        (100.0, 0.01, 1.88, 0.37),
        (0.08, 1.86, 30.0, 28.0),
        (0.01, 100.0, 30.0, 1e7),
        (100.0, 100.0, 0.3, 0.02),
    ],
    "kumaraswamy_pareto": [
        (3.0, 4.0, 2.0, 1.5),
        (100.0, 100.0, 0.41, 0.002),
        (0.6, 0.5, 3.0, 2.0),
        (100.0, 0.01, 30.0, 1.0),
    ],
    "kumaraswamy_power": [
        (2.3, 1.6, 1.0, 27.6),
        (0.5, 0.6, 1.5, 12.0),
        (2.0, 1.0, 1.0, 12.0),
        (2.0, 1e9, 1.0, 2.5e5),
    ],
    "inverse_gaussian": [(5.1, 37.0), (4.0, 0.2), (49.0, 2e6)],
    "generalized_gamma": [
        (2.1, 1.36, 2.3),
        (0.21, 10.0, 25.0),
        (262.0, 0.17, 3.4e-14),
        (12_000.0, 0.02, 6e-204),
        (2e-4, 1e4, 27.0),
    ],
    "gumbel": [(4.3, 1.5), (900.0, 0.5), (-3.0, 2.0)],
    "gev": [
        (45.0, 5.8, 0.17),
        (15.0, 6.3, -0.47),
        (4.3, 1.5, 0.0),
        (4.3, 1.5, 1e-9),
        (4.3, 1.5, -1e-9),
        (5.0, 2.0, -1.3),
        (5.0, 2.0, 1.2),
    ],
    "weibull_mixture": [
        (0.4, 3.0, 4.0, 4.0, 10.0),
        (0.09, 10.0, 1.0, 2.4, 4.6),
        (0.95, 0.7, 3.0, 10.0, 3.0),
    ],
    "generalized_pareto": [
        (2.5, -0.12, 20.0),
        (2.5, 0.0, 0.0),
        (3.0, 0.22, -1.0),
        (5.0, -1.3, 2.0),
    ],
}
TAILS = np.array([1e-12, 1e-8, 1e-4, 0.03, 0.5])


@dataclass(frozen=True)
class Case:
    name: str
    values: tuple[float, ...]

    def __str__(self):
        return f"{self.name}({','.join(f'{value:g}' for value in self.values)})"

    @cached_property
    def parameters(self):
        return dict(zip(CATALOGUE[self.name].names, self.values, strict=True))

    @cached_property
    def distribution(self):
        return Distribution.checked(CATALOGUE[self.name], self.parameters)

    @cached_property
    def oracle(self):
        return Oracle(self.name, self.parameters)

    @cached_property
    def rule(self):
        return self.oracle.rule(mode(self.distribution), self.spread)

    @cached_property
    def spread(self):
        return float(np.ptp(self.distribution.quantile([0.25, 0.75])))

    def rounding(self, x):
        """A few steps between floats, at x or at the parameter that x is measured from."""
        origin = self.parameters.get("threshold", self.parameters.get("location", 0.0))
        return 4 * np.spacing(np.maximum(np.abs(x), abs(origin)))

    def resolved(self, x):
        """The speeds that floats tell well apart from the ends of the support."""
        low, high = self.distribution.support
        x = x[np.isfinite(x)]
        return x[np.minimum(x - low, high - x) > 1e6 * self.rounding(x) + 1e-290]

    def speeds(self):
        """Speeds from one far tail to the other."""
        x = np.r_[self.distribution.quantile(TAILS), self.distribution.upper_quantile(TAILS[:-1])]
        return np.unique(x[(x > self.oracle.low) & (x < self.oracle.high)])


CASES = [Case(name, values) for name in CATALOGUE for values in VALUES.get(name, ())]
TYPICAL = {name: Case(name, values[0]) for name, values in VALUES.items()}

every_case = pytest.mark.parametrize("case", CASES, ids=str)
every_family = pytest.mark.parametrize("name", CATALOGUE)
