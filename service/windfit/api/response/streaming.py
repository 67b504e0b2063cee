"""Sends long replies and progress streams at the pace of the client, and notices when it leaves."""

import asyncio
import itertools
from collections import deque
from collections.abc import AsyncIterator, Coroutine, Iterable, Iterator, Mapping
from typing import Any, TypeVar

from starlette.requests import ClientDisconnect
from starlette.responses import StreamingResponse
from starlette.types import Message, Receive, Scope, Send

from windfit.api.response.encoding import line_chunks
from windfit.workers.observer import Observer

T = TypeVar("T")

BLOCK_BYTES = 2**18
_SECONDS_BETWEEN_LINES = 0.05
# Proxies close a connection that stays silent, so the last count is repeated.
_SECONDS_OF_SILENCE = 10.0


class TimedStreamingResponse(StreamingResponse):
    """Drops a client that stops reading, so that it does not keep its slot in the queue."""

    send_timeout: float | None = None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_in_time(message: Message) -> None:
            try:
                async with asyncio.timeout(self.send_timeout):
                    await send(message)
            except (TimeoutError, OSError):
                raise ClientDisconnect from None

        await while_connected(self.stream_response(send_in_time), receive)
        if self.background is not None:
            await self.background()


async def while_connected(work: Coroutine[Any, Any, T], receive: Receive) -> T:
    """Do the work, unless the client leaves first. The body must have been read."""

    async def cancel_on_disconnect() -> None:
        while (await receive())["type"] != "http.disconnect":
            await asyncio.sleep(0)
        working.cancel()

    working = asyncio.create_task(work)
    watching = asyncio.create_task(cancel_on_disconnect())
    try:
        return await working
    except asyncio.CancelledError:
        if not watching.done():
            raise
        raise ClientDisconnect from None
    finally:
        watching.cancel()


def next_block(chunks: Iterator[bytes]) -> bytes:
    """The next chunks joined, to BLOCK_BYTES or a little more. It is shorter only at the end."""
    block = bytearray()
    while len(block) < BLOCK_BYTES and (chunk := next(chunks, None)) is not None:
        block += chunk
    return bytes(block)


async def in_blocks(*parts: Iterable[bytes]) -> AsyncIterator[bytes]:
    chunks = itertools.chain(*parts)
    while block := next_block(chunks):
        yield block
        # A client that keeps up never makes the server wait, and other requests need their turn.
        await asyncio.sleep(0)


async def progress_lines(
    observer: Observer, work: asyncio.Task[Any], *, with_counts: bool
) -> AsyncIterator[bytes]:
    """A plan's announcements, and its latest progress, until the work has ended."""
    lines: deque[Mapping[str, Any]] = deque()
    observer.on_announcement = lines.append
    loop = asyncio.get_running_loop()
    reported, reported_at = None, loop.time()
    # Lets the plan take its first step, so that the first line has a total.
    await asyncio.sleep(0)
    while True:
        ended = work.done()
        progress = {"done": observer.done, "total": observer.total}
        overdue = loop.time() - reported_at > _SECONDS_OF_SILENCE
        if with_counts and observer.total and (progress != reported or overdue):
            lines.append({"progress": progress})
            reported, reported_at = progress, loop.time()
        async for block in in_blocks(*(line_chunks(lines.popleft()) for _ in range(len(lines)))):
            yield block
        if ended:
            return
        await asyncio.wait([work], timeout=_SECONDS_BETWEEN_LINES)
