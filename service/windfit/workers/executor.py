"""What the scheduler needs from a place where tasks run."""

from collections.abc import Callable
from typing import Any, Protocol


class WorkerLostError(Exception):
    """The worker died before its task's outcome arrived."""


class Executor(Protocol):
    @property
    def size(self) -> int:
        """How many tasks to run at once. There is room for one more, for short work."""

    @property
    def ready(self) -> bool:
        """Whether a task sent now would be run."""

    @property
    def restarts(self) -> int:
        """How many workers have been replaced or lost."""

    def prepare(self) -> None:
        """Begin any part of the start that needs no event loop. Calling it is optional."""

    async def start(self) -> None: ...

    async def close(self) -> None: ...

    async def run(self, call: Callable[[], Any], seconds_left: float) -> Any:
        """The call's outcome. Cancelling this stops the work.

        Raises WorkerLostError, TaskFailedError if it took too much memory, or UnavailableError if
        there is nowhere to run it.
        """
