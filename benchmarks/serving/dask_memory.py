"""Memory of a Dask cluster over many small fits: python -m benchmarks.serving.dask_memory"""

import argparse
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil

from benchmarks.serving.traffic import SMALL_FIT, connect, exchange
from tests.serving import Server, running_server, wait_until
from tests.workers.dask_cluster import DaskCluster

STAGES = 5
MOST_BYTES_A_REQUEST = 500


def fit_many(server: Server, count: int) -> None:
    with connect(server) as connection:
        for _ in range(count):
            status, body = exchange(connection, SMALL_FIT)
            assert status == 200, body


def megabytes(server: Server, cluster: DaskCluster) -> dict[str, float]:
    groups = {
        "server": server.processes(),
        "scheduler": [psutil.Process(cluster.scheduler.pid)],
        "Dask workers": [psutil.Process(each.pid) for each in cluster.workers],
        "their processes": cluster.descendants(),
    }
    return {name: sum(p.memory_info().rss for p in each) / 1e6 for name, each in groups.items()}


def measure(cluster: DaskCluster, requests: int, clients: int) -> list[dict[str, float]]:
    readings = []
    with (
        running_server(dask_scheduler=cluster.address, environment=cluster.environment) as server,
        ThreadPoolExecutor(clients) as threads,
    ):
        wait_until(lambda: server.metric("windfit_workers") == 4, "two Dask workers")
        each = requests // STAGES // clients
        for stage in range(1, STAGES + 1):
            list(threads.map(fit_many, [server] * clients, [each] * clients))
            readings.append(megabytes(server, cluster))
            sizes = ", ".join(f"{name} {size:.1f}" for name, size in readings[-1].items())
            print(f"MB after {stage * each * clients:,} requests: {sizes}", flush=True)
    return readings


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--requests", type=int, default=10_000)
    # One client leaves the cluster idle between requests, which is when Dask starts a new span.
    parser.add_argument("--clients", type=int, default=1)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        cluster = DaskCluster(Path(folder))
        try:
            cluster.start()
            first, *_, last = measure(cluster, options.requests, options.clients)
        finally:
            cluster.kill()
    # The first stage fills Dask's logs, which have a fixed length.
    measured = options.requests * (STAGES - 1) / STAGES
    growth = {name: round(1e6 * (last[name] - first[name]) / measured) for name in last}
    print(f"Bytes gained for each request after the first stage: {growth}")
    raise SystemExit(max(growth.values()) > MOST_BYTES_A_REQUEST)


if __name__ == "__main__":
    main()
