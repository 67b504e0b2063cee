"""Cleans a reference of its own faults, and predicts the site from it."""

from dataclasses import replace

import numpy as np

from windfit.arrays import Array, Mask
from windfit.assessment.summary import HIGHEST_PLAUSIBLE_SPEED
from windfit.errors import InvalidInputError
from windfit.notices import Notice
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.intake import without_codes
from windfit.records.ordering import in_time_order
from windfit.records.record import Record
from windfit.records.screening import NOTABLE_FAULTS, find_faults, screen
from windfit.records.site.long_term import correct_to_long_term
from windfit.records.times import usual_step
from windfit.units import METRES_PER_SECOND
from windfit.wind import directions
from windfit.wind.compass import find_compass

# The lines absorb the reference's unit, so doubts about it do not matter.
_ABOUT_THE_UNIT = ("unit_assumed", "unit_inferred")
# Its multiples fill an interval evenly, with no random numbers.
_GOLDEN_RATIO = (1 + 5**0.5) / 2


def predicted_from(reference: Dataset, site: Record, unit: str) -> tuple[Record, list[Notice]]:
    """`unit` is the site's."""
    _check_plausible(site, unit)
    notices = [
        Notice(each.code, f"In `reference`: {each.message}")
        for each in reference.notices
        if each.code not in _ABOUT_THE_UNIT
    ]
    speeds = without_codes(reference.record.speeds, reference.missing_values, "reference")
    record = replace(_with_bearings(reference.record), speeds=speeds)
    if record.times is not None:
        record, faults = _screened(record, reference.unit)
        notices += faults
    predicted, doubts = correct_to_long_term(_with_bearings(site), record)
    if site.directions is not None:
        predicted = _spread_over_arcs(predicted, record)
    return predicted, notices + doubts


def is_absurd(speeds: Array, unit: str) -> Mask:
    return speeds > HIGHEST_PLAUSIBLE_SPEED / METRES_PER_SECOND[unit]


def _check_plausible(site: Record, unit: str) -> None:
    """One code among the site's speeds would change a whole sector, and not show in the result."""
    absurd = site.speeds[is_absurd(site.speeds, unit)]
    if absurd.size:
        raise InvalidInputError(
            "implausible_speed",
            f"The site has speeds that are too high for any wind ({absurd.size:,}, up to "
            f"{absurd.max():g} {unit}). They would distort the correction from `reference`. List "
            "them in `missing_values`, or check `unit`.",
            "data",
        )


def _spread_over_arcs(predicted: Record, reference: Record) -> Record:
    """Once turned by the veer, coarse directions no longer show that each stands for an arc."""
    if reference.directions is None or predicted.directions is None:
        return predicted
    compass = find_compass(reference.directions[~np.isnan(reference.directions)])
    if compass is None:
        return predicted
    places = np.arange(predicted.speeds.size) * _GOLDEN_RATIO % 1 - 0.5
    return replace(predicted, directions=(predicted.directions + compass.step * places) % 360)


def _with_bearings(record: Record) -> Record:
    if record.directions is None:
        return record
    bearings = directions.without_codes(record.directions)
    return replace(record, directions=np.where(np.isfinite(bearings), bearings, np.nan))


def _screened(given: Record, unit: str) -> tuple[Record, list[Notice]]:
    """A reference is always screened: its faults would otherwise be predicted for the site."""
    absurd = is_absurd(given.speeds, unit)
    record = in_time_order(replace(given, speeds=np.where(absurd, np.nan, given.speeds)))
    faults = find_faults(record, usual_step(record.dated))
    counts = {
        "speeds in stuck runs": faults.stuck,
        "directions in stuck runs": faults.stuck_directions,
        "speeds without a readable stamp": np.isnat(given.dated) & ~np.isnan(given.speeds),
    }
    least = NOTABLE_FAULTS * given.speeds.size
    found = [f"{rows.sum():,} {kind}" for kind, rows in counts.items() if rows.sum() > least]
    if absurd.any():
        found.append(f"{absurd.sum():,} speeds too high for any wind")
    notices = []
    if found:
        message = (
            f"`reference` has {' and '.join(found)}. They were taken as missing. If they are many, "
            "check the reference's unit and codes, or choose another reference."
        )
        notices.append(Notice("reference_faults", message))
    return screen(record, faults), notices
