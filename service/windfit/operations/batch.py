"""Runs one comparison on many named series."""

from collections.abc import Mapping
from typing import Annotated, Any, NotRequired, Self, TypeAlias

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema, model_validator
from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.errors import DeadlineError, InvalidInputError, WindfitError
from windfit.limits import Limits
from windfit.operations.compare.plan import CompareReply, plan_contest
from windfit.operations.compare.request import CompareOptions, Contest
from windfit.operations.schemas.examples import SPEEDS, examples
from windfit.operations.schemas.fields import check_limit, limited, limits_of, size_of
from windfit.operations.schemas.number_lists import to_array
from windfit.version import __version__
from windfit.workers.plan import Announcement, Plan, gather

_LONGEST_NAME = 200
# A fit's plots take about this many times the memory of the rest of it.
_WEIGHT_OF_PLOTS = 10


def _named_series(given: Any, info: ValidationInfo) -> dict[str, Array | WindfitError]:
    """A series that is not a list of numbers keeps its error, to fail alone."""
    if not isinstance(given, Mapping) or not given:
        raise InvalidInputError(
            "invalid_field", '`series` must name at least one series, as in {"2024": [4.1, 5.3]}.'
        )
    series: dict[str, Array | WindfitError] = {}
    for name, speeds in given.items():
        if not isinstance(name, str) or len(name) > _LONGEST_NAME:
            raise InvalidInputError(
                "invalid_field", f"Name each series by a text of up to {_LONGEST_NAME} characters."
            )
        check_limit(size_of(speeds), limits_of(info), "max_values", "series")
        try:
            series[name] = (
                speeds if isinstance(speeds, WindfitError) else to_array(speeds, "series")
            )
        except InvalidInputError as error:
            series[name] = error
    return series


_SPEEDS_SCHEMA = {"type": "array", "items": {"type": ["number", "null"]}}
NamedSeries: TypeAlias = Annotated[
    dict[str, Array | WindfitError],
    PlainValidator(_named_series),
    WithJsonSchema({"type": "object", "additionalProperties": _SPEEDS_SCHEMA, "minProperties": 1}),
    limited("max_series"),
]


class BatchRequest(CompareOptions):
    """Named series, and the comparison to run on each."""

    model_config = examples(
        {
            "series": {"north mast": SPEEDS[:36], "south mast": SPEEDS[12:]},
            "distributions": ["weibull", "gamma"],
        }
    )

    series: NamedSeries
    """Each name with its speeds: years, heights or sites."""

    @model_validator(mode="after")
    def _check_size(self, info: ValidationInfo) -> Self:
        fits = len(self.series) * len(self.contest().choices)
        weight = _WEIGHT_OF_PLOTS if self.plots else 1
        check_limit(fits * weight, limits_of(info), "max_fits", "series")
        return self


class FailedSeries(TypedDict):
    """The problem that /compare would have answered for this series alone."""

    status: int
    code: str
    detail: str
    field: NotRequired[str]


class BatchReply(TypedDict):
    """Each series is in `results` or in `failed`, under its name."""

    results: dict[str, CompareReply]
    failed: dict[str, FailedSeries]
    version: str


def plan_batch(request: BatchRequest, limits: Limits) -> Plan[BatchReply]:
    contest = request.contest()
    plans = {name: plan_series(speeds, contest) for name, speeds in request.series.items()}
    return plan_named_series(plans)


def plan_series(speeds: Array | WindfitError, contest: Contest) -> Plan[CompareReply]:
    if isinstance(speeds, WindfitError):
        raise speeds
    return (yield from plan_contest(speeds, contest))


def plan_named_series(plans: Mapping[str, Plan[CompareReply]]) -> Plan[BatchReply]:
    """Run the comparisons side by side, and announce each as it ends."""
    announced = [_announced(name, plan) for name, plan in plans.items()]
    outcomes = dict(zip(plans, (yield from gather(announced)), strict=True))
    results = {name: each for name, each in outcomes.items() if not isinstance(each, WindfitError)}
    errors = {name: each for name, each in outcomes.items() if isinstance(each, WindfitError)}
    late = [error for error in errors.values() if isinstance(error, DeadlineError)]
    if late and not results:
        raise late[0]
    failed = {name: _problem(error) for name, error in errors.items()}
    return {"results": results, "failed": failed, "version": __version__}


def _announced(name: str, plan: Plan[CompareReply]) -> Plan[CompareReply]:
    try:
        result = yield from plan
    except WindfitError as error:
        yield Announcement({"name": name, "error": _problem(error)})
        raise
    yield Announcement({"name": name, "result": result})
    return result


def _problem(error: WindfitError) -> FailedSeries:
    status = 500 if error.code == "internal_error" else 422
    if isinstance(error, DeadlineError):
        status = 504
    problem: FailedSeries = {"status": status, "code": error.code, "detail": error.detail}
    if error.field is not None:
        problem["field"] = error.field
    return problem
