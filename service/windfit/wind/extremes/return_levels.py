"""From events and a distribution fitted to them, to the level of each return period."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.assessment.profile import profile_limits
from windfit.estimation.estimate import Estimate
from windfit.estimation.sample import Sample
from windfit.families.family import Family
from windfit.families.model import Model
from windfit.families.numerics.tails import log_complement
from windfit.wind.extremes.events import Events

_CURVE_POINTS = 80
# The curve runs at least to this period, and no further than a plot can show.
_PLOTTED_PERIODS = (100.0, 1e6)


class LevelCurve(TypedDict):
    """The fitted level and its interval. `high` is null where the data cannot bound it."""

    variate: list[float]
    return_period: list[float]
    level: list[float | None]
    low: list[float | None]
    high: list[float | None]


class PlottedEvents(TypedDict):
    """The events at Gringorten's plotting positions, in the order of the reply's `events`."""

    variate: list[float]
    return_period: list[float]
    speed: list[float]


class ReturnLevelPlot(TypedDict):
    """`variate` is the horizontal axis: −ln(−ln(1 − 1/T)) for the return period T."""

    curve: LevelCurve
    events: PlottedEvents


def variates_of(periods: Array) -> Array:
    """A level with Gumbel variate y is exceeded exp(−y) times a year on average."""
    return np.asarray(-np.log(-np.log1p(-1 / periods)))


def periods_of(variates: Array) -> Array:
    return np.asarray(-1 / np.expm1(-np.exp(-variates)))


@dataclass(frozen=True)
class EventModel:
    """How a family applies to the events. Periods are given as their Gumbel variates."""

    events: Events
    family: Family

    @property
    def is_squared(self) -> bool:
        """An exponential is fitted to v² − u², since on the speeds it gives too high a level."""
        return self.family.name == "exponential"

    def held(self, fixed: Mapping[str, float]) -> dict[str, float]:
        if self.events.threshold is None or self.is_squared:
            return dict(fixed)
        return {**fixed, "threshold": self.events.threshold}

    def values(self, speeds: Array) -> Array:
        """What the family is fitted to."""
        origin = self.events.threshold or 0.0
        return (speeds - origin) * (speeds + origin) if self.is_squared else speeds

    def speeds(self, values: Array) -> Array:
        return (
            np.hypot(np.sqrt(values), self.events.threshold or 0.0) if self.is_squared else values
        )

    @np.errstate(all="ignore")
    def hazards(self, variates: Array) -> Array:
        """−ln of the chance that one event exceeds each level; NaN under the threshold."""
        if self.events.threshold is None:
            return np.asarray(-log_complement(-np.exp(-variates)))
        hazards = variates + np.log(self.events.per_year)
        return np.where(hazards >= 0, hazards, np.nan)

    def levels(self, model: Model, variates: Array) -> Array:
        return self.speeds(model.quantile_at_hazard(self.hazards(variates)))

    def limits(self, fitted: Estimate, sample: Sample, variates: Array, confidence: float) -> Array:
        """Two limits for each level, of which the upper may be infinite."""
        are_counted = self.events.threshold is not None
        hazards = self.hazards(variates)
        return self.speeds(profile_limits(fitted, sample, hazards, confidence, are_counted))

    def plotting_variates(self) -> Array:
        """Gringorten's positions."""
        speeds = self.events.speeds
        ranks = np.argsort(np.argsort(-speeds, kind="stable")) + 1
        survival = (ranks - 0.44) / (len(speeds) + 0.12)
        if self.events.threshold is None:
            return variates_of(1 / survival)
        return np.asarray(-np.log(survival * self.events.per_year))

    def curve_variates(self, periods: Array) -> Array:
        """Even steps from the lowest event to the longest period."""
        of_events = self.plotting_variates()
        longest = variates_of(np.clip(periods.max(), *_PLOTTED_PERIODS))
        return np.linspace(of_events.min(), max(float(longest), of_events.max()), _CURVE_POINTS)
