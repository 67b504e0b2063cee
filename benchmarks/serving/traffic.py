"""Mixed synthetic requests, and clients that check every reply against a quiet server's."""

import contextlib
import gzip
import http.client
import json
import random
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from tests.serving import Server

A_YEAR = 52_560
NINE = [
    *("weibull", "gamma", "lognormal", "burr", "rayleigh2"),
    *("weibull3", "gamma3", "lognormal3", "frechet3"),
]


@dataclass(frozen=True)
class Call:
    name: str
    path: str
    body: bytes | None = None
    weight: int = 1
    headers: dict[str, str] = field(default_factory=dict)


def speeds(n: int, seed: int = 0) -> list[float]:
    return (8 * np.random.default_rng(seed).weibull(2, n) + 0.01).round(3).tolist()


def posted(name: str, path: str, weight: int = 1, **fields: object) -> Call:
    return Call(name, path, json.dumps(fields).encode(), weight)


HEALTH = Call("health", "/health", weight=10)
SMALL_FIT = posted("small fit", "/fit", 40, data=speeds(200))


def mixed_calls() -> list[Call]:
    model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
    directions = np.random.default_rng(1).integers(0, 360, 2000).tolist()
    series = {f"site {number}": speeds(500, number) for number in range(5)}
    year = posted("fit of a year", "/fit", 10, data=speeds(A_YEAR))
    table = "\n".join(["speed (m/s)", *map(str, speeds(2000))])
    part = 'Content-Disposition: form-data; name="file"; filename="mast.csv"'
    form = f"--b\r\n{part}\r\n\r\n{table}\r\n--b--\r\n".encode()
    return [
        HEALTH,
        SMALL_FIT,
        year,
        Call("gzipped year", "/fit", gzip.compress(year.body or b""), 3),
        posted("compare", "/compare", 6, data=speeds(2000), distributions=NINE),
        posted("bootstrap", "/fit", 3, data=speeds(500), bootstrap=199),
        posted("quantile", "/quantile", 8, probabilities=[0.5, 0.99], **model),
        posted("simulate", "/simulate", 5, n=10_000, seed=1, **model),
        posted("describe", "/describe", 3, **model),
        posted("climate", "/climate", 3, data=speeds(2000), direction=directions),
        posted("batch", "/batch", 2, series=series, distributions=NINE[:3]),
        posted("refusal", "/fit", 4, data=[5, 5, 5]),
        Call("upload", "/fit/file", form, 3, {"Content-Type": "multipart/form-data; boundary=b"}),
    ]


def connect(server: Server) -> contextlib.closing[http.client.HTTPConnection]:
    return contextlib.closing(http.client.HTTPConnection("127.0.0.1", server.port, timeout=120))


def send(connection: http.client.HTTPConnection, call: Call) -> None:
    connection.request("POST" if call.body else "GET", call.path, call.body, call.headers)


def exchange(connection: http.client.HTTPConnection, call: Call) -> tuple[int, bytes]:
    send(connection, call)
    response = connection.getresponse()
    return response.status, response.read()


class Traffic:
    """Clients that each send one request after another."""

    def __init__(self, server: Server, calls: list[Call]) -> None:
        self._server = server
        self._calls = calls
        with connect(server) as connection:
            self._expected = {call.name: exchange(connection, call) for call in calls}
        for name, (status, body) in self._expected.items():
            if status != (422 if name == "refusal" else 200):
                raise SystemExit(f"{name} failed on a quiet server: {body[:300]!r}")
        self._lock = threading.Lock()
        self.seconds: dict[str, list[float]] = defaultdict(list)
        self.verdicts: Counter[str] = Counter()

    @property
    def faults(self) -> int:
        return self.verdicts.total() - self.verdicts["right"] - self.verdicts["queue full"]

    @contextlib.contextmanager
    def running(self, clients: int) -> Iterator[None]:
        stop = threading.Event()
        threads = [threading.Thread(target=self._client, args=(n, stop)) for n in range(clients)]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            stop.set()
            for thread in threads:
                thread.join()

    def _client(self, seed: int, stop: threading.Event) -> None:
        chooser = random.Random(seed)
        weights = [call.weight for call in self._calls]
        with connect(self._server) as connection:
            while not stop.is_set():
                (call,) = chooser.choices(self._calls, weights)
                started = time.perf_counter()
                verdict = self._verdict(connection, call)
                with self._lock:
                    self.seconds[call.name].append(time.perf_counter() - started)
                    self.verdicts[verdict] += 1
                if verdict != "right":
                    stop.wait(1)

    def _verdict(self, connection: http.client.HTTPConnection, call: Call) -> str:
        try:
            status, body = exchange(connection, call)
        except (OSError, http.client.HTTPException) as error:
            connection.close()
            return f"{call.name}: {type(error).__name__}"
        if (status, body) == self._expected[call.name]:
            return "right"
        return "queue full" if b'"queue_full"' in body else f"{call.name}: wrong reply ({status})"


def print_latencies(seconds: dict[str, list[float]]) -> None:
    print(f"{'request':<16}{'count':>8}{'median ms':>12}{'99% ms':>10}{'most ms':>10}")
    for name, each in sorted(seconds.items()):
        median, high, most = 1000 * np.percentile(each, [50, 99, 100])
        print(f"{name:<16}{len(each):>8}{median:>12.1f}{high:>10.1f}{most:>10.1f}")
