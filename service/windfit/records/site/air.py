"""The mean density of the air, from temperature, pressure and humidity (IEC 61400-12-1)."""

from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.names import quoted
from windfit.notices import Notice
from windfit.records.record import Channel, Record

DRY_AIR, WATER_VAPOUR = 287.05, 461.5
"""Gas constants, in J/(kg·K)."""
ZERO_CELSIUS = 273.15
FALL_PER_METRE = 0.113e-3
SCREEN_HEIGHT = 2.0
"""Taken for a sensor whose height is not stated."""
MOST_BAD_SHARE, NOTABLE_BAD_SHARE = 0.5, 0.05


@dataclass(frozen=True)
class _Plausible:
    """The range of single readings, of their median, and of their distance from that median."""

    readings: tuple[float, float]
    medians: tuple[float, float]
    distance: float
    unit: str


_PLAUSIBLE = {
    "temperature": _Plausible((-80, 60), (-60, 45), 70, "°C"),
    "pressure": _Plausible((450, 1100), (450, 1070), 100, "hPa"),
    "humidity": _Plausible((0, 105), (0, 105), 105, "%"),
}


def mean_air_density(record: Record, height: float | None) -> tuple[float, list[Notice]]:
    """In kg/m³ at `height`, or at the sensors if that is unknown."""
    thermometer, barometer = _required(record, "temperature"), _required(record, "pressure")
    notices: list[Notice] = []
    celsius, pressure = (_readings(each, notices) for each in (thermometer, barometer))
    densities = air_density(celsius, pressure, _humidity(record, notices))
    if np.isnan(densities).all():
        raise _refusal(
            f"{_named(thermometer)} and {_named(barometer)} never have a valid reading in one row."
        )
    # Density falls with height because pressure does.
    sensor_height = barometer.height or thermometer.height or SCREEN_HEIGHT
    rise = 0.0 if height is None else height - sensor_height
    return float(np.nanmean(densities)) - FALL_PER_METRE * rise, notices


def air_density(celsius: Array, pressure: Array, humidity: Array | float) -> Array:
    """From °C, hPa and per cent."""
    kelvin = celsius + ZERO_CELSIUS
    vapour = humidity / 100 * 2.05e-5 * np.exp(0.0631846 * kelvin)
    return np.asarray(
        (100 * pressure / DRY_AIR - vapour * (1 / DRY_AIR - 1 / WATER_VAPOUR)) / kelvin
    )


def _channel(record: Record, quantity: str) -> Channel | None:
    return next((each for each in record.channels if each.quantity == quantity), None)


def _required(record: Record, quantity: str) -> Channel:
    channel = _channel(record, quantity)
    if channel is None:
        raise _refusal(f"it needs a file with a {quantity} column, and none was found.")
    return channel


def _humidity(record: Record, notices: list[Notice]) -> Array | float:
    """Humidity moves the density by about 1% at most, so without readings the air is dry."""
    channel = _channel(record, "humidity")
    if channel is None:
        return 0.0
    values = _plausible(channel)
    notices += _bad_reading_notices(channel, values)
    missing = np.isnan(values)
    return 0.0 if missing.all() else np.where(missing, np.nanmean(values), values)


def _readings(channel: Channel, notices: list[Notice]) -> Array:
    given = channel.values[~np.isnan(channel.values)]
    if not given.size:
        raise _refusal(f"{_named(channel)} has no readings in the rows that are kept.")
    values, limits = _plausible(channel), _PLAUSIBLE[channel.quantity]
    if np.count_nonzero(~np.isnan(values)) < (1 - MOST_BAD_SHARE) * given.size:
        raise _refusal(
            f"{_named(channel)} has a median of {np.quantile(given, 0.5, method='lower'):g}, and "
            f"most of its readings are absurd in {limits.unit}. Check its unit and its codes for "
            "missing values."
        )
    notices += _bad_reading_notices(channel, values)
    return values


def _plausible(channel: Channel) -> Array:
    """The readings, with NaN for those that cannot be right."""
    values, limits = channel.values, _PLAUSIBLE[channel.quantity]
    kept = (values >= limits.readings[0]) & (values <= limits.readings[1])
    if kept.any():
        median = float(np.median(values[kept]))
        kept &= np.abs(values - median) <= limits.distance
        kept &= limits.medians[0] <= median <= limits.medians[1]
    return np.where(kept, values, np.nan)


def _bad_reading_notices(channel: Channel, kept: Array) -> list[Notice]:
    given = np.count_nonzero(~np.isnan(channel.values))
    bad = given - np.count_nonzero(~np.isnan(kept))
    if bad <= max(1, NOTABLE_BAD_SHARE * given):
        return []
    message = (
        f"{bad / given:.0%} of the readings in {_named(channel)} are absurd, and were left out of "
        "the air density. Check the sensor, or give `air_density` as a number."
    )
    return [Notice("bad_air_readings", message)]


def _named(channel: Channel) -> str:
    return f"the {channel.quantity} column {quoted(channel.name)}"


def _refusal(cause: str) -> InvalidInputError:
    return InvalidInputError(
        "invalid_air_density",
        f'`air_density` cannot be "auto": {cause} You can also give the density in kg/m³.',
        "air_density",
    )
