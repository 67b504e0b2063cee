"""Measures the power law's exponent, and carries speeds to another height with it."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from windfit.errors import InvalidInputError
from windfit.notices import Notice
from windfit.records.record import Channel, Record

LOWEST_SPEED = 3.0
"""In m/s. Lighter winds follow no power law, and cups are slow to start."""
FEWEST_ROWS = 10
PLAUSIBLE_SHEAR = (0.0, 0.5)
POSSIBLE_SHEAR = (-1.0, 1.0)
# Planners ask for a top cup at two thirds of the hub's height or more.
FARTHEST_RATIO = 1.5
# Between heights closer than this ratio, an error of 1% in one cup moves the exponent by over 0.1.
NARROWEST_RATIO = 1.1


def measure_shear(
    profile: Sequence[Channel], metres_per_second: float, field: str
) -> tuple[float, list[Notice]]:
    """The slope of ln(mean speed) on ln(height), where every height has over 3 m/s.

    Each channel has a height. `field` is the one that named the channels.
    """
    heights = np.array([each.height for each in profile], dtype=float)
    if np.unique(heights).size < 2:
        raise InvalidInputError(
            "invalid_shear",
            f"Shear cannot be measured from one height. Give `{field}` speeds at two or more "
            "different heights, or give the exponent as `shear`.",
            field,
        )
    speeds = np.array([each.values for each in profile])
    windy = (speeds > LOWEST_SPEED / metres_per_second).all(axis=0)
    if windy.sum() < min(FEWEST_ROWS, max(1, windy.size // 2)):
        raise InvalidInputError(
            "invalid_shear",
            f"Shear is measured where every height has over {LOWEST_SPEED:g} m/s, and only "
            f"{windy.sum()} rows do. Leave a dead sensor out of `{field}`, or give `shear`.",
            field,
        )
    means = speeds.mean(axis=1, where=windy)
    shear = float(np.polyfit(np.log(heights), np.log(means), 1)[0])
    if not POSSIBLE_SHEAR[0] <= shear <= POSSIBLE_SHEAR[1]:
        raise InvalidInputError(
            "invalid_shear",
            f"The measured shear exponent is {shear:.3g}, which no site has. Check that the speeds "
            f"of `{field}` have one unit and the right heights, or give `shear`.",
            field,
        )
    if heights.max() >= NARROWEST_RATIO * heights.min():
        return shear, []
    message = (
        f"The shear was measured between {heights.min():g} m and {heights.max():g} m. These are so "
        "close that a small error in one sensor changes it greatly. Add a lower height."
    )
    return shear, [Notice("uncertain_shear", message)]


def speed_ratio(height: float, hub_height: float, shear: float) -> float:
    return float((hub_height / height) ** shear)


@np.errstate(over="ignore")
def carried_to(record: Record, hub_height: float, ratio: float) -> Record:
    """The record at the hub, where speeds are `ratio` times as high."""
    correction = None if record.correction is None else record.correction.scaled(ratio)
    bins = None if record.bins is None else replace(record.bins, edges=ratio * record.bins.edges)
    record = replace(record, speeds=ratio * record.speeds, correction=correction, bins=bins)
    return replace(record, height=hub_height, scaling=ratio * record.scaling)


def shear_notices(shear: float, top: float, hub_height: float) -> list[Notice]:
    """`top` is the greatest height at which the wind was measured."""
    notices = []
    if not PLAUSIBLE_SHEAR[0] <= shear <= PLAUSIBLE_SHEAR[1]:
        message = (
            f"A shear exponent of {shear:.3g} is implausible: most sites lie between 0.05 and 0.4. "
            "Check the value, or the heights and the sensors from which it was measured."
        )
        notices.append(Notice("implausible_shear", message))
    if hub_height > FARTHEST_RATIO * top:
        message = (
            f"`hub_height` ({hub_height:g} m) is {hub_height / top:.2g} times the highest measured "
            f"height ({top:g} m). An error of 0.05 in the shear changes the speed there by "
            f"{speed_ratio(top, hub_height, 0.05) - 1:.1%}, and no interval includes that. Measure "
            "at two thirds of the hub's height or more."
        )
        notices.append(Notice("far_extrapolation", message))
    return notices
