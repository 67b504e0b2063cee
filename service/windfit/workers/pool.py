"""The pool of worker processes, in the server or on a Dask worker.

`anyio.to_process` is as quick a trip, but starts a fresh interpreter for each worker that it kills,
and only once the next task is waiting. Every missed deadline would cost a second of CPU and stall
another request. It also leaves busy workers running when the server is killed.
"""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from windfit.errors import TaskFailedError
from windfit.workers import wire
from windfit.workers.connection import WorkerConnection
from windfit.workers.executor import WorkerLostError
from windfit.workers.launchers import StartMethod, default_start_method, launcher_for

WORKER_MEMORY_BYTES = 2 * 2**30

_IDLE_SECONDS = 1.0
_PAUSE_AFTER_FAILED_LAUNCH = 0.1
_SECONDS_BETWEEN_MEMORY_CHECKS = 0.02


@dataclass(frozen=True)
class WorkerOptions:
    warm_ups: tuple[str, ...] = ()
    most_bytes: int = WORKER_MEMORY_BYTES
    start_method: StartMethod = field(default_factory=default_start_method)


class Pool:
    """Keeps `size` warm workers and one spare."""

    def __init__(self, size: int, options: WorkerOptions) -> None:
        self.size = size
        self.restarts = 0
        self._most_bytes = options.most_bytes
        self._launcher = launcher_for(options.start_method, options.warm_ups)
        # A stack, so that the worker with the warmest caches goes first.
        self._idle: list[WorkerConnection] = []
        self._memory_checks: dict[WorkerConnection, asyncio.TimerHandle] = {}
        self._supervisors: list[asyncio.Task[None]] = []

    @property
    def ready(self) -> bool:
        return bool(self._supervisors)

    def prepare(self) -> None:
        self._launcher.prepare()

    async def start(self) -> None:
        self._idle, self._one_is_idle = [], asyncio.Event()
        launches = [self._launch() for _ in range(self.size + 1)]
        outcomes = await asyncio.gather(*launches, return_exceptions=True)
        self._supervisors = [asyncio.create_task(self._supervise(each)) for each in self._idle]
        if failure := next((each for each in outcomes if isinstance(each, BaseException)), None):
            await self.close()
            raise RuntimeError("The workers could not start. Their error is above.") from failure

    async def close(self) -> None:
        supervisors, self._supervisors = self._supervisors, []
        for worker in self._idle:
            worker.kill()
        for supervisor in supervisors:
            supervisor.cancel()
        await asyncio.gather(*supervisors, return_exceptions=True)
        await asyncio.to_thread(self._launcher.close)

    async def run(self, call: Callable[[], Any], seconds_left: float) -> Any:
        return wire.decode(await self.exchange(wire.encode(call)))

    async def exchange(self, parts: list[memoryview]) -> memoryview:
        """From an encoded call to its encoded outcome. Cancelling this kills the worker."""
        worker = await self._take()
        self._check_memory_soon(worker)
        first_check = self._memory_checks[worker]
        try:
            outcome = await worker.exchange(parts)
        except BaseException:
            worker.kill()
            raise
        finally:
            (last_check := self._memory_checks.pop(worker)).cancel()
        # What a worker has kept would count against its next task. A quick task keeps little.
        if last_check is not first_check and worker.resident_bytes() > self._most_bytes / 2:
            worker.kill()
        else:
            self._release(worker)
        return outcome

    def _check_memory_soon(self, worker: WorkerConnection) -> None:
        self._memory_checks[worker] = asyncio.get_running_loop().call_later(
            _SECONDS_BETWEEN_MEMORY_CHECKS, self._check_memory, worker
        )

    def _check_memory(self, worker: WorkerConnection) -> None:
        """The system's own limits count address space, of which polars reserves far too much."""
        if worker.resident_bytes() <= self._most_bytes:
            self._check_memory_soon(worker)
            return
        detail = (
            f"The work needed more than the {self._most_bytes / 2**20:,.0f} MiB that a worker may "
            "use. Send less in one request, or raise WINDFIT_WORKER_MEMORY_BYTES."
        )
        worker.kill(TaskFailedError("out_of_memory", detail))

    async def _take(self) -> WorkerConnection:
        while True:
            while self._idle:
                if (worker := self._idle.pop()).alive:
                    return worker
            self._one_is_idle.clear()
            await self._one_is_idle.wait()

    def _release(self, worker: WorkerConnection) -> None:
        self._idle.append(worker)
        self._one_is_idle.set()

    async def _launch(self) -> WorkerConnection:
        loop, socket = asyncio.get_running_loop(), await self._launcher.launch()
        _, worker = await loop.connect_accepted_socket(WorkerConnection, socket)
        try:
            await worker.receive_pid()
        except BaseException:
            worker.kill()
            raise
        self._release(worker)
        return worker

    async def _supervise(self, worker: WorkerConnection) -> None:
        """Keep one place in the pool filled."""
        try:
            while True:
                await asyncio.wait([worker.closed], timeout=_IDLE_SECONDS / 2)
                if worker.closed.done() or self._is_idle_and_too_large(worker):
                    worker = await self._replace(worker)
        finally:
            worker.kill()

    def _is_idle_and_too_large(self, worker: WorkerConnection) -> bool:
        rested = asyncio.get_running_loop().time() - worker.last_used > _IDLE_SECONDS
        is_idle = rested and worker in self._idle
        return is_idle and worker.resident_bytes() > self._launcher.most_idle_bytes

    async def _replace(self, worker: WorkerConnection) -> WorkerConnection:
        worker.kill()
        if worker in self._idle:
            self._idle.remove(worker)
        self.restarts += 1
        while True:
            try:
                return await self._launch()
            except (WorkerLostError, OSError):
                await asyncio.sleep(_PAUSE_AFTER_FAILED_LAUNCH)
