"""What the routes share: settings, the queue, the workers and the metrics."""

import asyncio
import time
from collections.abc import AsyncIterator, Iterator
from contextlib import asynccontextmanager, contextmanager
from contextvars import Context

from windfit.api.errors import shutting_down
from windfit.api.request.admission import Admission
from windfit.api.server.metrics import Metrics
from windfit.api.server.settings import Settings
from windfit.errors import DeadlineError, UnavailableError
from windfit.limits import Limits
from windfit.workers.driver import Driver
from windfit.workers.executor import Executor
from windfit.workers.scheduler import Scheduler

_SECONDS_BETWEEN_CHECKS = 0.02


class Service:
    def __init__(self, settings: Settings, limits: Limits, executor: Executor) -> None:
        self.settings = settings
        self.limits = limits
        self.executor = executor
        self.admission = Admission(settings.queue_requests, settings.queue_bytes)
        self._scheduler = Scheduler(executor)
        self.metrics = Metrics(self.admission, self._scheduler)
        self._drivers: set[Driver] = set()
        self._closing_time: float | None = None
        self._running: asyncio.Task[None] | None = None

    @asynccontextmanager
    async def lifespan(self, app: object) -> AsyncIterator[None]:
        running = await self._start()
        try:
            yield
        finally:
            running.cancel()
            await asyncio.wait([running])

    async def _start(self) -> asyncio.Task[None]:
        if self._running is None or self._running.done():
            self._started = asyncio.Event()
            self._running = asyncio.create_task(self._run_executor(), context=Context())
        await self._started.wait()
        if self._running.done():
            self._running.result()
        return self._running

    async def _run_executor(self) -> None:
        """Runs until it is cancelled, by the lifespan or by the end of the event loop."""
        try:
            await self.executor.start()
            self._started.set()
            await asyncio.Future()
        finally:
            await self.executor.close()
            self._started.set()

    async def require_workers(self) -> None:
        """Starts the workers if need be, since a mounted app is sent no lifespan events."""
        if self._closing_time is not None:
            raise shutting_down()
        await self._start()
        if not self.executor.ready:
            raise UnavailableError(
                "no_workers",
                "No worker can be reached: the Dask scheduler does not answer, or has no workers. "
                "Try again shortly.",
            )

    @contextmanager
    def driver(self) -> Iterator[Driver]:
        timeouts = self.settings.timeout, self.settings.max_timeout
        with Driver(self._scheduler, *timeouts) as driver:
            self._drivers.add(driver)
            try:
                yield driver
            finally:
                self._drivers.remove(driver)

    def begin_closing(self) -> None:
        """Take no more work. Called again, it also ends the wait for the running work."""
        grace = self.settings.shutdown_timeout if self._closing_time is None else 0.0
        self._closing_time = time.monotonic() + grace

    async def drain(self) -> None:
        """Wait for the running requests, then have those that remain return what they have."""
        while self.admission.requests and time.monotonic() < (self._closing_time or 0.0):
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)
        reason = DeadlineError(
            "shutting_down", "The server shut down before the work ended. Send the request again."
        )
        for driver in list(self._drivers):
            driver.expire(reason)
