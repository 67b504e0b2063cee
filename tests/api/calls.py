"""Synthetic requests, and checks that the tests of the API share."""

import contextlib
import json
import socket

import numpy as np


def speeds(n=200, seed=0):
    return (7 * np.random.default_rng(seed).weibull(2, n) + 0.01).round(3).tolist()


SMALL_FIT = {"data": speeds()}
# Many minutes of work.
ENDLESS = {"data": speeds(2000), "distribution": "generalized_gamma", "bootstrap": 100_000}
# Each of its tasks lasts seconds.
SLOW_STUDY = {
    "distribution": "kumaraswamy_weibull",
    "parameters": {"a": 2, "b": 3, "shape": 2, "scale": 8},
    "n": 1_000_000,
    "replicates": 100,
    "methods": ["mle", "msp"],
}
NDJSON = {"Accept": "application/x-ndjson"}


def check_problem(response, status, code=None):
    """The response is a short problem+json with this status. Returns its body."""
    assert response.status_code == status, response.text[:500]
    assert response.headers["content-type"] == "application/problem+json"
    assert len(response.content) < 1500
    problem = response.json()
    assert problem["status"] == status
    assert problem["code"] == (code or problem["code"])
    assert len(problem["detail"]) > 20
    return problem


def lines_of(response):
    assert response.status_code == 200, response.text
    assert response.headers["content-type"] == "application/x-ndjson"
    return [json.loads(line) for line in response.text.splitlines()]


@contextlib.contextmanager
def open_request(server, path, body, *, length=None, accept="*/*"):
    """A request whose reply nobody reads. With `length`, the rest of its body never comes."""
    content = body if isinstance(body, bytes) else json.dumps(body).encode()
    head = (
        f"POST {path} HTTP/1.1\r\nHost: test\r\nAccept: {accept}\r\n"
        f"Content-Length: {length or len(content)}\r\n\r\n"
    )
    with socket.create_connection(("127.0.0.1", server.port), timeout=60) as connection:
        connection.sendall(head.encode() + content)
        yield connection
