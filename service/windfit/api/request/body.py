"""Receives a request's body, under the size limit and the queue's bound, and inflates it."""

import asyncio
import gzip
import io
import zlib
from dataclasses import dataclass

from starlette.requests import Request

from windfit.api.errors import HttpError
from windfit.api.request.admission import Slot
from windfit.api.server.settings import Settings
from windfit.errors import TooLargeError
from windfit.limits import Limits
from windfit.names import quoted

_GZIP_MAGIC = b"\x1f\x8b"
_GZIP_NAMES = ("gzip", "x-gzip")
_INFLATED_CHUNK_BYTES = 2**22


@dataclass(frozen=True)
class Body:
    """The chunks are left apart, as joining a large body would hold up the event loop."""

    chunks: list[bytes]
    size: int
    is_gzip: bool
    content_type: str

    def take_content(self, limits: Limits) -> bytes:
        """The whole body, inflated. The chunks are given up, to save their memory."""
        content = b"".join(self.chunks)
        self.chunks.clear()
        return _inflate(content, limits) if self.is_gzip else content


async def receive_body(request: Request, slot: Slot, settings: Settings, limits: Limits) -> Body:
    encoding = request.headers.get("content-encoding", "").strip().lower()
    if encoding not in ("", "identity", *_GZIP_NAMES):
        raise HttpError(
            400,
            "unsupported_encoding",
            f"The Content-Encoding {quoted(encoding)} is not supported. Use gzip, or none.",
        )
    # A declared size is only checked. Holding it would let a silent client fill the queue.
    declared = int(request.headers.get("content-length", 0))
    slot.check_room(_checked_size(declared, limits))
    chunks, size = [], 0
    loop = asyncio.get_running_loop()
    end, deadline = loop.time() + settings.max_timeout, loop.time() + settings.transfer_timeout
    try:
        async with asyncio.timeout_at(deadline) as timer:
            async for chunk in request.stream():
                size += len(chunk)
                slot.hold(_checked_size(size, limits))
                chunks.append(chunk)
                # Each byte earns time, but a quick start cannot pay for a slow end.
                earned = deadline + len(chunk) / settings.min_transfer_rate
                deadline = min(earned, loop.time() + settings.transfer_timeout, end)
                timer.reschedule(deadline)
    except TimeoutError:
        detail = "The body stopped arriving, or came too slowly. Send it again, or compress it."
        raise HttpError(408, "body_stalled", detail) from None
    if declared and not size and "upgrade" in request.headers:
        raise HttpError(
            400,
            "body_dropped",
            "The HTTP server dropped the body because the request has an Upgrade header. Set the "
            "client to HTTP/1.1, or start uvicorn with --http h11.",
        )
    is_gzip = encoding in _GZIP_NAMES or chunks[0].startswith(_GZIP_MAGIC)
    return Body(chunks, size, is_gzip, request.headers.get("content-type", ""))


def _checked_size(size: int, limits: Limits) -> int:
    if size > limits.max_body_bytes:
        raise TooLargeError(
            "body_too_large",
            f"The body is over the limit of {limits.max_body_bytes:,} bytes, inflated size "
            "included. Send less at once, or raise WINDFIT_MAX_BODY_BYTES.",
        )
    return size


def _inflate(content: bytes, limits: Limits) -> bytes:
    inflated = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            while chunk := stream.read(_INFLATED_CHUNK_BYTES):
                _checked_size(inflated.tell() + len(chunk), limits)
                inflated.write(chunk)
    except (OSError, EOFError, zlib.error):
        raise HttpError(
            400,
            "invalid_gzip",
            "The body is not a whole gzip stream. Compress it again, or send it plain and "
            "without Content-Encoding.",
        ) from None
    return inflated.getvalue()
