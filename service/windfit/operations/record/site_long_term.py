"""The reply's `long_term`: the mean speed over many years, its error, and the energy's P90."""

import math
from dataclasses import dataclass, replace
from typing import NotRequired

import numpy as np
from scipy import special
from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.assessment.dependence import covariance_of_sums
from windfit.assessment.intervals import critical_value
from windfit.assessment.series import Series
from windfit.operations.fitting.settings import Settings
from windfit.records.record import Record
from windfit.records.site.correction import Correction
from windfit.records.site.years import YEAR, annual_means, annual_variability, span_of
from windfit.records.times import usual_step
from windfit.wind.energy import MWH_A_YEAR_PER_KW
from windfit.wind.power_curve import PowerCurve

P90_YEARS = (1, 10)
_P90_SCORE = float(special.ndtri(0.9))
_FEWEST_SPEEDS = 5
# A record of a few seconds would otherwise get an interval without an end.
_LARGEST_LOG_ERROR = 5.0


class LongTermReply(TypedDict):
    """The wind over many years, in m/s. `aep_mwh_p90` is by the number of years averaged."""

    mean_speed: float
    mean_speed_interval: list[float]
    years: float
    annual_variability: float
    r2: NotRequired[float]
    concurrent_days: NotRequired[float]
    aep_mwh_p90: NotRequired[dict[str, float]]


@dataclass(frozen=True)
class LongTerm:
    figures: LongTermReply
    observed_aep_mwh: float | None = None
    p90_shares: dict[str, float] | None = None

    def block(self, aep_mwh: float | None = None) -> LongTermReply:
        """The P90 is a share of the reply's own energy or, without one, of the record's."""
        median = self.observed_aep_mwh if aep_mwh is None else aep_mwh
        if self.p90_shares is None or median is None:
            return self.figures
        p90 = {years: share * median for years, share in self.p90_shares.items()}
        return {**self.figures, "aep_mwh_p90": p90}


def long_term_of(record: Record, settings: Settings) -> LongTerm | None:
    """For the record that is fitted. None if it is undated, or has next to no wind."""
    record = record.take(~np.isnan(record.speeds))
    if record.times is None or np.count_nonzero(record.speeds) < _FEWEST_SPEEDS:
        return None
    step, speeds, mean = usual_step(record.times), record.speeds, record.mean
    if not step or not mean:
        return None
    weights = np.ones(speeds.size) if record.weights is None else record.weights
    shares = weights / weights.sum()
    years = min(speeds.size * step, span_of(record.times, step)) / YEAR
    variability = annual_variability(annual_means(record.times, speeds, step)[1])
    # Errors are those of the mean's logarithm.
    between_years = variability / math.sqrt(years)
    if record.correction is None:
        series = Series.of_record(replace(record, speeds=speeds / mean))
        error, dof = _serial_error(series)
        further, of_period = between_years, 0.0
    else:
        error, dof = _jackknife_error(record.correction, shares, mean)
        further, of_period = record.correction.overcorrection, between_years
    student, normal = (critical_value(settings.confidence, each) for each in (dof, None))
    reach = math.hypot(student * error, normal * further)
    reach = min(reach, _LARGEST_LOG_ERROR)
    mean *= settings.conditions.metres_per_second
    figures: LongTermReply = {
        "mean_speed": mean,
        "mean_speed_interval": [mean * math.exp(-reach), mean * math.exp(reach)],
        "years": years,
        "annual_variability": variability,
    }
    if record.correction is not None:
        figures["r2"] = record.correction.r2
        figures["concurrent_days"] = record.correction.concurrent_days
    if (curve := settings.conditions.curve) is None:
        return LongTerm(figures)
    # The years to come are not the reference's, so the P90 always counts how few those were.
    known = math.hypot(error, further, of_period)
    spreads = {str(n): math.hypot(known, variability / math.sqrt(n)) for n in P90_YEARS}
    speeds = speeds * settings.conditions.metres_per_second
    energy = _energy(speeds, shares, curve)
    low = {n: _p90(speeds, shares, each, curve) for n, each in spreads.items()}
    p90_shares = {n: min(1.0, each / energy) if energy else 0.0 for n, each in low.items()}
    return LongTerm(figures, energy, p90_shares)


def _serial_error(series: Series) -> tuple[float, int]:
    variance = covariance_of_sums([series.speeds], series)
    total = series.speeds.size if series.weights is None else float(series.weights.sum())
    return math.sqrt(variance.covariance[0, 0]) / total, variance.dof


def _jackknife_error(correction: Correction, shares: Array, mean: float) -> tuple[float, int]:
    count = correction.replicates
    means = np.array([correction.predict(index).dot(shares) for index in range(1, count + 1)])
    return math.sqrt(count - 1) * float(means.std()) / mean, count - 1


def _p90(speeds: Array, shares: Array, spread: float, curve: PowerCurve) -> float:
    """Where much wind lies past cut-out, it is a windier year that gives less energy."""
    factor = math.exp(min(_P90_SCORE * spread, _LARGEST_LOG_ERROR))
    return min(_energy(speeds * each, shares, curve) for each in (1 / factor, factor))


def _energy(speeds: Array, shares: Array, curve: PowerCurve) -> float:
    return MWH_A_YEAR_PER_KW * float(shares.dot(curve.power_at(speeds)))
