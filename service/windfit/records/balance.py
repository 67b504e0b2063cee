"""Weights that give each calendar month its share of the year."""

from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array, Mask
from windfit.errors import InvalidInputError
from windfit.notices import Notice
from windfit.records import calendar
from windfit.records.record import Record
from windfit.records.times import DAY, SECOND

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
SHARES = DAYS / DAYS.sum()
# A calendar month with speeds for fewer days than this cannot speak for the whole month.
FEWEST_DAYS = 7
# A change of the mean by less than this share earns no warning.
HARMLESS_SHIFT = 0.01


@dataclass(frozen=True, eq=False)
class Seasons:
    """The valid speeds of each calendar month, with all years pooled."""

    counts: Array
    sums: Array
    days: Array

    @classmethod
    def of(cls, record: Record, step: float) -> "Seasons":
        is_valid = ~np.isnan(record.speeds)
        months = calendar.months(record.dated[is_valid]) % 12
        counts = np.bincount(months, minlength=12).astype(float)
        sums = np.bincount(months, record.speeds[is_valid], minlength=12).astype(float)
        return cls(counts, sums, counts * step * SECOND / DAY)

    @property
    def are_covered(self) -> bool:
        return bool((self.days >= FEWEST_DAYS).all())


def balance(record: Record, seasons: Seasons) -> Record:
    """The sorted record with weights whose mean over the valid speeds is 1."""
    if not seasons.counts.all():
        raise InvalidInputError(
            "months_missing",
            f"`balance` needs speeds in all twelve months, and there are none in "
            f"{_named(seasons.counts == 0)}. Remove `balance`, or give a long record from nearby "
            "as `reference`.",
            "balance",
        )
    weights = SHARES * seasons.counts.sum() / seasons.counts
    return replace(record, weights=weights[calendar.months(record.dated) % 12])


def seasonal_notices(seasons: Seasons, is_balanced: bool) -> list[Notice]:
    remedy = "Give a longer record, or a long record from nearby as `reference`."
    if not seasons.sums.any():
        return []
    if not seasons.counts.all():
        is_few = np.count_nonzero(seasons.counts) < 6
        which = (
            f"speeds only in {_named(seasons.counts > 0)}"
            if is_few
            else f"no speeds in {_named(seasons.counts == 0)}"
        )
        message = f"The record has {which}, so it does not describe a whole year. {remedy}"
        return [Notice("seasonal_bias", message)]
    thin = (
        f"The record has under {FEWEST_DAYS} days of speeds in {_named(seasons.days < FEWEST_DAYS)}"
    )
    if is_balanced:
        message = f"{thin}, and `balance` gives those few speeds a whole month's weight. {remedy}"
        return [] if seasons.are_covered else [Notice("seasonal_bias", message)]
    with np.errstate(all="ignore"):
        mean = seasons.sums.sum() / seasons.counts.sum()
        shift = SHARES @ (seasons.sums / seasons.counts) / mean - 1
    if not abs(shift) >= HARMLESS_SHIFT:
        return []
    if seasons.are_covered:
        remedy = 'Set `auto` to true, or `balance` to "months".'
    else:
        remedy = f"{thin}, which is too little to weight. {remedy}"
    message = (
        "Some months count for more than their share of the year. Giving each its share would "
        f"change the mean speed by {shift:+.1%}. {remedy}"
    )
    return [Notice("seasonal_bias", message)]


def _named(months: Mask) -> str:
    return ", ".join(calendar.MONTH_NAMES[month] for month in np.flatnonzero(months))
