"""Tasks that misbehave on purpose. They live here so that a worker can import them."""

import os
import signal
import socket
import time
from pathlib import Path

import numpy as np

from windfit.errors import InvalidInputError
from windfit.workers import wire

_hoard = []


def square(number):
    return number * number


def refuse():
    raise InvalidInputError("refused", "No.", "data")


def divide_by_zero():
    return 1 / 0


def spin(folder, name="spinning"):
    """Leave this worker's process id in a file, and use the CPU for a minute."""
    note_pid(folder, name)
    end = time.monotonic() + 60
    while time.monotonic() < end:
        pass


def wait_for_file(folder, name):
    note_pid(folder, name)
    end = time.monotonic() + 60
    while not (Path(folder) / "go").exists() and time.monotonic() < end:
        time.sleep(0.005)
    return name


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def die_once(folder):
    marker = Path(folder) / "died"
    if not marker.exists():
        marker.touch()
        die()
    return "survived"


def die_once_while_replying(folder):
    """The first worker to run this sends half of its reply."""
    marker = Path(folder) / "died"
    if not marker.exists():
        marker.touch()

        def send_half(connection: socket.socket, parts):
            whole = b"".join(parts)
            connection.sendall(whole[: len(whole) // 2])
            die()

        wire.send = send_half
    return np.arange(500_000.0)


def hoard_memory():
    _hoard.append(np.ones(25_000_000))
    return os.getpid()


def note_pid(folder, name):
    with (Path(folder) / name).open("a") as file:
        print(os.getpid(), file=file)


def fill_memory(folder):
    """Takes 2 GB, unless it is stopped."""
    note_pid(folder, "tries")
    return len([np.ones(2_500_000) for _ in range(100)])


def ask_rust_for_too_much(folder):
    """No system has 800 TB to give, and Rust then aborts the process."""
    import polars

    note_pid(folder, "tries")
    return len(polars.int_range(10**14, eager=True))


def unpicklable():
    return lambda: None


def blas_threads():
    np.ones((300, 300)) @ np.ones((300, 300))
    return len(list(Path("/proc/self/task").iterdir()))
