"""The embedded pool of worker processes.

`anyio.to_process` is as quick a trip, but starts a fresh interpreter for each worker that it kills,
and only once the next task is waiting. Every missed deadline would cost a second of CPU and stall
another request. It also leaves busy workers running when the server is killed.
"""

import asyncio
from collections.abc import Callable, Sequence
from typing import Any

from windfit.workers import wire
from windfit.workers.executor import WorkerLostError
from windfit.workers.fork_server import ForkServer, kill_worker
from windfit.workers.memory import resident_bytes

_MOST_IDLE_BYTES = 140 * 10**6
_IDLE_SECONDS = 1.0
_PAUSE_AFTER_FAILED_FORK = 0.1


class _Worker(asyncio.BufferedProtocol):
    """The server's end of the socket to one worker."""

    def __init__(self) -> None:
        self._loop = asyncio.get_running_loop()
        self.pid: int | None = None
        self.last_used = self._loop.time()
        self.gone: asyncio.Future[None] = self._loop.create_future()
        self._message: asyncio.Future[memoryview | None] = self._loop.create_future()
        self._expect(wire.LENGTH.size, is_length=True)

    async def receive_pid(self) -> None:
        self.pid = await self._receive()

    async def run(self, parts: list[memoryview]) -> Any:
        self._transport.writelines(parts)
        return await self._receive()

    @property
    def alive(self) -> bool:
        return not self._transport.is_closing()

    def kill(self) -> None:
        if self.alive and self.pid is not None:
            kill_worker(self.pid)
        self._transport.abort()

    def connection_made(self, transport: Any) -> None:
        self._transport: asyncio.Transport = transport

    def connection_lost(self, exc: Exception | None) -> None:
        self.gone.set_result(None)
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

    async def _receive(self) -> Any:
        message = await self._message
        if message is None:
            raise WorkerLostError
        self._message = self._loop.create_future()
        self.last_used = self._loop.time()
        return wire.decode(message)


class Pool:
    """Keeps `size` warm workers and one spare."""

    def __init__(self, size: int, warm_ups: Sequence[str] = ()) -> None:
        self.size = size
        self.restarts = 0
        self._fork_server = ForkServer(warm_ups)
        # A stack, so that the worker with the warmest caches goes first.
        self._idle: list[_Worker] = []
        self._supervisors: list[asyncio.Task[None]] = []

    @property
    def ready(self) -> bool:
        return bool(self._supervisors)

    def prepare(self) -> None:
        self._fork_server.start()

    async def start(self) -> None:
        self._idle, self._one_is_idle = [], asyncio.Event()
        try:
            workers = [await self._fork() for _ in range(self.size + 1)]
        except WorkerLostError:
            self._fork_server.close()
            raise RuntimeError("The workers could not start. Their error is above.") from None
        self._supervisors = [asyncio.create_task(self._supervise(worker)) for worker in workers]

    async def close(self) -> None:
        supervisors, self._supervisors = self._supervisors, []
        for supervisor in supervisors:
            supervisor.cancel()
        await asyncio.gather(*supervisors, return_exceptions=True)
        await asyncio.to_thread(self._fork_server.close)

    async def run(self, call: Callable[[], Any], seconds_left: float) -> Any:
        parts = wire.encode(call)
        worker = await self._take()
        try:
            outcome = await worker.run(parts)
        except BaseException:
            worker.kill()
            raise
        self._release(worker)
        return outcome

    async def _take(self) -> _Worker:
        while True:
            while self._idle:
                if (worker := self._idle.pop()).alive:
                    return worker
            self._one_is_idle.clear()
            await self._one_is_idle.wait()

    def _release(self, worker: _Worker) -> None:
        self._idle.append(worker)
        self._one_is_idle.set()

    async def _fork(self) -> _Worker:
        loop = asyncio.get_running_loop()
        _, worker = await loop.create_unix_connection(_Worker, sock=self._fork_server.fork())
        try:
            await worker.receive_pid()
        except BaseException:
            worker.kill()
            raise
        self._release(worker)
        return worker

    async def _supervise(self, worker: _Worker) -> None:
        """Keep one place in the pool filled."""
        try:
            while True:
                await asyncio.wait([worker.gone], timeout=_IDLE_SECONDS / 2)
                if worker.gone.done() or self._is_idle_and_too_large(worker):
                    worker = await self._replace(worker)
        finally:
            worker.kill()

    def _is_idle_and_too_large(self, worker: _Worker) -> bool:
        rested = asyncio.get_running_loop().time() - worker.last_used > _IDLE_SECONDS
        if not rested or worker not in self._idle or worker.pid is None:
            return False
        return resident_bytes(worker.pid) > _MOST_IDLE_BYTES

    async def _replace(self, worker: _Worker) -> _Worker:
        worker.kill()
        if worker in self._idle:
            self._idle.remove(worker)
        self.restarts += 1
        while True:
            try:
                return await self._fork()
            except (WorkerLostError, OSError):
                await asyncio.sleep(_PAUSE_AFTER_FAILED_FORK)
