"""Counts a plan's work, and passes the news to whoever is listening."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

OnProgress: TypeAlias = Callable[[int, int], None]
OnAnnouncement: TypeAlias = Callable[[Mapping[str, Any]], None]


@dataclass
class Observer:
    """`total` grows as the plan unfolds, and `done` meets it at the end."""

    on_progress: OnProgress | None = None
    on_announcement: OnAnnouncement | None = None
    done: int = 0
    total: int = 0

    def expect(self, count: int) -> None:
        self.total += count
        self._report()

    def advance(self) -> None:
        self.done += 1
        self._report()

    def announce(self, line: Mapping[str, Any]) -> None:
        if self.on_announcement is not None:
            self.on_announcement(line)

    def _report(self) -> None:
        if self.on_progress is not None:
            self.on_progress(self.done, self.total)
