"""Fit probability distributions to wind speeds.

The functions take the fields of the HTTP routes as keywords, and return the same replies. They and
the errors are the public interface; every submodule is internal.
"""

from importlib import import_module
from typing import Any

from windfit.errors import DeadlineError, InvalidInputError, TooLargeError, WindfitError
from windfit.version import __version__

__all__ = [
    "DeadlineError",
    "InvalidInputError",
    "TooLargeError",
    "WindfitError",
    "__version__",
    "batch",
    "climate",
    "compare",
    "describe",
    "extremes",
    "fit",
    "quantile",
    "report",
    "simulate",
    "study",
]


def __getattr__(name: str) -> Any:
    """The functions are loaded at first use, so that importing a part stays quick and light."""
    if name not in __all__:
        raise AttributeError(f"module 'windfit' has no attribute {name!r}")
    return import_module("windfit.operations.functions").function_of(name)


def __dir__() -> list[str]:
    return __all__
