"""Splits a record into direction sectors without losing a speed.

Calms and speeds without a direction are dealt out whole. Each sector is then an ordinary sample,
and the sectors together are exactly the record.
"""

import numpy as np

from windfit.arrays import Array, Indices
from windfit.errors import InvalidInputError
from windfit.notices import Notice
from windfit.wind.directions import sector_of

_MOST_SPEED_CLASSES = 20
_VALUES_A_SECTOR_AND_CLASS = 10
_NOTABLE_SHARE = 0.01


def split_record(speeds: Array, bearings: Array, sectors: int) -> tuple[list[Array], list[Notice]]:
    """Each sector's speeds in the record's order. NaN is missing, in either array."""
    present = ~np.isnan(speeds)
    speeds, bearings = speeds[present], bearings[present]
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
    sector = np.empty(speeds.size, dtype=np.intp)
    sector[directed] = known = sector_of(bearings[directed], sectors)
    if undirected.any():
        sector[undirected] = _deal_by_speed(speeds[undirected], speeds[directed], known, sectors)
    if calm.any():
        windy = np.bincount(sector[~calm], minlength=sectors)
        sector[calm] = _deal(windy[None, :], np.array([calm.sum()]))
    ends = np.cumsum(np.bincount(sector, minlength=sectors))
    parts = np.split(speeds[np.argsort(sector, kind="stable")], ends[:-1])
    return parts, _sharing_notices(int(undirected.sum()), speeds.size)


def _deal_by_speed(speeds: Array, known_speeds: Array, known: Indices, sectors: int) -> Indices:
    """A sector for each speed, in the proportions that known speeds of its size have.

    Sharing by overall frequency would blur the difference between strong and weak sectors.
    """
    wanted = known.size // (_VALUES_A_SECTOR_AND_CLASS * sectors)
    levels = np.linspace(0, 1, min(max(wanted, 1), _MOST_SPEED_CLASSES), endpoint=False)
    borders = np.unique(np.quantile(known_speeds, levels, method="lower"))[1:]
    classes = borders.size + 1
    cells = np.searchsorted(borders, known_speeds, side="right") * sectors + known
    table = np.bincount(cells, minlength=classes * sectors).reshape(classes, sectors)
    sizes = np.bincount(np.searchsorted(borders, speeds, side="right"), minlength=classes)
    dealt = np.empty(speeds.size, dtype=np.intp)
    dealt[np.argsort(speeds, kind="stable")] = _deal(table, sizes)
    return dealt


def _deal(table: Indices, sizes: Indices) -> Indices:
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


def _sharing_notices(undirected: int, total: int) -> list[Notice]:
    if undirected < _NOTABLE_SHARE * total:
        return []
    message = (
        f"{undirected} of {total} speeds have no direction. They were shared among the sectors as "
        "speeds of their size are, so all_sectors is unaffected, but the sectors are less certain "
        "than their n suggests. Fill the gaps from another vane if you can."
    )
    return [Notice("missing_direction", message)]
