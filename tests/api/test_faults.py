"""A real server, with real processes killed."""

import contextlib
import signal
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tests.api.calls import ENDLESS, SLOW_STUDY, SMALL_FIT, check_problem, open_request, speeds
from tests.serving import is_running, running_server, wait_until

SEARCH = SMALL_FIT | {"distribution": "gamma3"}
BOOTSTRAP = SEARCH | {"bootstrap": 199}


@pytest.fixture(scope="module")
def victim():
    with running_server() as server:
        yield server


@pytest.fixture
def background():
    with ThreadPoolExecutor() as threads:
        yield threads


def kill(processes):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            process.kill()


def wait_until_busy(server, tasks=2):
    wait_until(lambda: server.metric("windfit_workers_busy") >= tasks, "busy workers")


def wait_until_idle(server):
    """Nothing is queued, and the system itself shows every worker asleep."""

    def asleep():
        with contextlib.suppress(psutil.NoSuchProcess):
            return [each.status() for each in server.workers()] == [psutil.STATUS_SLEEPING] * 3

    wait_until(lambda: server.metric("windfit_queue_requests") == 0, "an empty queue")
    assert server.metric("windfit_workers_busy") == server.metric("windfit_queue_tasks") == 0
    wait_until(asleep, "sleeping workers")


def test_workers_killed_while_busy_change_nothing(victim, background):
    expected = victim.client.post("/fit", json=BOOTSTRAP).json()
    restarts = victim.metric("windfit_worker_restarts_total")
    replying = background.submit(victim.client.post, "/fit", json=BOOTSTRAP)
    wait_until_busy(victim)
    kill(victim.workers())
    assert replying.result().json() == expected
    wait_until(lambda: victim.metric("windfit_worker_restarts_total") >= restarts + 3)


def test_every_other_process_killed_while_idle_changes_nothing(victim):
    expected = victim.client.post("/fit", json=SEARCH).json()
    kill(victim.processes()[1:])
    assert victim.client.post("/fit", json=SEARCH).json() == expected
    wait_until_idle(victim)


def test_work_that_keeps_losing_its_worker_fails_alone(victim, background):
    replying = background.submit(victim.client.post, "/study", json=SLOW_STUDY | {"replicates": 1})
    wait_until(lambda: kill(victim.workers()) or replying.done())
    check_problem(replying.result(), 422, "worker_died")
    assert victim.client.post("/fit", json=SEARCH).status_code == 200


@pytest.mark.parametrize("accept", ["application/json", "application/x-ndjson"])
def test_the_work_stops_when_the_client_leaves(victim, accept):
    left = victim.metric("windfit_requests_total", status="499")
    with open_request(victim, "/study", SLOW_STUDY, accept=accept):
        wait_until_busy(victim)
        workers = victim.workers()
    wait_until(lambda: not all(map(is_running, workers)), "a killed worker")
    wait_until_idle(victim)
    assert victim.metric("windfit_requests_total", status="499") == left + 1


def test_a_deadline_with_nothing_to_return_is_a_504(victim):
    response = victim.client.post("/fit", json=SMALL_FIT | {"timeout": 1e-6})
    assert "timeout" in check_problem(response, 504, "deadline_exceeded")["detail"]


def test_a_bootstrap_cut_short_says_how_far_it_came(victim):
    reply = victim.client.post("/fit", json=BOOTSTRAP | {"bootstrap": 100_000, "timeout": 2}).json()
    assert reply["status"] == "converged"
    assert 0 < reply["bootstrap"]["used"] < 100_000
    wait_until_idle(victim)


def test_a_batch_cut_short_returns_what_finished_and_lists_the_rest(victim):
    series = {f"site {number}": speeds(60, number) for number in range(3000)}
    request = {"series": series, "distributions": ["burr", "gamma3"], "timeout": 2}
    reply = victim.client.post("/batch", json=request).json()
    assert reply["results"]
    assert {problem["code"] for problem in reply["failed"].values()} == {"deadline_exceeded"}
    assert sorted([*reply["results"], *reply["failed"]]) == sorted(series)
    wait_until_idle(victim)


def test_probes_and_small_fits_are_answered_while_the_pool_is_full(victim):
    with contextlib.ExitStack() as stack:
        for path, request in [("/study", SLOW_STUDY), ("/fit", ENDLESS)] * 3:
            stack.enter_context(open_request(victim, path, request))
        wait_until(lambda: victim.metric("windfit_queue_requests") == 6)
        wait_until_busy(victim)
        assert victim.client.get("/health").status_code == 200
        assert victim.client.post("/fit", json=SMALL_FIT).json()["status"] == "converged"
        assert victim.metric("windfit_queue_requests") == 6
    wait_until_idle(victim)


def test_sigterm_lets_requests_finish_and_leaves_no_process(background):
    with running_server(shutdown_timeout=60) as server:
        processes = server.processes()
        finishing = background.submit(server.client.post, "/fit", json=BOOTSTRAP)
        wait_until_busy(server)
        endless = background.submit(server.client.post, "/fit", json=ENDLESS)
        wait_until(lambda: server.metric("windfit_queue_tasks") > 100)
        server.process.send_signal(signal.SIGTERM)
        wait_until(lambda: server.client.get("/ready").status_code == 503)
        assert server.client.get("/health").status_code == 200
        check_problem(server.client.post("/fit", json=SMALL_FIT), 503, "shutting_down")
        assert finishing.result().json()["bootstrap"]["requested"] == 199
        assert finishing.result().json()["bootstrap"]["used"] > 190

        server.process.send_signal(signal.SIGTERM)
        assert endless.result().json()["bootstrap"]["used"] < 100_000
        assert server.process.wait(30) == 0
        assert not any(map(is_running, processes))


def test_shutting_down_takes_no_longer_than_its_setting(background):
    with running_server(shutdown_timeout=0.2) as server:
        endless = background.submit(server.client.post, "/fit", json=ENDLESS)
        wait_until_busy(server)
        with open_request(server, "/fit", b"{", length=10) as unfinished:
            wait_until(lambda: server.metric("windfit_queue_requests") == 2)
            server.process.send_signal(signal.SIGINT)
            assert unfinished.recv(100).startswith(b"HTTP/1.1 503")
        assert server.process.wait(30) == 0
        assert endless.result().json()["status"] == "converged"


def test_busy_workers_end_when_the_server_is_killed():
    with running_server() as server, open_request(server, "/study", SLOW_STUDY):
        wait_until_busy(server)
        processes = server.processes()
        assert len(processes) == 5
        server.process.kill()
        wait_until(lambda: not any(map(is_running, processes)), "every process to end")
