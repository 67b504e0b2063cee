"""uvicorn, made to keep answering the probes while the running requests finish."""

import socket
from types import FrameType

import uvicorn
from starlette.types import ASGIApp

from windfit.api.server.service import Service

_SECONDS_TO_SEND_LAST_REPLIES = 3
# Longer than the minute that load balancers commonly keep a connection, so that they close first.
_KEEP_ALIVE_SECONDS = 75


class GracefulServer(uvicorn.Server):
    def __init__(self, app: ASGIApp, service: Service) -> None:
        config = uvicorn.Config(
            app,
            host=service.settings.host,
            port=service.settings.port,
            lifespan="on",
            # httptools drops the body of a request that offers HTTP/2, as Java's client does.
            http="h11",
            ws="none",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            timeout_keep_alive=_KEEP_ALIVE_SECONDS,
            timeout_graceful_shutdown=_SECONDS_TO_SEND_LAST_REPLIES,
        )
        super().__init__(config)
        self._service = service

    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        self._service.begin_closing()
        self.should_exit = True

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        await self._service.drain()
        await super().shutdown(sockets)
