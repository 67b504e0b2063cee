"""The bias and error of estimators, by simulation.

Every replicate has its own random stream, and all methods are given the same samples.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated, Self, get_args

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.errors import InvalidInputError, WindfitError
from windfit.estimation.estimate import Estimate, Status
from windfit.estimation.fit import NOTABLE_MASS, estimation
from windfit.estimation.methods import METHODS
from windfit.estimation.optimiser.lockstep import most_together, run_together
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.model import Model
from windfit.notices import Notice
from windfit.operations.fitting.settings import Choice
from windfit.operations.operation import Operation
from windfit.operations.schemas.examples import MODEL, examples
from windfit.operations.schemas.fields import WHOLE, Parameters, Seed, limited, not_applicable
from windfit.operations.schemas.models import ModelFields
from windfit.operations.schemas.options import MethodName
from windfit.operations.schemas.replies import ReplyWarning, finite, warnings_of
from windfit.operations.simulate import check_draws
from windfit.version import __version__
from windfit.workers.plan import Plan, finishing, gather, run, task

_FAILED = "failed"
_GRID = (np.arange(500) + 0.5) / 500
# A block is worth this many fits of one parameter to a short sample: about a tenth of a second.
_BLOCK_EFFORT = 200
_SHORT_SAMPLE, _LONG_SAMPLE = 100, 2_000
_BLOCKS_AT_ONCE = 2_000


class StudyRequest(ModelFields):
    """The true model (or a whole fit reply), and the estimators to try on samples from it."""

    model_config = examples({**MODEL, "n": 25, "replicates": 100, "methods": ["mle", "moments"]})

    n: Annotated[int, Field(strict=True, ge=2), WHOLE, limited("max_draws")]
    """The size of each sample."""
    replicates: Annotated[int, Field(strict=True, ge=1), WHOLE, limited("max_replicates")] = 1000
    """The number of samples."""
    methods: list[MethodName] = Field(default=["mle"], min_length=1, max_length=len(METHODS))
    """The estimators. Each is given the same samples."""
    fixed: Parameters | None = None
    """Parameters that every fit holds at a value."""
    seed: Seed = 0
    """The same request always gives the same reply."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.choices()[0].n_free:
            raise not_applicable("fixed", "leaves no parameter to estimate. Free at least one.")
        return self

    def choices(self) -> list[Choice]:
        """A parameter that no sample could identify is held at its true value."""
        fixed = self.fixed or {}
        unidentified = self.model().distribution.family.held(fixed)
        fixed = fixed | {name: self.parameters[name] for name in unidentified}
        return [Choice.checked(self.distribution, m, fixed) for m in dict.fromkeys(self.methods)]


class ParameterErrors(TypedDict):
    """Of estimate − truth, over every replicate that gave an estimate."""

    bias: float | None
    mse: float | None
    median_absolute_error: float | None
    bias_standard_error: float | None


class MethodErrors(TypedDict):
    """`mean_cdf_distance` averages the largest gap between the fitted and the true CDF.

    `statuses` add up to the replicates. Among those on a boundary, `fell_back_on_spacing` had a
    likelihood with no maximum.
    """

    parameters: dict[str, ParameterErrors]
    mean_cdf_distance: float | None
    statuses: dict[str, int]
    fell_back_on_spacing: int


class StudyReply(TypedDict):
    """`replicates` is the number that were run, which a deadline can cut short."""

    distribution: str
    n: int
    replicates: int
    seed: int
    methods: dict[str, MethodErrors]
    warnings: list[ReplyWarning]
    version: str


@dataclass(frozen=True)
class _Trials:
    """One method on some replicates."""

    rows: Array
    """For each estimate: the error in every parameter, then the distance between the CDFs."""
    statuses: Counter[str]
    fell_back: int
    refusal: InvalidInputError | None


def plan_study(request: StudyRequest, truth: Model) -> Plan[StudyReply]:
    choices = request.choices()
    blocks, stopped_by = yield from _plan_blocks(request, truth, choices)
    return (yield from run(finishing(task(_summary, request, truth, choices, blocks, stopped_by))))


def _summary(
    request: StudyRequest,
    truth: Model,
    choices: list[Choice],
    blocks: list[list[_Trials]],
    stopped_by: WindfitError | None,
) -> StudyReply:
    trials = [_joined(each) for each in zip(*blocks, strict=True)]
    if not any(len(each.rows) for each in trials):
        raise stopped_by or _nothing_fitted(trials[0])
    used = trials[0].statuses.total()
    notices = _failure_notices(choices, trials) + _support_notices(truth)
    if used == 1:
        message = "One replicate gives no standard error for the bias. Raise `replicates`."
        notices.append(Notice("small_sample", message))
    if stopped_by is not None:
        message = f"Only {used} of {request.replicates} replicates were run. {stopped_by.detail}"
        notices.append(Notice("study_cut_short", message))
    return {
        "distribution": truth.distribution.family.name,
        "n": request.n,
        "replicates": used,
        "seed": request.seed,
        "methods": {c.method: _method_errors(c, t) for c, t in zip(choices, trials, strict=True)},
        "warnings": warnings_of(notices),
        "version": __version__,
    }


