"""The options of a wind climate."""

from dataclasses import replace
from typing import Annotated

from pydantic import Field

from windfit.families.catalogue import find_family
from windfit.limits import Limits
from windfit.notices import Notice
from windfit.operations.fitting.settings import Choice
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.fields import (
    WHOLE,
    Fields,
    Number,
    Text,
    check_limit,
    limited,
    not_applicable,
    one_of,
)
from windfit.operations.schemas.options import FitOptions, MethodName
from windfit.wind.sector_table import Site

FORMATS = ("json", "tab", "windio", "floris")

_NOT_IN_EXPORTS = (
    *("bootstrap", "dependence", "significance", "confidence", "chi2_bins"),
    *("plots", "power_curve", "air_density"),
)
# A .tab holds the observed counts, and no fit.
_NOT_IN_A_TAB = ("distribution", "method", "fixed", "censor_below", *_NOT_IN_EXPORTS)


class SiteFields(Fields):
    """Where the speeds were measured."""

    name: Annotated[Text, Field(max_length=200)] | None = None
    """The site's name."""
    latitude: Annotated[Number, Field(ge=-90, le=90)] | None = None
    """Degrees north."""
    longitude: Annotated[Number, Field(ge=-180, le=360)] | None = None
    """Degrees east."""
    height: Annotated[Number, Field(gt=0, le=10_000)] | None = None
    """Metres above the ground."""


class ClimateOptions(FitOptions):
    """Climate"""

    sectors: Annotated[int, Field(strict=True, ge=1), WHOLE, limited("max_sectors")] = 12
    """The number of sectors. The first is centred on north."""
    method: MethodName | None = None  # type: ignore[assignment]
    """By default wasp for weibull, and mle for other families or with `fixed` or `censor_below`."""
    format: Annotated[Text, *one_of(FORMATS, "unknown_format")] = "json"
    """Any but json returns that tool's input file in place of the fits."""
    site: SiteFields | None = None
    """The name, position and height to write into a .tab or windIO file."""

    def choice(self) -> Choice:
        suits_wasp = not self.fixed and self.censor_below is None
        is_weibull = find_family(self.distribution).name == "weibull"
        default = "wasp" if is_weibull and suits_wasp else "mle"
        return Choice.checked(self.distribution, self.method or default, self.fixed)

    def check(self, data: Dataset, limits: Limits) -> None:
        super().check(data, limits)
        if (table := data.table) is None:
            return
        if "sectors" in self.model_fields_set and self.sectors != len(table.shares):
            raise not_applicable(
                "sectors", f"cannot change the {len(table.shares)} of a .tab file. Remove it."
            )
        check_limit(len(table.shares), limits, "max_sectors", "file")
        check_limit(table.edges.size - 1, limits, "max_bins", "file")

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
