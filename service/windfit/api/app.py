"""The FastAPI application: routes, error handlers and middleware."""

from collections.abc import Sequence
from http import HTTPStatus
from typing import Any

from fastapi import FastAPI, Request, params
from starlette.exceptions import HTTPException
from starlette.middleware.cors import CORSMiddleware
from starlette.responses import RedirectResponse, Response

from windfit.api import pages
from windfit.api.errors import HttpError, problem_response
from windfit.api.middleware.access_log import AccessLogMiddleware
from windfit.api.middleware.api_keys import ApiKeyMiddleware, route_path
from windfit.api.middleware.compression import CompressionMiddleware
from windfit.api.openapi import DocumentedApp
from windfit.api.probes import add_probe_routes
from windfit.api.routes import add_operation_routes
from windfit.api.server import executor_for
from windfit.api.server.service import Service
from windfit.api.server.settings import read_settings
from windfit.errors import WindfitError
from windfit.names import closest, quoted

_REPLY_HEADERS = ("Content-Disposition", "Retry-After", "X-Request-ID", "X-Seed", "X-Warnings")


def create_app(*, dependencies: Sequence[params.Depends] = (), **settings: Any) -> FastAPI:
    """The service as a FastAPI app, to run under any ASGI server or to mount in another app.

    `dependencies` run before every route. `settings` override the `WINDFIT_` environment variables
    by name, as in `create_app(workers=4, api_keys=["secret"])`. The workers start with the app's
    lifespan, or at the first request that needs them. A wrong setting raises InvalidInputError.
    """
    checked, limits = read_settings(**settings)
    return build_app(Service(checked, limits, executor_for(checked)), dependencies)


def build_app(service: Service, dependencies: Sequence[params.Depends] = ()) -> FastAPI:
    settings = service.settings
    app = DocumentedApp(
        docs_url=None,
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        lifespan=service.lifespan,
        dependencies=dependencies,
        exception_handlers={WindfitError: _handle_error, HTTPException: _handle_http_exception},
    )
    # An included router would have its response models built twice, which delays the start.
    add_operation_routes(app.router, service)
    add_probe_routes(app.router, service)
    app.include_router(pages.router)
    # The middleware that is added last sees a request first.
    app.add_middleware(CompressionMiddleware)
    if settings.api_keys:
        app.add_middleware(ApiKeyMiddleware, keys=settings.api_keys)
    if settings.cors_origins:
        app.add_middleware(
            CORSMiddleware,
            allow_origins=settings.cors_origins,
            allow_methods=["GET", "POST"],
            allow_headers=["Authorization", "Content-Encoding", "X-API-Key", "X-Request-ID"],
            expose_headers=_REPLY_HEADERS,
        )
    app.add_middleware(AccessLogMiddleware, metrics=service.metrics)
    return app


async def _handle_error(request: Request, error: WindfitError) -> Response:
    return problem_response(request.scope, error)


async def _handle_http_exception(request: Request, error: HTTPException) -> Response:
    """Words the refusals of the router, and of a caller's dependencies, like all others."""
    path, status, headers = route_path(request.scope), error.status_code, dict(error.headers or {})
    detail = str(error.detail)
    if not path:
        # The page's addresses are relative, so they need the slash after a prefix.
        return RedirectResponse(request.scope["root_path"] + "/")
    if status == 405 and "Allow" in headers:
        headers["Allow"] = "POST" if "POST" in headers["Allow"] else "GET"
        detail = f"{quoted(path)} does not take {request.method}. Use {headers['Allow']}."
    elif status == 404 and detail == HTTPStatus.NOT_FOUND.phrase:
        similar = closest(path, request.app.openapi()["paths"])
        hint = f" Did you mean {similar}?" if similar else ""
        detail = f"There is no route {quoted(path)}.{hint} All are listed at /docs."
    refusal = HttpError(status, HTTPStatus(status).name.lower(), detail)
    return problem_response(request.scope, refusal, headers)


if __name__ == "__main__":
    import json

    print(json.dumps(create_app().openapi(), indent=2))
