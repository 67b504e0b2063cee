"""Puts a reply on the wire, at the pace of the client."""

import asyncio
from collections.abc import Iterable, Mapping

from starlette.requests import ClientDisconnect
from starlette.types import Message, Send

_BYTES_A_WRITE = 2**18


class Sender:
    """Sends one 200 reply: whole if it is short, and otherwise in chunks."""

    def __init__(self, send: Send, patience: float) -> None:
        self._send = send
        self._patience = patience
        self._headers: dict[str, str] = {}
        self._started = False
        self._unsent: list[bytes] = []
        self._unsent_bytes = 0

    def begin(self, media_type: str, headers: Mapping[str, str] | None = None) -> None:
        charset = "; charset=utf-8" if media_type.startswith("text/") else ""
        self._headers = {"content-type": media_type + charset, "vary": "Accept", **(headers or {})}

    async def write(self, pieces: Iterable[bytes]) -> None:
        for piece in pieces:
            if self._unsent_bytes >= _BYTES_A_WRITE:
                await self.flush()
                # A client that keeps up never makes this wait, and other requests need their turn.
                await asyncio.sleep(0)
            self._unsent.append(piece)
            self._unsent_bytes += len(piece)

    async def end(self) -> None:
        if not self._started:
            self._headers["content-length"] = str(self._unsent_bytes)
        await self.flush(more=False)

    async def flush(self, *, more: bool = True) -> None:
        body = b"".join(self._unsent)
        self._unsent, self._unsent_bytes = [], 0
        messages: list[Message] = [{"type": "http.response.body", "body": body, "more_body": more}]
        if not self._started:
            self._started = True
            headers = [(name.encode(), value.encode()) for name, value in self._headers.items()]
            messages.insert(0, {"type": "http.response.start", "status": 200, "headers": headers})
        try:
            async with asyncio.timeout(self._patience):
                for message in messages:
                    await self._send(message)
        except TimeoutError:
            # A client that has stopped reading must not keep its place in the queue.
            raise ClientDisconnect from None
