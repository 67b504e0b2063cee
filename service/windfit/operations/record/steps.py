"""Leads from the data of a request to the record that is fitted."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

from windfit.estimation.weights import without_unweighted
from windfit.formats.exports.export import Export
from windfit.notices import Notice
from windfit.operations.files.replies import FileSource
from windfit.operations.fitting.settings import Settings
from windfit.operations.record.auto import automatic
from windfit.operations.record.cleaning import Cleaned, clean
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.intake import record_of
from windfit.operations.record.journal import Journal
from windfit.operations.record.reply import RecordReply
from windfit.operations.record.site import Site, move_to_site
from windfit.operations.record.site_long_term import LongTerm, long_term_of
from windfit.operations.record.summary import excluded_of, faults_of, plots_of, times_of
from windfit.operations.schemas.options import SampleOptions
from windfit.operations.schemas.replies import notices_of, warnings_of
from windfit.records.balance import Seasons, balance, seasonal_notices
from windfit.records.coverage import Coverage, coverage_notices, measure_coverage
from windfit.records.record import Record
from windfit.records.times import months_in_step, usual_step

R = TypeVar("R", bound=Mapping[str, Any])


@dataclass(frozen=True)
class Context:
    """What a reply says of its record. It holds none of the speeds."""

    notices: tuple[Notice, ...]
    source: FileSource | None
    record: RecordReply | None = None
    long_term: LongTerm | None = None

    def annotate(self, reply: R, aep_mwh: float | None = None) -> R:
        """`aep_mwh` is the reply's own annual energy, on which that of the long term rests."""
        added: dict[str, Any] = {"source": self.source, "record": self.record}
        added["long_term"] = self.long_term and self.long_term.block(aep_mwh)
        added = {name: each for name, each in added.items() if each is not None}
        warnings = warnings_of([*self.notices, *notices_of(reply["warnings"])])
        return cast(R, {**reply, "warnings": warnings, **added})

    def annotate_export(self, export: Export) -> Export:
        return replace(export, notices=(*self.notices, *export.notices))


@dataclass(frozen=True)
class Processed:
    record: Record
    """Its times are either None, or in order and without NaT."""
    settings: Settings
    context: Context
    is_balanced: bool = False


def process(dataset: Dataset, options: SampleOptions) -> Processed:
    """This passes over every speed, so it belongs in a task."""
    given = record_of(dataset, options)
    settings = options.model_copy(update={"unit": dataset.unit}).settings()
    journal = Journal(applied=list(dataset.applied))
    cleaned = clean(given, dataset, options, journal)
    coverage = measure_coverage(cleaned.screened, cleaned.step) if cleaned.step else None
    journal.notices += coverage_notices(coverage) if coverage else []
    is_automatic = options.auto and options.fits_all_speeds
    if is_automatic and given.is_series:
        settings = automatic(cleaned.record, options, settings, journal)
    site = move_to_site(cleaned.record, dataset, options, settings, journal)
    record, is_balanced = _weighted(site.record, cleaned, options, journal)
    site = replace(site, record=record)
    journal.applied += ["group_by"] * ("group_by" in options.fields_needing_times())
    block = None
    if cleaned.period.times is not None or journal.applied:
        block = _block(given, cleaned, coverage, site, journal)
    long_term = None
    if dataset.reference is not None or is_automatic:
        long_term = long_term_of(record, site.settings)
    # A file's reader can say more: it names the line or the column at fault.
    known = {each.code for each in dataset.notices}
    notices = (*dataset.notices, *(each for each in journal.notices if each.code not in known))
    context = Context(notices, dataset.source, block, long_term)
    return Processed(record, site.settings, context, is_balanced)


def _block(
    given: Record, cleaned: Cleaned, coverage: Coverage | None, site: Site, journal: Journal
) -> RecordReply:
    fitted, settings = site.record, site.settings
    block: RecordReply = {
        **times_of(cleaned.period, cleaned.screened, coverage),
        "removed": journal.counts(),
        "faults": faults_of(cleaned.period, cleaned.faults),
        "applied": journal.applied,
        "steps": [{"name": "raw", "mean": replace(given, weights=None).mean}, *journal.steps],
        "shear": site.shear,
        "height": fitted.height,
        "air_density": settings.conditions.air_density,
    }
    if settings.plots and cleaned.period.times is not None:
        block["plots"] = plots_of(cleaned.period, cleaned.step, _dated(fitted, cleaned))
        block["excluded_periods"] = excluded_of(cleaned.period, cleaned.excluded)
    return block


def _weighted(
    record: Record, cleaned: Cleaned, options: SampleOptions, journal: Journal
) -> tuple[Record, bool]:
    """The record with its weights, and whether they balance the months."""
    if options.weights is not None and record.weights is not None:
        record = replace(record, speeds=without_unweighted(record.speeds, record.weights))
        journal.step("weights", record)
        return record, False
    dated = _dated(record, cleaned)
    if dated.times is None or not options.fits_all_speeds:
        return record, False
    step = cleaned.step if dated.correction is None else usual_step(dated.times)
    seasons = Seasons.of(dated, step)
    is_automatic = options.auto and options.balance is None and seasons.are_covered
    is_balanced = options.balance == "months" or is_automatic
    if is_balanced:
        record = balance(record, seasons)
        journal.step("balance", record)
    # Yearly or seasonal values have no months to miss.
    if months_in_step(step) <= 1:
        journal.notices += seasonal_notices(seasons, is_balanced)
    return record, is_balanced


def _dated(fitted: Record, cleaned: Cleaned) -> Record:
    """What is fitted; or, where that was left in the order it came in, its sorted rows."""
    return cleaned.screened if fitted.times is None else fitted
