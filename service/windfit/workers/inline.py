"""Runs a plan in the calling process, one task after another."""

import math
import time
from dataclasses import dataclass
from typing import Any, TypeVar

from windfit.errors import WindfitError
from windfit.workers.observer import Observer, OnAnnouncement, OnProgress
from windfit.workers.outcome import deadline_passed, outcome_of
from windfit.workers.plan import Plan, Task

T = TypeVar("T")


def run_inline(
    plan: Plan[T],
    *,
    timeout: float | None = None,
    on_progress: OnProgress | None = None,
    on_announcement: OnAnnouncement | None = None,
) -> T:
    """The plan's reply. A task that is running when `timeout` seconds pass is left to end."""
    observer = Observer(on_progress, on_announcement)
    return _Run(observer, time.monotonic(), math.inf if timeout is None else timeout).reply(plan)


@dataclass(frozen=True)
class _Run:
    observer: Observer
    started: float
    timeout: float

    def reply(self, plan: Plan[T]) -> T:
        outcomes: list[Any] | None = None
        while True:
            try:
                step = self.observer.next_step(plan, outcomes)
            except StopIteration as finished:
                reply: T = finished.value
                return reply
            outcomes = [self._outcome(work) for work in step]

    def _outcome(self, work: Task[Any] | Plan[Any]) -> Any:
        if not isinstance(work, Task):
            try:
                outcome = self.reply(work)
            except WindfitError as error:
                outcome = error
        elif not work.is_finishing and time.monotonic() - self.started >= self.timeout:
            outcome = deadline_passed(self.timeout)
        else:
            outcome = outcome_of(work.call)
        self.observer.advance()
        return outcome
