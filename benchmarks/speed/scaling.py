"""Ten times the data, and a whole simulation study. All speeds here are synthetic."""

import time

import numpy as np

from benchmarks.serving.traffic import A_YEAR, NINE, connect, exchange, posted
from benchmarks.speed.measuring import largest_process, over_http
from tests.serving import running_server

STUDY = posted(
    "study",
    "/study",
    distribution="kumaraswamy_weibull",
    parameters={"a": 2, "b": 0.5, "shape": 2, "scale": 6},
    n=25,
    replicates=1000,
    methods=["mle", "msp"],
)


def ten_times(work: str, path: str, decimals: int, **fields: object) -> None:
    cells, seconds = [], []
    for years in (10, 100):
        speeds = 0.2 + 8 * np.random.default_rng(years).weibull(2, years * A_YEAR)
        call = posted(work, path, data=speeds.round(decimals).tolist(), **fields)
        with running_server() as server:
            seconds.append(over_http(server, call)[0])
            cells.append(f"{seconds[-1]:.3f} s, {largest_process(server):.0f} MB")
    print(f"| {work} | {' | '.join(cells)} | {seconds[1] / seconds[0]:.1f}× |", flush=True)


def main() -> None:
    print("| Work | 525,600 values | 5,256,000 values | Time grows |")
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
