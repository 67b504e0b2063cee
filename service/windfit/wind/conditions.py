"""What turns a distribution of speeds into power: the unit, the air and the turbine."""

from dataclasses import dataclass
from typing import Self

from windfit.errors import InvalidInputError
from windfit.units import METRES_PER_SECOND
from windfit.wind.power_curve import STANDARD_AIR_DENSITY, PowerCurve

# Wider than any site has: about 0.6 on a 6,000 m summit, and 1.7 at sea level at −65 °C.
THINNEST_AIR = 0.5
DENSEST_AIR = 2.0


@dataclass(frozen=True)
class Conditions:
    """`curve` is already adjusted to the air, and `rated_power` is that of the curve as given."""

    metres_per_second: float = 1.0
    air_density: float = STANDARD_AIR_DENSITY
    curve: PowerCurve | None = None
    rated_power: float = 0.0

    @classmethod
    def checked(
        cls,
        unit: str = "m/s",
        air_density: float = STANDARD_AIR_DENSITY,
        curve: PowerCurve | None = None,
    ) -> Self:
        """The conditions for speeds in `unit`, and a `curve` that holds for standard air."""
        check_air_density(air_density)
        factor = METRES_PER_SECOND[unit]
        if curve is None:
            return cls(factor, air_density)
        return cls(factor, air_density, curve.at_density(air_density), curve.rated_power)

    def power_density(self, mean_cube: float) -> float:
        """W/m² from the mean cube of speeds in their own unit."""
        return 0.5 * self.air_density * self.metres_per_second**3 * mean_cube


def check_air_density(air_density: float) -> None:
    if not THINNEST_AIR <= air_density <= DENSEST_AIR:
        raise InvalidInputError(
            "invalid_air_density",
            f"No site has an air density of {air_density:g}. Give it in kg/m³, between "
            f"{THINNEST_AIR:g} and {DENSEST_AIR:g}; standard air has {STANDARD_AIR_DENSITY}.",
            "air_density",
        )
