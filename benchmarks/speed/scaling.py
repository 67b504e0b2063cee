"""Ten times the data, and a whole simulation study. All speeds here are synthetic."""

import time

import numpy as np

from benchmarks.serving.traffic import A_YEAR, NINE, Call, connect, exchange, posted
from benchmarks.speed.measuring import largest_process, middle_round, over_http
from tests.serving import running_server

ROUNDS = 5
STUDY = posted(
    "study",
    "/study",
    distribution="kumaraswamy_weibull",
    parameters={"a": 2, "b": 0.5, "shape": 2, "scale": 6},
    n=25,
    replicates=1000,
    methods=["mle", "msp"],
)


def seconds_and_megabytes(call: Call) -> tuple[float, float]:
    with running_server() as server:
        return over_http(server, call)[0], largest_process(server)


def ten_times(work: str, path: str, decimals: int, **fields: object) -> None:
    calls = []
    for years in (10, 100):
        speeds = 0.2 + 8 * np.random.default_rng(years).weibull(2, years * A_YEAR)
        calls.append(posted(work, path, data=speeds.round(decimals).tolist(), **fields))
    runs, growth = middle_round(
        lambda: [seconds_and_megabytes(call) for call in calls],
        lambda runs: runs[1][0] / runs[0][0],
        ROUNDS,
    )
    cells = [f"{seconds:.3f} s, {megabytes:.0f} MB" for seconds, megabytes in runs]
    print(f"| {work} | {' | '.join(cells)} | {growth} |", flush=True)


def main() -> None:
    print("| Work | 525,600 values | 5,256,000 values | Time grows (range) |")
    print("|---|--:|--:|--:|")
    for kind, decimals in (("three decimals", 3), ("all distinct", 14)):
        ten_times(f"Weibull, {kind}", "/fit", decimals)
        ten_times(f"The nine, {kind}", "/compare", decimals, distributions=NINE)
    with running_server() as server, connect(server) as connection:
        started = time.perf_counter()
        status, body = exchange(connection, STUDY)
        assert status == 200, body
        seconds = time.perf_counter() - started
    print(f"\nKumaraswamy-Weibull study, n = 25, 1,000 runs, two methods: {seconds:.1f} s")
