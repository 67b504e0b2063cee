"""The Prometheus metrics."""

from collections.abc import Iterable, Iterator

from prometheus_client import CollectorRegistry, Counter, Histogram, ProcessCollector
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from windfit.api.request.admission import Admission
from windfit.operations.schemas.replies import Fit
from windfit.workers.scheduler import Scheduler

_SECONDS = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300)


class Metrics(Collector):
    def __init__(self, admission: Admission, scheduler: Scheduler) -> None:
        self._admission = admission
        self._scheduler = scheduler
        self.registry = registry = CollectorRegistry()
        self._requests = Counter(
            "windfit_requests", "Requests answered.", ["route", "status"], registry=registry
        )
        self._durations = Histogram(
            "windfit_request_duration_seconds",
            "Time from a request's head to its reply's end.",
            ["route"],
            buckets=_SECONDS,
            registry=registry,
        )
        self._fits = Counter("windfit_fits", "Fits returned.", ["status"], registry=registry)
        ProcessCollector(registry=registry)
        registry.register(self)

    def count_request(self, route: str, status: int, seconds: float) -> None:
        self._requests.labels(route, status).inc()
        self._durations.labels(route).observe(seconds)

    def count_fits(self, fits: Iterable[Fit]) -> None:
        for fit in fits:
            self._fits.labels(fit["status"]).inc()

    def collect(self) -> Iterator[Metric]:
        executor = self._scheduler.executor
        for name, meaning, value in (
            ("queue_requests", "Requests arriving, waiting or running.", self._admission.requests),
            ("queue_bytes", "Bytes held for those requests.", self._admission.bytes),
            ("queue_tasks", "Tasks waiting for a worker.", self._scheduler.queued),
            ("workers", "Tasks that can run at once, without the spare.", executor.size),
            ("workers_busy", "Tasks running.", self._scheduler.busy),
        ):
            yield GaugeMetricFamily(f"windfit_{name}", meaning, value)
        yield CounterMetricFamily(
            "windfit_worker_restarts",
            "Workers replaced: lost, stopped in a task, or grown too large.",
            executor.restarts,
        )
