"""The application: routes, error handlers and middleware."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI, Request
from starlette.exceptions import HTTPException
from starlette.middleware.cors import CORSMiddleware
from starlette.responses import Response
from starlette.types import ASGIApp

from windfit.api import pages, probes
from windfit.api.dispatch import Dispatcher, refusal, wrong_method
from windfit.api.errors import NotFoundError
from windfit.api.guard import KeyGuard
from windfit.api.recorder import Recorder
from windfit.api.routes import ROUTES
from windfit.api.schema import build_schema, operation_id
from windfit.api.service import Service
from windfit.errors import WindfitError
from windfit.names import nearest, quoted

_REPLY_HEADERS = ("Content-Disposition", "Retry-After", "X-Request-ID", "X-Seed", "X-Warnings")


class Api(FastAPI):
    """The probes, the pages and the schema. `Dispatcher` has the routes that compute."""

    def __init__(self) -> None:
        super().__init__(
            docs_url=None,
            redoc_url=None,
            redirect_slashes=False,
            lifespan=_with_workers,
            exception_handlers={
                WindfitError: _refuse,
                HTTPException: _refuse_route,
                Exception: _pass_on,
            },
            generate_unique_id_function=lambda route: operation_id(route.path),
        )
        self.include_router(probes.router)
        self.include_router(pages.router)

    def openapi(self) -> dict[str, object]:
        self.openapi_schema = self.openapi_schema or build_schema(self)
        return self.openapi_schema


def create_app(service: Service) -> ASGIApp:
    api = Api()
    api.state.service = service
    settings = service.settings
    app: ASGIApp = Dispatcher(api, service)
    if settings.api_keys:
        app = KeyGuard(app, settings.api_keys)
    if settings.cors_origins:
        app = CORSMiddleware(
            app,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "POST"],
            allow_headers=["Authorization", "Content-Encoding", "X-API-Key", "X-Request-ID"],
            expose_headers=_REPLY_HEADERS,
        )
    return Recorder(app, service.metrics)


@asynccontextmanager
async def _with_workers(app: FastAPI) -> AsyncIterator[None]:
    executor = app.state.service.executor
    await executor.start()
    try:
        yield
    finally:
        await executor.close()


async def _pass_on(request: Request, error: Exception) -> Response:
    """Starlette would answer in plain text. The recorder logs the fault and words the reply."""
    raise error


async def _refuse(request: Request, error: WindfitError) -> Response:
    return refusal(request.scope, error)


async def _refuse_route(request: Request, error: HTTPException) -> Response:
    path = request.scope["path"]
    if error.status_code == 405:
        return wrong_method(request.scope, "GET")
    paths = [each.path for each in (*ROUTES, *probes.router.routes) if hasattr(each, "path")]
    detail = (
        f"There is no route {quoted(path)}. Did you mean {nearest(path, paths)}? "
        "All are listed at /docs."
    )
    return await _refuse(request, NotFoundError("not_found", detail))


if __name__ == "__main__":
    import json

    print(json.dumps(Api().openapi(), indent=2))
