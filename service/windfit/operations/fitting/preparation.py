"""The work that a sample needs once, however many families are fitted to it."""

from dataclasses import dataclass, replace

from windfit.assessment.advice import dependence_notices, rounding_notices, saturation_notices
from windfit.assessment.correction import Predictions, predicted_notices, predictions_of
from windfit.assessment.dependence import effective_size
from windfit.assessment.histogram import Histogram, histogram_of
from windfit.assessment.series import Series
from windfit.assessment.summary import (
    SampleSummary,
    size_notices,
    speed_notices,
    summarise_histogram,
    summarise_speeds,
)
from windfit.assessment.ties import TieBasis
from windfit.errors import InvalidInputError
from windfit.estimation.fittable import check_sample
from windfit.estimation.resolution import step_of
from windfit.estimation.sample import Sample
from windfit.estimation.tally import Tally, tally
from windfit.estimation.weights import without_unweighted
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
    series: Series | None = None
    """Kept only for serial dependence, and for the weights of bootstrap replicates."""
    predictions: Predictions | None = None
    """Set where the speeds were predicted from a reference."""
    histogram: Histogram | None = None
    """Set where plots are wanted."""


def prepare(record: Record, settings: Settings) -> Prepared:
    """Check, sort and describe a sample. Raises InvalidInputError if no family could fit it."""
    if record.bins is not None:
        return _prepare_histogram(record.bins, settings)
    counted = tally(record.speeds, record.weights, record.frequencies)
    exact = Sample.from_tally(counted)
    check_sample(exact)
    step = _step(counted, record.scaling)
    sample = _in_cells(counted, step, settings) or exact
    series = _series_of(record, with_gaps=settings.serial)
    effective_n = effective_size(series) if series and settings.serial else None
    factor = settings.conditions.metres_per_second
    # This advice is on what a sensor recorded and on the tests. Predicted speeds have neither.
    advice = predicted_notices(record.correction) or (
        *saturation_notices(counted, settings.censor_above, record.scaling),
        *rounding_notices(counted, step, sample.resolution),
        *(dependence_notices(series.speeds, effective_n) if series else ()),
    )
    notices = (
        *speed_notices(counted.values, counted.counts, settings.unit, factor),
        *size_notices(sample),
        *advice,
    )
    needs_series = settings.serial or (sample.is_weighted and settings.bootstrap)
    return Prepared(
        sample,
        # A record's own power is that of its speeds as they stand, whatever cells they are put in.
        observe(exact, settings.conditions),
        summarise_speeds(counted, step, effective_n),
        notices,
        series if needs_series else None,
        predictions_of(record),
        histogram_of(sample) if settings.plots else None,
    )


def tie_basis(record: Record, prepared: Prepared, settings: Settings) -> TieBasis | None:
    """What a comparison needs to find its ties. None without a sample size."""
    if not prepared.sample.size_known:
        return None
    has_time_order = settings.serial or record.times is not None
    basis = TieBasis.of(prepared.sample, _series_of(record, with_gaps=False), has_time_order)
    if prepared.predictions is None:
        return basis
    # Predicted speeds tell no more than the measurements that they rest on.
    return replace(basis, loadings=basis.loadings * prepared.predictions.inflation)


def _step(counted: Tally, scaling: float) -> float | None:
    """Only a usual step is found among stray values, so the search is on the speeds as recorded."""
    step = step_of(counted if scaling == 1 else replace(counted, values=counted.values / scaling))
    return step and step * scaling


def _in_cells(counted: Tally, step: float | None, settings: Settings) -> Sample | None:
    """None if the speeds are taken as exact."""
    resolution = step if isinstance(settings.resolution, str) else settings.resolution
    cells = resolution, settings.censor_below, settings.censor_above
    if all(each is None for each in cells):
        return None
    _check_resolution(resolution, float(counted.values[-1]))
    sample = Sample.from_tally(counted, *cells)
    check_sample(sample)
    return sample


def _series_of(record: Record, with_gaps: bool) -> Series | None:
    """None for a table, whose rows are not single speeds."""
    if record.bins is not None or record.frequencies is not None:
        return None
    if record.weights is not None:
        record = replace(record, speeds=without_unweighted(record.speeds, record.weights))
    return Series.of_record(record if with_gaps else replace(record, times=None))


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
