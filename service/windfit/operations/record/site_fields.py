"""The options that carry a record to the hub's height."""

from typing import Annotated, Self, TypeAlias

from pydantic import Field, model_validator

from windfit.operations.schemas.fields import Number, Options, not_applicable
from windfit.records.site.shear import POSSIBLE_SHEAR

LOWEST, HIGHEST = 0.1, 3000.0
Height: TypeAlias = Annotated[Number, Field(ge=LOWEST, le=HIGHEST)]


class SiteOptions(Options):
    """Height"""

    height: Height | None = None
    """The height of the speeds above the ground, in metres. A file's column may state it."""
    hub_height: Height | None = None
    """Carries the speeds from `height` to this height, in metres, by the power law."""
    shear: Annotated[Number, Field(ge=POSSIBLE_SHEAR[0], le=POSSIBLE_SHEAR[1])] | None = None
    """The power law's exponent, such as 0.14. By default it is measured from other heights."""

    @model_validator(mode="after")
    def _check_shear(self) -> Self:
        if self.shear is not None and self.hub_height is None:
            raise not_applicable(
                "shear", "carries the speeds to another height. Give `hub_height`, or remove it."
            )
        return self
