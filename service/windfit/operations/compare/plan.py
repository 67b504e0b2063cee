"""Fits many distributions to one sample, and ranks them."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from typing_extensions import TypedDict

from windfit.assessment.ranking import Contender, ranks_fairly, standings
from windfit.assessment.summary import SampleSummary
from windfit.errors import WindfitError
from windfit.notices import Notice
from windfit.operations.compare.options import CRITERIA, TESTS, CompareOptions, Comparison
from windfit.operations.fitting.bundles import bundles_of
from windfit.operations.fitting.groups import plan_groups
from windfit.operations.fitting.preparation import Prepared, prepare
from windfit.operations.fitting.settings import Choice, Settings
from windfit.operations.fitting.single_fit import Assessed, assess, fit_of, plan_calibration
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.steps import Context, process
from windfit.operations.schemas.replies import (
    Fit,
    RankedFit,
    ReplyWarning,
    most_telling,
    warnings_of,
)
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
    warnings: list[ReplyWarning]
    version: str


class _Candidate(NamedTuple):
    """A finished fit in plain fields, which come back from a worker more quickly than objects."""

    fit: Fit
    fair: bool


def plan_compare(options: CompareOptions, dataset: Dataset) -> Plan[CompareReply]:
    """Raises only if no entry at all could be fitted."""
    prepared, settings, context = yield from run(task(_prepare, dataset, options))
    comparison, rank_by = options.comparison(), options.ranking_figure(dataset.record)
    outcomes = yield from _plan_fits(prepared, comparison, settings)
    errors = {i: each for i, each in enumerate(outcomes) if isinstance(each, WindfitError)}
    fits = {i: each for i, each in enumerate(outcomes) if isinstance(each, _Candidate)}
    if not fits:
        tried = [errors[i] for i, each in enumerate(comparison.choices) if isinstance(each, Choice)]
        raise most_telling(tried)
    results = _ranked(fits, rank_by)
    reply: CompareReply = {
        "best": results[0]["distribution"],
        "rank_by": rank_by,
        "results": results,
        "failed": [
            {"index": i, "distribution": comparison.names[i], "code": e.code, "message": e.detail}
            for i, e in errors.items()
        ],
        "sample": prepared.summary,
        "warnings": warnings_of([*prepared.notices, *_notices(results, errors, rank_by)]),
        "version": __version__,
    }
    return context.annotate(reply)


def _prepare(dataset: Dataset, options: CompareOptions) -> tuple[Prepared, Settings, Context]:
    processed = process(dataset, options)
    return prepare(processed.record, processed.settings), processed.settings, processed.context


def _plan_fits(
    prepared: Prepared, comparison: Comparison, settings: Settings
) -> Plan[list[_Candidate | WindfitError]]:
    """Every fit ends before any bootstrap starts, so that a deadline costs only replicates."""
    named = comparison.named
    choices = {i: each for i, each in enumerate(comparison.choices) if isinstance(each, Choice)}
    bundles = bundles_of(choices, prepared.sample, settings, comparison.hurried)
    work = [task(_fit_each, prepared, [choices[i] for i in b], settings, named) for b in bundles]
    # An entry that was refused keeps its error; each of the others is replaced by its outcome.
    outcomes: dict[int, Any] = dict(enumerate(comparison.choices))
    for bundle, done in zip(bundles, (yield from gather(work)), strict=True):
        each_one = [done] * len(bundle) if isinstance(done, WindfitError) else done
        outcomes |= zip(bundle, each_one, strict=True)
    if fits := {i: each for i, each in outcomes.items() if isinstance(each, Assessed)}:
        ended, errors = yield from plan_groups(fits, lambda _, fit: plan_calibration(fit, settings))
        outcomes |= errors | {i: _candidate(each, settings, named) for i, each in ended.items()}
    return list(outcomes.values())


def _fit_each(
    prepared: Prepared, choices: list[Choice], settings: Settings, named: bool
) -> list[_Candidate | Assessed | WindfitError]:
    """A fit stays `Assessed` only if a bootstrap is still to come."""

    def fit(choice: Choice) -> _Candidate | Assessed:
        assessed = assess(prepared, choice, settings)
        return assessed if settings.bootstrap else _candidate(assessed, settings, named)

    return [outcome_of(partial(fit, choice)) for choice in choices]


def _candidate(assessed: Assessed, settings: Settings, named: bool) -> _Candidate:
    fair = ranks_fairly(assessed.estimate, named)
    return _Candidate(fit_of(assessed, settings), fair)


def _ranked(candidates: Mapping[int, _Candidate], rank_by: str) -> list[RankedFit]:
    indices, fits = list(candidates), [each.fit for each in candidates.values()]
    contenders = [
        Contender(
            score=_score(each.fit, rank_by),
            aic=each.fit["criteria"]["aic"] if each.fit["method"] == "mle" else None,
            fair=each.fair,
        )
        for each in candidates.values()
    ]
    return [
        {
            "rank": standing.rank,
            "index": indices[standing.position],
            "delta_aic": standing.delta_aic,
            "akaike_weight": standing.akaike_weight,
            **fits[standing.position],
        }
        for standing in standings(contenders)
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
