"""Keeps /quantile from giving a return level that rests on the wrong kind of sample."""

from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array
from windfit.assessment.series import present
from windfit.errors import InvalidInputError
from windfit.families.model import Model
from windfit.notices import Notice
from windfit.operations.fitting.settings import Choice
from windfit.operations.quantile.request import QuantileOptions
from windfit.records.record import Record
from windfit.wind.extremes import checks
from windfit.wind.extremes.events import Observations


@dataclass(frozen=True)
class Extent:
    """The highest speed of a sample, and the years that it covers."""

    highest: float
    years: float

    @classmethod
    def of(cls, record: Record, n: float, highest: float, events_per_year: float) -> "Extent":
        if record.times is None or events_per_year == 1:
            return cls(highest, n / events_per_year)
        return cls(highest, Observations.of(record.times, record.speeds).years)


def check_maxima(options: QuantileOptions, reason: str | None) -> list[Notice]:
    """`reason` says why a sample is not of annual maxima. A caller who insists gets a warning."""
    if reason is None or not options.takes_maxima():
        return []
    if options.events_per_year is not None:
        return [checks.not_maxima(reason)]
    raise InvalidInputError(
        "not_maxima",
        f"These speeds are not annual maxima: {reason}. Send the dated record to /extremes, which "
        "finds the maxima, or give `events_per_year`, the independent speeds in a year.",
        "data",
    )


def level_notices(
    options: QuantileOptions, model: Model, levels: Array, extent: Extent | None
) -> list[Notice]:
    if options.return_periods is None:
        return []
    notices = checks.family_notices(model.distribution.family, options.events())
    if extent is None:
        return notices
    periods = options.return_periods
    return notices + checks.observed_notices(periods, levels, extent.highest, extent.years)


def influence_notices(options: QuantileOptions, record: Record, choice: Choice) -> list[Notice]:
    speeds, longest = present(record.speeds), options.hazards().max(keepdims=True)

    def level_of(some: Array) -> float:
        model = checks.refit(choice.family, choice.method, choice.fixed, some)
        return float(model.quantile_at_hazard(longest)[0])

    rows = np.flatnonzero(speeds > 0)
    return checks.influence_notices(speeds[rows], level_of, lambda row: f"{speeds[rows[row]]:g}")
