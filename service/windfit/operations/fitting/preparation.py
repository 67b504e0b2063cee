"""The work that a sample needs once, however many families are fitted to it."""

from dataclasses import dataclass

import numpy as np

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
from windfit.operations.fitting.options import Bins, Options
from windfit.operations.schemas.number_lists import located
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


def prepare(source: Array | Bins, options: Options) -> Prepared:
    """Check, sort and describe a sample. Raises InvalidInputError if no family could fit it."""
    if isinstance(source, Bins):
        return _prepare_histogram(source, options)
    return _prepare_speeds(clean_speeds(source, options.missing_values), options)


def clean_speeds(speeds: Array, missing_values: Array | None) -> Array:
    """The speeds with NaN for each code. What is left must be finite and not negative."""
    if missing_values is not None:
        # A code such as 999.9 is a slightly different number once it has been a 32-bit float.
        with np.errstate(over="ignore"):
            narrowed = missing_values.astype(np.float32)
        codes = np.append(missing_values, narrowed[np.isfinite(narrowed)])
        speeds = np.where(np.isin(speeds, codes), np.nan, speeds)
    if np.fmin.reduce(speeds, initial=0.0) >= 0 and np.fmax.reduce(speeds, initial=0.0) < np.inf:
        return speeds
    if (infinite := np.isinf(speeds)).any():
        raise InvalidInputError(
            "not_finite",
            f"The speeds include Infinity ({located(infinite)}). Write null for a missing speed.",
            "data",
        )
    raise InvalidInputError(
        "negative_speed",
        f"The speeds include negative numbers ({located(speeds < 0)}). If they are codes for "
        "a missing speed, list them in `missing_values`.",
        "data",
    )


def _prepare_speeds(speeds: Array, options: Options) -> Prepared:
    counted = tally(speeds)
    sample = Sample.from_tally(counted)
    check_sample(sample)
    # A record's own power is that of its speeds as they stand, whatever cells they are put in.
    observed = observe(sample, options.conditions)
    step = find_step(counted.values)
    resolution = step if isinstance(options.resolution, str) else options.resolution
    if resolution is not None or options.censor_below is not None:
        _check_resolution(resolution, float(counted.values[-1]))
        sample = Sample.from_tally(counted, resolution, options.censor_below)
        check_sample(sample)
    effective_n = effective_size(speeds) if options.serial else None
    factor = options.conditions.metres_per_second
    notices = (
        *speed_notices(counted.values, counted.counts, options.unit, factor),
        *size_notices(sample),
        *rounding_notices(counted, step, resolution),
        *dependence_notices(speeds, effective_n),
    )
    summary = summarise_speeds(counted, step, effective_n)
    return Prepared(sample, observed, summary, notices, speeds if options.serial else None)


def _check_resolution(resolution: float | None, highest: float) -> None:
    if resolution is not None and resolution < _FINEST_RELATIVE_STEP * highest:
        raise InvalidInputError(
            "invalid_field",
            "`resolution` is too fine beside the highest speed to tell cells from exact values. "
            "Remove it, and list any codes in `missing_values`.",
            "resolution",
        )


def _prepare_histogram(bins: Bins, options: Options) -> Prepared:
    sample = Sample.from_histogram(bins.edges, bins.counts, bins.size_known)
    check_sample(sample)
    factor = options.conditions.metres_per_second
    notices = (
        *speed_notices(sample.cells[0], sample.counts, options.unit, factor),
        *size_notices(sample),
    )
    observed = observe(sample, options.conditions)
    return Prepared(sample, observed, summarise_histogram(sample), notices)
