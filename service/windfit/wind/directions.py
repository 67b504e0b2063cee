"""Which directions of a record are bearings, and which are codes."""

import math
from collections.abc import Sequence

import numpy as np

from windfit.arrays import Array, Mask
from windfit.errors import InvalidInputError
from windfit.notices import Notice

# Signed bearings start at −180°, and some vanes run to 540° so as not to jump at north.
_LOWEST_BEARING, _HIGHEST_BEARING = -180.0, 540.0
_CODES_LIKE_BEARINGS = (-99.99, -99.9, -99.0, -9.99, -9.9, -9.0, -1.0, 361.0)
_MOST_CODES = 6
# A record of some length that never passes 36 is likely in radians or tens of degrees.
_NARROW_RANGE, _LONG_RECORD = 36.0, 100
# How many times as common as its neighbours north may be. A station that writes north as 360 has
# little reason to write 0 as well, so less is allowed there.
_NORTH_EXCESS, _NORTH_EXCESS_WITH_360 = 4.0, 1.3
_NOTABLE_ZEROS, _FEWEST_ZEROS, _FEWEST_OTHER_BEARINGS = 0.005, 10, 7


def read_bearings(
    direction: Array,
    missing_values: Sequence[float] = (),
    direction_missing_values: Sequence[float] = (),
) -> tuple[Array, list[Notice]]:
    """Degrees, with NaN for a code.

    `missing_values` are mainly the codes of speeds, so they apply only outside 0 to 360: 99 is a
    real direction. `direction_missing_values` apply anywhere.
    """
    if np.isinf(direction).any():
        raise _refusal("`direction` holds an infinite value. Use null for a missing direction.")
    declared = _is_outside(direction) & np.isin(direction, missing_values)
    for code in direction_missing_values:
        # A code is a slightly different number after scaling, or as a 32-bit float.
        declared |= np.abs(direction - code) <= 1e-7 * abs(code)
    direction = np.where(declared, np.nan, direction)
    kinds = np.unique(direction[_is_far(direction)]).size
    if kinds > _MOST_CODES:
        raise _refusal(
            f"`direction` holds {kinds} different values far outside 0 to 360. That is too many "
            "to be codes for missing or variable wind. Give directions in degrees."
        )
    codes = _is_code(direction)
    bearings = np.where(codes, np.nan, direction)
    notices = _outside_notices(direction[codes], int(_is_outside(bearings).sum()))
    return bearings, notices + _range_notices(bearings)


def without_codes(direction: Array) -> Array:
    """The directions with NaN for each value that can be recognised as a code."""
    return np.where(_is_code(direction), np.nan, direction)


def zero_notices(bearings: Array) -> list[Notice]:
    """A warning where 0 is too common to mean north. `bearings` are known, and not of calms."""
    zeros, at_360 = int((bearings == 0).sum()), int((bearings == 360).sum())
    if zeros < max(_FEWEST_ZEROS, _NOTABLE_ZEROS * bearings.size):
        return []
    degrees = np.bincount(np.rint(bearings).astype(np.intp) % 360, minlength=360)[1:]
    others = degrees[degrees > 0]
    if others.size < _FEWEST_OTHER_BEARINGS:
        return []
    # A few stray values may lie nearer to north than the next compass point does.
    usual = others[others >= 0.1 * (others @ others) / others.sum()]
    neighbour = int(max(usual[0], usual[-1]))
    allowed = neighbour * (_NORTH_EXCESS_WITH_360 if at_360 else _NORTH_EXCESS)
    if zeros + at_360 <= allowed + 3 * math.sqrt(allowed):
        return []
    beside = f", and {at_360:,} have 360" if at_360 else ""
    message = (
        f"{zeros:,} speeds above zero have the direction 0{beside}. This makes north much more "
        "common than the directions next to it. Many stations write 0 for variable wind and 360 "
        "for north. If yours does, set `direction_missing_values` to [0]."
    )
    return [Notice("zero_direction", message)]


def _is_outside(direction: Array) -> Mask:
    return (direction < 0) | (direction > 360)


def _is_far(direction: Array) -> Mask:
    return (direction < _LOWEST_BEARING) | (direction > _HIGHEST_BEARING)


def _is_code(direction: Array) -> Mask:
    outside, far = _is_outside(direction), _is_far(direction)
    # A code such as −99.9 is a slightly different number once it has been a 32-bit float.
    only_codes = np.isin(direction[outside & ~far].round(4), _CODES_LIKE_BEARINGS).all()
    return outside if only_codes else far


def _outside_notices(codes: Array, wrapped: int) -> list[Notice]:
    notices = []
    if codes.size:
        listed = ", ".join(f"{code:g}" for code in np.unique(codes))
        message = (
            f"{codes.size} directions ({listed}) were read as codes for variable or missing wind. "
            "Their speeds are kept. To confirm this, list the codes in `direction_missing_values`."
        )
        notices.append(Notice("direction_codes", message))
    if wrapped:
        message = (
            f"{wrapped} directions outside 0 to 360 were taken modulo 360. If they are codes, "
            "list them in `direction_missing_values`."
        )
        notices.append(Notice("implausible_direction", message))
    return notices


def _range_notices(bearings: Array) -> list[Notice]:
    known = np.abs(bearings[~np.isnan(bearings)])
    if known.size < _LONG_RECORD or known.max() > _NARROW_RANGE:
        return []
    message = (
        f"No direction is above {known.max():g}. Check that the vane worked, and that directions "
        "are in degrees, not radians, tens of degrees or sector numbers."
    )
    return [Notice("implausible_direction", message)]


def _refusal(detail: str) -> InvalidInputError:
    return InvalidInputError("invalid_direction", detail, "direction")
