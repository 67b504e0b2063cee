"""The warnings that a reply carries."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Notice:
    """A stable `code`, and a `message` that says what to do."""

    code: str
    message: str
