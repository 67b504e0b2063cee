"""The shape of a wind climate in a reply."""

from typing import NotRequired

from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.operations.record.reply import RecordReply
from windfit.operations.record.site_long_term import LongTermReply
from windfit.operations.schemas.replies import FitReply, ReplyWarning, finite_list
from windfit.wind.binning import ROSE_EDGES
from windfit.wind.figures import WindFigures

GIVEN = "given"
"""The `method` of a sector whose parameters a file states."""


class Sector(TypedDict):
    """`frequency` and `n` include the sector's share of calms and of speeds without a direction.

    `fit` is null for a sector that is empty or too thin. `all_sectors` is then used for it.
    """

    center: float
    frequency: float
    n: int | None
    fit: FitReply | None


class Rose(TypedDict):
    """`shares[sector][class]` of all the speeds. `edges` are in m/s, and the last is open."""

    edges: list[float | None]
    shares: list[list[float]]


class ClimateReply(TypedDict):
    """`all_sectors` is one fit to every speed, and `wind` is that of the sectors' fits mixed."""

    sectors: list[Sector]
    all_sectors: FitReply
    wind: WindFigures
    plots: NotRequired[Rose]
    record: NotRequired[RecordReply]
    long_term: NotRequired[LongTermReply]
    warnings: list[ReplyWarning]


def rose_of(shares: Array) -> Rose:
    return {"edges": finite_list(ROSE_EDGES), "shares": shares.tolist()}
