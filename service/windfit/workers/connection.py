"""The pool's end of the socket to one worker process."""

import asyncio
import contextlib
import signal
from typing import Any

import psutil

from windfit.errors import TaskFailedError
from windfit.workers import wire
from windfit.workers.executor import WorkerLostError


class WorkerConnection(asyncio.BufferedProtocol):
    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self.last_used = self._loop.time()
        self.closed: asyncio.Future[None] = self._loop.create_future()
        self._process: psutil.Process | None = None
        self._failure: Exception = WorkerLostError()
        self._message: asyncio.Future[memoryview | None] = self._loop.create_future()
        self._expect(wire.LENGTH.size, is_length=True)

    async def receive_pid(self) -> None:
        try:
            self._process = psutil.Process(wire.decode(await self._receive()))
        except psutil.NoSuchProcess:
            raise WorkerLostError from None

    async def exchange(self, parts: list[memoryview]) -> memoryview:
        """Send an encoded call, and wait for its encoded outcome."""
        self._transport.writelines(parts)
        return await self._receive()

    @property
    def alive(self) -> bool:
        return not self._transport.is_closing()

    def resident_bytes(self) -> int:
        try:
            return int(self._process.memory_info().rss) if self._process else 0
        except psutil.Error:
            return 0

    def kill(self, failure: Exception | None = None) -> None:
        """End the process. Its task raises `failure`, or else WorkerLostError."""
        self._failure = failure or self._failure
        if self.alive and self._process is not None:
            with contextlib.suppress(psutil.Error):
                self._process.kill()
        self._transport.abort()

    def connection_made(self, transport: Any) -> None:
        self._transport: asyncio.Transport = transport

    def connection_lost(self, exc: Exception | None) -> None:
        if self._is_length and bytes(self._buffer[: self._filled]) == bytes([signal.SIGABRT]):
            self._failure = TaskFailedError(
                "out_of_memory",
                "A library ended the work, most likely because it was refused memory. Send less "
                "in one request. If you sent a file, save only its table as CSV.",
            )
        self.closed.set_result(None)
        self._deliver(None)

    def get_buffer(self, sizehint: int) -> memoryview:
        return self._buffer[self._filled :]

    def buffer_updated(self, nbytes: int) -> None:
        self._filled += nbytes
        if self._filled < len(self._buffer):
            return
        if self._is_length:
            self._expect(wire.LENGTH.unpack(self._buffer)[0], is_length=False)
        else:
            self._deliver(self._buffer)
            self._expect(wire.LENGTH.size, is_length=True)

    def _expect(self, size: int, *, is_length: bool) -> None:
        self._buffer = wire.blank(size)
        self._filled = 0
        self._is_length = is_length

    def _deliver(self, message: memoryview | None) -> None:
        if not self._message.done():
            self._message.set_result(message)

    async def _receive(self) -> memoryview:
        message = await self._message
        if message is None:
            raise self._failure
        self._message = self._loop.create_future()
        self.last_used = self._loop.time()
        return message
