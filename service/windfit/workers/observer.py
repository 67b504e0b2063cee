"""Counts a plan's work, and passes the news to whoever is listening."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from windfit.workers.plan import Announcement, Plan, Task

OnProgress: TypeAlias = Callable[[int, int], None]
OnAnnouncement: TypeAlias = Callable[[Mapping[str, Any]], None]


@dataclass
class Observer:
    """`total` grows as the plan unfolds, and `done` meets it at the end."""

    on_progress: OnProgress | None = None
    on_announcement: OnAnnouncement | None = None
    done: int = 0
    total: int = 0

    def next_step(
        self, plan: Plan[Any], outcomes: list[Any] | None
    ) -> Sequence[Task[Any] | Plan[Any]]:
        """The plan's next work. At its end, raises StopIteration with its reply."""
        step = plan.send(outcomes)
        while isinstance(step, Announcement):
            if self.on_announcement is not None:
                self.on_announcement(step.line)
            step = next(plan)
        self.total += len(step)
        self._report()
        return step

    def advance(self) -> None:
        self.done += 1
        self._report()

    def _report(self) -> None:
        if self.on_progress is not None:
            self.on_progress(self.done, self.total)
