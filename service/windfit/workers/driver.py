"""Runs a plan on the event loop, sending its tasks to the scheduler."""

import asyncio
import math
import time
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

from windfit.errors import DeadlineError, UnavailableError, WindfitError
from windfit.workers.observer import Observer
from windfit.workers.outcome import deadline_passed, unforeseen
from windfit.workers.plan import Plan, Task
from windfit.workers.scheduler import Job, Scheduler

T = TypeVar("T")


FINISHING_SECONDS = 1.5


class Driver:
    """Drives the plans of one request under one deadline. Leaving its `with` stops their work."""

    def __init__(self, scheduler: Scheduler, timeout: float, longest: float = math.inf) -> None:
        self._scheduler = scheduler
        self._longest = longest
        self._started = time.monotonic()
        self._job, self._finishing_job = Job(), Job()
        self._timer: asyncio.TimerHandle | None = None
        self.observer = Observer()
        self.set_timeout(timeout)

    def __enter__(self) -> "Driver":
        return self

    def __exit__(self, *_: object) -> None:
        self._stop(DeadlineError("cancelled", "The request was cancelled."))

    def set_timeout(self, timeout: float) -> None:
        """Move the deadline to `timeout` seconds after the driver was made, or the longest."""
        timeout = min(timeout, self._longest)
        self._job.deadline = self._started + timeout
        self._finishing_job.deadline = self._job.deadline + FINISHING_SECONDS
        if (left := self._job.deadline - time.monotonic()) <= 0:
            self.expire(deadline_passed(timeout))
        elif self._job.stopped_by is None:
            self._set_timer(left, self.expire, deadline_passed(timeout))

    def expire(self, reason: DeadlineError) -> None:
        """End every unfinished and later task with `reason`, and finishing tasks a little later."""
        if self._job.stopped_by is None:
            self._scheduler.stop(self._job, reason)
            self._set_timer(FINISHING_SECONDS, self._stop, reason)

    async def reply(self, plan: Plan[T]) -> T:
        """Raises UnavailableError whatever the plan would make of it: a retry gets all of it."""
        outcomes: list[Any] | None = None
        while True:
            try:
                step = self.observer.next_step(plan, outcomes)
            except StopIteration as finished:
                reply: T = finished.value
                return reply
            outcomes = await self._run_concurrently(step)

    def _stop(self, reason: WindfitError) -> None:
        if self._timer is not None:
            self._timer.cancel()
        for job in (self._job, self._finishing_job):
            self._scheduler.stop(job, reason)

    def _set_timer(self, delay: float, action: Callable[[Any], None], reason: WindfitError) -> None:
        if self._timer is not None:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(delay, action, reason)

    async def _run_concurrently(self, step: Sequence[Task[Any] | Plan[Any]]) -> list[Any]:
        tasks = {place: work for place, work in enumerate(step) if isinstance(work, Task)}
        plans = [(place, work) for place, work in enumerate(step) if not isinstance(work, Task)]
        is_finishing = all(work.is_finishing for work in tasks.values())
        job = self._finishing_job if is_finishing else self._job
        futures = self._scheduler.submit(job, [work.call for work in tasks.values()])
        for future in futures:
            future.add_done_callback(self._count)
        outcomes: list[Any] = [None] * len(step)
        if plans:
            # A few at a time, so that the first of a batch end early and little is held in memory.
            lanes = min(len(plans), 2 * self._scheduler.executor.size)
            unstarted = iter(plans)
            await asyncio.gather(*(self._in_turn(unstarted, outcomes) for _ in range(lanes)))
        for place, future in zip(tasks, futures, strict=True):
            outcomes[place] = await future
        # Futures that were settled at once have yet to be counted.
        await asyncio.sleep(0)
        if isinstance(self._job.stopped_by, UnavailableError):
            raise self._job.stopped_by
        return outcomes

    def _count(self, future: asyncio.Future[Any]) -> None:
        self.observer.advance()
        if not future.cancelled() and isinstance(future.result(), UnavailableError):
            self._stop(future.result())

    async def _in_turn(self, plans: Iterator[tuple[int, Plan[Any]]], outcomes: list[Any]) -> None:
        for place, plan in plans:
            try:
                outcomes[place] = await self.reply(plan)
            except WindfitError as error:
                outcomes[place] = error
            except Exception as error:
                outcomes[place] = unforeseen(error)
            self.observer.advance()
