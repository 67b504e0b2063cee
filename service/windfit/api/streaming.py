"""The NDJSON stream of a running plan."""

import asyncio
from collections import deque
from collections.abc import Mapping
from typing import Any

from windfit.api.encoding import line_pieces
from windfit.api.sending import Sender
from windfit.workers.observer import Observer

_SECONDS_BETWEEN_LINES = 0.05
# Proxies close a connection that stays silent, so the last count is repeated.
_SECONDS_OF_SILENCE = 10.0


async def stream_news(
    sender: Sender, observer: Observer, work: asyncio.Task[Any], *, with_progress: bool
) -> None:
    """Send announcements, and the latest progress, until the work has ended."""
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
        if with_progress and observer.total and (progress != reported or overdue):
            lines.append({"progress": progress})
            reported, reported_at = progress, loop.time()
        while lines:
            await sender.write(line_pieces(lines.popleft()))
        await sender.flush()
        if ended:
            return
        await asyncio.wait([work], timeout=_SECONDS_BETWEEN_LINES)
