"""Starts the service, and stops it gracefully."""

import gc
from typing import Any

from windfit.api.server.logs import log_as_json
from windfit.api.server.settings import Settings, read_settings
from windfit.errors import InvalidInputError
from windfit.workers.executor import Executor
from windfit.workers.memory import keep_freed_memory
from windfit.workers.pool import Pool, WorkerOptions

_WARM_UPS = ("windfit.api.server.warm_up:warm_up",)


def serve(**overrides: Any) -> None:
    """Serve until SIGTERM or Ctrl+C. `overrides` are settings; None leaves one as it is."""
    settings, limits = read_settings(**overrides)
    executor = executor_for(settings)
    executor.prepare()

    # Imported only now, so that the workers warm up meanwhile on another core.
    from windfit.api.app import build_app
    from windfit.api.server.graceful import GracefulServer
    from windfit.api.server.service import Service

    log_as_json(settings.log_level)
    keep_freed_memory(block=None, total=256 * 2**20)
    service = Service(settings, limits, executor)
    server = GracefulServer(build_app(service), service)
    # A full collection would otherwise walk every imported module, and stall the event loop.
    gc.freeze()
    server.run()


def executor_for(settings: Settings) -> Executor:
    options = WorkerOptions(_WARM_UPS, settings.worker_memory_bytes, settings.start_method)
    if settings.dask_scheduler is None:
        return Pool(settings.workers, options)
    try:
        from windfit.workers.cluster import Cluster
    except ModuleNotFoundError:
        raise InvalidInputError(
            "invalid_setting",
            "WINDFIT_DASK_SCHEDULER is set, but Dask is not installed. Install windfit[dask].",
        ) from None
    try:
        return Cluster(settings.dask_scheduler, options)
    except (OSError, ValueError) as error:
        raise InvalidInputError(
            "invalid_setting", f"The Dask scheduler's address or TLS files are not usable: {error}"
        ) from None
