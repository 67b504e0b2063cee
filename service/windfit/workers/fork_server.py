"""A process that has imported and exercised everything once, and forks workers on demand.

A forked worker is ready in milliseconds, where a fresh interpreter takes about a second. That makes
killing a worker a cheap and certain way to stop a task.
"""

import contextlib
import os
import signal
import socket
import subprocess
import sys
from collections.abc import Sequence

from windfit.workers.threads import ONE_THREAD

_PROGRAM = "import sys; from windfit.workers.worker import main; main(*sys.argv[1:])"
_SOCKET_BUFFER_BYTES = 2**20
_SECONDS_TO_END = 2.0


class ForkServer:
    """`warm_ups` name functions, as `module:function`, to call before the first fork."""

    def __init__(self, warm_ups: Sequence[str] = ()) -> None:
        self._warm_ups = tuple(warm_ups)
        self._process: subprocess.Popen[bytes] | None = None

    def fork(self) -> socket.socket:
        """A socket to a new worker, whose first message is its process id.

        If the fork server dies first, the socket is closed instead.
        """
        self.start()
        ours, theirs = socket.socketpair()
        for end in (ours, theirs):
            end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, _SOCKET_BUFFER_BYTES)
        with theirs, contextlib.suppress(ConnectionError):
            socket.send_fds(self._control, [b"+"], [theirs.fileno()])
        return ours

    def close(self) -> None:
        """End the fork server and all its workers."""
        process, self._process = self._process, None
        if process is None:
            return
        self._control.close()
        try:
            process.wait(_SECONDS_TO_END)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.wait()

    def start(self) -> None:
        """Start the process, unless it is running."""
        if self._process is not None and self._process.poll() is None:
            return
        self.close()
        self._control, theirs = socket.socketpair()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", _PROGRAM, str(theirs.fileno()), *self._warm_ups],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                env=os.environ | ONE_THREAD | {"PYTHONPATH": os.pathsep.join(sys.path)},
                # Ctrl+C must reach the server alone, so that running requests can finish.
                start_new_session=True,
            )


def kill_worker(pid: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.kill(pid, signal.SIGKILL)
