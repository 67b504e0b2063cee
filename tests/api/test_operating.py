"""Keys, CORS, limits, the queue, logs and metrics."""

import contextlib
import gzip
import json
import select

import httpx
import psutil
import pytest

from tests.api.calls import SMALL_FIT, check_problem, open_request, speeds
from tests.serving import running_server, wait_until

ORIGIN = "https://planner.example"


@pytest.fixture(scope="module")
def strict():
    with running_server(
        api_keys="first-key, second-key",
        cors_origins=f"{ORIGIN}/",
        max_body_bytes=2_000_000,
        max_values=1000,
    ) as server:
        server.client.headers["X-API-Key"] = "second-key"
        yield server


@pytest.fixture(scope="module")
def stranger(strict):
    with httpx.Client(base_url=strict.url, trust_env=False, timeout=60) as client:
        yield client


@pytest.fixture(scope="module")
def cramped():
    with running_server(queue_requests=3, queue_bytes=100_000) as server:
        yield server


@pytest.mark.parametrize(
    "path", ["/", "/health", "/ready", "/docs", "/docs/swagger-ui.css", "/openapi.json"]
)
def test_probes_and_pages_need_no_key(stranger, path):
    assert stranger.get(path).status_code == 200


def test_every_other_route_needs_a_key(stranger):
    paths = stranger.get("/openapi.json").json()["paths"]
    guarded = [(m, path) for path in paths.keys() - {"/health", "/ready"} for m in paths[path]]
    assert {("post", "/fit"), ("get", "/metrics")} < set(guarded)
    for method, path in guarded:
        response = stranger.request(method, path)
        check_problem(response, 401, "unauthorized")
        assert response.headers["www-authenticate"] == "Bearer"


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Authorization": "Bearer first-key"}, 200),
        ({"Authorization": "bearer second-key"}, 200),
        ({"X-API-Key": "first-key"}, 200),
        ({"X-API-Key": "first-ke"}, 401),
        ({"X-API-Key": ""}, 401),
        ({"X-API-Key": "clé".encode()}, 401),
        ({"Authorization": "Basic first-key"}, 401),
    ],
)
def test_only_a_whole_key_is_let_in(stranger, headers, status):
    assert stranger.post("/fit", json=SMALL_FIT, headers=headers).status_code == status


def test_cors_is_off_unless_configured(client, stranger):
    asking = {"Origin": ORIGIN, "Access-Control-Request-Method": "POST"}
    asking["Access-Control-Request-Headers"] = "authorization, content-type"
    allowed = "access-control-allow-origin"
    assert allowed not in client.options("/fit", headers=asking).headers
    assert stranger.options("/fit", headers=asking).headers[allowed] == ORIGIN
    assert stranger.post("/fit", headers={"Origin": ORIGIN}).headers[allowed] == ORIGIN
    assert allowed not in stranger.get("/health", headers={"Origin": "https://b.example"}).headers


def test_the_server_listens_on_loopback_alone(server):
    sockets = [each for process in server.processes() for each in process.net_connections()]
    listening = {each.laddr for each in sockets if each.status == psutil.CONN_LISTEN}
    assert listening == {("127.0.0.1", server.port)}


@pytest.mark.parametrize("path", ["/fit", "/fit/file"])
def test_a_body_past_the_limit_is_refused_plain_chunked_or_inflated(strict, path):
    padding = b" " * 2_000_001
    for content in (padding, iter([padding]), gzip.compress(padding)):
        check_problem(strict.client.post(path, content=content), 413, "body_too_large")


def test_a_declared_size_is_refused_before_the_body_is_sent(server):
    with open_request(server, "/fit", b"", length=2**40) as connection:
        assert connection.recv(100).startswith(b"HTTP/1.1 413")


def test_limits_come_from_the_environment(strict):
    assert strict.client.post("/fit", json={"data": speeds(1000)}).status_code == 200
    check_problem(strict.client.post("/fit", json={"data": speeds(1001)}), 413)


@contextlib.contextmanager
def unfinished_uploads(server, lengths):
    with contextlib.ExitStack() as stack:
        for length in lengths:
            stack.enter_context(open_request(server, "/fit", b" " * length, length=length + 1))
        wait_until(lambda: server.metric("windfit_queue_bytes") == sum(lengths))
        yield
    wait_until(lambda: server.metric("windfit_queue_requests") == 0)
    assert server.metric("windfit_queue_bytes") == 0


