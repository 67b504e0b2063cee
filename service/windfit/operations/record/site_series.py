"""The fields that bring a reference and other heights as JSON."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, TypeAlias

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema, model_validator

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.names import quoted
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.site_fields import HIGHEST, LOWEST, SiteOptions
from windfit.operations.record.stamps import Time, index_of, with_index
from windfit.operations.schemas.fields import (
    Fields,
    Series,
    Source,
    check_limit,
    limits_of,
    not_applicable,
    size_of,
)
from windfit.operations.schemas.number_lists import to_array
from windfit.operations.schemas.wind import Unit
from windfit.records.record import Channel, Record

_MOST_HEIGHTS = 50


class ReferenceSeries(Fields):
    """A long record from near the site, such as a reanalysis or a weather station."""

    time: Time
    """A stamp for each speed in ISO 8601, or {"start", "step"} with the step in seconds."""
    data: Series
    """The speeds, with null for a missing one."""
    direction: Series | None = None
    """For each speed, the degrees clockwise from north that the wind comes from."""
    unit: Unit | None = None
    """The unit of these speeds. By default, the site's. The result does not depend on it."""

    @model_validator(mode="before")
    @classmethod
    def _take_index(cls, given: Any) -> Any:
        """A pandas Series may stand for the whole reference, or for `data` and `time`."""
        if index_of(given) is not None:
            given = {"data": given}
        return with_index(given) if isinstance(given, Mapping) else given

    def dataset(self, site: Dataset) -> Dataset:
        times, utc_offset = self.time.stamps(self.data.size, "reference")
        if self.direction is not None and self.direction.size != self.data.size:
            raise InvalidInputError(
                "invalid_reference",
                f"`reference` has {self.data.size:,} speeds and {self.direction.size:,} "
                "directions. Give one direction for each speed, with null where it is missing.",
                "reference",
            )
        record = Record(self.data, times, self.direction, utc_offset=utc_offset)
        return Dataset(record, self.unit or site.unit, site.missing_values)


def _profile(given: Any, info: ValidationInfo) -> dict[float, Array]:
    levels = list(given.items()) if hasattr(given, "items") else []
    if not 0 < len(levels) <= _MOST_HEIGHTS:
        raise _invalid_profile(
            f"must give the speeds of 1 to {_MOST_HEIGHTS} heights in metres, as in "
            '{"40": [5.1, 6.3], "60": [5.5, 6.7]}.'
        )
    check_limit(max(size_of(each) for _, each in levels), limits_of(info), "max_values", "profile")
    profile = {_height(name): to_array(speeds, "profile") for name, speeds in levels}
    if len(profile) < len(levels):
        raise _invalid_profile("names one height twice. Give each height once.")
    return profile


def _height(name: Any) -> float:
    try:
        height = float(name)
    except (TypeError, ValueError, OverflowError):
        height = math.nan
    if not LOWEST <= height <= HIGHEST:
        raise _invalid_profile(
            f"has the key {quoted(str(name))}. Each key must be a height from {LOWEST:g} to "
            f'{HIGHEST:g} metres, written as a plain number such as "40".'
        )
    return height


def _invalid_profile(fault: str) -> InvalidInputError:
    return InvalidInputError("invalid_shear", f"`profile` {fault}", "profile")


_SPEEDS_SCHEMA = {"type": "array", "items": {"type": ["number", "null"]}}
Profile: TypeAlias = Annotated[
    dict[float, Array],
    PlainValidator(_profile),
    WithJsonSchema({"type": "object", "additionalProperties": _SPEEDS_SCHEMA, "minProperties": 1}),
]


class SiteSeries(Source):
    reference: ReferenceSeries | None = None
    """A long record from nearby. The site's speeds are then predicted over its whole period."""
    profile: Profile | None = None
    """Instead of `shear`: heights in metres, each with its speeds at the times of the record."""

    def with_site_series(self, dataset: Dataset, options: SiteOptions) -> Dataset:
        record = replace(dataset.record, channels=self._channels(dataset.record, options))
        reference = None if self.reference is None else self.reference.dataset(dataset)
        return replace(dataset, record=record, reference=reference)

    def _channels(self, record: Record, options: SiteOptions) -> tuple[Channel, ...]:
        if self.profile is None:
            return ()
        if not record.is_series:
            raise not_applicable("profile", "needs single speeds, not a histogram. Give `shear`.")
        profile = self.profile
        for height, speeds in profile.items():
            if speeds.size != record.speeds.size:
                raise _invalid_profile(
                    f"has {speeds.size:,} speeds at {height:g} m, and the record has "
                    f"{record.speeds.size:,}. Give one for each time, with null for a missing one."
                )
        if options.height is not None and options.height not in profile:
            profile = {options.height: record.speeds, **profile}
        return tuple(Channel("speed", speeds, height=height) for height, speeds in profile.items())
