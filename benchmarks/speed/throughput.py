"""Replies a second to concurrent clients, with one worker and with two."""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks.serving.traffic import (
    HEALTH,
    NINE,
    SMALL_FIT,
    Call,
    connect,
    exchange,
    posted,
    speeds,
)
from benchmarks.speed.measuring import middle_round
from tests.serving import Server, running_server

CLIENTS = 8
SECONDS = 2.0
ROUNDS = 5
CALLS = {
    "`/health`": HEALTH,
    "Weibull, 200 values": SMALL_FIT,
    "The nine, 200 values": posted("nine", "/compare", data=speeds(200), distributions=NINE),
}


def rate(server: Server, call: Call) -> float:
    started = time.perf_counter()

    def client(_: int) -> int:
        replies = 0
        with connect(server) as connection:
            while time.perf_counter() < started + SECONDS:
                status, body = exchange(connection, call)
                assert status == 200, body
                replies += 1
        return replies

    with ThreadPoolExecutor(CLIENTS) as clients:
        return sum(clients.map(client, range(CLIENTS))) / (time.perf_counter() - started)


def rates(servers: list[Server], call: Call) -> list[float]:
    return [rate(server, call) for server in servers]


def main() -> None:
    print(f"| Replies a second, {CLIENTS} clients | One worker | Two workers | Gain (range) |")
    print("|---|--:|--:|--:|")
    with running_server(workers=1) as smaller, running_server(workers=2) as larger:
        for name, call in CALLS.items():
            one_round = partial(rates, [smaller, larger], call)
            (one, two), gain = middle_round(one_round, lambda pair: pair[1] / pair[0], ROUNDS)
            print(f"| {name} | {one:,.0f} | {two:,.0f} | {gain} |", flush=True)
