"""Predicts a site's speeds over a reference's whole period, by the variance ratio in sectors."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from windfit.arrays import Array, Indices
from windfit.errors import InvalidInputError
from windfit.notices import Notice
from windfit.records.record import Record, Times
from windfit.records.sectors import sector_of
from windfit.records.site.alignment import (
    Series,
    at_common_step,
    clock_notices,
    concurrent_rows,
    correlation,
)
from windfit.records.site.correction import Correction
from windfit.records.site.years import reference_notices
from windfit.records.times import DAY, HOUR, SECOND, iso

SECTORS = 12
ALL_SECTORS = SECTORS
"""The line for rows without a direction, and for thin sectors."""
FEWEST_PAIRS, FEWEST_SECTOR_DAYS = 30, 2
SHORTEST_OVERLAP_DAYS, SOUND_OVERLAP_DAYS = 28, 300
SOUND_R2 = 0.6
FEWEST_BLOCKS, MOST_BLOCKS = 6, 36
# Means over longer steps lose enough of the wind's variance to bias the energy.
LONGEST_SOUND_STEP = 3 * HOUR
# A spread this small beside the speeds is the rounding of sums.
_NO_VARIANCE = 1e-10


def correct_to_long_term(site: Record, reference: Record) -> tuple[Record, list[Notice]]:
    """The site's predicted record, on the site's clock and in the site's unit.

    Directions are bearings or NaN. The lines absorb the reference's unit.
    """
    measured, long = at_common_step(*_on_site_clock(site, reference))
    site_rows, reference_rows = concurrent_rows(measured, long)
    days = site_rows.size * long.step / DAY
    if days < SHORTEST_OVERLAP_DAYS:
        raise _too_little_overlap(measured, long, days)
    y, x = measured.take(site_rows), long.take(reference_rows)
    _check_varies(y.speeds, "site")
    _check_varies(x.speeds, "reference")
    lines = _lines_of(long, reference_rows)
    blocks = _blocks(x)
    intercepts, slopes = _variance_ratios(x.speeds, y.speeds, lines[reference_rows], blocks)
    r = correlation(x.speeds, y.speeds)
    change = slopes[0, ALL_SECTORS] * _lasting_change(long.speeds.mean(), x.speeds, blocks)
    correction = Correction(
        long.speeds,
        lines.astype(np.int8),
        intercepts,
        slopes,
        r2=r * r,
        concurrent_days=days,
        pairs=site_rows.size,
        overcorrection=float((1 - r) * change / y.speeds.mean()),
    )
    predicted = Record(
        correction.predict(),
        long.times,
        _turned(long.directions, lines, _veers(x, y, lines[reference_rows])),
        height=site.height,
        name=site.name,
        utc_offset=site.utc_offset,
        correction=correction,
    )
    notices = [
        *_weakness_notices(r, days),
        *clock_notices(measured, long, int(x.clock[0])),
        *_step_notices(long.step),
        *reference_notices(long.times, long.speeds, long.step / SECOND),
    ]
    return predicted, notices


def _on_site_clock(site: Record, reference: Record) -> tuple[Series, Series]:
    site_times = _times_of(site, "The site's speeds have", "time")
    times = _times_of(reference, "The reference has", "reference")
    if site.utc_offset is not None and reference.utc_offset is not None:
        times = times + np.timedelta64(site.utc_offset - reference.utc_offset, "s")
    if reference.directions is None:
        site = replace(site, directions=None)
    return Series.of(site, site_times, "time"), Series.of(reference, times, "reference")


def _times_of(record: Record, subject: str, field: str) -> Times:
    if record.times is None:
        raise InvalidInputError(
            "invalid_reference",
            f"{subject} no readable time stamps. A long-term correction pairs the site with "
            "`reference` by time, so give both records their times.",
            field,
        )
    return record.times


def _too_little_overlap(site: Series, reference: Series, days: float) -> InvalidInputError:
    def period(series: Series) -> str:
        if not series.clock.size:
            return "has no step that is 90% full"
        return f"runs from {iso(series.times[0])[:10]} to {iso(series.times[-1])[:10]}"

    shared = f"overlap for only {days:.3g} days" if days else "do not overlap"
    return InvalidInputError(
        "short_overlap" if days else "no_overlap",
        f"The site and `reference` {shared}. The site {period(site)}, and the reference "
        f"{period(reference)}. Give a reference that shares at least a month of valid speeds "
        "with the site, and a year if you can.",
        "reference",
    )


def _check_varies(speeds: Array, whose: str) -> None:
    if not speeds.var() > _NO_VARIANCE * speeds.mean() ** 2:
        raise InvalidInputError(
            "invalid_reference",
            f"The {whose}'s speeds do not vary while the site and `reference` overlap, so the "
            "two cannot be related. Check the sensor and the column.",
            "reference",
        )


def _lines_of(reference: Series, concurrent: Indices) -> Indices:
    """Each row's sector, or ALL_SECTORS where it has none or the sector is thin."""
    lines = np.full(reference.speeds.size, ALL_SECTORS)
    if reference.directions is None:
        return lines
    known = ~np.isnan(reference.directions) & (reference.speeds > 0)
    lines[known] = sector_of(reference.directions[known], SECTORS)
    pairs = np.bincount(lines[concurrent], minlength=SECTORS + 1)
    thin = pairs < max(FEWEST_PAIRS, FEWEST_SECTOR_DAYS * DAY / reference.step)
    return np.where(thin[lines], ALL_SECTORS, lines)


