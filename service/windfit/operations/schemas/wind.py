"""The fields that turn a distribution of speeds into power."""

from typing import Annotated, Any, Self, TypeAlias

from pydantic import (
    BeforeValidator,
    ValidationInfo,
    model_validator,
)

from windfit.operations.schemas.fields import (
    Fields,
    Number,
    Options,
    Points,
    Text,
    limits_of,
    one_of,
)
from windfit.operations.schemas.forms import FormFile, json_of
from windfit.units import METRES_PER_SECOND
from windfit.wind.conditions import Conditions
from windfit.wind.power_curve import STANDARD_AIR_DENSITY, PowerCurve

Unit: TypeAlias = Annotated[Text, *one_of(METRES_PER_SECOND, "unknown_unit")]


class TurbineCurve(Fields):
    """A turbine's power in standard air: linear between the points, and zero outside them."""

    speed: Points
    """Rising, in m/s whatever the sample's unit."""
    power: Points
    """In kW, one for each speed."""


def _curve_in_file(given: Any, info: ValidationInfo) -> Any:
    if not isinstance(given, bytes):
        return given
    if given.lstrip().startswith(b"{"):
        return json_of("power_curve", given)
    from windfit.formats.power_curves import read_power_curve

    curve = read_power_curve(given, limits_of(info))
    return {"speed": curve.speed, "power": curve.power}


class WindFields(Options):
    """Wind figures"""

    unit: Unit = "m/s"
    """The unit of the speeds, if a file does not state it. Parameters and quantiles stay in it."""
    air_density: Number = STANDARD_AIR_DENSITY
    """The density of the air, in kg/m³."""
    power_curve: Annotated[
        TurbineCurve | None,
        BeforeValidator(_curve_in_file),
        FormFile("A table of m/s and kW, a .wtg file, or JSON with `speed` and `power`."),
    ] = None
    """Adds annual energy and the capacity factor to the wind figures."""

    @model_validator(mode="after")
    def _check_conditions(self) -> Self:
        self.conditions()
        return self

    def conditions(self) -> Conditions:
        points = self.power_curve
        curve = None if points is None else PowerCurve.checked(points.speed, points.power)
        return Conditions.checked(self.unit, self.air_density, curve)
