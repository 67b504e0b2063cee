"""Picks the point of a grid that lies nearest to a place."""

import re
from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.formats.reading import Reading, ambiguous, unreadable
from windfit.formats.tables.table import Table
from windfit.notices import Notice

LATITUDE = re.compile(r"latitudes?|x?lat|nav_lat|degrees?_?n(?:orth)?", re.IGNORECASE)
LONGITUDE = re.compile(r"longitudes?|x?long?|nav_lon|degrees?_?e(?:ast)?", re.IGNORECASE)

_EARTH_RADIUS_KM = 6371.0
_MOST_LISTED = 16
# A file of one point does not show its spacing. No place is 45 km from a point of MERRA-2's grid.
_NEAR_KM, _FAR_KM = 45.0, 100.0


@dataclass(frozen=True)
class Point:
    index: int
    latitude: float
    longitude: float
    notices: tuple[Notice, ...] = ()


def nearest_point(latitudes: Array, longitudes: Array, reading: Reading) -> Point:
    """The arrays hold one value for each point. Longitudes may run from -180 or from 0."""
    known = np.flatnonzero((np.abs(latitudes) <= 90) & (np.abs(longitudes) <= 720))
    if not known.size:
        raise unreadable("The file has no valid latitude and longitude. Download it again.")
    latitudes, longitudes = latitudes[known], longitudes[known]
    if reading.latitude is None or reading.longitude is None:
        first = Point(int(known[0]), _rounded(latitudes[0]), _rounded(longitudes[0]))
        if known.size == 1:
            return first
        refusal = ambiguous(
            f"The file holds {known.size:,} points. Set `latitude` and `longitude`, and the "
            f"nearest is taken. {_listed(latitudes, longitudes)}",
            "latitude" if reading.latitude is None else "longitude",
        )
        if not reading.takes_any_point:
            raise refusal
        message = f"{refusal.detail} These figures are those of the first point."
        return replace(first, notices=(Notice(refusal.code, message),))
    distances = _distances_km(latitudes, longitudes, reading.latitude, reading.longitude)
    at = int(distances.argmin())
    latitude, longitude = _rounded(latitudes[at]), _rounded(longitudes[at])
    spacing = _spacing_km(latitudes, longitudes, at)
    fault = f"The nearest point, {latitude:g}, {longitude:g}, is {distances[at]:,.0f} km away"
    if distances[at] > max(_FAR_KM, 2 * spacing):
        raise InvalidInputError(
            "outside_grid",
            f"{fault}. Check the order and the signs of `latitude` and `longitude`: south and "
            f"west are negative. {_listed(latitudes, longitudes)}",
            "latitude",
        )
    message = f"{fault}, so the place lies outside the grid. Check `latitude` and `longitude`."
    is_outside = distances[at] > max(_NEAR_KM, spacing)
    notices = (Notice("distant_point", message),) if is_outside else ()
    return Point(int(known[at]), latitude, longitude, notices)


def rows_at_point(table: Table, reading: Reading) -> Table:
    """Of a grid that was saved as a table, the rows of the point nearest to the user's place."""
    columns = [
        next((each for each in table.columns if pattern.fullmatch(each.name)), None)
        for pattern in (LATITUDE, LONGITUDE)
    ]
    if None in (*columns, reading.latitude, reading.longitude) or table.point is not None:
        return table
    north, east = (each.values for each in table.numbers(list(filter(None, columns))))
    places, at, counts = np.unique(north + 1j * east, return_inverse=True, return_counts=True)
    # The position of a buoy or a ship changes too, but not for equally many rows each time.
    if places.size < 2 or counts.min() < max(2, counts.max() / 2) or not np.isfinite(places).all():
        return table
    point = nearest_point(places.real, places.imag, reading)
    return replace(
        table.take(np.flatnonzero(at == point.index)),
        point=(point.latitude, point.longitude),
        notices=(*table.notices, *point.notices),
    )


def _distances_km(latitudes: Array, longitudes: Array, latitude: float, longitude: float) -> Array:
    """Along the great circle, by the haversine formula."""
    north, east = np.radians(latitudes - latitude), np.radians(longitudes - longitude)
    cosines = np.cos(np.radians(latitudes)) * np.cos(np.radians(latitude))
    haversines = np.sin(north / 2) ** 2 + cosines * np.sin(east / 2) ** 2
    return np.asarray(2 * _EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.clip(haversines, 0, 1))))


def _spacing_km(latitudes: Array, longitudes: Array, at: int) -> float:
    """The distance to the next row or the next column of points, whichever is further."""
    distances = _distances_km(latitudes, longitudes, latitudes[at], longitudes[at])
    others = (distances[each != each[at]] for each in (latitudes, longitudes))
    return max((float(each.min()) for each in others if each.size), default=0.0)


def _rounded(degrees: float) -> float:
    """Five decimals are a metre, and hide the noise of a 32-bit number."""
    return round(float(degrees), 5) + 0.0


def _listed(latitudes: Array, longitudes: Array) -> str:
    pairs = zip(latitudes[:_MOST_LISTED], longitudes[:_MOST_LISTED], strict=True)
    shown = ", ".join(f"({_rounded(north):g}, {_rounded(east):g})" for north, east in pairs)
    if latitudes.size <= _MOST_LISTED:
        return f"The points are {shown}."
    return (
        f"Latitudes run from {latitudes.min():g} to {latitudes.max():g}, and longitudes from "
        f"{longitudes.min():g} to {longitudes.max():g}. The first points are {shown}."
    )
