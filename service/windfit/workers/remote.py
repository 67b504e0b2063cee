"""The part of a task that runs on a Dask worker.

Dask cannot stop a running task. So each of its threads hands the task to a forked worker, like
those of the embedded pool, and kills it when the deadline passes or the task is no longer wanted.
"""

import atexit
import functools
import select
import socket
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from distributed import get_worker

from windfit.errors import UnavailableError
from windfit.version import __version__
from windfit.workers import wire
from windfit.workers.executor import WorkerLostError
from windfit.workers.fork_server import ForkServer, kill_worker

_MILLISECONDS_BETWEEN_CHECKS = 100
# The server's own deadline should pass first. This one is for a server that has gone.
_SECONDS_OF_GRACE = 0.5

_forking = threading.Lock()
_this_thread = threading.local()


@dataclass(frozen=True)
class _Worker:
    connection: socket.socket
    pid: int

    def run(self, message: bytes, is_wanted: Callable[[], bool]) -> bytes:
        self.connection.sendall(message)
        watch = select.poll()
        watch.register(self.connection, select.POLLIN)
        while not watch.poll(_MILLISECONDS_BETWEEN_CHECKS):
            if not is_wanted():
                kill_worker(self.pid)
        return bytes(wire.receive(self.connection))


def run_remotely(
    message: bytes, seconds_left: float, version: str, warm_ups: tuple[str, ...]
) -> bytes:
    """From a call as `wire.encode` gives it to its outcome as `wire.decode` takes it."""
    if version != __version__:
        raise UnavailableError(
            "version_mismatch",
            f"The server runs windfit {version} and a Dask worker {__version__}. "
            "Install the same release on both.",
        )
    is_wanted = _watcher(time.monotonic() + seconds_left + _SECONDS_OF_GRACE)
    worker: _Worker | None = getattr(_this_thread, "worker", None)
    try:
        worker = _this_thread.worker = worker or _fork(warm_ups)
        return worker.run(message, is_wanted)
    except (EOFError, ConnectionError):
        _this_thread.worker = None
        if worker is not None:
            worker.connection.close()
        if not is_wanted():
            # Nobody reads this, and Dask would log an error as a failure.
            stopped = wire.encode(UnavailableError("cancelled", "The task was stopped."))
            return b"".join(stopped)[wire.LENGTH.size :]
        raise WorkerLostError from None


def _watcher(deadline: float) -> Callable[[], bool]:
    dask_worker = get_worker()
    state = dask_worker.state.tasks[dask_worker.get_current_task()]
    return lambda: state.state != "cancelled" and time.monotonic() < deadline


def _fork(warm_ups: tuple[str, ...]) -> _Worker:
    with _forking:
        connection = _fork_server(warm_ups).fork()
    return _Worker(connection, wire.decode(wire.receive(connection)))


@functools.cache
def _fork_server(warm_ups: tuple[str, ...]) -> ForkServer:
    server = ForkServer(warm_ups)
    atexit.register(server.close)
    return server
