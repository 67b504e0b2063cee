"""Fits many distributions to one sample, and ranks them."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.assessment.ranking import Contender, ranks_fairly, standings
from windfit.assessment.summary import SampleSummary
from windfit.errors import WindfitError
from windfit.limits import Limits
from windfit.notices import Notice
from windfit.operations.bundles import bundles_of
from windfit.operations.compare_request import CRITERIA, TESTS, CompareRequest, Contest
from windfit.operations.options import Bins, Choice, Options
from windfit.operations.preparation import Prepared, prepare
from windfit.operations.replies import Caution, RankedFit, most_telling, warnings_of
from windfit.operations.single_fit import Assessed, assess, fit_of, plan_calibration
from windfit.version import __version__
from windfit.workers.outcome import outcome_of
from windfit.workers.plan import Plan, gather, run, task

__all__ = ["CompareReply", "CompareRequest", "plan_compare", "plan_contest"]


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
    warnings: list[Caution]
    version: str


def plan_compare(request: CompareRequest, limits: Limits) -> Plan[CompareReply]:
    return plan_contest(request.source(), request.contest())


def plan_contest(source: Array | Bins, contest: Contest) -> Plan[CompareReply]:
    """Raises only if no entry at all could be fitted."""
    prepared = yield from run(task(prepare, source, contest.options))
    outcomes = yield from _plan_fits(prepared, contest)
    errors = {i: each for i, each in enumerate(outcomes) if isinstance(each, WindfitError)}
    fits = {i: each for i, each in enumerate(outcomes) if isinstance(each, Assessed)}
    if not fits:
        tried = [errors[i] for i, each in enumerate(contest.choices) if isinstance(each, Choice)]
        raise most_telling(tried)
    results = _ranked(fits, contest)
    return {
        "best": results[0]["distribution"],
        "rank_by": contest.rank_by,
        "results": results,
        "failed": [
            {"index": i, "distribution": contest.names[i], "code": e.code, "message": e.detail}
            for i, e in errors.items()
        ],
        "sample": prepared.summary,
        "warnings": warnings_of([*prepared.notices, *_notices(results, errors, contest)]),
        "version": __version__,
    }


def _plan_fits(prepared: Prepared, contest: Contest) -> Plan[list[Assessed | WindfitError]]:
    """Every fit ends before any bootstrap starts, so that a deadline costs only replicates."""
    options = contest.options
    choices = {i: each for i, each in enumerate(contest.choices) if isinstance(each, Choice)}
    bundles = bundles_of(choices, prepared, contest.hurried)
    work = [task(_assess_each, prepared, [choices[i] for i in each], options) for each in bundles]
    outcomes: dict[int, Assessed | WindfitError] = {}
    for bundle, done in zip(bundles, (yield from gather(work)), strict=True):
        each_one = [done] * len(bundle) if isinstance(done, WindfitError) else done
        outcomes |= zip(bundle, each_one, strict=True)
    if options.bootstrap:
        fits = {i: each for i, each in outcomes.items() if isinstance(each, Assessed)}
        ended = yield from gather([plan_calibration(each, options) for each in fits.values()])
        outcomes |= zip(fits, ended, strict=True)
    return [outcomes[i] if isinstance(c, Choice) else c for i, c in enumerate(contest.choices)]


def _assess_each(
    prepared: Prepared, choices: list[Choice], options: Options
) -> list[Assessed | WindfitError]:
    return [outcome_of(partial(assess, prepared, choice, options)) for choice in choices]


def _ranked(assessed: Mapping[int, Assessed], contest: Contest) -> list[RankedFit]:
    indices = list(assessed)
    fits = [fit_of(each, contest.options) for each in assessed.values()]
    contenders = [
        Contender(
            score=_score(fit, contest.rank_by),
            aic=fit["criteria"]["aic"] if fit["method"] == "mle" else None,
            fair=ranks_fairly(each.estimate, contest.named),
        )
        for fit, each in zip(fits, assessed.values(), strict=True)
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
    results: list[RankedFit], errors: Mapping[int, WindfitError], contest: Contest
) -> list[Notice]:
    notices = []
    if unfinished := sum(not isinstance(error, ValueError) for error in errors.values()):
        message = (
            f"{unfinished} of {len(contest.choices)} fits did not finish, so the best one may be "
            "missing. See `failed`; for a deadline, raise `timeout` or name fewer distributions."
        )
        notices.append(Notice("comparison_incomplete", message))
    if results[0]["rank"] is None:
        message = (
            f"No fit can be ranked by {contest.rank_by}, so `best` is only the first in the list. "
            "Read each fit's warnings, and choose another `rank_by` or other distributions."
        )
        notices.append(Notice("nothing_ranked", message))
    return notices
