"""Gathers the parts of a report from the plans of the other routes, and writes the document."""

from collections.abc import Mapping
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

_WEIBULL = Choice(find_family("weibull"))
_ONLY_A_MODEL = "The file holds a Weibull distribution for each sector, and no measured speeds."
_NO_TIMES = "The record has no times, so years and storms cannot be told apart."
_NO_DIRECTIONS = "The record has no directions."


class _Overview(NamedTuple):
    """The processed record, which the first three parts share."""

    shared: ComparedSample
    context: Context
    groups: list[parts.Part]
    height: float | None
    comparison: Comparison
    rank_by: str


def plan_report(options: ReportOptions, submission: Submission) -> Plan[Export]:
    """The charts come before the bootstrap, so that a deadline costs only replicates."""
    dataset, overview = submission.dataset, None
    if dataset.climate is None:
        overview = yield from run(task(_overview, dataset, options.for_ranking()))
        findings = yield from _plan_measured(options, submission, overview)
    else:
        findings = yield from _plan_given(options, submission)
    (drawn,) = yield from gather([task(_draw, findings)])
    charts = _part(drawn).reply or {}
    if overview is not None and options.bootstrap:
        weibull, ranking = yield from _plan_fits(overview, options.bootstrap)
        if _count(weibull, ranking) >= _count(findings.weibull, findings.ranking):
            findings = replace(findings, weibull=weibull, ranking=ranking)
    return (yield from run(finishing(task(_write, findings, charts))))


def _plan_measured(
    options: ReportOptions, submission: Submission, overview: _Overview
) -> Plan[Findings]:
    """The sectors and the return levels take the record through steps of their own.

    The first must not pass a fault of the vane on to the rest. The second needs the measured
    speeds, since a reference flattens the peaks.
    """
    dataset, shared, context = submission.dataset, overview.shared, overview.context
    work: dict[str, Plan[Any]] = {"fits": _plan_fits(overview, bootstrap=0)}
    if _has_directions(dataset):
        work["climate"] = plan_climate(options.for_climate(), dataset)
    if context.record and context.record["first"]:
        work["extremes"] = plan_extremes(options.for_extremes(), replace(dataset, reference=None))
    if overview.groups:
        work["groups"] = _plan_groups(overview)
    done = yield from _plan_each(work)

    weibull, ranking = done["fits"].reply
    aep_mwh = weibull.reply["wind"].get("aep_mwh") if weibull.reply else None
    notices = warnings_of(shared.prepared.notices)
    described = context.annotate({"warnings": notices, "sample": shared.prepared.summary}, aep_mwh)
    return replace(
        _findings(options, submission, described, overview.height),
        air_density=shared.settings.conditions.air_density,
        resolution=shared.prepared.sample.resolution,
        is_serial=shared.settings.serial,
        weibull=weibull,
        ranking=ranking,
        groups=done["groups"].reply if "groups" in done else None,
        climate=done.get("climate", Part(reason=_NO_DIRECTIONS)),
        extremes=done.get("extremes", Part(reason=_NO_TIMES)),
    )


def _plan_fits(overview: _Overview, bootstrap: int) -> Plan[tuple[Part, Part]]:
    """The likelihood fit of the Weibull, and the ranking, which need not hold that fit."""
    settings = replace(overview.shared.settings, bootstrap=bootstrap)
    shared, choices = overview.shared._replace(settings=settings), overview.comparison.choices
    work = {"ranking": plan_ranking(shared, overview.comparison, overview.rank_by)}
    if _WEIBULL in choices:
        ranking = (yield from _plan_each(work))["ranking"]
        return _fit_in(ranking, choices.index(_WEIBULL)), ranking
    alone = Comparison(["weibull"], [_WEIBULL], named=True, hurried=False)
    done = yield from _plan_each({"weibull": plan_ranking(shared, alone, "ks"), **work})
    return _fit_in(done["weibull"], 0), done["ranking"]


def _count(weibull: Part, ranking: Part) -> int:
    """How many fits came to an end."""
    return bool(weibull.reply) + (len(ranking.reply["results"]) if ranking.reply else 0)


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
    record, comparison = processed.record, options.comparison()
    return _Overview(
        ComparedSample.of(record, processed.settings),
        processed.context,
        parts.parts_of(processed, options.group_by, len(comparison.choices)),
        record.height,
        comparison,
        options.ranking_figure(dataset.record),
    )


def _has_directions(dataset: Dataset) -> bool:
    records = [each.record for each in (dataset, dataset.reference) if each is not None]
    return dataset.table is not None or any(each.directions is not None for each in records)


def _plan_groups(overview: _Overview) -> Plan[list[Any]]:
    settings = replace(overview.shared.settings, plots=False, bootstrap=0)

    def plan_group(record: Record) -> Plan[Any]:
        shared = yield from run(task(ComparedSample.of, record, settings))
        return (yield from plan_ranking(shared, overview.comparison, overview.rank_by))

    return plan_parts(overview.groups, plan_group)


def _plan_each(work: Mapping[str, Plan[Any]]) -> Plan[dict[str, Part]]:
    outcomes = yield from gather(list(work.values()))
    return dict(zip(work, map(_part, outcomes), strict=True))


def _part(outcome: Any) -> Part:
    """What the record cannot support costs one part. A fault of the service ends the request."""
    if isinstance(outcome, InvalidInputError | DeadlineError):
        return Part(reason=outcome.detail)
    if isinstance(outcome, WindfitError):
        raise outcome
    return Part(outcome)


def _fit_in(ranking: Part, index: int) -> Part:
    if ranking.reply is None:
        return ranking
    fits = [Part(each) for each in ranking.reply["results"] if each["index"] == index]
    failed = [Part(reason=e["message"]) for e in ranking.reply["failed"] if e["index"] == index]
    return (fits or failed)[0]


# Only a process that makes a report pays for importing matplotlib and Jinja.


def _draw(findings: Findings) -> dict[str, str]:
    from windfit.formats.report.charts import charts_of

    return charts_of(findings)


def _write(findings: Findings, charts: Mapping[str, str]) -> Export:
    from windfit.formats.report.document import write_report

    return write_report(findings, charts)
