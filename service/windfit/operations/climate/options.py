"""The options of a wind climate."""

from typing import Annotated, TypeAlias

from pydantic import Field

from windfit.arrays import Array
from windfit.families.catalogue import find_family
from windfit.limits import Limits
from windfit.notices import Notice
from windfit.operations.fitting.settings import Choice
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.fields import (
    WHOLE,
    Fields,
    Flag,
    Number,
    Points,
    Text,
    check_limit,
    limited,
    not_applicable,
    one_of,
)
from windfit.operations.schemas.options import FitOptions, MethodName
from windfit.wind.binning import Binning

FORMATS = ("json", "tab", "windio", "floris")

_BIN_OPTIONS = ("bin_width", "bin_centered")
_NOT_IN_EXPORTS = (
    *("bootstrap", "dependence", "significance", "confidence", "chi2_bins"),
    *("plots", "power_curve", "air_density"),
)
# A .tab holds the observed counts, and no fit.
_NOT_IN_A_TAB = ("distribution", "method", "fixed", "censor_below", "censor_above")
_UNUSED = {
    "json": _BIN_OPTIONS,
    "tab": (*_NOT_IN_A_TAB, *_NOT_IN_EXPORTS),
    "windio": (*_NOT_IN_EXPORTS, *_BIN_OPTIONS),
    "floris": (*_NOT_IN_EXPORTS, *_BIN_OPTIONS),
}
# Sector Weibulls have no sample, so an option that is not listed here cannot apply to them.
_FOR_SECTOR_WEIBULLS = (
    *("sectors", "sector_offset", "format", "site", "latitude", "longitude", "height"),
    *("air_density", "power_curve", "plots", "auto", "seed", "timeout", "distribution"),
    *_BIN_OPTIONS,
)

Latitude: TypeAlias = Annotated[Number, Field(ge=-90, le=90)]
Longitude: TypeAlias = Annotated[Number, Field(ge=-180, le=360)]


class SiteFields(Fields):
    """Where the speeds were measured."""

    name: Annotated[Text, Field(max_length=200)] | None = None
    """The site's name."""
    latitude: Latitude | None = None
    """Degrees north."""
    longitude: Longitude | None = None
    """Degrees east."""
    height: Annotated[Number, Field(gt=0, le=10_000)] | None = None
    """Metres above the ground. This is only a label: `hub_height` moves the speeds."""


class ClimateOptions(FitOptions):
    """Climate"""

    sectors: Annotated[int, Field(strict=True, ge=1), WHOLE, limited("max_sectors")] = 12
    """The number of sectors."""
    sector_offset: Annotated[Number, Field(ge=-360, le=360)] = 0.0
    """The centre of the first sector, in degrees clockwise from north."""
    direction_missing_values: Points | None = None
    """Codes that mean a missing or variable direction, such as [0] where north is 360."""
    method: MethodName | None = None  # type: ignore[assignment]
    """By default wasp for weibull, and mle for other families, with `fixed` or with censoring."""
    format: Annotated[Text, *one_of(FORMATS, "unknown_format")] = "json"
    """Any but json returns that tool's input file in place of the fits."""
    site: SiteFields | None = None
    """The name, position and height to write into a .tab or windIO file."""
    latitude: Latitude | None = None
    """Degrees north, to write into an export where `site` gives none."""
    longitude: Longitude | None = None
    """Degrees east, to write into an export where `site` gives none."""
    bin_width: Annotated[Number, Field(ge=0.05, le=10)] | None = None
    """The width of the speed bins of a .tab export, in m/s. By default 1."""
    bin_centered: Flag | None = None
    """Centres the bins of a .tab export on multiples of their width, so that they end at 0.5, 1.5
    and so on. By default they are centred only if the speeds were rounded to that width."""

    def choice(self) -> Choice:
        suits_wasp = not self.fixed and self.censor_below is None and self.censor_above is None
        is_weibull = find_family(self.distribution).name == "weibull"
        default = "wasp" if is_weibull and suits_wasp else "mle"
        return Choice.checked(self.distribution, self.method or default, self.fixed)

    def binning(self) -> Binning:
        return Binning(self.bin_width or 1.0, self.bin_centered)

    @property
    def sets_bins(self) -> bool:
        return bool(self.given(_BIN_OPTIONS))

    def check(self, data: Dataset, limits: Limits) -> None:
        if data.climate is not None:
            self._check_suits_weibulls()
            self._check_keeps_sectors(data.climate.centers, limits)
            return
        super().check(data, limits)
        if data.table is not None:
            self._check_keeps_sectors(data.table.centers, limits)
            check_limit(data.table.edges.size - 1, limits, "max_bins", "file")

    def _check_suits_weibulls(self) -> None:
        others = [name for name in type(self).model_fields if name not in _FOR_SECTOR_WEIBULLS]
        refused = self.given(others) + ["air_density"] * (self.air_density == "auto")
        if find_family(self.distribution).name != "weibull":
            refused.append("distribution")
        for name in refused:
            raise not_applicable(
                name,
                "needs measured speeds, and the file holds a Weibull for each sector. Remove it.",
            )

    def _check_keeps_sectors(self, centers: Array, limits: Limits) -> None:
        """A file that is already divided into sectors has no directions to divide again."""
        check_limit(centers.size, limits, "max_sectors", "file")
        if "sectors" in self.model_fields_set and self.sectors != centers.size:
            raise not_applicable(
                "sectors", f"cannot change the {centers.size} sectors of this file. Remove it."
            )
        if "sector_offset" in self.model_fields_set and self.sector_offset % 360 != centers[0]:
            raise not_applicable(
                "sector_offset",
                f"cannot turn the sectors of this file, which start at {centers[0]:g}°. Remove it.",
            )
        for name in self.given(["direction_missing_values"]):
            raise not_applicable(name, "applies to single directions, not to sectors. Remove it.")

    def unused_options(self) -> list[Notice]:
        """A warning, not a refusal, so that one request can be sent for each format in turn."""
        unused = ", ".join(f"`{name}`" for name in self.given(_UNUSED[self.format]))
        message = f"The {self.format} format does not depend on {unused}, which had no effect."
        return [Notice("option_unused", message)] if unused else []
