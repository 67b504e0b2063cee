"""Starts the service, and stops it gracefully."""

import gc
import os
from typing import Any

from windfit.api.server.logs import log_as_json
from windfit.api.server.settings import Settings, read_settings
from windfit.errors import InvalidInputError
from windfit.workers.executor import Executor
from windfit.workers.memory import keep_freed_memory
from windfit.workers.pool import Pool

_WARM_UPS = ("windfit.api.server.warm_up:warm_up",)


def serve(**overrides: Any) -> None:
    """Serve until SIGTERM or Ctrl+C. `overrides` are settings; None leaves one as it is."""
    settings, limits = read_settings(**overrides)
    if not hasattr(os, "fork"):
        raise InvalidInputError(
            "unsupported_system", "The server needs a Unix. On Windows, run it in WSL or Docker."
        )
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
    if settings.dask_scheduler is None:
        return Pool(settings.workers, _WARM_UPS)
    try:
        from windfit.workers.cluster import Cluster
    except ModuleNotFoundError:
        raise InvalidInputError(
            "invalid_setting",
            "WINDFIT_DASK_SCHEDULER is set, but Dask is not installed. Install windfit[dask].",
        ) from None
    try:
        return Cluster(settings.dask_scheduler, _WARM_UPS)
    except (OSError, ValueError) as error:
        raise InvalidInputError(
            "invalid_setting", f"The Dask scheduler's address or TLS files are not usable: {error}"
        ) from None
