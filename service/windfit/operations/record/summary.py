"""Fills the parts of a reply's `record`."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from windfit.operations.record.reply import (
    ExcludedPeriod,
    Fault,
    RecordMonth,
    RecordPlots,
    RecordTimes,
)
from windfit.operations.schemas.replies import finite, finite_list
from windfit.records.calendar import month_name
from windfit.records.coverage import Coverage, monthly
from windfit.records.periods import Period
from windfit.records.profiles import cycles, timeline
from windfit.records.record import Record
from windfit.records.screening import Faults
from windfit.records.stuck import Runs
from windfit.records.times import iso

# Of more stuck runs than this for one sensor, the longest are listed.
MOST_FAULTS = 1000


def times_of(period: Record, screened: Record, coverage: Coverage | None) -> RecordTimes:
    """`period` is the record as `start` and `end` left it."""
    first = last = None
    if period.times is not None:
        first, last = (iso(each, period.utc_offset) for each in period.times[[0, -1]])
    return {
        "first": first,
        "last": last,
        "step": None if coverage is None else _seconds(coverage.step),
        "coverage": None if coverage is None else coverage.share,
        "longest_gap": None if coverage is None else _seconds(coverage.longest_gap),
        "months": [] if coverage is None else _months(screened, coverage),
    }


def _seconds(seconds: float) -> float:
    return int(seconds) if seconds.is_integer() else seconds


def _months(record: Record, coverage: Coverage) -> list[RecordMonth]:
    columns = (each.tolist() for each in monthly(record, coverage))
    return [
        {"month": month_name(number), "coverage": share, "mean": finite(mean)}
        for number, share, mean in zip(*columns, strict=True)
    ]


def faults_of(record: Record, faults: Faults) -> list[Fault]:
    return [
        *_runs(record, faults.speed_runs, "speed"),
        *_runs(record, faults.direction_runs, "direction"),
    ]


def _runs(record: Record, runs: Runs, quantity: Literal["speed", "direction"]) -> list[Fault]:
    def place(row: int) -> str | int:
        return int(row) if record.times is None else iso(record.times[row], record.utc_offset)

    return [
        {
            "quantity": quantity,
            "start": place(runs.first[k]),
            "end": place(runs.last[k]),
            "value": float(runs.values[k]),
            "count": int(runs.counts[k]),
        }
        for k in np.sort(np.argsort(-runs.counts, kind="stable")[:MOST_FAULTS])
    ]


def excluded_of(record: Record, periods: Sequence[Period]) -> list[ExcludedPeriod]:
    def stamp(time: np.datetime64 | None) -> str | None:
        return None if time is None else iso(time, record.utc_offset)

    own = [each for each in periods if each.applies_to(record.name)][:MOST_FAULTS]
    return [{"start": stamp(each.start), "end": stamp(each.end)} for each in own]


def plots_of(measured: Record, step: float, fitted: Record) -> RecordPlots:
    times, mean, least, greatest = timeline(measured, step)
    by_month, by_hour, by_both = cycles(fitted)
    return {
        "time": [iso(each) for each in times],
        "mean": finite_list(mean.tolist()),
        "min": finite_list(least.tolist()),
        "max": finite_list(greatest.tolist()),
        "by_month": finite_list(by_month.tolist()),
        "by_hour": finite_list(by_hour.tolist()),
        "by_month_and_hour": [finite_list(row) for row in by_both.tolist()],
    }
