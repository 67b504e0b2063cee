"""The fields that turn a distribution of speeds into power."""

from typing import Annotated, Any, Literal, Self, TypeAlias

from pydantic import (
    BeforeValidator,
    PlainValidator,
    TypeAdapter,
    ValidationInfo,
    WithJsonSchema,
    model_validator,
)

from windfit.errors import InvalidInputError
from windfit.operations.schemas.fields import (
    Fields,
    Number,
    Options,
    Points,
    Text,
    limits_of,
    not_applicable,
    one_of,
)
from windfit.operations.schemas.forms import FormFile, json_of
from windfit.units import METRES_PER_SECOND
from windfit.wind.conditions import Conditions
from windfit.wind.power_curve import STANDARD_AIR_DENSITY, PowerCurve

_NUMBER: TypeAdapter[float] = TypeAdapter(Number)


def _air_density(given: Any) -> Any:
    """A union would report one error for the number and another for the word."""
    if not isinstance(given, str):
        return _NUMBER.validate_python(given)
    if given != "auto":
        raise InvalidInputError(
            "invalid_field",
            '`air_density` must be a number in kg/m³, such as 1.225, or "auto".',
            "air_density",
        )
    return given


Unit: TypeAlias = Annotated[Text, *one_of(METRES_PER_SECOND, "unknown_unit")]
AirDensity: TypeAlias = Annotated[
    float | Literal["auto"],
    PlainValidator(_air_density),
    WithJsonSchema({"anyOf": [{"type": "number"}, {"const": "auto"}]}),
]


class TurbineCurve(Fields):
    """A turbine's power in standard air: linear between the points, and zero outside them."""

    speed: Points
    """In m/s whatever the sample's unit. They rise, but cut-in and cut-out may stand twice."""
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
    air_density: AirDensity = STANDARD_AIR_DENSITY
    """The density of the air in kg/m³, or "auto" for that of a file's temperature and pressure."""
    power_curve: Annotated[
        TurbineCurve | None,
        BeforeValidator(_curve_in_file),
        FormFile("A table of m/s and kW, a .wtg file, or JSON with `speed` and `power`."),
    ] = None
    """Adds annual energy and the capacity factor to the wind figures."""

    @model_validator(mode="after")
    def _check_conditions(self) -> Self:
        if self.air_density == "auto" and "file" not in type(self).model_fields:
            raise not_applicable(
                "air_density",
                'can be "auto" only with a file that has columns of temperature and pressure. '
                "Send such a file, or give the density in kg/m³, such as 1.225.",
            )
        self.conditions()
        return self

    def conditions(self, air_density: float | None = None) -> Conditions:
        """`air_density` is what was measured for "auto". Until then, the air is standard."""
        if air_density is None:
            air_density = STANDARD_AIR_DENSITY if self.air_density == "auto" else self.air_density
        points = self.power_curve
        curve = None if points is None else PowerCurve.checked(points.speed, points.power)
        return Conditions.checked(self.unit, air_density, curve)
