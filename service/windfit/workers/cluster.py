"""Runs tasks on a Dask cluster. Imported only when a scheduler is configured."""

import asyncio
import contextlib
import logging
import uuid
import warnings
from collections.abc import Callable
from typing import Any

from dask.utils import key_split
from distributed import Client, KilledWorker, Security

from windfit.errors import UnavailableError, WindfitError
from windfit.version import __version__
from windfit.workers import wire
from windfit.workers.executor import WorkerLostError
from windfit.workers.pool import WorkerOptions
from windfit.workers.remote import run_remotely

_logger = logging.getLogger("windfit")

_SECONDS_BETWEEN_CHECKS = 0.5
_SECONDS_TO_ANSWER = 5.0
# Dask batches its messages, so a thread would idle between tasks without a second one queued.
_TASKS_A_THREAD = 2
_MOST_CACHED_KEYS = 1000


class _Client(Client):
    def _graph_to_futures(self, *args: Any, **kwargs: Any) -> Any:
        """Leaves out the description of each task, which the scheduler would keep for ever."""
        if "span_metadata" in kwargs:
            kwargs["span_metadata"] = None
        return Client._graph_to_futures(self, *args, **kwargs)


class Cluster:
    """Stays connected to a scheduler. TLS follows Dask's own configuration."""

    def __init__(self, address: str, options: WorkerOptions) -> None:
        self.restarts = 0
        self._address = address
        self._options = options
        self._security = Security()
        # Missing certificates should stop the start, not every attempt to connect.
        self._security.get_connection_args("client")
        # A sample is used once, so there is nothing to gain from sending it ahead.
        warnings.filterwarnings("ignore", "Sending large graph")
        self._client: Client | None = None
        self._threads = 0
        self._cached_keys = 0

    @property
    def size(self) -> int:
        return max(1, _TASKS_A_THREAD * self._threads)

    @property
    def ready(self) -> bool:
        return self._connected() is not None and self._threads > 0

    def prepare(self) -> None:
        pass

    async def start(self) -> None:
        """Returns within a second, connected or not."""
        self._tried = asyncio.Event()
        self._connector = asyncio.create_task(self._stay_connected())
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(self._tried.wait(), 1.0)

    async def close(self) -> None:
        self._connector.cancel()
        await asyncio.gather(self._connector, return_exceptions=True)

    async def run(self, call: Callable[[], Any], seconds_left: float) -> Any:
        client = self._connected()
        if client is None:
            raise _unreachable()
        message = b"".join(wire.encode(call))
        self._cached_keys += 1
        future = client.submit(
            run_remotely, message, seconds_left, __version__, self._options, key=_new_key()
        )
        # Dask fetches results in shared calls, so cancelling this wait would cancel others' too.
        fetching = asyncio.ensure_future(future)
        fetching.add_done_callback(lambda ended: ended.cancelled() or ended.exception())
        try:
            return wire.decode(memoryview(bytearray(await asyncio.shield(fetching))))
        except (KilledWorker, WorkerLostError) as error:
            self.restarts += 1
            raise WorkerLostError from error
        except WindfitError:
            raise
        except Exception as error:
            _logger.warning("A Dask task ended in %s", type(error).__name__)
            raise _unreachable() from error
        finally:
            future.release()

    def _connected(self) -> Client | None:
        running = self._client is not None and self._client.status == "running"
        return self._client if running else None

    async def _stay_connected(self) -> None:
        while True:
            client: Client = _Client(  # type: ignore[no-untyped-call]
                self._address,
                asynchronous=True,
                set_as_default=False,
                security=self._security,
                timeout=_SECONDS_TO_ANSWER,
            )
            try:
                self._client = await client
                # The scheduler makes a span whenever a group of tasks begins, and keeps it for
                # ever. While this result is held, the group never ends.
                self._group_holder = client.submit(int, key=_new_key())
                await self._watch(client)
            except Exception as error:
                _logger.warning("No answer from the Dask scheduler: %s", error)
            finally:
                self._client, self._threads = None, 0
                with contextlib.suppress(Exception):
                    await asyncio.wait_for(client.close(), _SECONDS_TO_ANSWER)
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)

    async def _watch(self, client: Client) -> None:
        while client.status == "running" and client.scheduler is not None:
            asking = client.scheduler.identity(n_workers=0)
            self._threads = (await asyncio.wait_for(asking, _SECONDS_TO_ANSWER))["total_threads"]
            self._tried.set()
            if self._cached_keys > _MOST_CACHED_KEYS:
                self._cached_keys = 0
                await _clear_key_caches(client)
            await asyncio.sleep(_SECONDS_BETWEEN_CHECKS)


async def _clear_key_caches(client: Client) -> None:
    """Each Dask process caches its last 100,000 keys, about 45 MB. Ours are never used twice."""
    key_split.cache_clear()
    # A failure here costs only memory, and must not end the connection.
    with contextlib.suppress(Exception):
        async with asyncio.timeout(_SECONDS_TO_ANSWER):
            await client.run_on_scheduler(key_split.cache_clear)
            await client.run(key_split.cache_clear)


def _new_key() -> tuple[str, str]:
    """The name of the group, and a unique part: a key used before would give its old result."""
    return "windfit", uuid.uuid4().hex


def _unreachable() -> UnavailableError:
    return UnavailableError(
        "cluster_unavailable", "The Dask cluster could not run the work. Try again shortly."
    )
