"""Runs a plan in the calling process, one task after another."""

from typing import Any, TypeVar

from windfit.errors import WindfitError
from windfit.workers.plan import Announcement, Plan, Task

T = TypeVar("T")


def run_inline(plan: Plan[T]) -> T:
    """The plan's reply."""
    outcomes: list[Any] | None = None
    while True:
        try:
            step = plan.send(outcomes)
        except StopIteration as finished:
            reply: T = finished.value
            return reply
        outcomes = None if isinstance(step, Announcement) else [_outcome(each) for each in step]


def _outcome(work: Task[Any] | Plan[Any]) -> Any:
    try:
        return work.call() if isinstance(work, Task) else run_inline(work)
    except WindfitError as error:
        return error
