"""A real server whose Python has no fork, nor the other calls that Windows lacks."""

import contextlib
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil

from tests.api.calls import SLOW_STUDY, SMALL_FIT, check_problem, open_request
from tests.serving import is_running, running_server, wait_until

PROGRAM = """
import os, socket, sys
del os.fork, os.killpg, os.sched_getaffinity, socket.send_fds
sys.modules["uvloop"] = None
from windfit.api.server import serve
serve()
"""


def test_spawned_workers_answer_meet_deadlines_recover_and_end_with_the_server(client):
    request = SMALL_FIT | {"distribution": "gamma3", "bootstrap": 49}
    with (
        running_server(command=[sys.executable, "-c", PROGRAM], workers=1) as server,
        ThreadPoolExecutor() as threads,
    ):
        first = server.processes()[1:]
        assert ["run_spawned" in " ".join(each.cmdline()) for each in first] == [True, True]

        slow = SLOW_STUDY | {"replicates": 1, "timeout": 0.3}
        check_problem(server.client.post("/study", json=slow), 504, "deadline_exceeded")
        wait_until(lambda: not all(map(is_running, first)), "the late worker to be killed")

        replying = threads.submit(server.client.post, "/fit", json=request)
        wait_until(lambda: server.metric("windfit_workers_busy") or replying.done())
        for process in first:
            with contextlib.suppress(psutil.NoSuchProcess):
                process.kill()
        assert replying.result().json() == client.post("/fit", json=request).json()

        with open_request(server, "/study", SLOW_STUDY):
            wait_until(lambda: server.metric("windfit_workers_busy"))
            processes = server.processes()
            server.process.kill()
            wait_until(lambda: not any(map(is_running, processes)), "every process to end")
