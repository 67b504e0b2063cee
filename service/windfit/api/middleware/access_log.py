"""Gives each request an id and one log line, counts it, and answers for unforeseen faults."""

import asyncio
import logging
import re
import secrets
import time

from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from windfit.api.errors import ERROR_CODE, problem_response, shutting_down
from windfit.api.server.metrics import Metrics
from windfit.workers.outcome import unforeseen

_logger = logging.getLogger("windfit.requests")
_CLIENT_LEFT = 499
_USABLE_ID = re.compile(rb"[\w.:=+/-]{1,128}")
_LONGEST_PATH = 100


class AccessLogMiddleware:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started, request_id, mount = time.perf_counter(), _request_id(scope), scope.get("route")
        status = bytes_in = bytes_out = 0

        async def counting_receive() -> Message:
            nonlocal bytes_in
            message = await receive()
            bytes_in += len(message.get("body", b""))
            return message

        async def counting_send(message: Message) -> None:
            nonlocal status, bytes_out
            if message["type"] == "http.response.start":
                status = message["status"]
                message["headers"] = [
                    *message.get("headers", ()),
                    (b"x-request-id", request_id.encode()),
                    (b"x-content-type-options", b"nosniff"),
                ]
            bytes_out += len(message.get("body", b""))
            await send(message)

        try:
            await self._app(scope, counting_receive, counting_send)
        except ClientDisconnect:
            status = _CLIENT_LEFT
        except (Exception, asyncio.CancelledError) as error:
            # uvicorn cancels what is left at the very end of a shutdown, and would answer 500.
            failure = unforeseen(error) if isinstance(error, Exception) else shutting_down()
            response = problem_response(scope, failure)
            if not status:
                await response(scope, receive, counting_send)
        finally:
            seconds, status = time.perf_counter() - started, status or _CLIENT_LEFT
            # The route's pattern, not the path, or any client could add labels without end.
            route = "other" if scope.get("route") is mount else scope["route"].path_format
            self._metrics.count_request(route, status, seconds)
            fields = {
                "request_id": request_id,
                "status": status,
                "code": scope.get(ERROR_CODE),
                "bytes_in": bytes_in,
                "bytes_out": bytes_out,
                "method": scope["method"],
                "path": scope["path"][:_LONGEST_PATH],
                "duration_ms": round(seconds * 1000, 1),
            }
            _logger.info("request", extra={"fields": fields})


def _request_id(scope: Scope) -> str:
    given: bytes = dict(scope["headers"]).get(b"x-request-id", b"")
    return given.decode() if _USABLE_ID.fullmatch(given) else secrets.token_hex(16)
