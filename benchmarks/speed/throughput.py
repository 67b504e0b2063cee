"""Replies a second to concurrent clients, with one worker and with two."""

import time
from concurrent.futures import ThreadPoolExecutor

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
from tests.serving import Server, running_server

CLIENTS = 8
SECONDS = 4.0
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


def main() -> None:
    rates = []
    for workers in (1, 2):
        with running_server(workers=workers) as server:
            rates.append([rate(server, call) for call in CALLS.values()])
    print(f"| Replies a second, {CLIENTS} clients | One worker | Two workers | Gain |")
    print("|---|--:|--:|--:|")
    for name, one, two in zip(CALLS, *rates, strict=True):
        print(f"| {name} | {one:,.0f} | {two:,.0f} | {two / one:.2f}× |")
