"""A Dask scheduler and two worker processes, over TLS, on 127.0.0.1."""

import contextlib
import os
import subprocess
import sys
from pathlib import Path

import psutil
import trustme

from tests.serving import free_port

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


class DaskCluster:
    def __init__(self, folder):
        self.folder = folder
        self.port = free_port()
        self.address = f"tls://127.0.0.1:{self.port}"
        self.refused = folder / "refused.txt"
        self.environment = tls_settings(folder) | {
            "PYTHONPATH": os.pathsep.join(
                [str(Path(__file__).parent / "loopback_only"), *sys.path]
            ),
            "REFUSED_ADDRESSES": str(self.refused),
            "DASK_DISTRIBUTED__WORKER__PROFILE__ENABLED": "False",
            "DASK_TEMPORARY_DIRECTORY": str(folder),
        }
        self.started = []

    def start(self):
        self.scheduler = self.run("scheduler", "--protocol", "tls", "--port", str(self.port))
        self.workers = [self.start_worker(), self.start_worker()]

    def start_worker(self):
        return self.run("worker", self.address, "--nthreads", "1", "--no-nanny")

    def run(self, *arguments):
        with (self.folder / "dask.log").open("ab") as log:
            command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
            environment = os.environ | self.environment
            process = subprocess.Popen(command, env=environment, stdout=log, stderr=log)
        self.started.append(process)
        return process

    def descendants(self):
        living = [each for each in self.workers if each.poll() is None]
        return [child for w in living for child in psutil.Process(w.pid).children(recursive=True)]

    def computing(self):
        with contextlib.suppress(psutil.NoSuchProcess):
            return sum(each.status() == psutil.STATUS_RUNNING for each in self.descendants())

    def kill(self):
        for process in self.started:
            process.kill()
            process.wait()


def tls_settings(folder):
    authority = trustme.CA()
    authority.cert_pem.write_to_path(folder / "ca.pem")
    authority.issue_cert("127.0.0.1").private_key_and_cert_chain_pem.write_to_path(folder / "a.pem")
    prefix = "DASK_DISTRIBUTED__COMM__"
    roles = ("CLIENT", "SCHEDULER", "WORKER")
    return {
        f"{prefix}REQUIRE_ENCRYPTION": "True",
        f"{prefix}TLS__CA_FILE": str(folder / "ca.pem"),
        **{f"{prefix}TLS__{role}__CERT": str(folder / "a.pem") for role in roles},
    }
