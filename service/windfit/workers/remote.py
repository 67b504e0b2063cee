"""The part of a task that runs on a Dask worker.

Dask cannot stop a running task. So each Dask worker has a pool like the server's, which kills the
process when the deadline passes, the task is no longer wanted, or it takes too much memory.
"""

import asyncio
import time
from concurrent.futures import wait
from typing import Any

from distributed import get_worker

from windfit.errors import UnavailableError
from windfit.version import __version__
from windfit.workers import wire
from windfit.workers.pool import Pool, WorkerOptions

_SECONDS_BETWEEN_CHECKS = 0.1
# The server's own deadline should pass first. This one is for a server that has gone.
_SECONDS_OF_GRACE = 0.5

_pools: dict[tuple[str, WorkerOptions], asyncio.Task[Pool]] = {}


def run_remotely(
    message: bytes, seconds_left: float, version: str, options: WorkerOptions
) -> bytes:
    """From a call as `wire.encode` gives it to its outcome as `wire.decode` takes it."""
    if version != __version__:
        raise UnavailableError(
            "version_mismatch",
            f"The server runs windfit {version} and a Dask worker {__version__}. "
            "Install the same release on both.",
        )
    deadline = time.monotonic() + seconds_left + _SECONDS_OF_GRACE
    worker: Any = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    exchange = _exchange(message, worker.id, worker.state.nthreads, options)
    running = asyncio.run_coroutine_threadsafe(exchange, worker.loop.asyncio_loop)
    while not wait([running], _SECONDS_BETWEEN_CHECKS).done:
        if task.state == "cancelled" or time.monotonic() > deadline:
            running.cancel()
            # Nobody reads this, and Dask would log an error as a failure.
            stopped = wire.encode(UnavailableError("cancelled", "The task was stopped."))
            return b"".join(stopped)[wire.LENGTH.size :]
    return bytes(running.result())


async def _exchange(message: bytes, owner: str, threads: int, options: WorkerOptions) -> memoryview:
    key = owner, options
    if key not in _pools:
        _pools[key] = asyncio.create_task(_start_pool(threads, options))
    try:
        pool = await asyncio.shield(_pools[key])
    except RuntimeError:
        _pools.pop(key, None)
        raise
    return await pool.exchange([memoryview(message)])


async def _start_pool(threads: int, options: WorkerOptions) -> Pool:
    # With its spare, the pool has a process for each thread.
    pool = Pool(threads - 1, options)
    await pool.start()
    return pool
