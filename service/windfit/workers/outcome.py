"""Turns whatever happens to a task into its outcome, in the same way wherever it runs."""

import logging
import traceback
from collections.abc import Callable
from typing import TypeVar

from windfit.errors import DeadlineError, TaskFailedError, WindfitError

T = TypeVar("T")

_logger = logging.getLogger("windfit")


def outcome_of(call: Callable[[], T]) -> T | WindfitError:
    """The call's result, or the error that ended it."""
    try:
        return call()
    except WindfitError as error:
        return error
    except MemoryError:
        return TaskFailedError(
            "out_of_memory", "The work ran out of memory. Send less in one request."
        )
    except Exception as error:
        return unforeseen(error)


def unforeseen(error: BaseException) -> TaskFailedError:
    """Log where a fault in windfit arose. Its message is left out, as it may quote the data."""
    kind = type(error).__name__
    frames = "".join(traceback.format_tb(error.__traceback__))
    _logger.error("Unforeseen %s\n%s", kind, frames)
    failure = TaskFailedError(
        "internal_error",
        f"windfit met a fault of its own ({kind}). Please report it, with the request.",
    )
    failure.__cause__ = error
    return failure


def deadline_passed(timeout: float) -> DeadlineError:
    return DeadlineError(
        "deadline_exceeded",
        f"The work did not end within {timeout:g} s. Raise `timeout`, or ask for less at once.",
    )
