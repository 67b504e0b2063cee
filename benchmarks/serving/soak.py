"""Ten minutes of requests, with workers killed at random: python -m benchmarks.serving.soak"""

import argparse
import contextlib
import random
import statistics
import time
from typing import NamedTuple

import psutil

from benchmarks.serving.traffic import Traffic, mixed_calls, print_latencies
from tests.serving import Server, running_server

SECONDS_BETWEEN_KILLS = 2.0
SHARE_OF_KILLS_ON_THE_FORK_SERVER = 0.03
MOST_GROWTH = 0.05


class Reading(NamedTuple):
    server_mb: float
    largest_other_mb: float
    descriptors: int


def read(server: Server) -> Reading:
    first, *others = server.processes()
    sizes = [0]
    for process in others:
        with contextlib.suppress(psutil.NoSuchProcess):
            sizes.append(process.memory_info().rss)
    return Reading(first.memory_info().rss / 1e6, max(sizes) / 1e6, first.num_fds())


def kill_one(server: Server, chooser: random.Random) -> None:
    on_fork_server = chooser.random() < SHARE_OF_KILLS_ON_THE_FORK_SERVER
    victims = server.processes()[0].children() if on_fork_server else server.workers()
    with contextlib.suppress(psutil.NoSuchProcess, IndexError):
        chooser.choice(victims).kill()


def growth(readings: list[Reading]) -> float:
    """The largest rise from the second quarter of the run to the last. The first is warm-up."""
    quarter = max(1, len(readings) // 4)
    rises = []
    for name, column in zip(Reading._fields, zip(*readings, strict=True), strict=True):
        early = statistics.median(column[quarter : 2 * quarter])
        late = statistics.median(column[-quarter:])
        print(f"{name}: {early:.1f} in the second quarter, {late:.1f} in the last")
        rises.append(late / early - 1)
    return max(rises)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=20)
    parser.add_argument("--seconds", type=float, default=600)
    options = parser.parse_args()
    chooser = random.Random(0)
    readings = []
    with running_server() as server:
        traffic = Traffic(server, mixed_calls())
        end = time.monotonic() + options.seconds
        with traffic.running(options.clients):
            while (left := end - time.monotonic()) > 0:
                time.sleep(min(left, chooser.uniform(0, 2 * SECONDS_BETWEEN_KILLS)))
                readings.append(read(server))
                kill_one(server, chooser)
        restarts = server.metric("windfit_worker_restarts_total")
    print_latencies(traffic.seconds)
    print(f"{len(readings)} kills, {restarts:.0f} workers replaced: {dict(traffic.verdicts)}")
    raise SystemExit(growth(readings) > MOST_GROWTH or traffic.faults > 0)


if __name__ == "__main__":
    main()
