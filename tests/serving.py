"""Starts a real `windfit serve` on a free loopback port, for tests and benchmarks."""

import contextlib
import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import httpx
import psutil
from prometheus_client.parser import text_string_to_metric_families

PATIENCE = 60.0


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_until(condition: Callable[[], Any], what: str = "the condition") -> Any:
    """The condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"waited {PATIENCE:g} s for {what}")
        time.sleep(0.02)
    return value


def is_running(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@dataclass
class Server:
    port: int
    process: subprocess.Popen[bytes]
    client: httpx.Client
    log: Path

    @property
    def url(self) -> str:
        return f"http://127.0.0.1:{self.port}"

    def processes(self) -> list[psutil.Process]:
        """The server, its fork server and its workers."""
        server = psutil.Process(self.process.pid)
        return [server, *server.children(recursive=True)]

    def workers(self) -> list[psutil.Process]:
        workers = []
        for fork_server in psutil.Process(self.process.pid).children():
            with contextlib.suppress(psutil.NoSuchProcess):
                workers += fork_server.children()
        return workers

    def metric(self, name: str, **labels: str) -> float:
        families = text_string_to_metric_families(self.client.get("/metrics").text)
        return sum(
            sample.value
            for family in families
            for sample in family.samples
            if sample.name == name and labels.items() <= sample.labels.items()
        )

    def log_lines(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.log.read_text().split("\n")[:-1]]

    def answers(self) -> bool:
        if self.process.poll() is not None:
            raise RuntimeError(f"the server ended:\n{self.log.read_text()}")
        try:
            return self.client.get("/health").is_success
        except httpx.TransportError:
            return False


@contextlib.contextmanager
def running_server(
    *,
    command: Sequence[str] = (sys.executable, "-m", "windfit", "serve"),
    environment: dict[str, str] | None = None,
    port: int | None = None,
    **settings: object,
) -> Iterator[Server]:
    """A server with two workers, and `settings` by name: `running_server(api_keys="secret")`."""
    port = port or free_port()
    settings = {"workers": 2, **settings, "host": "127.0.0.1", "port": port}
    variables = {name: value for name, value in os.environ.items() if "WINDFIT_" not in name}
    variables |= {f"WINDFIT_{name.upper()}": str(value) for name, value in settings.items()}
    variables |= environment or {}
    with (
        tempfile.TemporaryDirectory() as folder,
        (log := Path(folder) / "server.log").open("wb") as output,
        httpx.Client(
            base_url=f"http://127.0.0.1:{port}", timeout=2 * PATIENCE, trust_env=False
        ) as client,
    ):
        process = subprocess.Popen(command, env=variables, cwd=folder, stdout=output, stderr=output)
        try:
            server = Server(port, process, client, log)
            wait_until(server.answers, "the server to start")
            yield server
        finally:
            stop(process)


def stop(process: subprocess.Popen[bytes]) -> None:
    process.terminate()
    try:
        process.wait(10)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
