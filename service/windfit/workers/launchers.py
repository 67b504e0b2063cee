"""The two ways to start a worker process: by forking, and by spawning where there is no fork.

`multiprocessing` has both, but imports the program's main module again in each new process. That
would start a second server from any script that calls `create_app`.
"""

import asyncio
import contextlib
import os
import secrets
import signal
import socket
import subprocess
import sys
from collections.abc import Sequence
from typing import Any, Literal, Protocol, TypeAlias

from windfit.workers.executor import WorkerLostError
from windfit.workers.threads import ONE_THREAD

StartMethod: TypeAlias = Literal["fork", "spawn"]

_SOCKET_BUFFER_BYTES = 2**20
_SECONDS_TO_END = 2.0
_SECONDS_BETWEEN_CHECKS = 0.2


class Launcher(Protocol):
    most_idle_bytes: int
    """An idle worker that holds more memory than this is worth replacing."""

    def prepare(self) -> None: ...

    async def launch(self) -> socket.socket:
        """A socket to a new worker, whose first message is its process id."""

    def close(self) -> None:
        """End every process. The launcher can be used again afterwards."""


def default_start_method() -> StartMethod:
    return "fork" if hasattr(os, "fork") else "spawn"


def launcher_for(method: StartMethod, warm_ups: Sequence[str]) -> Launcher:
    """`warm_ups` name functions, as `module:function`, to call before a worker's first task."""
    return ForkServer(warm_ups) if method == "fork" else Spawner(warm_ups)


class ForkServer:
    """A process that has imported and warmed up everything once, and forks workers on demand.

    A forked worker is ready in milliseconds, where a new interpreter takes about a second. That
    makes killing a worker a cheap and certain way to stop a task.
    """

    most_idle_bytes = 140 * 10**6

    def __init__(self, warm_ups: Sequence[str]) -> None:
        self._warm_ups = warm_ups
        self._process: subprocess.Popen[bytes] | None = None

    def prepare(self) -> None:
        if self._process is not None and self._process.poll() is None:
            return
        self.close()
        self._control, theirs = socket.socketpair()
        with theirs:
            arguments = [str(theirs.fileno()), *self._warm_ups]
            self._process = _start_python("run_fork_server", arguments, pass_fds=[theirs.fileno()])

    async def launch(self) -> socket.socket:
        """If the fork server dies before it forks, the socket is closed."""
        self.prepare()
        ours, theirs = socket.socketpair()
        for end in (ours, theirs):
            end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SOCKET_BUFFER_BYTES)
        with theirs, contextlib.suppress(ConnectionError):
            socket.send_fds(self._control, [b"+"], [theirs.fileno()])
        return ours

    def close(self) -> None:
        process, self._process = self._process, None
        if process is None:
            return
        self._control.close()
        try:
            process.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()


class Spawner:
    """Starts a new interpreter for each worker, with nothing that Windows lacks.

    A process there cannot inherit a socket, so the worker connects to a port on 127.0.0.1. It
    proves who it is with a token from its environment.
    """

    # A spawned worker shares no memory with the others, and is slow to replace.
    most_idle_bytes = 400 * 10**6

    def __init__(self, warm_ups: Sequence[str]) -> None:
        self._warm_ups = warm_ups
        self._processes: list[subprocess.Popen[bytes]] = []

    def prepare(self) -> None:
        pass

    async def launch(self) -> socket.socket:
        token = secrets.token_hex(16)
        with socket.create_server(("127.0.0.1", 0)) as listener:
            listener.setblocking(False)
            arguments = [str(listener.getsockname()[1]), str(os.getpid()), *self._warm_ups]
            process = _start_python("run_spawned", arguments, {"WINDFIT_WORKER_TOKEN": token})
            self._processes = [process, *(each for each in self._processes if each.poll() is None)]
            accepting = asyncio.create_task(_accept(listener, token.encode()))
            try:
                while not accepting.done():
                    if process.poll() is not None:
                        raise WorkerLostError
                    await asyncio.wait([accepting], timeout=_SECONDS_BETWEEN_CHECKS)
                return accepting.result()
            finally:
                accepting.cancel()
                await asyncio.wait([accepting])

    def close(self) -> None:
        while self._processes:
            process = self._processes.pop()
            process.kill()
            process.wait()


async def _accept(listener: socket.socket, token: bytes) -> socket.socket:
    """The first connection that sends the token. Nothing from any other is unpickled."""
    loop = asyncio.get_running_loop()
    while True:
        connection, _ = await loop.sock_accept(listener)
        with contextlib.ExitStack() as closing, contextlib.suppress(OSError):
            closing.enter_context(connection)
            async with asyncio.timeout(_SECONDS_TO_END):
                offered = await loop.sock_recv(connection, len(token))
            if secrets.compare_digest(offered, token):
                closing.pop_all()
                return connection


def _start_python(
    function: str, arguments: list[str], variables: dict[str, str] | None = None, **options: Any
) -> subprocess.Popen[bytes]:
    program = f"import sys, windfit.workers.worker as w; w.{function}(*sys.argv[1:])"
    return subprocess.Popen(
        [sys.executable, "-P", "-c", program, *arguments],
        stdin=subprocess.DEVNULL,
        env=os.environ | ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)} | (variables or {}),
        # Ctrl+C must reach the server alone, so that running requests can finish.
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        **options,
    )
