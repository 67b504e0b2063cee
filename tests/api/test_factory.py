"""`create_app`, as other people's code uses it."""

import subprocess
import sys
import warnings
from contextlib import asynccontextmanager

import psutil
import pytest
from fastapi import Depends, FastAPI, HTTPException, Request, Response
from fastapi.routing import APIRoute, iter_route_contexts

import windfit
from tests.api.calls import NDJSON, SMALL_FIT, check_problem, lines_of
from tests.serving import free_port, running_server
from windfit.api import create_app

# Starlette asks for httpx2 in place of httpx, and works with both.
with warnings.catch_warnings(action="ignore"):
    from starlette.testclient import TestClient

KEY = {"X-API-Key": "secret"}


async def callers_check(request: Request, response: Response):
    if "x-banned" in request.headers:
        raise HTTPException(403, "This account may not use the service.", {"X-Reason": "banned"})
    await request.body()
    response.headers["X-Checked"] = "yes"


@pytest.fixture(scope="module")
def mounted():
    """An app with windfit at /wind. It passes on no lifespan events."""
    inner = create_app(workers=1, api_keys=["secret"], dependencies=[Depends(callers_check)])

    @inner.middleware("http")
    async def stamp(request, call_next):
        response = await call_next(request)
        response.headers["X-Stamp"] = "seen"
        return response

    outer = FastAPI()
    outer.mount("/wind", inner)
    with TestClient(outer) as client:
        yield client


def test_every_documented_route_is_a_fastapi_route_with_a_model():
    app = create_app()
    routes = {each.path: each.original_route for each in iter_route_contexts(app.routes)}
    for path, methods in app.openapi()["paths"].items():
        assert isinstance(routes[path], APIRoute)
        replies = methods.get("post", {}).get("responses", {}).get("200", {}).get("content", {})
        assert "application/json" not in replies or routes[path].response_model is not None
    assert "text/html" in app.openapi()["paths"]["/report"]["post"]["responses"]["200"]["content"]


def test_a_mounted_app_fits_through_the_callers_middleware_and_dependencies(mounted):
    response = mounted.post("/wind/fit", json=SMALL_FIT, headers=KEY)
    assert response.json() == windfit.fit(**SMALL_FIT)
    assert (response.headers["x-stamp"], response.headers["x-checked"]) == ("seen", "yes")
    lines = lines_of(mounted.post("/wind/fit", json=SMALL_FIT, headers=KEY | NDJSON))
    assert lines[-1] == {"result": response.json()}
    check_problem(mounted.post("/wind/fit", json={"dta": []}, headers=KEY), 422, "unknown_field")


def test_a_dependencys_refusal_keeps_its_status_words_and_headers(mounted):
    response = mounted.post("/wind/fit", json=SMALL_FIT, headers=KEY | {"X-Banned": "1"})
    assert "account" in check_problem(response, 403, "forbidden")["detail"]
    assert response.headers["x-reason"] == "banned"


def test_keys_guard_the_same_routes_under_a_prefix(mounted):
    for path in ("/", "/health", "/ready", "/docs", "/docs/swagger-ui.css", "/static/api.js"):
        assert mounted.get(f"/wind{path}").status_code == 200
    assert mounted.get("/wind/openapi.json").json()["servers"][0] == {"url": "/wind"}
    check_problem(mounted.post("/wind/fit", json=SMALL_FIT), 401)
    check_problem(mounted.get("/wind/metrics"), 401)
    assert "/compare?" in check_problem(mounted.get("/wind/compair", headers=KEY), 404)["detail"]


def test_a_root_path_may_be_in_the_address_or_not():
    client = TestClient(create_app(api_keys=["secret"]), root_path="/wind")
    for path in ("/health", "/wind/health", "/wind/docs"):
        assert client.get(path).status_code == 200
    assert client.get("/wind").url.path == "/wind/"
    check_problem(client.get("/windmetrics"), 401)


def test_the_workers_live_as_long_as_the_lifespan():
    before = set(psutil.Process().children(recursive=True))
    inner = create_app(workers=1)

    @asynccontextmanager
    async def lifespan(app):
        async with inner.router.lifespan_context(inner):
            yield

    assert set(psutil.Process().children(recursive=True)) <= before
    with TestClient(FastAPI(lifespan=lifespan)):
        started = set(psutil.Process().children(recursive=True)) - before
        assert len(started) == 3
        assert {each.environ()["OPENBLAS_NUM_THREADS"] for each in started} == {"1"}
    assert not any(each.is_running() for each in started)


def test_the_factory_runs_under_uvicorn():
    port = free_port()
    command = [sys.executable, "-m", "uvicorn", "--factory", "windfit.api:create_app"]
    command += ["--host", "127.0.0.1", "--port", str(port), "--root-path", "/wind"]
    threads = {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "2"}
    with running_server(command=command, port=port, environment=threads) as server:
        assert server.client.post("/fit", json=SMALL_FIT).json() == windfit.fit(**SMALL_FIT)
        assert server.client.get("/").status_code == 200
        assert {each.environ()["OMP_NUM_THREADS"] for each in server.workers()} == {"1"}


def test_importing_serve_loads_neither_fastapi_nor_scipy():
    program = "import sys, windfit.api.server; assert not {'fastapi', 'scipy'} & {*sys.modules}"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
