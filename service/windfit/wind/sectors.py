"""Splits a record into direction sectors without losing a speed.

A speed with a fine direction belongs to one sector. A coarse direction stands for an arc, so its
speed goes to each sector that the arc overlaps, with that share of its weight. Calms and speeds
without a direction are dealt out whole. The sectors together are exactly the record.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from windfit.arrays import Array, Indices, Mask
from windfit.errors import InvalidInputError, TooLargeError
from windfit.notices import Notice
from windfit.records.record import Bins, Record
from windfit.records.sectors import sector_of
from windfit.wind.compass import find_compass
from windfit.wind.directions import zero_notices
from windfit.wind.sector_table import SectorTable, sector_centers

_MOST_SPEED_CLASSES = 20
_VALUES_A_SECTOR_AND_CLASS = 10
_NOTABLE_SHARE = 0.01
# A row with more of the total weight, such as the calms of a frequency table, would distort the
# one sector that it was dealt to.
_HEAVIEST_DEALT = 1e-3
# About a gigabyte of sector records.
_MOST_MEMBERS = 25_000_000


@dataclass(frozen=True, eq=False)
class Sectors:
    """`sizes` count a shared speed in parts, and are rounded so that they keep their total.

    They are None where the record holds shares of an unknown number of speeds.
    """

    records: list[Record]
    centers: Array
    frequencies: Array
    sizes: list[int] | None = None
    notices: tuple[Notice, ...] = ()


class _Members(NamedTuple):
    """Row `rows[i]` of the record has the share `shares[i]` of its weight in `sectors[i]`."""

    rows: Indices
    sectors: Indices
    shares: Array


def split_record(record: Record, sectors: int, offset: float = 0.0) -> Sectors:
    """Each sector's rows, in the record's order. NaN is missing, and no direction is a code."""
    present = ~np.isnan(record.speeds)
    record = record.take(present if record.weights is None else present & (record.weights > 0))
    speeds = record.speeds
    bearings = np.full(speeds.size, np.nan) if record.directions is None else record.directions
    calm = speeds == 0
    directed = ~calm & ~np.isnan(bearings)
    undirected = ~calm & ~directed
    if not directed.any():
        raise InvalidInputError(
            "no_directions",
            "No speed above zero has a direction, so there are no sectors. Check the direction "
            "column, or use /fit.",
            "direction",
        )
    weights = np.ones(speeds.size) if record.weights is None else _relative(record.weights)
    members, notices = _by_direction(np.flatnonzero(directed), bearings, sectors, offset)
    if undirected.any():
        rows = np.flatnonzero(undirected)[np.argsort(speeds[undirected], kind="stable")]
        classes = _speed_classes(speeds, directed, sectors)
        members = _joined(members, _like_members(members, rows, classes, weights, sectors))
    if calm.any():
        rows, classes = np.flatnonzero(calm), np.zeros(speeds.size, dtype=np.intp)
        members = _joined(members, _like_members(members, rows, classes, weights, sectors))
    sums = np.bincount(members.sectors, members.shares * weights[members.rows], sectors)
    return Sectors(
        _sector_records(record, members, sectors),
        sector_centers(sectors, offset),
        sums / sums.sum(),
        _sizes(record, members, sectors),
        (*zero_notices(bearings[directed]), *notices, *_missing_notices(undirected, weights)),
    )


def split_table(table: SectorTable) -> Sectors:
    records = [Record.of_bins(Bins(table.edges, each, size_known=False)) for each in table.shares]
    return Sectors(records, table.centers, table.frequencies)


def _sizes(record: Record, members: _Members, sectors: int) -> list[int] | None:
    if record.frequencies == "shares":
        return None
    counts = members.shares
    if record.frequencies == "counts" and record.weights is not None:
        counts = counts * record.weights[members.rows]
    sizes = np.bincount(members.sectors, counts, sectors).astype(float)
    whole: list[int] = _whole_quotas(sizes, round(sizes.sum())).tolist()
    return whole


def _relative(weights: Array) -> Array:
    """Weights may be on any scale, and their sum must not overflow."""
    return weights / float(weights.max())


def _by_direction(
    rows: Indices, bearings: Array, sectors: int, offset: float
) -> tuple[_Members, list[Notice]]:
    bearings = bearings[rows]
    whole = _Members(rows, sector_of(bearings - offset, sectors), np.ones(rows.size))
    compass = find_compass(bearings)
    if compass is None:
        return whole, []
    point, is_on = compass.locate(bearings)
    overlaps = compass.overlaps(sector_centers(sectors, offset))
    shared = is_on & (np.count_nonzero(overlaps, axis=1) > 1)[point]
    if not shared.any():
        return whole, []
    turned = f" and `sector_offset` to {compass.origin:g}" if compass.origin or offset else ""
    message = (
        f"The directions are recorded in steps of {compass.step:.4g}°, which do not fit into the "
        f"{sectors} sectors. Each direction was shared among the sectors that its arc overlaps, "
        "so neighbouring sectors look more alike than they may be. To use the directions as "
        f"recorded, set `sectors` to {compass.points}{turned}."
    )
    unshared = _Members(rows[~shared], whole.sectors[~shared], whole.shares[~shared])
    members = _joined(unshared, _shared(rows[shared], point[shared], overlaps))
    return members, [Notice("coarse_directions", message)]


def _shared(rows: Indices, classes: Indices, proportions: Array) -> _Members:
    """Each row in every sector in which its class has a share."""
    if np.count_nonzero(proportions, axis=1)[classes].sum() > _MOST_MEMBERS:
        raise TooLargeError(
            "too_many_sectors",
            "The record is too long to share its coarse directions among so many sectors. Use "
            "fewer `sectors`: the directions cannot tell narrow sectors apart.",
            "sectors",
        )
    parts = []
    for sector, column in enumerate(proportions.T):
        shares = column[classes]
        inside = shares > 0
        parts.append(_Members(rows[inside], np.full(inside.sum(), sector), shares[inside]))
    return _joined(*parts)


def _joined(*parts: _Members) -> _Members:
    rows, sectors, shares = (np.concatenate(each) for each in zip(*parts, strict=True))
    return _Members(rows, sectors, shares)


def _speed_classes(speeds: Array, directed: Mask, sectors: int) -> Indices:
    """Sharing by overall frequency would blur the difference between strong and weak sectors."""
    wanted = int(directed.sum()) // (_VALUES_A_SECTOR_AND_CLASS * sectors)
    levels = np.linspace(0, 1, min(max(wanted, 1), _MOST_SPEED_CLASSES), endpoint=False)
    borders = np.unique(np.quantile(speeds[directed], levels, method="lower"))[1:]
    return np.searchsorted(borders, speeds, side="right")


def _like_members(
    known: _Members, rows: Indices, classes: Indices, weights: Array, sectors: int
) -> _Members:
    """Sectors for `rows`, in the proportions that the known rows of the same class have.

    `rows` come in the order of their speeds, so that each sector gets some of every size.
    """
    count = int(classes.max()) + 1
    cells = classes[known.rows] * sectors + known.sectors
    sums = np.bincount(cells, known.shares * weights[known.rows], count * sectors)
    table = sums.astype(float).reshape(count, sectors)
    is_heavy = (weights[rows] > _HEAVIEST_DEALT * weights.sum()) & (weights.min() < 1)
    heavy, light = rows[is_heavy], rows[~is_heavy]
    shared = _shared(heavy, classes[heavy], table / table.sum(axis=1, keepdims=True))
    if not light.size:
        return shared
    dealt = _deal(table, np.bincount(classes[light], minlength=count))
    return _joined(shared, _Members(light, dealt, np.ones(light.size)))


def _deal(table: Array, sizes: Indices) -> Indices:
    """Sectors for a queue of `sizes` values a class, spread evenly in `table`'s proportions."""
    expected = sizes[:, None] * table / table.sum(axis=1, keepdims=True)
    owed = np.vstack([np.zeros(table.shape[1]), np.cumsum(expected, axis=0)])
    queued = np.append(0, np.cumsum(sizes))
    quotas = _whole_quotas(owed[-1], int(queued[-1]))
    turns = [
        np.interp((np.arange(quota) + 0.5) / quota * due[-1], due, queued)
        for quota, due in zip(quotas, owed.T, strict=True)
        if quota
    ]
    takers = np.repeat(np.arange(quotas.size), quotas)
    return takers[np.argsort(np.concatenate(turns), kind="stable")]


