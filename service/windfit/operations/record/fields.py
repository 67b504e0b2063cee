"""The options that say which speeds of a record count, and how much."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, ClassVar, Self

import numpy as np
from pydantic import (
    AfterValidator,
    Field,
    PlainValidator,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.operations.record.site_fields import SiteOptions
from windfit.operations.record.stamps import Stamp, Time, with_index
from windfit.operations.schemas.fields import (
    Fields,
    Flag,
    Points,
    Series,
    Text,
    limited,
    limits_of,
    not_applicable,
    one_of,
)
from windfit.operations.schemas.forms import FormFile, FormText, json_of
from windfit.operations.schemas.number_lists import located
from windfit.records.calendar import GROUPINGS
from windfit.records.periods import Period


class PeriodFields(Fields):
    """A period of time. A side that is left out is open."""

    start: Stamp | None = None
    """The first moment of the period, in ISO 8601."""
    end: Stamp | None = None
    """The first moment after the period."""
    sensor: Annotated[Text, Field(max_length=300)] | None = None
    """For a file: the beginning of the names of the columns that are meant. By default, all."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.start is None and self.end is None:
            raise InvalidInputError("invalid_period", "Give each period a `start` or an `end`.")
        _check_order(self.start, self.end)
        return self

    def period(self, utc_offset: int | None) -> Period:
        return period_between(self.start, self.end, utc_offset, self.sensor)


def period_between(
    start: Stamp | None, end: Stamp | None, utc_offset: int | None, sensor: str | None = None
) -> Period:
    first, last = (None if each is None else each.on_clock(utc_offset) for each in (start, end))
    return Period(first, last, sensor)


def _check_order(start: Stamp | None, end: Stamp | None) -> None:
    if start and end and end.on_clock(start.utc_offset) <= start.written:
        detail = "`end` must be later than `start`. The moment `end` itself is not included."
        raise InvalidInputError("invalid_period", detail, "end")


def _periods_or_log(given: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    """A form brings bytes: JSON text, or a cleaning log, which the reader of the file parses."""
    if isinstance(given, bytes):
        if not given.lstrip().startswith((b"[", b"{")):
            return given
        given = json_of("exclude", given)
    return validate([given] if isinstance(given, Mapping) else given)


def _time_in_form(text: str) -> Any:
    is_json = text.lstrip().startswith(("[", "{"))
    return json_of("time", text) if is_json else [each.strip() for each in text.split(",")]


def _check_weights(weights: Array) -> Array:
    if (wrong := (weights < 0) | np.isinf(weights)).any():
        raise InvalidInputError(
            "invalid_weights",
            f"`weights` must be finite and not negative ({located(wrong)}). Give 0 to leave a "
            "speed out.",
        )
    return weights


class RecordFields(SiteOptions):
    """Record"""

    needs_times: ClassVar[bool] = False
    """Whether the operation refuses a record without times."""
    fits_all_speeds: ClassVar[bool] = True
    """If only peaks are fitted, the seasons, rounding and correlation of the rest do not matter."""

    auto: Flag = False
    """Does what a careful analyst would: `screen`, `resolution`, `dependence` and `balance`, each
    where it suits the record. A field that is given wins."""
    missing_values: Points | None = None
    """Codes that mean missing, such as [-999]. Any other negative value is refused."""
    time: Annotated[Time | None, FormText(_time_in_form)] = None
    """A stamp for each speed in ISO 8601, or {"start", "step"} with the step in seconds. A file or
    a pandas Series brings its own."""
    start: Stamp | None = None
    """Keeps the speeds from this stamp on, such as 2024-01-01."""
    end: Stamp | None = None
    """Keeps the speeds before this stamp. The stamp itself is not included."""
    exclude: Annotated[
        Annotated[list[PeriodFields], limited("max_points")] | None,
        WrapValidator(_periods_or_log),
        FormFile("A cleaning log of sensor, start and stop, or a JSON list of `start` and `end`."),
    ] = None
    """Periods to leave out, each with `start` and `end`."""
    also_exclude: Annotated[list[PeriodFields], limited("max_points")] | None = None
    """More periods to leave out, for use when `exclude` is a cleaning log."""
    screen: Flag | None = None
    """Takes stuck runs as missing, keeps one of each set of copied rows, and leaves out extra
    reports between the regular ones."""
    balance: Annotated[Text, *one_of(["months", "none"], "invalid_field")] | None = None
    """With "months", each calendar month is weighted to its share of the year."""
    weights: Annotated[Series, AfterValidator(_check_weights)] | None = None
    """Instead of `balance`: a weight for each speed, on any scale."""

    @model_validator(mode="before")
    @classmethod
    def _take_index(cls, given: Any) -> Any:
        return with_index(given) if isinstance(given, Mapping) else given

    @model_validator(mode="after")
    def _check_record_fields(self) -> Self:
        _check_order(self.start, self.end)
        if self.weights is not None and self.balance == "months":
            raise not_applicable("weights", "stand instead of `balance`. Give only one of them.")
        return self

    @property
    def nbytes(self) -> int:
        """Of the options that hold a value for each speed."""
        stamps = 0 if self.time is None else self.time.nbytes
        return stamps + (0 if self.weights is None else self.weights.nbytes)

    @property
    def cleaning_log(self) -> bytes | None:
        given: Any = self.exclude
        return given if isinstance(given, bytes) else None

    def excluded_periods(self, utc_offset: int | None) -> list[Period]:
        listed = self.exclude if self.cleaning_log is None else None
        return [each.period(utc_offset) for each in (*(listed or ()), *(self.also_exclude or ()))]

    @property
    def screens(self) -> bool:
        return self.auto if self.screen is None else self.screen

    def fields_needing_times(self) -> list[str]:
        """Those of the given fields that cannot work on an undated record."""
        named = [
            name for name in ("start", "end", "exclude", "also_exclude") if getattr(self, name)
        ]
        return named + ["balance"] * (self.balance == "months")


@dataclass(frozen=True)
class GroupBy:
    """The number of groups is known only in the worker, so the limit goes there with the name."""

    name: str
    max_fits: int


_check_grouping, _GROUPING_SCHEMA = one_of(GROUPINGS, "invalid_field")


def _group_by(given: Any, info: ValidationInfo) -> GroupBy:
    check: Any = _check_grouping.func
    return GroupBy(check(given if isinstance(given, str) else "", info), limits_of(info).max_fits)


class GroupFields(RecordFields):
    """Record"""

    group_by: Annotated[GroupBy, PlainValidator(_group_by), _GROUPING_SCHEMA] | None = None
    """Also fits each year, month, year_month, season or hour of a dated record, under `groups`."""

    def fields_needing_times(self) -> list[str]:
        return super().fields_needing_times() + ["group_by"] * (self.group_by is not None)
