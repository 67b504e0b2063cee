"""A real Dask scheduler and two worker processes, over TLS, on 127.0.0.1."""

import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import psutil
import pytest

from tests.api.calls import ENDLESS, SLOW_STUDY, SMALL_FIT, check_problem, open_request, speeds
from tests.serving import is_running, running_server, wait_until
from tests.workers.dask_cluster import DaskCluster

pytest.importorskip("distributed")

BATCH = {
    "series": {f"site {number}": speeds(300, number) for number in range(6)} | {"calm": [0, 0]},
    "distributions": ["weibull", "gamma3", "burr"],
    "bootstrap": 19,
}


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    cluster = DaskCluster(tmp_path_factory.mktemp("dask"))
    try:
        cluster.start()
        yield cluster
    finally:
        cluster.kill()
    assert not cluster.refused.exists(), cluster.refused.read_text()


@pytest.fixture(scope="module")
def front(cluster):
    with running_server(dask_scheduler=cluster.address, environment=cluster.environment) as server:
        wait_for_both_workers(server)
        yield server


@pytest.fixture(scope="module")
def embedded_batch(client):
    reply = client.post("/batch", json=BATCH).json()
    assert (len(reply["results"]), len(reply["failed"])) == (6, 1)
    return reply


def wait_for_both_workers(server):
    wait_until(lambda: server.metric("windfit_workers") == 4, "two Dask workers")


def test_a_batch_gives_the_reply_of_the_embedded_pool(front, embedded_batch):
    assert front.client.post("/batch", json=BATCH).json() == embedded_batch
    assert len(front.processes()) == 1


def test_a_refusal_comes_back_from_the_cluster(front, client):
    body = {"data": [5, 5, 5]}
    assert (
        check_problem(front.client.post("/fit", json=body), 422)
        == client.post("/fit", json=body).json()
    )


def test_the_scheduler_keeps_nothing_for_a_request(front, cluster):
    def kept():
        program = (
            "import sys, distributed\n"
            "def count(dask_scheduler):\n"
            "    spans = dask_scheduler.extensions['spans'].spans.values()\n"
            "    return [(len(each.groups), each.metadata) for each in spans]\n"
            "with distributed.Client(sys.argv[1]) as client: print(client.run_on_scheduler(count))"
        )
        command = [sys.executable, "-c", program, cluster.address]
        return subprocess.check_output(command, env=os.environ | cluster.environment, text=True)

    for _ in range(5):
        assert front.client.post("/fit", json=SMALL_FIT).status_code == 200
    assert kept().strip() == "[(1, None)]"


def test_a_process_that_has_grown_is_replaced(front, cluster):
    before = cluster.descendants()
    draws = {"distribution": "rayleigh", "parameters": {"scale": 5}, "n": 3_000_000}
    request = draws | {"replicates": 1, "methods": ["mle"]}
    assert front.client.post("/study", json=request).status_code == 200
    wait_until(lambda: not all(map(is_running, before)), "a replaced process")


def test_a_deadline_stops_the_work(front, cluster):
    reply = front.client.post("/fit", json=ENDLESS | {"timeout": 2}).json()
    assert reply["bootstrap"]["used"] < 100_000
    wait_until(lambda: cluster.computing() == 0, "idle workers")


def test_a_client_that_leaves_has_its_running_tasks_killed(front, cluster):
    with open_request(front, "/study", SLOW_STUDY):
        wait_until(lambda: front.metric("windfit_workers_busy") >= 4 and cluster.computing() == 2)
        running = cluster.descendants()
    wait_until(lambda: not all(map(is_running, running)), "a killed worker")
    wait_until(lambda: cluster.computing() == 0, "idle workers")


def test_a_worker_lost_midway_changes_nothing(front, cluster, embedded_batch):
    with ThreadPoolExecutor() as threads:
        replying = threads.submit(front.client.post, "/batch", json=BATCH)
        wait_until(lambda: front.metric("windfit_workers_busy") >= 4)
        orphans = psutil.Process(cluster.workers[0].pid).children(recursive=True)
        cluster.workers[0].kill()
        assert replying.result().json() == embedded_batch
    wait_until(lambda: not any(map(is_running, orphans)), "the lost worker's processes to end")


def test_without_its_scheduler_the_server_is_not_ready_and_then_recovers(front, cluster, client):
    with ThreadPoolExecutor() as threads:
        replying = threads.submit(front.client.post, "/fit", json=ENDLESS)
        wait_until(lambda: front.metric("windfit_queue_tasks") > 10)
        cluster.scheduler.kill()
        check_problem(replying.result(), 503)
    check_problem(front.client.get("/ready"), 503)
    assert "retry-after" in front.client.post("/fit", json=SMALL_FIT).headers
    assert front.client.get("/health").status_code == 200

    cluster.kill()
    cluster.start()
    wait_until(lambda: front.client.get("/ready").is_success, "readiness")
    expected = client.post("/fit", json=SMALL_FIT).json()
    assert front.client.post("/fit", json=SMALL_FIT).json() == expected
