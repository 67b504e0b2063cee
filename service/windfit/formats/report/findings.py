"""All that a report is written from. It holds replies, and none of the speeds."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeAlias

from windfit.wind.sector_table import Site

Reply: TypeAlias = Mapping[str, Any]

MOST_GROUPS = 240

_BEST_FEW = 3
# A shorter record says next to nothing of other years, as its very wide interval shows.
_FEWEST_YEARS = 0.25


def with_prefix(text: str, part: str) -> str:
    """A route's message, with its `distribution` and `method` as the report spells them."""
    return re.sub(r"`(distribution|method)`", rf"`{part}_\1`", text)


class Input(NamedTuple):
    """An uploaded file, or an array of a JSON request."""

    name: str
    content: str
    sha256: str | None = None


@dataclass(frozen=True)
class Part:
    """A route's reply, or the reason why there is none."""

    reply: Any = None
    reason: str = ""


@dataclass(frozen=True, kw_only=True)
class Findings:
    site: Site
    height: float | None
    """That of the fitted speeds, which a label in `site` does not change."""
    unit: str
    air_density: float
    confidence: float
    significance: float
    inputs: Sequence[Input]
    fields: Mapping[str, str]
    reference_source: Reply | None
    described: Reply
    """The `sample` and `warnings`, and any `source`, `record` and `long_term`."""
    weibull: Part
    ranking: Part
    climate: Part
    extremes: Part
    groups: Sequence[Reply] | None = None
    resolution: float | None = None
    is_serial: bool = False

    @property
    def record(self) -> Reply:
        """Empty where the record has no times and went through no step."""
        block: Reply = self.described.get("record", {})
        return block

    @property
    def long_term(self) -> Reply | None:
        block: Reply | None = self.described.get("long_term")
        return block if block and ("r2" in block or block["years"] >= _FEWEST_YEARS) else None

    @property
    def drawn_fits(self) -> list[Reply]:
        """The best few, with the Weibull in place of the last if it is not among them."""
        weibull, ranking = self.weibull.reply, self.ranking.reply
        best: list[Reply] = ranking["results"][:_BEST_FEW] if ranking else []
        if weibull is None or "plots" not in weibull or weibull in best:
            return best
        return [*best[: _BEST_FEW - 1], weibull]