def test_the_queue_is_bounded_in_requests(cramped):
    with unfinished_uploads(cramped, [10, 10, 10]):
        response = cramped.client.post("/fit", json=SMALL_FIT)
        check_problem(response, 503, "queue_full")
        assert int(response.headers["retry-after"]) > 0
        assert cramped.client.get("/health").status_code == 200
    assert cramped.client.post("/fit", json=SMALL_FIT).status_code == 200


def test_the_queue_is_bounded_in_bytes_sent_inflated_or_asked_for(cramped):
    large = json.dumps({"data": [4.5, 5.5, 7.5] * 2000}).encode()
    draws = {"distribution": "rayleigh", "parameters": {"scale": 5}, "n": 10_000}
    with unfinished_uploads(cramped, [90_000]):
        assert cramped.client.post("/fit", json=SMALL_FIT).status_code == 200
        for content in (large, gzip.compress(large)):
            check_problem(cramped.client.post("/fit", content=content), 503, "queue_full")
        check_problem(cramped.client.post("/simulate", json=draws), 503, "queue_full")
    assert cramped.client.post("/simulate", json=draws | {"n": 100_000}).status_code == 200


def test_bytes_that_are_declared_and_not_sent_take_no_room(cramped):
    with (
        open_request(cramped, "/fit", b"{", length=99_990),
        open_request(cramped, "/fit", b"{", length=99_990),
    ):
        wait_until(lambda: cramped.metric("windfit_queue_bytes") == 2)
        assert cramped.client.post("/fit", json=SMALL_FIT).status_code == 200
    wait_until(lambda: cramped.metric("windfit_queue_requests") == 0)


def test_a_client_that_stops_sending_or_reading_gives_up_its_place():
    draws = {"distribution": "rayleigh", "parameters": {"scale": 5}, "n": 2_000_000}
    with running_server(transfer_timeout=0.3) as server:
        with open_request(server, "/fit", b"{", length=10) as connection:
            assert connection.recv(100).startswith(b"HTTP/1.1 408")
        # A quick start, and then a byte at a time, more often than the timeout.
        with open_request(server, "/fit", b" " * 10**6, length=10**7) as connection:
            for _ in range(200):
                if select.select([connection], [], [], 0.05)[0]:
                    break
                connection.sendall(b" ")
            else:
                pytest.fail("a sender under the least rate was not dropped")
            assert connection.recv(100).startswith(b"HTTP/1.1 408")
        with open_request(server, "/simulate", draws):
            wait_until(lambda: server.metric("windfit_requests_total", status="499") == 1)
            assert server.metric("windfit_queue_requests") == 0


def test_a_request_is_one_log_line_without_its_data_or_key(strict):
    body = {"data": [*speeds(), 12.3456789]}
    strict.client.post("/fit?note=private", json=body, headers={"X-Request-ID": "order-17"})
    refused = strict.client.post("/fit", json=body | {"unit": "private"})
    refused_id = refused.headers["x-request-id"]
    wait_until(lambda: refused_id in strict.log.read_text())

    def logged(request_id):
        (line,) = (each for each in strict.log_lines() if each.get("request_id") == request_id)
        return line

    assert {"method": "POST", "path": "/fit", "status": 200}.items() <= logged("order-17").items()
    assert logged(refused_id)["code"] == refused.json()["code"]
    for secret in ("12.3456789", "private", "second-key"):
        assert secret not in strict.log.read_text()


def test_an_unusable_request_id_is_replaced(client):
    response = client.get("/health", headers={"X-Request-ID": '"><b>'})
    assert response.headers["x-request-id"].isalnum()


def test_metrics_count_requests_durations_and_fits(strict):
    def counts():
        return (
            strict.metric("windfit_requests_total", route="/compare", status="200"),
            strict.metric("windfit_request_duration_seconds_count", route="/compare"),
            strict.metric("windfit_fits_total", status="converged"),
            strict.metric("windfit_requests_total", route="other", status="404"),
        )

    before = counts()
    strict.client.post("/compare", json=SMALL_FIT | {"distributions": ["weibull", "gamma"]})
    strict.client.get("/made-up")
    assert [after - start for start, after in zip(before, counts(), strict=True)] == [1, 1, 2, 1]
    assert strict.metric("windfit_workers") == 2
