"""The application: routes, error handlers and middleware."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass

from fastapi import FastAPI, Request
from starlette import routing
from starlette.exceptions import HTTPException
from starlette.middleware.cors import CORSMiddleware
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from windfit.api import pages, probes
from windfit.api.errors import NotFoundError, WrongMethodError
from windfit.api.exchange import Exchange
from windfit.api.guard import KeyGuard
from windfit.api.problems import problem_response
from windfit.api.recorder import Recorder, record_of
from windfit.api.routes import ROUTES, Route
from windfit.api.schema import build_schema, operation_id
from windfit.api.service import Service, service_of
from windfit.errors import WindfitError
from windfit.names import nearest, quoted

_REPLY_HEADERS = ("Content-Disposition", "Retry-After", "X-Request-ID", "X-Seed", "X-Warnings")


class Api(FastAPI):
    """The routes alone, which is all that the schema needs."""

    def __init__(self) -> None:
        super().__init__(
            docs_url=None,
            redoc_url=None,
            redirect_slashes=False,
            lifespan=_with_workers,
            exception_handlers={WindfitError: _refuse, HTTPException: _refuse_route},
            generate_unique_id_function=lambda route: operation_id(route.path),
        )
        for route in ROUTES:
            self.routes.append(routing.Route(route.path, _Endpoint(route), methods=["POST"]))
        self.include_router(probes.router)
        self.include_router(pages.router)

    def openapi(self) -> dict[str, object]:
        self.openapi_schema = self.openapi_schema or build_schema(self)
        return self.openapi_schema


def create_app(service: Service) -> ASGIApp:
    app = Api()
    app.state.service = service
    settings = service.settings
    # The last one added is the first to see a request.
    if settings.api_keys:
        app.add_middleware(KeyGuard, keys=settings.api_keys)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "POST"],
            allow_headers=["Authorization", "Content-Encoding", "X-API-Key", "X-Request-ID"],
            expose_headers=_REPLY_HEADERS,
        )
    app.add_middleware(Recorder, metrics=service.metrics)
    return app


@asynccontextmanager
async def _with_workers(app: FastAPI) -> AsyncIterator[None]:
    executor = app.state.service.executor
    await executor.start()
    try:
        yield
    finally:
        await executor.close()


@dataclass(frozen=True)
class _Endpoint:
    """Plain ASGI: these routes read their own bodies, and FastAPI's handling would only cost."""

    route: Route

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        request = Request(scope, receive)
        await Exchange(service_of(request), self.route, request).run(send)


async def _refuse(request: Request, error: WindfitError) -> Response:
    record_of(request.scope).code = error.code
    return problem_response(error)


async def _refuse_route(request: Request, error: HTTPException) -> Response:
    path = request.scope["path"]
    if error.status_code == 405:
        allowed = "POST" if any(route.path == path for route in ROUTES) else "GET"
        detail = f"{quoted(path)} does not take {request.method}. Use {allowed}."
        response = await _refuse(request, WrongMethodError("method_not_allowed", detail))
        response.headers["Allow"] = allowed
        return response
    paths = [each.path for each in (*ROUTES, *probes.router.routes) if hasattr(each, "path")]
    detail = (
        f"There is no route {quoted(path)}. Did you mean {nearest(path, paths)}? "
        "All are listed at /docs."
    )
    return await _refuse(request, NotFoundError("not_found", detail))


if __name__ == "__main__":
    import json

    print(json.dumps(Api().openapi(), indent=2))
