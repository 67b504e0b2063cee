"""Start-up, latency, and the cost of a site: python -m benchmarks.serving.promises"""

import contextlib
import time

import numpy as np
import psutil

from benchmarks.serving.traffic import (
    A_YEAR,
    HEALTH,
    NINE,
    SMALL_FIT,
    Call,
    connect,
    exchange,
    posted,
    print_latencies,
    send,
    speeds,
)
from tests.serving import Server, running_server, wait_until

BOOTSTRAPS_AT_ONCE = 8
SITES = 20


def bootstrap(**options: float) -> Call:
    """Each of its tasks refits a hard family to a year of values."""
    fields = {"distribution": "generalized_gamma", "bootstrap": 100_000, **options}
    return posted("bootstrap", "/fit", data=speeds(A_YEAR), **fields)


def cpu_seconds(server: Server) -> float:
    total = 0.0
    for process in server.processes():
        with contextlib.suppress(psutil.NoSuchProcess):
            total += sum(process.cpu_times()[:2])
    return total


def seconds_until_quiet(server: Server) -> float:
    """Until the start of the first tenth of a second in which the service uses almost no CPU."""

    def start_of_quiet() -> float | None:
        started, before = time.perf_counter(), cpu_seconds(server)
        time.sleep(0.1)
        return started if 0 <= cpu_seconds(server) - before < 0.015 else None

    started = time.perf_counter()
    return wait_until(start_of_quiet) - started


def under_bootstraps(server: Server) -> None:
    seconds: dict[str, list[float]] = {HEALTH.name: [], SMALL_FIT.name: []}
    with contextlib.ExitStack() as stack:
        for _ in range(BOOTSTRAPS_AT_ONCE):
            send(stack.enter_context(connect(server)), bootstrap())
        connection = stack.enter_context(connect(server))
        for call in [HEALTH, SMALL_FIT] * 100:
            time.sleep(0.03)
            started = time.perf_counter()
            status, body = exchange(connection, call)
            seconds[call.name].append(time.perf_counter() - started)
            assert status == 200, body
    print(f"CPU free {seconds_until_quiet(server):.2f} s after the clients left")
    print(f"With {BOOTSTRAPS_AT_ONCE} bootstraps running:")
    print_latencies(seconds)


def after_a_deadline(server: Server) -> None:
    call = bootstrap(timeout=2)
    with connect(server) as connection:
        started = time.perf_counter()
        exchange(connection, call)
        late = time.perf_counter() - started - 2
    print(f"Reply {late:.2f} s after the deadline, CPU free {seconds_until_quiet(server):.2f} s on")


def cost_of_a_site(server: Server) -> None:
    series = {f"site {number}": speeds(A_YEAR, number) for number in range(SITES)}
    print(f"CPU ms a site (a year of ten-minute values), in a /batch of {SITES}:")
    for name, options in {
        "weibull": {"distributions": ["weibull"]},
        "the nine": {"distributions": NINE},
        "whole catalogue": {},
    }.items():
        call = posted(name, "/batch", series=series, **options)
        front = server.processes()[0]
        before = np.array([cpu_seconds(server), sum(front.cpu_times()[:2])])
        with connect(server) as connection:
            status, body = exchange(connection, call)
        assert status == 200, body
        after = np.array([cpu_seconds(server), sum(front.cpu_times()[:2])])
        total, in_front = 1000 * (after - before) / SITES
        sizes = (
            f"{len(call.body or b'') / SITES / 1000:.0f} kB in, {len(body) / SITES / 1000:.0f} out"
        )
        print(f"  {name}: {total:.0f}, of which {in_front:.1f} in the HTTP process; {sizes}")


def main() -> None:
    started = time.perf_counter()
    with running_server() as server:
        print(f"Ready in {time.perf_counter() - started:.2f} s")
        sizes = [round(each.memory_info().rss / 1e6) for each in server.processes()]
        print(f"Idle MB (server, fork server, workers): {sizes}")
        under_bootstraps(server)
        after_a_deadline(server)
        cost_of_a_site(server)


if __name__ == "__main__":
    main()
