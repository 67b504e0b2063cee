"""Compresses replies for the clients that accept gzip."""

from starlette.datastructures import Headers
from starlette.middleware.gzip import GZipMiddleware
from starlette.types import ASGIApp, Receive, Scope, Send

from windfit.api.response.negotiation import qualities


class CompressionMiddleware(GZipMiddleware):
    """Starlette flushes each part of a stream, and compresses large parts in a thread."""

    def __init__(self, app: ASGIApp) -> None:
        # Higher levels take several times as long on lists of numbers, and save little more.
        super().__init__(app, minimum_size=1024, compresslevel=1, thread_minimum_size=2**16)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        accepted = Headers(raw=scope.get("headers", [])).get("accept-encoding", "")
        # Starlette looks only for the word, and would compress for a client that sends `gzip;q=0`.
        is_refused = qualities(accepted).get("gzip") == 0
        await (self.app if is_refused else super().__call__)(scope, receive, send)
