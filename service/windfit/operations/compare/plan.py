"""Fits many distributions to one sample, and ranks them."""

from collections.abc import Mapping
from functools import partial
from typing import Any, NamedTuple

from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.assessment.ranking import Contender, ranks_fairly, standings
from windfit.assessment.summary import SampleSummary
from windfit.errors import WindfitError
from windfit.limits import Limits
from windfit.notices import Notice
from windfit.operations.compare.request import CRITERIA, TESTS, CompareRequest, Contest
from windfit.operations.fitting.bundles import plan_bundles
from windfit.operations.fitting.options import Bins, Choice, Options
from windfit.operations.fitting.preparation import Prepared, prepare
from windfit.operations.fitting.single_fit import Assessed, assess, fit_of, plan_calibration
from windfit.operations.schemas.replies import Caution, Fit, RankedFit, most_telling, warnings_of
from windfit.version import __version__
from windfit.workers.outcome import outcome_of
from windfit.workers.plan import Plan, gather, task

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


class _Entrant(NamedTuple):
    """A finished fit in plain fields, which come back from a worker more quickly than objects."""

    fit: Fit
    fair: bool
    summary: SampleSummary
    sample_notices: tuple[Notice, ...]


def plan_compare(request: CompareRequest, limits: Limits) -> Plan[CompareReply]:
    return plan_contest(request.source(), request.contest())


def plan_contest(source: Array | Bins, contest: Contest) -> Plan[CompareReply]:
    """Raises only if no entry at all could be fitted."""
    outcomes = yield from _plan_fits(source, contest)
    errors = {i: each for i, each in enumerate(outcomes) if isinstance(each, WindfitError)}
    fits = {i: each for i, each in enumerate(outcomes) if isinstance(each, _Entrant)}
    if not fits:
        tried = [errors[i] for i, each in enumerate(contest.choices) if isinstance(each, Choice)]
        raise most_telling(tried)
    results, first = _ranked(fits, contest), next(iter(fits.values()))
    return {
        "best": results[0]["distribution"],
        "rank_by": contest.rank_by,
        "results": results,
        "failed": [
            {"index": i, "distribution": contest.names[i], "code": e.code, "message": e.detail}
            for i, e in errors.items()
        ],
        "sample": first.summary,
        "warnings": warnings_of([*first.sample_notices, *_notices(results, errors, contest)]),
        "version": __version__,
    }


def _plan_fits(source: Array | Bins, contest: Contest) -> Plan[list[_Entrant | WindfitError]]:
    """Every fit ends before any bootstrap starts, so that a deadline costs only replicates."""
    options, named = contest.options, contest.named
    choices = {i: each for i, each in enumerate(contest.choices) if isinstance(each, Choice)}
    shared, bundles = yield from plan_bundles(source, choices, options, contest.hurried)
    work = [task(_fit_each, shared, [choices[i] for i in each], options, named) for each in bundles]
    # An entry that was refused keeps its error; each of the others is replaced by its outcome.
    outcomes: dict[int, Any] = dict(enumerate(contest.choices))
    for bundle, done in zip(bundles, (yield from gather(work)), strict=True):
        each_one = [done] * len(bundle) if isinstance(done, WindfitError) else done
        outcomes |= zip(bundle, each_one, strict=True)
    if fits := {i: each for i, each in outcomes.items() if isinstance(each, Assessed)}:
        ended = yield from gather([plan_calibration(each, options) for each in fits.values()])
        for i, each in zip(fits, ended, strict=True):
            outcomes[i] = _entrant(each, options, named) if isinstance(each, Assessed) else each
    return list(outcomes.values())


def _fit_each(
    source: Array | Bins | Prepared, choices: list[Choice], options: Options, named: bool
) -> list[_Entrant | Assessed | WindfitError]:
    """A fit stays `Assessed` only if a bootstrap is still to come."""
    prepared = source if isinstance(source, Prepared) else prepare(source, options)

    def fit(choice: Choice) -> _Entrant | Assessed:
        assessed = assess(prepared, choice, options)
        return assessed if options.bootstrap else _entrant(assessed, options, named)

    return [outcome_of(partial(fit, choice)) for choice in choices]


def _entrant(assessed: Assessed, options: Options, named: bool) -> _Entrant:
    fair = ranks_fairly(assessed.estimate, named)
    return _Entrant(fit_of(assessed, options), fair, assessed.summary, assessed.sample_notices)


def _ranked(entrants: Mapping[int, _Entrant], contest: Contest) -> list[RankedFit]:
    indices, fits = list(entrants), [each.fit for each in entrants.values()]
    contenders = [
        Contender(
            score=_score(each.fit, contest.rank_by),
            aic=each.fit["criteria"]["aic"] if each.fit["method"] == "mle" else None,
            fair=each.fair,
        )
        for each in entrants.values()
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
