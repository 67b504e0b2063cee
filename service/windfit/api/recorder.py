"""Gives each request an id, one log line and its place in the metrics."""

import asyncio
import logging
import re
import secrets
import time
from dataclasses import dataclass

from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from windfit.api.errors import shutting_down
from windfit.api.metrics import Metrics
from windfit.api.problems import problem_response
from windfit.workers.outcome import unforeseen

CLIENT_LEFT = 499

_logger = logging.getLogger("windfit.requests")
_USABLE_ID = re.compile(rb"[\w.:=+/-]{1,128}")
_LONGEST_PATH = 100


@dataclass
class Record:
    """What is known of a request. Whoever answers it may set `code` and `status`."""

    request_id: str
    status: int | None = None
    code: str | None = None
    bytes_in: int = 0
    bytes_out: int = 0


def record_of(scope: Scope) -> Record:
    record: Record = scope["windfit.record"]
    return record


class Recorder:
    def __init__(self, app: ASGIApp, metrics: Metrics) -> None:
        self._app = app
        self._metrics = metrics

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        started = time.perf_counter()
        record = scope["windfit.record"] = Record(_request_id(scope))

        async def send_and_note(message: Message) -> None:
            if message["type"] == "http.response.start":
                record.status = message["status"]
                message["headers"] = [
                    *message.get("headers", ()),
                    (b"x-request-id", record.request_id.encode()),
                    (b"x-content-type-options", b"nosniff"),
                ]
            record.bytes_out += len(message.get("body", b""))
            await send(message)

        try:
            await self._app(scope, receive, send_and_note)
        except ClientDisconnect:
            record.status = CLIENT_LEFT
        except (Exception, asyncio.CancelledError) as error:
            # uvicorn cancels what is left at the very end of a shutdown, and would answer 500.
            failure = unforeseen(error) if isinstance(error, Exception) else shutting_down()
            record.code = failure.code
            if record.status is None:
                await problem_response(failure)(scope, receive, send_and_note)
        finally:
            self._report(scope, record, time.perf_counter() - started)

    def _report(self, scope: Scope, record: Record, seconds: float) -> None:
        status = record.status or CLIENT_LEFT
        # The route's pattern, not the path, or any client could add labels without end.
        self._metrics.count_request(getattr(scope.get("route"), "path", "other"), status, seconds)
        fields = {
            **vars(record),
            "status": status,
            "method": scope["method"],
            "path": scope["path"][:_LONGEST_PATH],
            "duration_ms": round(seconds * 1000, 1),
        }
        _logger.info("request", extra={"fields": fields})


def _request_id(scope: Scope) -> str:
    given: bytes = dict(scope["headers"]).get(b"x-request-id", b"")
    return given.decode() if _USABLE_ID.fullmatch(given) else secrets.token_hex(16)
