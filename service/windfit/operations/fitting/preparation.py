"""The work that a sample needs once, however many families are fitted to it."""

from dataclasses import dataclass

from windfit.arrays import Array
from windfit.assessment.advice import dependence_notices, rounding_notices
from windfit.assessment.dependence import effective_size
from windfit.assessment.summary import (
    SampleSummary,
    size_notices,
    speed_notices,
    summarise_histogram,
    summarise_speeds,
)
from windfit.errors import InvalidInputError
from windfit.estimation.fittable import check_sample
from windfit.estimation.resolution import find_step
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.notices import Notice
from windfit.operations.fitting.settings import Settings
from windfit.records.record import Bins, Record
from windfit.wind.observed import Observed, observe

# A narrower cell is lost in the rounding of the CDF at its edges.
_FINEST_RELATIVE_STEP = 1e-10


@dataclass(frozen=True)
class Prepared:
    sample: Sample
    observed: Observed
    summary: SampleSummary
    notices: tuple[Notice, ...]
    series: Array | None = None
    """The speeds in time order, kept only for serial dependence."""


def prepare(record: Record, settings: Settings) -> Prepared:
    """Check, sort and describe a sample. Raises InvalidInputError if no family could fit it."""
    if record.bins is not None:
        return _prepare_histogram(record.bins, settings)
    return _prepare_speeds(record.speeds, settings)


def _prepare_speeds(speeds: Array, settings: Settings) -> Prepared:
    counted = tally(speeds)
    sample = Sample.from_tally(counted)
    check_sample(sample)
    # A record's own power is that of its speeds as they stand, whatever cells they are put in.
    observed = observe(sample, settings.conditions)
    step = find_step(counted.values)
    resolution = step if isinstance(settings.resolution, str) else settings.resolution
    if resolution is not None or settings.censor_below is not None:
        _check_resolution(resolution, float(counted.values[-1]))
        sample = Sample.from_tally(counted, resolution, settings.censor_below)
        check_sample(sample)
    effective_n = effective_size(speeds) if settings.serial else None
    factor = settings.conditions.metres_per_second
    notices = (
        *speed_notices(counted.values, counted.counts, settings.unit, factor),
        *size_notices(sample),
        *rounding_notices(counted, step, resolution),
        *dependence_notices(speeds, effective_n),
    )
    summary = summarise_speeds(counted, step, effective_n)
    return Prepared(sample, observed, summary, notices, speeds if settings.serial else None)


def _check_resolution(resolution: float | None, highest: float) -> None:
    if resolution is not None and resolution < _FINEST_RELATIVE_STEP * highest:
        raise InvalidInputError(
            "invalid_field",
            "`resolution` is too fine beside the highest speed to tell cells from exact values. "
            "Remove it, and list any codes in `missing_values`.",
            "resolution",
        )


def _prepare_histogram(bins: Bins, settings: Settings) -> Prepared:
    sample = Sample.from_histogram(bins.edges, bins.counts, bins.size_known)
    check_sample(sample)
    factor = settings.conditions.metres_per_second
    notices = (
        *speed_notices(sample.cells[0], sample.counts, settings.unit, factor),
        *size_notices(sample),
    )
    observed = observe(sample, settings.conditions)
    return Prepared(sample, observed, summarise_histogram(sample), notices)
