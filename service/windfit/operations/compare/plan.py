"""Fits many distributions to one sample, and ranks them."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple, NotRequired, cast

from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.assessment.advice import support_notices
from windfit.assessment.ranking import Contender, Standing, ranks_fairly, standings, weight_notices
from windfit.assessment.summary import SampleSummary
from windfit.assessment.ties import TieBasis
from windfit.errors import WindfitError
from windfit.notices import Notice
from windfit.operations.compare.options import (
    CRITERIA,
    TESTS,
    CompareOptions,
    Comparison,
    GroupedCompareOptions,
)
from windfit.operations.fitting.bundles import bundles_of
from windfit.operations.fitting.groups import GroupReply, plan_groups, plan_parts
from windfit.operations.fitting.preparation import Prepared, prepare, tie_basis
from windfit.operations.fitting.settings import Choice, Settings
from windfit.operations.fitting.single_fit import Assessed, assess, fit_of, plan_calibration
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.fields import GroupBy
from windfit.operations.record.parts import Part, parts_of
from windfit.operations.record.reply import RecordReply
from windfit.operations.record.site_long_term import LongTermReply
from windfit.operations.record.steps import Context, process
from windfit.operations.schemas.replies import (
    Fit,
    RankedFit,
    ReplyWarning,
    most_telling,
    warnings_of,
)
from windfit.records.record import Record
from windfit.version import __version__
from windfit.workers.outcome import outcome_of
from windfit.workers.plan import Plan, gather, run, task


class FailedFit(TypedDict):
    """An entry that could not be fitted. `index` is its place in `distributions`."""

    index: int
    distribution: str
    code: str
    message: str


class CompareReply(TypedDict):
    """The fits, best first by `rank_by`. Those with a null `rank` cannot be ranked fairly."""

    best: str
    rank_by: str
    results: list[RankedFit]
    failed: list[FailedFit]
    sample: SampleSummary
    record: NotRequired[RecordReply]
    long_term: NotRequired[LongTermReply]
    warnings: list[ReplyWarning]
    version: str


class CompareGroup(GroupReply):
    """The comparison on one group of `group_by`, or the reason why there is none."""

    result: NotRequired[CompareReply]


class GroupedCompareReply(CompareReply):
    """The fits, best first by `rank_by`. Those with a null `rank` cannot be ranked fairly."""

    groups: NotRequired[list[CompareGroup]]


class _Candidate(NamedTuple):
    """A finished fit in plain fields, which come back from a worker more quickly than objects."""

    fit: Fit
    fair: bool
    scatter: Array | None
    if_best: tuple[Notice, ...]
    """The warnings that the comparison gets if this fit wins."""


class _Pending(NamedTuple):
    """A fit whose bootstrap is still to come, and the candidate that it is without one."""

    assessed: Assessed
    candidate: _Candidate


class ComparedSample(NamedTuple):
    """What every fit of a comparison is sent."""

    prepared: Prepared
    basis: TieBasis | None
    settings: Settings

    @classmethod
    def of(cls, record: Record, settings: Settings) -> "ComparedSample":
        """This passes over every speed, so it belongs in a task."""
        prepared = prepare(record, settings)
        return cls(prepared, tie_basis(record, prepared, settings), settings)


def plan_grouped_compare(
    options: GroupedCompareOptions, dataset: Dataset
) -> Plan[GroupedCompareReply]:
    return plan_compare(options, dataset, options.group_by)


def plan_compare(
    options: CompareOptions, dataset: Dataset, group_by: GroupBy | None = None
) -> Plan[GroupedCompareReply]:
    """Raises only if no entry at all could be fitted."""
    comparison, rank_by = options.comparison(), options.ranking_figure(dataset.record)
    shared, context, parts = yield from run(task(_prepare, dataset, options, group_by))
    reply = cast(GroupedCompareReply, (yield from plan_ranking(shared, comparison, rank_by)))

    def plan_part(record: Record) -> Plan[CompareReply]:
        part = yield from run(task(ComparedSample.of, record, shared.settings))
        return (yield from plan_ranking(part, comparison, rank_by))

    if parts:
        reply["groups"] = yield from plan_parts(parts, plan_part)
    return context.annotate(reply, reply["results"][0]["wind"].get("aep_mwh"))


def plan_ranking(
    shared: ComparedSample, comparison: Comparison, rank_by: str
) -> Plan[CompareReply]:
    outcomes = yield from _plan_fits(shared, comparison)
    errors = {i: each for i, each in enumerate(outcomes) if isinstance(each, WindfitError)}
    fits = {i: each for i, each in enumerate(outcomes) if isinstance(each, _Candidate)}
    if not fits:
        tried = [errors[i] for i, each in enumerate(comparison.choices) if isinstance(each, Choice)]
        raise most_telling(tried)
    order = standings([_contender(each, rank_by) for each in fits.values()])
    results = _ranked(fits, order)
    notices = [*shared.prepared.notices, *_notices(results, errors, rank_by)]
    if shared.basis is not None and shared.basis.is_correlated:
        notices += weight_notices(order)
    if results[0]["rank"] is not None:
        notices += fits[results[0]["index"]].if_best
    return {
        "best": results[0]["distribution"],
        "rank_by": rank_by,
        "results": results,
        "failed": [
            {"index": i, "distribution": comparison.names[i], "code": e.code, "message": e.detail}
            for i, e in errors.items()
        ],
        "sample": shared.prepared.summary,
        "warnings": warnings_of(notices),
        "version": __version__,
    }


def _prepare(
    dataset: Dataset, options: CompareOptions, group_by: GroupBy | None
) -> tuple[ComparedSample, Context, list[Part]]:
    processed = process(dataset, options)
    parts = parts_of(processed, group_by, len(options.comparison().choices))
    return ComparedSample.of(processed.record, processed.settings), processed.context, parts


def _plan_fits(
    shared: ComparedSample, comparison: Comparison
) -> Plan[list[_Candidate | WindfitError]]:
    """Every fit ends before any bootstrap starts, so that a deadline costs only replicates."""
    settings = shared.settings
    choices = {i: each for i, each in enumerate(comparison.choices) if isinstance(each, Choice)}
    bundles = bundles_of(choices, shared.prepared.sample, settings, comparison.hurried)
    work = [task(_fit_each, shared, [choices[i] for i in b], comparison.named) for b in bundles]
    # An entry that was refused keeps its error; each of the others is replaced by its outcome.
    outcomes: dict[int, Any] = dict(enumerate(comparison.choices))
    for bundle, done in zip(bundles, (yield from gather(work)), strict=True):
        each_one = [done] * len(bundle) if isinstance(done, WindfitError) else done
        outcomes |= zip(bundle, each_one, strict=True)
    if fits := {i: each for i, each in outcomes.items() if isinstance(each, _Pending)}:
        ended, errors = yield from plan_groups(fits, lambda _, fit: _plan_bootstrap(fit, settings))
        outcomes |= errors | ended
    return list(outcomes.values())


def _plan_bootstrap(pending: _Pending, settings: Settings) -> Plan[_Candidate]:
    assessed = yield from plan_calibration(pending.assessed, settings)
    return pending.candidate._replace(fit=fit_of(assessed, settings))


def _fit_each(
    shared: ComparedSample, choices: list[Choice], named: bool
) -> list[_Candidate | _Pending | WindfitError]:
    prepared, basis, settings = shared

    def fit(choice: Choice) -> _Candidate | _Pending:
        assessed = assess(prepared, choice, settings)
        model = assessed.estimate.model
        candidate = _Candidate(
            fit_of(assessed, settings),
            ranks_fairly(assessed.estimate, named),
            basis.scatter(model) if basis and choice.method == "mle" else None,
            support_notices(model, settings.unit, settings.conditions.metres_per_second),
        )
        return _Pending(assessed, candidate) if settings.bootstrap else candidate

    return [outcome_of(partial(fit, choice)) for choice in choices]


def _contender(candidate: _Candidate, rank_by: str) -> Contender:
    fit = candidate.fit
    aic = fit["criteria"]["aic"] if fit["method"] == "mle" else None
    return Contender(_score(fit, rank_by), aic, candidate.fair, candidate.scatter)


def _ranked(candidates: Mapping[int, _Candidate], order: list[Standing]) -> list[RankedFit]:
    indices = list(candidates)
    return [
        {
            "rank": standing.rank,
            "index": indices[standing.position],
            "delta_aic": standing.delta_aic,
            "akaike_weight": standing.akaike_weight,
            "tied": standing.tied,
            **candidates[indices[standing.position]].fit,
        }
        for standing in order
    ]


def _score(fit: Mapping[str, Any], rank_by: str) -> float | None:
    figure: float | None
    if rank_by in CRITERIA:
        figure = fit["criteria"][rank_by]
    elif rank_by in TESTS:
        figure = fit["gof"][rank_by]["statistic"]
    else:
        error = fit["wind"][rank_by]
        figure = None if error is None else abs(error)
    return figure


def _notices(
    results: list[RankedFit], errors: Mapping[int, WindfitError], rank_by: str
) -> list[Notice]:
    notices = []
    if unfinished := sum(not isinstance(error, ValueError) for error in errors.values()):
        message = (
            f"{unfinished} of {len(results) + len(errors)} fits did not finish, so the best one "
            "may be missing. See `failed`; for a deadline, raise `timeout` or name fewer "
            "distributions."
        )
        notices.append(Notice("comparison_incomplete", message))
    if results[0]["rank"] is None:
        message = (
            f"No fit can be ranked by {rank_by}, so `best` is only the first in the list. "
            "Read each fit's warnings, and choose another `rank_by` or other distributions."
        )
        notices.append(Notice("nothing_ranked", message))
    return notices
