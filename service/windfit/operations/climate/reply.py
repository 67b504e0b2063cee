"""The shape of a wind climate in a reply."""

from typing import NotRequired

from typing_extensions import TypedDict

from windfit.operations.schemas.replies import FitReply, ReplyWarning
from windfit.wind.figures import WindFigures


class Sector(TypedDict):
    """`frequency` and `n` include the sector's share of calms and of speeds without a direction.

    `fit` is null for a sector that is empty or too thin, and `all_sectors` stands in for it.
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
    warnings: list[ReplyWarning]
