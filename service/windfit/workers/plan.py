"""How an operation describes its work without knowing where it will run.

A plan is a generator. It yields a list of tasks and other plans that may run side by side, and is
sent their outcomes in the same order: each one's result, or the `WindfitError` that ended it. Once
the deadline has passed, every unfinished or later task ends in a `DeadlineError`, and the plan goes
on to return what it has. The code between yields runs on the server's event loop, so it is kept to
bookkeeping.
"""

from collections.abc import Callable, Generator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, ParamSpec, TypeAlias, TypeVar

from windfit.errors import WindfitError

T = TypeVar("T")
P = ParamSpec("P")


@dataclass(frozen=True)
class Task(Generic[T]):
    """A pure, picklable call. Running it again gives the same result."""

    call: Callable[[], T]
    is_finishing: bool = False


@dataclass(frozen=True)
class Announcement:
    """A part of the reply that a streaming client may have at once."""

    line: Mapping[str, Any]


Plan: TypeAlias = Generator["Sequence[Task[Any] | Plan[Any]] | Announcement", Any, T]


def task(function: Callable[P, T], *args: P.args, **kwargs: P.kwargs) -> Task[T]:
    """A task that calls a module-level function."""
    return Task(partial(function, *args, **kwargs))


def finishing(work: Task[T]) -> Task[T]:
    """A short task that sums up the work so far, and so may run a little past the deadline.

    If it needs longer than that, it ends in a `DeadlineError` like any other. A step that
    also holds ordinary tasks gets no extra time.
    """
    return Task(work.call, is_finishing=True)


def gather(work: Sequence[Task[T] | Plan[T]]) -> Plan[list[T | WindfitError]]:
    """Run work side by side. A failure takes its place in the list and costs no other."""
    outcomes: list[T | WindfitError] = yield work
    return outcomes


def run(work: Task[T]) -> Plan[T]:
    """Run one task, and raise its error if it fails."""
    (outcome,) = yield from gather([work])
    if isinstance(outcome, WindfitError):
        raise outcome
    return outcome
