"""Gathers the parts of a report from the plans of the other routes, and writes the document."""

from dataclasses import replace
from typing import Any, NamedTuple

from windfit.errors import DeadlineError, InvalidInputError, WindfitError
from windfit.families.catalogue import find_family
from windfit.formats.exports.export import Export
from windfit.formats.report.findings import Findings, Part
from windfit.operations.climate.labels import label_site
from windfit.operations.climate.plan import plan_climate
from windfit.operations.compare.options import Comparison, GroupedCompareOptions
from windfit.operations.compare.plan import ComparedSample, plan_ranking
from windfit.operations.extremes.operation import plan_extremes
from windfit.operations.fitting.groups import plan_parts
from windfit.operations.fitting.settings import Choice
from windfit.operations.record import parts
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.steps import Context, process
from windfit.operations.report.inputs import Submission
from windfit.operations.report.options import ReportOptions
from windfit.operations.schemas.replies import warnings_of
from windfit.records.record import Record
from windfit.workers.plan import Plan, finishing, gather, run, task

_WEIBULL = Comparison(["weibull"], [Choice(find_family("weibull"))], named=True, hurried=False)
_ONLY_A_MODEL = "The file holds a Weibull distribution for each sector, and no measured speeds."
_NO_TIMES = "The record has no times, so years and storms cannot be told apart."
_NO_DIRECTIONS = "The record has no directions."


class _Overview(NamedTuple):
    """The processed record, which the first three parts share."""

    shared: ComparedSample
    context: Context
    groups: list[parts.Part]
    height: float | None


def plan_report(options: ReportOptions, submission: Submission) -> Plan[Export]:
    plan_findings = _plan_measured if submission.dataset.climate is None else _plan_given
    findings = yield from plan_findings(options, submission)
    return (yield from run(finishing(task(_write, findings))))


def _plan_measured(options: ReportOptions, submission: Submission) -> Plan[Findings]:
    """The sectors and the return levels take the record through steps of their own.

    The first must not pass a fault of the vane on to the rest. The second needs the measured
    speeds, since a reference flattens the peaks.
    """
    dataset, compared = submission.dataset, options.for_ranking()
    overview = yield from run(task(_overview, dataset, compared))
    shared, context = overview.shared, overview.context
    comparison, rank_by = compared.comparison(), compared.ranking_figure(dataset.record)
    work: dict[str, Plan[Any]] = {"ranking": plan_ranking(shared, comparison, rank_by)}
    position = next((i for i, c in enumerate(comparison.choices) if c == _WEIBULL.choices[0]), None)
    if position is None:
        work["weibull"] = plan_ranking(shared, _WEIBULL, "ks")
    if _has_directions(dataset):
        work["climate"] = plan_climate(options.for_climate(), dataset)
    if context.record and context.record["first"]:
        work["extremes"] = plan_extremes(options.for_extremes(), replace(dataset, reference=None))
    if overview.groups:
        work["groups"] = _plan_groups(overview, comparison, rank_by)
    done = dict(zip(work, map(_part, (yield from gather(list(work.values())))), strict=True))

    weibull = _weibull_in(done.get("weibull", done["ranking"]), position or 0)
    aep_mwh = weibull.reply["wind"].get("aep_mwh") if weibull.reply else None
    notices = warnings_of(shared.prepared.notices)
    described = context.annotate({"warnings": notices, "sample": shared.prepared.summary}, aep_mwh)
    return replace(
        _findings(options, submission, described, overview.height),
        air_density=shared.settings.conditions.air_density,
        resolution=shared.prepared.sample.resolution,
        is_serial=shared.settings.serial,
        weibull=weibull,
        ranking=done["ranking"],
        groups=done["groups"].reply if "groups" in done else None,
        climate=done.get("climate", Part(reason=_NO_DIRECTIONS)),
        extremes=done.get("extremes", Part(reason=_NO_TIMES)),
    )


def _plan_given(options: ReportOptions, submission: Submission) -> Plan[Findings]:
    dataset = submission.dataset
    climate: Any = yield from plan_climate(options.for_climate(), dataset)
    overall = climate["all_sectors"]
    described = {"source": dataset.source, "sample": overall["sample"], "warnings": []}
    findings = _findings(options, submission, described, dataset.record.height)
    return replace(findings, weibull=Part(overall), climate=Part(climate))


def _findings(
    options: ReportOptions, submission: Submission, described: Any, height: float | None
) -> Findings:
    """What is known before any fit."""
    dataset, lacking = submission.dataset, Part(reason=_ONLY_A_MODEL)
    return Findings(
        site=label_site(options.for_climate(), dataset, height)[0],
        height=height,
        unit=dataset.unit,
        air_density=options.conditions().air_density,
        confidence=options.confidence,
        significance=options.significance,
        inputs=submission.inputs,
        fields=submission.fields,
        reference_source=dataset.reference.source if dataset.reference else None,
        described=described,
        weibull=lacking,
        ranking=lacking,
        climate=lacking,
        extremes=lacking,
    )


def _overview(dataset: Dataset, options: GroupedCompareOptions) -> _Overview:
    processed = process(dataset, options)
    record = processed.record
    return _Overview(
        ComparedSample.of(record, processed.settings),
        processed.context,
        parts.parts_of(processed, options.group_by, len(options.comparison().choices)),
        record.height,
    )


def _has_directions(dataset: Dataset) -> bool:
    records = [each.record for each in (dataset, dataset.reference) if each is not None]
    return dataset.table is not None or any(each.directions is not None for each in records)


def _plan_groups(overview: _Overview, comparison: Comparison, rank_by: str) -> Plan[list[Any]]:
    settings = replace(overview.shared.settings, plots=False, bootstrap=0)

    def plan_group(record: Record) -> Plan[Any]:
        shared = yield from run(task(ComparedSample.of, record, settings))
        return (yield from plan_ranking(shared, comparison, rank_by))

    return plan_parts(overview.groups, plan_group)


def _part(outcome: Any) -> Part:
    """What the record cannot support costs one part. A fault of the service ends the request."""
    if isinstance(outcome, InvalidInputError | DeadlineError):
        return Part(reason=outcome.detail)
    if isinstance(outcome, WindfitError):
        raise outcome
    return Part(outcome)


def _weibull_in(ranking: Part, index: int) -> Part:
    if ranking.reply is None:
        return ranking
    fits = [Part(each) for each in ranking.reply["results"] if each["index"] == index]
    failed = [Part(reason=e["message"]) for e in ranking.reply["failed"] if e["index"] == index]
    return (fits or failed)[0]


def _write(findings: Findings) -> Export:
    # Only a process that writes a report pays for importing matplotlib and Jinja.
    from windfit.formats.report.document import write_report

    return write_report(findings)
