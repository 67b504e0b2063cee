"""The units in which speeds may be given."""

METRES_PER_SECOND: dict[str, float] = {
    "m/s": 1.0,
    "km/h": 1000 / 3600,
    "knots": 1852 / 3600,
    "mph": 1609.344 / 3600,
    "km/day": 1000 / 86400,
}
