"""Takes a request's body off the wire, under the size limit and the queue's bound."""

import asyncio

from starlette.requests import Request

from windfit.api.admission import Place
from windfit.api.bodies import Body, body_too_large
from windfit.api.errors import StalledError, UnreadableBodyError
from windfit.api.recorder import record_of
from windfit.api.service import Service
from windfit.names import quoted

_GZIP_MARK = b"\x1f\x8b"
_GZIP_NAMES = ("gzip", "x-gzip")


async def receive_body(request: Request, place: Place, service: Service) -> Body:
    encoding = _encoding(request)
    most_bytes = service.limits.max_body_bytes

    def make_room(size: int) -> None:
        if size > most_bytes:
            raise body_too_large(most_bytes)
        place.hold(size)

    make_room(int(request.headers.get("content-length", 0)))
    record = record_of(request.scope)
    chunks = []
    loop = asyncio.get_running_loop()
    patience = service.settings.transfer_timeout
    end = loop.time() + service.settings.max_timeout
    try:
        async with asyncio.timeout(patience) as stall:
            async for chunk in request.stream():
                record.bytes_in += len(chunk)
                make_room(record.bytes_in)
                chunks.append(chunk)
                stall.reschedule(min(loop.time() + patience, end))
    except TimeoutError:
        raise StalledError(
            "body_stalled", "The body stopped arriving before its end. Send the request again."
        ) from None
    is_gzip = encoding in _GZIP_NAMES or chunks[0].startswith(_GZIP_MARK)
    return Body(chunks, is_gzip, request.headers.get("content-type", ""))


def _encoding(request: Request) -> str:
    encoding = request.headers.get("content-encoding", "").strip().lower()
    if encoding not in ("", "identity", *_GZIP_NAMES):
        raise UnreadableBodyError(
            "unsupported_encoding",
            f"The Content-Encoding {quoted(encoding)} is not read. Send the body plain or as gzip.",
        )
    return encoding
