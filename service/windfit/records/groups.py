"""A record split by year, month, season or hour."""

from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array, Indices
from windfit.records import calendar
from windfit.records.calendar import Grouping
from windfit.records.coverage import measure_coverage, slots_in_months
from windfit.records.record import Record
from windfit.records.times import DAY, HOUR, SECOND, milliseconds, usual_step


@dataclass(frozen=True, eq=False)
class Group:
    name: str
    rows: Indices
    coverage: float | None
    """Valid speeds over the slots of the whole years, months or days that the group stands for."""


def split(record: Record, grouping: Grouping) -> list[Group]:
    """The groups of a sorted record that have any row, in the calendar's order."""
    keys = grouping.keys(record.dated)
    order = np.argsort(keys, kind="stable")
    distinct, starts = np.unique(keys[order], return_index=True)
    shares: list[float | None] = [None] * len(distinct)
    if step := usual_step(record.dated):
        places = np.searchsorted(distinct, grouping.keys(measure_coverage(record, step).filled))
        filled = np.bincount(places, minlength=len(distinct))
        shares = np.minimum(filled / _slots(record, grouping, distinct, step), 1.0).tolist()
    return [
        Group(grouping.name(key), rows, share)
        for key, rows, share in zip(
            distinct.tolist(), np.split(order, starts[1:]), shares, strict=True
        )
    ]


def _slots(record: Record, grouping: Grouping, keys: Indices, step: float) -> Array:
    ends = record.dated[[0, -1]]
    if grouping.of_hours:
        first, last = milliseconds(ends) // DAY
        length = step * SECOND
        daily = max(HOUR / length, 1.0) if length <= DAY else DAY / length
        return np.full(len(keys), (last - first + 1) * daily)
    first, last = calendar.months(ends)
    # A year that the record only touches still counts whole, so that a part year shows as one.
    if grouping is calendar.GROUPINGS["year"]:
        first, last = first // 12 * 12, last // 12 * 12 + 11
    months = np.arange(first, last + 1)
    is_kept = np.isin(grouping.key(months), keys)
    places = np.searchsorted(keys, grouping.key(months[is_kept]))
    return np.bincount(places, slots_in_months(months[is_kept], step)).astype(float)
