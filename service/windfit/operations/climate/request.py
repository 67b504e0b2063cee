"""The request for a wind climate."""

from dataclasses import replace
from typing import Annotated, Self

from pydantic import Field, model_validator

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.families.catalogue import find_family
from windfit.notices import Notice
from windfit.operations.fitting.options import Choice
from windfit.operations.schemas.examples import SPEEDS, examples
from windfit.operations.schemas.fields import (
    WHOLE,
    Fields,
    Number,
    Series,
    Text,
    limited,
    not_applicable,
    one_of,
)
from windfit.operations.schemas.options import FitOptions, MethodName
from windfit.wind.sector_table import SectorTable, Site

FORMATS = ("json", "tab", "windio", "floris")

# Synthetic: the golden angle spreads the example's speeds evenly round the compass.
_EXAMPLE = {
    "data": SPEEDS,
    "direction": [round(137.5 * index) % 360 for index in range(len(SPEEDS))],
    "sectors": 4,
}

_NOT_IN_EXPORTS = (
    *("bootstrap", "dependence", "significance", "confidence", "chi2_bins"),
    *("plots", "power_curve", "air_density"),
)
# A .tab holds the observed counts, and no fit.
_NOT_IN_A_TAB = ("distribution", "method", "fixed", "censor_below", *_NOT_IN_EXPORTS)


class SiteFields(Fields):
    """Where the speeds were measured."""

    name: Annotated[Text, Field(max_length=200)] | None = None
    latitude: Annotated[Number, Field(ge=-90, le=90)] | None = None
    """Degrees north."""
    longitude: Annotated[Number, Field(ge=-180, le=360)] | None = None
    """Degrees east."""
    height: Annotated[Number, Field(gt=0, le=10_000)] | None = None
    """Metres above the ground."""


class ClimateRequest(FitOptions):
    """Speeds with their directions, and the distribution to fit in each sector."""

    model_config = examples(
        _EXAMPLE, {**_EXAMPLE, "format": "tab", "site": {"name": "Example mast", "height": 80}}
    )

    data: Series | None = None
    """The speeds. Required, unless a .tab file is uploaded."""
    direction: Series | None = None
    """For each speed, the degrees clockwise from north that the wind comes from, or null."""
    sectors: Annotated[int, Field(strict=True, ge=1), WHOLE, limited("max_sectors")] = 12
    """The number of sectors. The first is centred on north."""
    distribution: Text = "weibull"
    """A name or alias from GET /distributions."""
    method: MethodName | None = None  # type: ignore[assignment]
    """By default wasp for weibull, and mle for other families or with `fixed` or `censor_below`."""
    format: Annotated[Text, *one_of(FORMATS, "unknown_format")] = "json"
    """Any but json returns that tool's input file in place of the fits."""
    site: SiteFields | None = None
    """The name, position and height to write into a .tab or windIO file."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.choice()
        if self.data is not None or self.direction is not None:
            self.record()
        return self

    def choice(self) -> Choice:
        suits_wasp = not self.fixed and self.censor_below is None
        is_weibull = find_family(self.distribution).name == "weibull"
        default = "wasp" if is_weibull and suits_wasp else "mle"
        return Choice.checked(self.distribution, self.method or default, self.fixed)

    def record(self) -> tuple[Array, Array]:
        """The speeds and their directions."""
        if self.data is None or self.direction is None:
            raise InvalidInputError(
                "missing_field",
                "Give the speeds as `data`, and their directions in degrees as `direction`.",
                "data" if self.data is None else "direction",
            )
        if self.data.size != self.direction.size:
            raise InvalidInputError(
                "invalid_direction",
                f"There are {self.data.size:,} speeds and {self.direction.size:,} directions. "
                "Give one direction a speed, with null where it is missing.",
                "direction",
            )
        return self.data, self.direction

    def check_suits_table(self, table: SectorTable) -> None:
        self.check_suits_histogram(size_known=False)
        if "sectors" in self.model_fields_set and self.sectors != len(table.shares):
            raise not_applicable(
                "sectors", f"cannot change the {len(table.shares)} of a .tab file. Remove it."
            )
        if self.unit != "m/s":
            raise not_applicable("unit", "cannot change the m/s of a .tab file. Remove it.")

    def unused_options(self) -> list[Notice]:
        """A warning, not a refusal, so that one request can be sent for each format in turn."""
        unused = self.given(_NOT_IN_A_TAB if self.format == "tab" else _NOT_IN_EXPORTS)
        message = (
            f"The {self.format} file does not depend on {', '.join(unused)}. "
            "Ask for format json to see their effect."
        )
        return [Notice("option_unused", message)] if unused else []

    def site_over(self, known: Site) -> Site:
        """What is known of the site, with whatever the request gives in its place."""
        return replace(known, **self.site.model_dump(exclude_none=True)) if self.site else known
