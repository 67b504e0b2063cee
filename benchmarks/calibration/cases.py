"""Synthetic records whose true model is known. They are drawn with SciPy, not with windfit."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from scipy import signal, special, stats

from windfit.arrays import Array, Indices

KNOT = 1852 / 3600
# The share of each month that a campaign of 15 months measured, from one January on.
CAMPAIGN = (1, 1, 1, 1, 0.5, 0.25, 0.25, 1, 1, 0.5, 1, 1, 1, 1, 1)

Levels: TypeAlias = Callable[[np.random.Generator, int], Array]
"""Draws a series of probabilities, each uniform between 0 and 1."""


@dataclass(frozen=True)
class Truth:
    family: str
    parameters: dict[str, float]
    law: Any
    """The same distribution in `scipy.stats`."""
    wrong_family: str


WEIBULL = Truth("weibull", {"shape": 2, "scale": 8}, stats.weibull_min(2, scale=8), "lognormal")
GAMMA = Truth("gamma", {"shape": 3, "scale": 2.4}, stats.gamma(3, scale=2.4), "rayleigh")
LOGNORMAL = Truth(
    "lognormal", {"mu": 1.8, "sigma": 0.5}, stats.lognorm(0.5, scale=np.exp(1.8)), "weibull"
)
RAYLEIGH = Truth("rayleigh", {"scale": 5.5}, stats.rayleigh(scale=5.5), "lognormal")
GUMBEL = Truth("gumbel", {"location": 22, "scale": 3}, stats.gumbel_r(22, 3), "weibull")
GEV = Truth(
    "gev", {"location": 22, "scale": 3, "xi": -0.1}, stats.genextreme(0.1, 22, 3), "weibull"
)
WEIBULL3 = Truth(
    "weibull3", {"shape": 2.5, "scale": 8, "threshold": 1}, stats.weibull_min(2.5, 1, 8), "frechet"
)


def independent(rng: np.random.Generator, n: int) -> Array:
    return rng.random(n)


def _autoregression(rng: np.random.Generator, n: int, decay: float) -> Array:
    shocks = rng.standard_normal(n)
    shocks[1:] *= np.sqrt(1 - decay**2)
    return signal.lfilter([1.0], [1.0, -decay], shocks)


def gaussian(*parts: tuple[float, float]) -> Levels:
    """A sum of autoregressions, each given by its share of the variance and its decay."""

    def levels(rng: np.random.Generator, n: int) -> Array:
        return special.ndtr(sum(share**0.5 * _autoregression(rng, n, d) for share, d in parts))

    return levels


def wind_vector(rng: np.random.Generator, n: int) -> Array:
    """The length of a vector of two autoregressions: dependence that no Gaussian copula has."""
    return -np.expm1(-(_autoregression(rng, n, 0.9) ** 2 + _autoregression(rng, n, 0.9) ** 2) / 2)


@dataclass(frozen=True)
class Case:
    label: str
    truth: Truth
    n: int
    samples: int
    levels: Levels = independent
    resolution: float | None = None
    censor_below: float | None = None
    calm_fraction: float = 0.0
    missing_share: float = 0.0
    censor_above: float | None = None
    dated: bool = False
    """The times are known, so missing values are gaps."""
    balanced: bool = False
    """The speeds are those of the `CAMPAIGN`, and every calendar month gets the same weight."""
    seasonal_share: float = 0.0
    """This share of a month's speeds lies in the month's own twelfth of the distribution."""
    method: str = "mle"
    # The fewest that give a 95% interval. They also give a test whose size can be exactly 5%.
    replicates: int = 39

    @property
    def name(self) -> str:
        return f"{self.label} {self.truth.family}"

    @property
    def serial(self) -> bool:
        return self.levels is not independent

    @property
    def months(self) -> Indices:
        """The month of the campaign that each of the `n` slots lies in."""
        return np.arange(self.n) * len(CAMPAIGN) // self.n

    def weights(self, speeds: Array) -> Array | None:
        if not self.balanced:
            return None
        calendar = self.months % 12
        return 1 / np.bincount(calendar, ~np.isnan(speeds))[calendar]

    def quantile(self, probability: Array | float) -> Array:
        windy = (probability - self.calm_fraction) / (1 - self.calm_fraction)
        return np.where(windy > 0, self.truth.law.ppf(np.maximum(windy, 0.0)), 0.0)

    def draw(self, rng: np.random.Generator) -> Array:
        levels = self.levels(rng, self.n)
        if self.seasonal_share:
            # January is the windiest month. The twelve together are still uniform.
            own = (11 - self.months % 12 + levels) / 12
            levels = np.where(rng.random(self.n) < self.seasonal_share, own, levels)
        speeds = self.quantile(levels)
        if self.censor_above is not None:
            speeds = np.minimum(speeds, self.censor_above)
        if self.balanced:
            into_month = np.arange(self.n) * len(CAMPAIGN) / self.n - self.months
            speeds[into_month >= np.take(CAMPAIGN, self.months)] = np.nan
        if self.resolution is not None:
            speeds = np.rint(speeds / self.resolution) * self.resolution
        if self.missing_share:
            stretches = rng.random(self.n // 24 + 1) < self.missing_share
            speeds[np.repeat(stretches, 24)[: self.n]] = np.nan
        return speeds


FAMILIES = (WEIBULL, GAMMA, LOGNORMAL, RAYLEIGH, GUMBEL)
SHORT_MEMORY = gaussian((1.0, 0.8))
LONG_MEMORY = gaussian((0.7, 0.9), (0.25, 0.98), (0.05, 0.998))

MAIN_CASES = (
    *(Case("exact", truth, 365, 400) for truth in FAMILIES),
    *(Case("rounded", truth, 8760, 200, resolution=KNOT) for truth in FAMILIES),
    *(Case("autocorrelated", truth, 2000, 250, SHORT_MEMORY) for truth in FAMILIES),
    *(Case("balanced", truth, 900, 200, balanced=True) for truth in FAMILIES),
    *(
        Case("balanced, serial", truth, 3000, 200, SHORT_MEMORY, dated=True, balanced=True)
        for truth in FAMILIES
    ),
)

_HOURLY = Case("rounded, autocorrelated, gaps", WEIBULL, 4000, 120, gaussian((1.0, 0.9)), KNOT)
HARD_CASES = (
    Case("small", WEIBULL, 30, 400),
    Case("method wasp", WEIBULL, 365, 200, method="wasp"),
    Case("censored, calms", WEIBULL, 365, 100, censor_below=1.5, calm_fraction=0.08),
    replace(_HOURLY, missing_share=0.2),
    replace(_HOURLY, label="dated gaps", samples=200, missing_share=0.5, dated=True),
    Case("balanced, seasons", WEIBULL, 900, 200, balanced=True, seasonal_share=0.3),
    Case("balanced, rounded", WEIBULL, 3000, 200, resolution=KNOT, balanced=True),
    Case("censored above", WEIBULL, 365, 200, censor_above=12.0),
    Case("wind vector", WEIBULL, 2000, 150, wind_vector),
    Case("long memory", WEIBULL, 8760, 120, LONG_MEMORY),
    Case("short record", WEIBULL, 144, 150, gaussian((1.0, 0.94))),
    Case("threshold", WEIBULL3, 365, 80),
    Case("annual maxima", GEV, 40, 80),
)

# A Weibull of shape 2 is a Rayleigh too, so it has no one true family.
_NO_RAYLEIGH = Truth("weibull", {"shape": 2.3, "scale": 8}, stats.weibull_min(2.3, 0, 8), "gamma")
_TIED = (_NO_RAYLEIGH, GAMMA, LOGNORMAL)
TIE_CASES = (
    *(Case("ties, independent", truth, 2000, 100) for truth in _TIED),
    *(Case("ties, rounded", truth, 8760, 100, resolution=KNOT) for truth in _TIED),
    *(Case("ties, lag-1 0.9", truth, 8760, 100, gaussian((1.0, 0.9))) for truth in _TIED),
    *(Case("ties, lag-1 0.98", truth, 8760, 100, gaussian((1.0, 0.98))) for truth in _TIED),
    *(
        Case("ties, balanced, lag-1 0.9", truth, 8760, 100, gaussian((1.0, 0.9)), balanced=True)
        for truth in _TIED
    ),
)
