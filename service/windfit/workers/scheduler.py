"""Shares the workers among requests, so that long work never starves short work, nor the reverse.

Nobody knows a request's cost beforehand, so it counts as short until it has used, or queued, more
than a quarter of a second. Short requests go first, and long ones take turns. When every worker is
busy with a long task, a short request gets the spare worker. If it too proves long, it is put
back in the queue as soon as another needs the spare: tasks are pure, so only the time is lost.
"""

import asyncio
import math
import time
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from windfit.errors import TaskFailedError, WindfitError
from windfit.workers.executor import Executor, WorkerLostError
from windfit.workers.outcome import unforeseen

# One fault can take several workers in a row, as when the fork server dies with them.
MOST_ATTEMPTS = 5

_SHORT_SECONDS = 0.25
_GUESSED_TASK_SECONDS = 0.005
# A short request yields to later, cheaper ones for this many times its own cost.
_COST_WEIGHT = 10.0
_SECONDS_BEFORE_SPARE = 0.05
_SECONDS_BEFORE_EVICTION = 0.1
_SECONDS_BETWEEN_LONG_TURNS = 0.05


@dataclass(eq=False)
class Job:
    """One request's share of the workers."""

    deadline: float = math.inf
    used: float = 0.0
    waiting_since: float = 0.0
    waiting: deque["_QueuedTask"] = field(default_factory=deque)
    stopped_by: WindfitError | None = None

    @property
    def cost(self) -> float:
        return self.used + _GUESSED_TASK_SECONDS * len(self.waiting)


@dataclass(eq=False)
class _QueuedTask:
    job: Job
    call: Callable[[], Any]
    outcome: asyncio.Future[Any]
    attempts: int = 0
    started: float = 0.0
    is_long: bool = False

    def settle(self, outcome: Any) -> None:
        if not self.outcome.done():
            self.outcome.set_result(outcome)


class Scheduler:
    def __init__(self, executor: Executor) -> None:
        self.executor = executor
        # Dictionaries keep their order: the first job has waited longest for a turn, and the last
        # queued started last.
        self._queue: dict[Job, None] = {}
        self._running: dict[_QueuedTask, asyncio.Task[None]] = {}
        self._last_long_turn = 0.0
        self._recheck_timer: asyncio.TimerHandle | None = None

    @property
    def busy(self) -> int:
        return len(self._running)

    @property
    def queued(self) -> int:
        return sum(len(job.waiting) for job in self._queue)

    def submit(self, job: Job, calls: list[Callable[[], Any]]) -> list[asyncio.Future[Any]]:
        """A future for each call's outcome, which is its result or a WindfitError."""
        loop = asyncio.get_running_loop()
        tasks = [_QueuedTask(job, call, loop.create_future()) for call in calls]
        if job.stopped_by is not None:
            for queued in tasks:
                queued.settle(job.stopped_by)
        elif tasks:
            self._enqueue(job)
            job.waiting.extend(tasks)
            self._dispatch()
        return [queued.outcome for queued in tasks]

    def stop(self, job: Job, reason: WindfitError) -> None:
        """End the job's running, waiting and future tasks with `reason`."""
        if job.stopped_by is not None:
            return
        job.stopped_by = reason
        self._queue.pop(job, None)
        while job.waiting:
            job.waiting.popleft().settle(reason)
        for queued in [each for each in self._running if each.job is job]:
            self._running.pop(queued).cancel()
            queued.settle(reason)
        self._dispatch()

    def _enqueue(self, job: Job) -> None:
        if job not in self._queue:
            job.waiting_since = time.monotonic()
            self._queue[job] = None

    def _dispatch(self) -> None:
        while self._queue and len(self._running) < self.executor.size:
            self._start(self._next_job())
        if self._queue and self._recheck_timer is None:
            loop = asyncio.get_running_loop()
            self._recheck_timer = loop.call_later(_SECONDS_BEFORE_SPARE / 2, self._recheck)
        if self._queue:
            self._offer_spare()

    def _recheck(self) -> None:
        self._recheck_timer = None
        self._dispatch()

    def _next_job(self) -> Job:
        short = [job for job in self._queue if job.cost < _SHORT_SECONDS]
        if short and (len(short) == len(self._queue) or not self._long_turn_is_due()):
            return min(short, key=_priority)
        return next(job for job in self._queue if job.cost >= _SHORT_SECONDS)

    def _long_turn_is_due(self) -> bool:
        """Long work has a right to half the workers, or to turns on the only one."""
        if self.executor.size > 1:
            return sum(queued.is_long for queued in self._running) < self.executor.size // 2
        return time.monotonic() - self._last_long_turn > _SECONDS_BETWEEN_LONG_TURNS

    def _offer_spare(self) -> None:
        newest = next(reversed(self._running))
        spare_is_taken = len(self._running) > self.executor.size
        patience = _SECONDS_BEFORE_EVICTION if spare_is_taken else _SECONDS_BEFORE_SPARE
        # Long work that has only just started says nothing of when a worker will be free.
        if time.monotonic() - newest.started < patience and (spare_is_taken or not newest.is_long):
            return
        served = {queued.job for queued in self._running}
        short = [job for job in self._queue if job.cost < _SHORT_SECONDS and job not in served]
        if short:
            if spare_is_taken:
                self._evict(newest)
            self._start(min(short, key=_priority))

    def _evict(self, queued: _QueuedTask) -> None:
        self._running.pop(queued).cancel()
        queued.job.used += _SHORT_SECONDS
        self._put_back(queued)

    def _put_back(self, queued: _QueuedTask) -> None:
        self._enqueue(queued.job)
        queued.job.waiting.appendleft(queued)

    def _start(self, job: Job) -> None:
        is_long = job.cost >= _SHORT_SECONDS
        queued = job.waiting.popleft()
        del self._queue[job]
        if job.waiting:
            self._queue[job] = None
        queued.started, queued.is_long = time.monotonic(), is_long
        self._running[queued] = asyncio.create_task(self._attempt(queued))

    async def _attempt(self, queued: _QueuedTask) -> None:
        job = queued.job
        try:
            queued.settle(await self.executor.run(queued.call, job.deadline - queued.started))
        except WorkerLostError:
            queued.attempts += 1
            if queued.attempts < MOST_ATTEMPTS:
                self._put_back(queued)
            else:
                queued.settle(_kept_killing_workers())
        except WindfitError as error:
            queued.settle(error)
        except Exception as error:
            queued.settle(unforeseen(error))
        del self._running[queued]
        job.used += time.monotonic() - queued.started
        if queued.is_long:
            self._last_long_turn = time.monotonic()
        self._dispatch()


def _priority(job: Job) -> float:
    return job.waiting_since + _COST_WEIGHT * job.cost


def _kept_killing_workers() -> TaskFailedError:
    return TaskFailedError(
        "worker_died",
        f"The worker died on each of {MOST_ATTEMPTS} tries at this work, most likely for lack of "
        "memory or on a damaged file. Send less in one request, or save the file again.",
    )
