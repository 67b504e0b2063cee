"""The HTTP service. `create_app` is its public name."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from windfit.api.app import create_app

__all__ = ["create_app"]


def __getattr__(name: str) -> Any:
    """The app is imported at first use, so that `windfit serve` can start its workers before."""
    if name != "create_app":
        raise AttributeError(f"module 'windfit.api' has no attribute {name!r}")
    from windfit.api.app import create_app

    return create_app
