"""Hands a request for a route that computes straight to its exchange.

These routes read their own bodies and write their own replies, so FastAPI's layers would only cost.
"""

from starlette.requests import Request
from starlette.responses import Response
from starlette.types import ASGIApp, Receive, Scope, Send

from windfit.api.errors import WrongMethodError
from windfit.api.exchange import Exchange
from windfit.api.problems import problem_response
from windfit.api.recorder import record_of
from windfit.api.routes import ROUTES
from windfit.api.service import Service
from windfit.errors import WindfitError
from windfit.names import quoted

_BY_PATH = {route.path: route for route in ROUTES}


class Dispatcher:
    def __init__(self, others: ASGIApp, service: Service) -> None:
        self._others = others
        self._service = service

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        route = _BY_PATH.get(scope["path"]) if scope["type"] == "http" else None
        if route is None:
            await self._others(scope, receive, send)
            return
        scope["route"] = route
        if scope["method"] != "POST":
            await wrong_method(scope, "POST")(scope, receive, send)
            return
        try:
            await Exchange(self._service, route, Request(scope, receive)).run(send)
        except WindfitError as error:
            if record_of(scope).status is not None:
                raise
            await refusal(scope, error)(scope, receive, send)


def refusal(scope: Scope, error: WindfitError) -> Response:
    record_of(scope).code = error.code
    return problem_response(error)


def wrong_method(scope: Scope, allowed: str) -> Response:
    detail = f"{quoted(scope['path'])} does not take {scope['method']}. Use {allowed}."
    response = refusal(scope, WrongMethodError("method_not_allowed", detail))
    response.headers["Allow"] = allowed
    return response