def _plan_blocks(
    request: StudyRequest, truth: Model, choices: list[Choice]
) -> Plan[tuple[list[list[_Trials]], WindfitError | None]]:
    """The blocks that ended, and the error that stopped the others."""
    effort = len(choices) * max(1, choices[0].n_free) ** 2 * _effort_of_size(request.n)
    size = max(1, min(_BLOCK_EFFORT // effort, most_together(request.n)))
    everything = range(request.replicates)
    starts = everything[::size]
    blocks: list[list[_Trials]] = []
    for first in range(0, len(starts), _BLOCKS_AT_ONCE):
        spans = [everything[i : i + size] for i in starts[first : first + _BLOCKS_AT_ONCE]]
        work = [task(_run_block, truth, choices, request.n, request.seed, span) for span in spans]
        outcomes = yield from gather(work)
        blocks += [each for each in outcomes if not isinstance(each, WindfitError)]
        for error in (each for each in outcomes if isinstance(each, WindfitError)):
            return blocks, error
    return blocks, None


def _effort_of_size(n: int) -> int:
    """A search slows with the sample until that is condensed; then only passes over it count."""
    return min(math.ceil(n / _SHORT_SAMPLE), 4) * math.ceil(n / _LONG_SAMPLE)


def _run_block(
    truth: Model, choices: list[Choice], n: int, seed: int, span: range
) -> list[_Trials]:
    grid = truth.quantile(_GRID)
    true_cdf = truth.cdf(grid)
    hazards = [np.random.default_rng([index, seed]).standard_exponential(n) for index in span]
    speeds = truth.quantile_at_hazard(np.array(hazards))
    check_draws(speeds)
    samples = [Sample.from_tally(tally(row)) for row in speeds]
    trials = []
    for choice in choices:
        fits = run_together(
            estimation(choice.family, sample, choice.method, choice.fixed) for sample in samples
        )
        trials.append(_joined([_trial(truth, fitted, grid, true_cdf) for fitted in fits]))
    return trials


@np.errstate(over="ignore")
def _trial(
    truth: Model, fitted: Estimate | InvalidInputError, grid: Array, true_cdf: Array
) -> _Trials:
    if isinstance(fitted, InvalidInputError):
        width = len(truth.distribution.values) + 1
        return _Trials(np.empty((0, width)), Counter([_FAILED]), 0, fitted)
    errors = np.subtract(fitted.model.distribution.values, truth.distribution.values)
    distance = np.abs(fitted.model.cdf(grid) - true_cdf).max()
    rows = np.append(errors, distance)[None]
    return _Trials(rows, Counter([fitted.status]), int(fitted.fell_back), None)


def _joined(parts: Sequence[_Trials]) -> _Trials:
    statuses: Counter[str] = Counter()
    for part in parts:
        statuses.update(part.statuses)
    return _Trials(
        np.concatenate([part.rows for part in parts]),
        statuses,
        sum(part.fell_back for part in parts),
        next((part.refusal for part in parts if part.refusal), None),
    )


def _method_errors(choice: Choice, trials: _Trials) -> MethodErrors:
    *errors, distances = trials.rows.T
    return {
        "parameters": {
            name: _parameter_errors(column)
            for name, column in zip(choice.family.names, errors, strict=True)
            if name not in choice.fixed
        },
        "mean_cdf_distance": finite(distances.mean()) if distances.size else None,
        "statuses": {status: trials.statuses[status] for status in (*get_args(Status), _FAILED)},
        "fell_back_on_spacing": trials.fell_back,
    }


@np.errstate(over="ignore", invalid="ignore")
def _parameter_errors(errors: Array) -> ParameterErrors:
    n = errors.size
    return {
        "bias": finite(errors.mean()) if n else None,
        "mse": finite((errors * errors).mean()) if n else None,
        "median_absolute_error": finite(np.median(np.abs(errors))) if n else None,
        "bias_standard_error": finite(errors.std(ddof=1) / math.sqrt(n)) if n > 1 else None,
    }


def _nothing_fitted(trials: _Trials) -> InvalidInputError:
    code = trials.refusal.code if trials.refusal else "cannot_fit"
    detail = f"No sample drawn from the model could be fitted. {trials.refusal}"
    return InvalidInputError(code, detail)


def _failure_notices(choices: list[Choice], trials: list[_Trials]) -> list[Notice]:
    notices = []
    for choice, each in zip(choices, trials, strict=True):
        if failed := each.statuses[_FAILED]:
            message = (
                f"{failed} fits by `{choice.method}` failed and are left out of its errors. "
                f"The first: {each.refusal}"
            )
            notices.append(Notice("study_failures", message))
        if stray := each.statuses["limit"] + each.statuses["not_converged"]:
            message = (
                f"{stray} fits by `{choice.method}` have no finite optimum, and their parameters "
                "can make `bias` and `mse` huge. Use `median_absolute_error` and "
                "`mean_cdf_distance` instead."
            )
            notices.append(Notice("limiting_family", message))
    return notices


def _support_notices(truth: Model) -> list[Notice]:
    mass = float(truth.distribution.cdf(0.0))
    if not mass > NOTABLE_MASS:
        return []
    message = (
        f"The model puts {100 * mass:.2g}% of its probability below zero. Those draws become "
        "calms, which biases every method; move the model above zero to study methods alone."
    )
    return [Notice("negative_support", message)]


STUDY = Operation(
    name="study",
    summary="Bias and error of estimation methods",
    description="Draws `replicates` samples of `n` speeds from a model and fits each by every one "
    "of `methods`. Fits that fail or end on an edge are counted.",
    options=StudyRequest,
    plan=plan_study,
    request=StudyRequest,
    reply=StudyReply,
    tag="Models",
    arguments=("model",),
    example="""
    >>> model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
    >>> reply = windfit.study(model, n=25, replicates=200)
    >>> reply["methods"]["mle"]["parameters"]["shape"]["bias"] > 0
    True
    """,
)
