"""Keeps account of the steps on a record, so that nothing is removed without being counted."""

from collections import Counter
from dataclasses import dataclass, field
from typing import cast

import numpy as np

from windfit.arrays import Array
from windfit.notices import Notice
from windfit.operations.record.reply import RecordStep, Removed
from windfit.records.record import Record

_ALWAYS_COUNTED = ("excluded", "stuck", "copies", "extra_reports", "stuck_directions")


@dataclass
class Journal:
    applied: list[str] = field(default_factory=list)
    steps: list[RecordStep] = field(default_factory=list)
    removed: Counter[str] = field(default_factory=Counter)
    notices: list[Notice] = field(default_factory=list)

    def step(self, name: str, result: Record) -> None:
        self.applied.append(name)
        self.steps.append({"name": name, "mean": result.mean})

    def count(self, name: str, before: Array | None, after: Array | None) -> None:
        """Count the valid values that a step took out."""
        self.removed[name] += valid_count(before) - valid_count(after)

    def count_channels(self, before: Record, after: Record) -> None:
        for old, new in zip(before.channels, after.channels, strict=True):
            if before.is_other(old):
                self.count("other_sensors", old.values, new.values)

    def counts(self) -> Removed:
        return cast(Removed, dict.fromkeys(_ALWAYS_COUNTED, 0) | dict(+self.removed))


def valid_count(values: Array | None) -> int:
    return 0 if values is None else len(values) - int(np.count_nonzero(np.isnan(values)))
