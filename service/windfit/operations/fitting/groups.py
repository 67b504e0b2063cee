"""Fits the parts of a request side by side: sectors, periods, or the series of a batch."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NotRequired, TypeVar

from typing_extensions import TypedDict

from windfit.errors import DeadlineError, WindfitError
from windfit.operations.record.parts import Part
from windfit.records.record import Record
from windfit.workers.plan import Plan, Task, gather

K = TypeVar("K")
G = TypeVar("G")
R = TypeVar("R")


class Failure(TypedDict):
    """The problem that a request for this part alone would have got."""

    status: int
    code: str
    detail: str
    field: NotRequired[str]


class GroupReply(TypedDict):
    """A group of `group_by`, with either a `result` or an `error`."""

    name: str
    coverage: float | None
    error: NotRequired[Failure]


def plan_groups(
    groups: Mapping[K, G], fit: Callable[[K, G], Task[R] | Plan[R]]
) -> Plan[tuple[dict[K, R], dict[K, WindfitError]]]:
    """The results and the errors, by name and in the groups' order. A group fails alone."""
    outcomes = yield from gather([fit(name, group) for name, group in groups.items()])
    named = list(zip(groups, outcomes, strict=True))
    results = {name: each for name, each in named if not isinstance(each, WindfitError)}
    return results, {name: each for name, each in named if isinstance(each, WindfitError)}


def plan_parts(parts: Sequence[Part], fit: Callable[[Record], Plan[Any]]) -> Plan[list[Any]]:
    """The `groups` of a reply."""
    records = {each.name: each.record for each in parts}
    results, errors = yield from plan_groups(records, lambda _, record: fit(record))
    outcomes = {name: {"result": each} for name, each in results.items()}
    outcomes |= {name: {"error": failure_of(each)} for name, each in errors.items()}
    return [{"name": each.name, "coverage": each.coverage, **outcomes[each.name]} for each in parts]


def failure_of(error: WindfitError) -> Failure:
    status = 500 if error.code == "internal_error" else 422
    if isinstance(error, DeadlineError):
        status = 504
    failure: Failure = {"status": status, "code": error.code, "detail": error.detail}
    if error.field is not None:
        failure["field"] = error.field
    return failure
