"""Medians of repeated runs, and peak memory."""

import json
import statistics
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from benchmarks.serving.traffic import Call, connect, exchange
from tests.serving import Server

T = TypeVar("T")

MOST_RUNS = 101
SECONDS_A_MEDIAN = 1.5
# The first two requests of a fresh server fault its memory in.
FEWEST_REQUESTS = 7


def median_seconds(work: Callable[[], T], fewest_runs: int = 1) -> tuple[float, T]:
    """The median time of as many runs as fill the allowance, and what the last one gave."""
    seconds: list[float] = []
    while True:
        started = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - started)
        enough = sum(seconds) > SECONDS_A_MEDIAN and len(seconds) >= fewest_runs
        if enough or len(seconds) == MOST_RUNS:
            return statistics.median(seconds), result


def middle_round(
    one_round: Callable[[], T], ratio: Callable[[T], float], count: int
) -> tuple[T, str]:
    """The round with the median ratio, and that ratio with the range of all of them.

    A machine's pace drifts, so each round measures both sides, one straight after the other.
    """
    rounds = sorted([one_round() for _ in range(count)], key=ratio)
    low, middle, high = (ratio(rounds[place]) for place in (0, count // 2, -1))
    return rounds[count // 2], f"{middle:.1f}× ({low:.1f}–{high:.1f})"


def over_http(server: Server, call: Call) -> tuple[float, Any]:
    """From sending the encoded body to holding the decoded reply."""
    with connect(server) as connection:

        def ask() -> Any:
            status, body = exchange(connection, call)
            assert status == 200, body[:500]
            return json.loads(body)

        return median_seconds(ask, FEWEST_REQUESTS)


def peak_megabytes(pid: int | str = "self") -> float:
    """The most that a process has had resident. NaN where there is no /proc."""
    status = Path(f"/proc/{pid}/status")
    lines = status.read_text().splitlines() if status.exists() else []
    peaks = [int(line.split()[1]) * 1024 / 1e6 for line in lines if line.startswith("VmHWM")]
    return peaks[0] if peaks else float("nan")


def largest_process(server: Server) -> float:
    return max(peak_megabytes(process.pid) for process in server.processes())
