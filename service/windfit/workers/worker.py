"""The program of the fork server, and of the workers that it forks."""

import contextlib
import ctypes
import gc
import os
import pkgutil
import signal
import socket
import sys
import traceback
from typing import Any, NoReturn

from windfit.workers import wire
from windfit.workers.memory import keep_freed_memory
from windfit.workers.outcome import outcome_of, unforeseen

_PR_SET_PDEATHSIG = 1


def main(control_descriptor: str, *warm_ups: str) -> None:
    """Fork a worker for each socket that arrives, until the owner closes its own or dies."""
    keep_freed_memory(block=None, total=2**30)
    for name in warm_ups:
        pkgutil.resolve_name(name)()
    # The collector would otherwise write to, and so copy, every page that the workers share.
    gc.freeze()
    signal.signal(signal.SIGCHLD, signal.SIG_IGN)
    with socket.socket(fileno=int(control_descriptor)) as control:
        while descriptors := socket.recv_fds(control, 1, 1)[1]:
            if os.fork() == 0:
                control.close()
                _serve_tasks(descriptors[0])
            os.close(descriptors[0])
    _end_workers()


def _end_workers() -> NoReturn:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    os.killpg(os.getpid(), signal.SIGTERM)
    with contextlib.suppress(ChildProcessError):
        os.wait()
    os._exit(0)


def _serve_tasks(descriptor: int) -> NoReturn:
    try:
        signal.signal(signal.SIGCHLD, signal.SIG_DFL)
        os.set_inheritable(descriptor, False)
        if sys.platform == "linux":
            ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        connection = socket.socket(fileno=descriptor)
        wire.send(connection, wire.encode(os.getpid()))
        while True:
            wire.send(connection, _encoded(_next_outcome(connection)))
    except (EOFError, ConnectionError):
        pass
    except BaseException as error:
        traceback.print_tb(error.__traceback__)
    finally:
        os._exit(0)


def _next_outcome(connection: socket.socket) -> Any:
    # Popped, so that a large body is freed before its task runs.
    messages = [wire.receive(connection)]
    return outcome_of(lambda: wire.decode(messages.pop())())


def _encoded(outcome: Any) -> list[memoryview]:
    try:
        return wire.encode(outcome)
    except Exception as error:
        return wire.encode(unforeseen(error))