def _blocks(concurrent: Series) -> Indices:
    """What the jackknife leaves out in turn: calendar months, unless they are too few or many."""
    months = np.unique(concurrent.times.astype("datetime64[M]"), return_inverse=True)[1]
    count = int(months[-1]) + 1
    if count > MOST_BLOCKS:
        return months * MOST_BLOCKS // count
    if count < FEWEST_BLOCKS:
        return np.arange(months.size) * FEWEST_BLOCKS // months.size
    return months


def _variance_ratios(x: Array, y: Array, lines: Indices, blocks: Indices) -> tuple[Array, Array]:
    """Intercepts and slopes: a row for all the pairs, then one without each block."""
    shape = (int(blocks[-1]) + 1, SECTORS + 1)
    cells = np.ravel_multi_index((blocks, lines), shape)
    terms = (np.ones_like(x), x, y, x * x, y * y)
    sums = np.array([np.bincount(cells, t, shape[0] * shape[1]).reshape(shape) for t in terms])
    sums[..., ALL_SECTORS] = sums.sum(axis=2)
    whole = sums.sum(axis=1, keepdims=True)
    n, *others = np.concatenate([whole, whole - sums], axis=1)
    with np.errstate(all="ignore"):
        mean_x, mean_y, square_x, square_y = (each / n for each in others)
        variance_x = square_x - mean_x**2
        slopes = np.sqrt(np.maximum(square_y - mean_y**2, 0.0) / variance_x)
        intercepts = mean_y - slopes * mean_x
    # A line whose pairs lay nearly all in the block left out cannot be drawn without it.
    drawn = (n >= FEWEST_PAIRS / 3) & (variance_x > _NO_VARIANCE * square_x)

    def completed(values: Array) -> Array:
        overall = np.where(drawn[:, ALL_SECTORS], values[:, ALL_SECTORS], values[0, ALL_SECTORS])
        return np.where(drawn, values, overall[:, None])

    return completed(intercepts), completed(slopes)


def _lasting_change(long_mean: float, overlap: Array, blocks: Indices) -> float:
    """How far the overlap's mean is from the long term, beyond what the jackknife already sees."""
    sums, sizes = np.bincount(blocks, overlap), np.bincount(blocks)
    left_out = (sums.sum() - sums) / (overlap.size - sizes)
    seen = (sizes.size - 1) * left_out.var()
    return math.sqrt(max(0.0, (long_mean - overlap.mean()) ** 2 - seen))


def _veers(reference: Series, site: Series, lines: Indices) -> Array:
    """For each line, the mean turn in degrees from the reference's direction to the site's."""
    if reference.directions is None or site.directions is None:
        return np.zeros(SECTORS + 1)
    turns = np.radians(site.directions - reference.directions)
    known = ~np.isnan(turns) & (site.speeds > 0) & (reference.speeds > 0)
    terms = (np.ones(known.sum()), np.sin(turns[known]), np.cos(turns[known]))
    sums = np.array([np.bincount(lines[known], each, SECTORS + 1) for each in terms])
    sums[:, ALL_SECTORS] = sums.sum(axis=1)
    veers = np.degrees(np.arctan2(sums[1], sums[2]))
    return np.asarray(np.where(sums[0] >= FEWEST_PAIRS, veers, veers[ALL_SECTORS]))


def _turned(directions: Array | None, lines: Indices, veers: Array) -> Array | None:
    return None if directions is None else (directions + veers[lines]) % 360


def _weakness_notices(r: float, days: float) -> Iterator[Notice]:
    faults = []
    if days < SOUND_OVERLAP_DAYS:
        faults.append(
            f"The site and `reference` overlap for only {days:.0f} days. Their relation may differ "
            "in the other seasons, and the intervals cannot show that. Measure for a whole year."
        )
    if r < 0 or r * r < SOUND_R2:
        faults.append(
            f"The site follows `reference` poorly (correlation {r:.2f}, r² {r * r:.2f}), so the "
            "correction may add more error than it removes. Check the columns and the clocks, or "
            "choose a reference nearer to the site."
        )
    if faults:
        yield Notice("weak_reference", " ".join(faults))


def _step_notices(step: int) -> Iterator[Notice]:
    if step > LONGEST_SOUND_STEP:
        yield Notice(
            "averaged_speeds",
            f"The predicted speeds are means over {step / HOUR:.3g} hours, the longer step of the "
            "site and `reference`. Such means vary less than the wind does: the mean speed holds, "
            "but Weibull's shape is too high, power density is too low and the energy is biased. "
            "Use hourly records for these figures.",
        )
