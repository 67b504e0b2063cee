"""What /extremes answers."""

from typing import NotRequired

from typing_extensions import TypedDict

from windfit.assessment.summary import SampleSummary
from windfit.estimation.estimate import Status
from windfit.operations.extremes.request import Approach
from windfit.operations.files.replies import FileSource
from windfit.operations.record.reply import RecordReply
from windfit.operations.schemas.replies import (
    FitUncertainty,
    Gof,
    InformationCriteria,
    Replicates,
    ReplyWarning,
)
from windfit.wind.extremes.return_levels import ReturnLevelPlot


class Event(TypedDict):
    """An annual maximum or the peak of a storm."""

    time: str
    speed: float


class EventFit(TypedDict):
    """The fit to the events. An exponential is fitted to speed² − threshold², in a squared unit."""

    distribution: str
    method: str
    status: Status
    parameters: dict[str, float]
    calm_fraction: float
    unit: str
    log_likelihood: float | None
    criteria: InformationCriteria
    gof: Gof
    uncertainty: FitUncertainty | None
    bootstrap: NotRequired[Replicates]
    sample: SampleSummary
    warnings: list[ReplyWarning]
    version: str


class ExtremesReply(TypedDict):
    """A level and an interval for each return period. An end that data cannot bound is null.

    The levels are means over `averaging_time` seconds at `height` metres, where those are known.
    """

    return_periods: list[float]
    levels: list[float | None]
    intervals: list[list[float | None]]
    confidence: float
    unit: str
    height: float | None
    averaging_time: float | None
    approach: Approach
    events: list[Event]
    years: float
    years_left_out: list[int]
    threshold: float | None
    events_per_year: float
    fit: EventFit
    plots: NotRequired[ReturnLevelPlot]
    record: NotRequired[RecordReply]
    warnings: list[ReplyWarning]
    version: str


class ExtremesFileReply(ExtremesReply):
    """Return levels, and how their file was read."""

    source: FileSource
