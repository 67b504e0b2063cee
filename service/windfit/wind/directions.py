"""Which directions of a record are bearings, and the sector of each."""

from collections.abc import Sequence

import numpy as np

from windfit.arrays import Array, Indices, Mask
from windfit.errors import InvalidInputError
from windfit.notices import Notice

# Signed bearings start at −180°, and some vanes run to 540° so as not to jump at north.
_LOWEST_BEARING, _HIGHEST_BEARING = -180.0, 540.0
_CODES_LIKE_BEARINGS = (-99.99, -99.9, -99.0, -9.99, -9.9, -9.0, -1.0, 361.0)
_MOST_CODES = 6
# A record of some length that never passes 36 is likely in radians or tens of degrees.
_NARROW_RANGE, _LONG_RECORD = 36.0, 100


def read_bearings(
    direction: Array, missing_values: Sequence[float] = ()
) -> tuple[Array, list[Notice]]:
    """Degrees, with NaN for a code. From 0 to 360 nothing is a code: 99 is a real direction."""
    if np.isinf(direction).any():
        raise _refusal("`direction` holds an infinite value. Use null for a missing direction.")
    outside = (direction < 0) | (direction > 360)
    declared = outside & np.isin(direction, missing_values)
    strays = outside & ~declared
    codes = _codes_among(direction, strays)
    bearings = np.where(declared | codes, np.nan, direction)
    notices = _stray_notices(direction[codes], int((strays & ~codes).sum()))
    return bearings, notices + _range_notices(bearings)


def sector_of(bearings: Array, sectors: int) -> Indices:
    """Sector 0 is centred on north, and a bearing on a border goes clockwise."""
    # Multiplying first keeps a border exact where the sectors' width is not.
    return np.floor((bearings * sectors + 180) / 360).astype(np.intp) % sectors


def _codes_among(direction: Array, strays: Mask) -> Mask:
    far = strays & ((direction < _LOWEST_BEARING) | (direction > _HIGHEST_BEARING))
    kinds = np.unique(direction[far]).size
    if kinds > _MOST_CODES:
        raise _refusal(
            f"`direction` holds {kinds} different values far outside 0 to 360, too many to be "
            "codes for missing or variable wind. Give directions in degrees."
        )
    only_codes = np.isin(direction[strays & ~far], _CODES_LIKE_BEARINGS).all()
    return strays if only_codes else far


def _stray_notices(codes: Array, wrapped: int) -> list[Notice]:
    notices = []
    if codes.size:
        listed = ", ".join(f"{code:g}" for code in np.unique(codes))
        message = (
            f"{codes.size} directions ({listed}) were read as codes for variable or missing wind; "
            "their speeds are kept. List the codes in `missing_values` to confirm this."
        )
        notices.append(Notice("direction_codes", message))
    if wrapped:
        message = (
            f"{wrapped} directions outside 0 to 360 were taken modulo 360. If they are codes, "
            "list them in `missing_values`."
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
