"""What the routes share: settings, the queue, the workers and the metrics."""

import asyncio
import time
from collections.abc import Iterator
from contextlib import contextmanager

from starlette.requests import Request

from windfit.api.admission import Admission
from windfit.api.errors import shutting_down
from windfit.api.metrics import Metrics
from windfit.api.settings import Settings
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

    def check_ready(self) -> None:
        if self._closing_time is not None:
            raise shutting_down()
        if not self.executor.ready:
            raise UnavailableError(
                "no_workers",
                "No worker can be reached: the Dask scheduler is away, or has none. "
                "Try again shortly.",
            )

    @contextmanager
    def driver(self) -> Iterator[Driver]:
        timeouts = self.settings.timeout, self.settings.max_timeout
        with Driver(self._scheduler, *timeouts, loop_is_free=self._is_quiet) as driver:
            self._drivers.add(driver)
            try:
                yield driver
            finally:
                self._drivers.remove(driver)

    def _is_quiet(self) -> bool:
        """A cluster's machines may round differently from this one, so they get all the work."""
        return self.admission.requests == 1 and self.settings.dask_scheduler is None

    def begin_closing(self) -> None:
        """Take no more work. Called again, it also ends the wait for the work in hand."""
        grace = self.settings.shutdown_timeout if self._closing_time is None else 0.0
        self._closing_time = time.monotonic() + grace

    async def drain(self) -> None:
        """Wait for the requests in hand, then have those that remain return what they have."""
        while self.admission.requests and time.monotonic() < (self._closing_time or 0.0):
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)
        reason = DeadlineError(
            "shutting_down", "The server shut down before the work ended. Send the request again."
        )
        for driver in list(self._drivers):
            driver.stop(reason)


def service_of(request: Request) -> Service:
    service: Service = request.app.state.service
    return service
