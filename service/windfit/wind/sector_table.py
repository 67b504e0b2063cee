"""A wind climate as a table of shares by direction sector and speed bin."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from windfit.arrays import Array
from windfit.errors import InvalidInputError


@dataclass(frozen=True)
class Site:
    """Where a climate holds. The position may be in projected coordinates; height is in metres."""

    name: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    height: float | None = None


@dataclass(frozen=True, eq=False)
class SectorTable:
    """`shares[sector, bin]` sum to 1. `edges` are in m/s; sector 0 is centred on `offset`."""

    edges: Array
    shares: Array
    offset: float = 0.0
    site: Site = Site()
    speed_factor: float = 1.0
    """What the speeds of a file were multiplied by to give `edges`."""

    @classmethod
    def checked(
        cls,
        edges: ArrayLike,
        frequencies: ArrayLike,
        within_sectors: ArrayLike,
        offset: float = 0.0,
        site: Site | None = None,
    ) -> Self:
        """A table from the sectors' frequencies and a row of bins for each, in any scale."""
        edges, frequencies, rows = (
            np.asarray(each, dtype=float) for each in (edges, frequencies, within_sectors)
        )
        if rows.shape != (frequencies.size, edges.size - 1) or not rows.size:
            raise invalid_table("needs one value for each sector in each speed bin")
        numbers = np.concatenate([edges, frequencies, rows.ravel(), [abs(offset)]])
        if not ((numbers >= 0) & (numbers < 1e100)).all():
            raise invalid_table("holds a negative, missing or infinite number")
        if not (np.diff(edges) > 0).all():
            raise invalid_table("has speed bins that do not rise")
        if not frequencies.any():
            raise invalid_table("gives every sector a frequency of zero")
        totals = rows.sum(axis=1)
        hollow = (totals == 0) & (frequencies > 0)
        if hollow.any():
            raise invalid_table(f"gives sector {hollow.argmax() + 1} a frequency but no speeds")
        within = rows / np.where(totals > 0, totals, 1.0)[:, None]
        shares = within * (frequencies / frequencies.sum())[:, None]
        return cls(edges, shares, offset % 360, site or Site())

    @property
    def frequencies(self) -> Array:
        return np.asarray(self.shares.sum(axis=1))

    @property
    def all_sectors(self) -> Array:
        """The share of each speed bin, whatever the direction."""
        return np.asarray(self.shares.sum(axis=0))

    @property
    def centers(self) -> Array:
        return sector_centers(len(self.shares), self.offset)


def sector_centers(sectors: int, offset: float = 0.0) -> Array:
    return (offset + np.arange(sectors) * 360 / sectors) % 360


def invalid_table(fault: str) -> InvalidInputError:
    return InvalidInputError(
        "invalid_sector_table", f"The sector table {fault}. Export it again from its source."
    )
