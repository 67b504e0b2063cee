"""The shape of a reply's `record`."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict


class RecordMonth(TypedDict):
    """`coverage` is that of the whole month, also where the record begins or ends within it."""

    month: str
    coverage: float
    mean: float | None


class Removed(TypedDict):
    """Counts of valid values. The optional counts are present where they are not zero."""

    excluded: int
    stuck: int
    copies: int
    extra_reports: int
    stuck_directions: int
    outside_period: NotRequired[int]
    undated: NotRequired[int]
    excluded_directions: NotRequired[int]
    other_sensors: NotRequired[int]


class Fault(TypedDict):
    """A stuck run, from its first value to its last: stamps, or else indices counted from 0."""

    quantity: Literal["speed", "direction"]
    start: str | int
    end: str | int
    value: float
    count: int


class RecordStep(TypedDict):
    """The mean speed after a step. The first is named `raw`."""

    name: str
    mean: float | None


class RecordPlots(TypedDict):
    """`time` to `max` show the speeds before `exclude` and `screen`; the rest, what was fitted."""

    time: list[str]
    mean: list[float | None]
    min: list[float | None]
    max: list[float | None]
    by_month: list[float | None]
    by_hour: list[float | None]
    by_month_and_hour: list[list[float | None]]


class ExcludedPeriod(TypedDict):
    """A period in which the speeds were left out. A null side is open."""

    start: str | None
    end: str | None


class RecordTimes(TypedDict):
    """What only a dated record has."""

    first: str | None
    last: str | None
    step: float | None
    coverage: float | None
    longest_gap: float | None
    months: list[RecordMonth]
    plots: NotRequired[RecordPlots]
    excluded_periods: NotRequired[list[ExcludedPeriod]]


class RecordReply(RecordTimes):
    """The measured record, and what was done to it. Without times, their figures are null.

    `step` and `longest_gap` are in seconds, and means are in the unit of the speeds.
    """

    removed: Removed
    faults: list[Fault]
    applied: list[str]
    steps: list[RecordStep]
    shear: float | None
    height: float | None
    air_density: float
