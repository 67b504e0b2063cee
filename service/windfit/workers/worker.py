"""The programs of the fork server and of the workers."""

import contextlib
import ctypes
import gc
import os
import pkgutil
import signal
import socket
import sys
import threading
import time
import traceback
from collections.abc import Sequence
from typing import Any, NoReturn

import psutil

from windfit.workers import wire
from windfit.workers.memory import keep_freed_memory
from windfit.workers.outcome import outcome_of, unforeseen

_PR_SET_PDEATHSIG = 1
_SECONDS_BETWEEN_CHECKS = 0.5


def run_fork_server(control_descriptor: str, *warm_ups: str) -> NoReturn:
    """Fork a worker for each socket that arrives, until the owner closes its own or dies."""
    _warm_up(warm_ups)
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    with socket.socket(fileno=int(control_descriptor)) as control:
        while descriptors := socket.recv_fds(control, 1, 1)[1]:
            if os.fork() == 0:
                control.close()
                _run_forked(descriptors[0])
            os.close(descriptors[0])
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    os.killpg(os.getpid(), signal.SIGTERM)
    with contextlib.suppress(ChildProcessError):
        os.wait()
    os._exit(0)


def run_spawned(port: str, owner_pid: str, *warm_ups: str) -> NoReturn:
    threading.Thread(target=_exit_with, args=[int(owner_pid)], daemon=True).start()
    _warm_up(warm_ups)
    connection = socket.create_connection(("127.0.0.1", int(port)))
    connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    connection.sendall(os.environ.pop("WINDFIT_WORKER_TOKEN").encode())
    _serve_tasks(connection)


def _run_forked(descriptor: int) -> NoReturn:
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.set_inheritable(descriptor, False)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    _serve_tasks(socket.socket(fileno=descriptor))


def _warm_up(names: Sequence[str]) -> None:
    keep_freed_memory(block=None, total=2**30)
    for name in names:
        pkgutil.resolve_name(name)()
    # The collector would otherwise write to, and so copy, every page that forked workers share.
    gc.freeze()


def _exit_with(owner_pid: int) -> NoReturn:
    """A busy worker would not notice that its socket has closed."""
    with contextlib.suppress(psutil.Error):
        owner = psutil.Process(owner_pid)
        while owner.is_running() and owner.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_SECONDS_BETWEEN_CHECKS)
    os._exit(0)


def _serve_tasks(connection: socket.socket) -> NoReturn:
    try:
        _report_aborts(connection)
        wire.send(connection, wire.encode(os.getpid()))
        while True:
            wire.send(connection, _encoded(_next_outcome(connection)))
    except (EOFError, ConnectionError):
        pass
    except BaseException as error:
        traceback.print_tb(error.__traceback__)
    finally:
        os._exit(0)


def _report_aborts(connection: socket.socket) -> None:
    """Have the number of SIGABRT sent as the last byte, if a library aborts the process.

    Rust libraries do so when they are refused memory. No Python code runs after that, but the
    interpreter's own signal handler still writes to the wakeup descriptor.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGABRT, lambda *_: os._exit(1))
    connection.setblocking(False)
    signal.set_wakeup_fd(connection.fileno())
    connection.setblocking(True)


def _next_outcome(connection: socket.socket) -> Any:
    # Popped, so that a large body is freed before its task runs.
    messages = [wire.receive(connection)]
    return outcome_of(lambda: wire.decode(messages.pop())())


def _encoded(outcome: Any) -> list[memoryview]:
    try:
        return wire.encode(outcome)
    except Exception as error:
        return wire.encode(unforeseen(error))