def _whole_quotas(expected: Array, total: int) -> Indices:
    """Round by largest remainder, which keeps the total."""
    quotas = np.floor(expected).astype(np.intp)
    quotas[np.argsort(quotas - expected, kind="stable")[: total - quotas.sum()]] += 1
    return quotas


def _sector_records(record: Record, members: _Members, sectors: int) -> list[Record]:
    order = np.argsort(members.sectors * record.speeds.size + members.rows)
    ends = np.cumsum(np.bincount(members.sectors, minlength=sectors))
    records = []
    for inside in np.split(order, ends[:-1]):
        part, shares = record.take(members.rows[inside]), members.shares[inside]
        if (shares < 1).any():
            part = replace(part, weights=shares if part.weights is None else shares * part.weights)
        records.append(part)
    return records


def _missing_notices(undirected: Mask, weights: Array) -> list[Notice]:
    if weights[undirected].sum() < _NOTABLE_SHARE * weights.sum():
        return []
    message = (
        f"{undirected.sum()} of {undirected.size} speeds have no direction. They were shared among "
        "the sectors in the same proportions as other speeds of their size. This does not affect "
        "all_sectors, but each sector is less certain than its n suggests. Fill the gaps from "
        "another vane if you can."
    )
    return [Notice("missing_direction", message)]
