"""What /extremes is asked for."""

from typing import Annotated, Any, ClassVar, Literal, Self, TypeAlias

import numpy as np
from pydantic import Field, field_validator, model_validator

from windfit.assessment.profile import FAMILIES_OF_MAXIMA, FAMILIES_OF_PEAKS
from windfit.errors import InvalidInputError
from windfit.families.catalogue import find_family
from windfit.limits import Limits
from windfit.operations.files.fields import SpeedFields
from windfit.operations.fitting.settings import Choice
from windfit.operations.quantile.request import check_periods
from windfit.operations.schemas.examples import examples
from windfit.operations.schemas.fields import (
    WHOLE,
    Number,
    Points,
    Text,
    not_applicable,
    one_of,
)
from windfit.operations.schemas.options import MethodName, SampleOptions
from windfit.operations.schemas.samples import SampleFields

Approach: TypeAlias = Literal["annual_maxima", "peaks"]

_DEFAULT_PERIODS = (10.0, 50.0, 100.0)
_FAMILIES: dict[Approach, tuple[str, ...]] = {
    "annual_maxima": FAMILIES_OF_MAXIMA,
    "peaks": FAMILIES_OF_PEAKS,
}
_METHODS: dict[Approach, str] = {"annual_maxima": "lmoments", "peaks": "mle"}
_OWN_FIELDS: dict[Approach, list[str]] = {
    "annual_maxima": ["year_start", "min_coverage"],
    "peaks": ["threshold", "separation"],
}
REFUSED = {
    "reference": "flattens the peaks, so the levels would be too low",
    **dict.fromkeys(["balance", "weights"], "weights the speeds, which cannot change a maximum"),
    **dict.fromkeys(["air_density", "power_curve"], "is for energy, and not for return levels"),
    **dict.fromkeys(
        ["resolution", "censor_below", "censor_above", "dependence"],
        "does not apply, because the events are taken as exact and independent",
    ),
}
# The smallest dated record that has return levels: one synthetic maximum a year.
_SPEEDS = [24.1, 27.3, 22.8, 24.3, 29.8, 25.4, 25.1, 28.4, 23.3, 29.3, 25.8, 21.1]
_STAMPS = [f"{2011 + index}-01-01" for index in range(len(_SPEEDS))]
_TABLE = "\n".join(["date,wind_speed", *map("{},{}".format, _STAMPS, _SPEEDS), ""])


class ExtremesOptions(SampleOptions):
    """Return levels"""

    needs_times: ClassVar[bool] = True
    fits_all_speeds: ClassVar[bool] = False

    return_periods: Points | None = None
    """Years, each above 1. By default 10, 50 and 100."""
    approach: Annotated[Text, *one_of(["auto", *_FAMILIES], "invalid_field")] = "auto"
    """"auto" takes annual maxima from ten complete years up, and otherwise storm peaks."""
    distribution: Text | None = None
    """For annual maxima gumbel (default) or gev; for peaks exponential or generalized_pareto."""
    method: MethodName | None = None  # type: ignore[assignment]
    """The estimator. By default lmoments for annual maxima, and mle for peaks."""
    year_start: Annotated[int, Field(strict=True, ge=1, le=12), WHOLE] = 1
    """The month in which a year begins. Choose a calm month, so that no storm season is split."""
    min_coverage: Annotated[Number, Field(ge=0, le=1)] = 0.9
    """A year with valid speeds for less than this share of its time is left out."""
    threshold: Annotated[Number, Field(gt=0)] | None = None
    """For peaks, the speed that a storm exceeds. By default 20 storms do, or four a year."""
    separation: Annotated[Number, Field(gt=0, le=8760)] = 48.0
    """For peaks: two storms lie more than this many hours apart."""
    averaging_time: Annotated[Number, Field(gt=0)] | None = None
    """The seconds over which each speed is a mean. It labels the levels, and changes no number."""

    @model_validator(mode="before")
    @classmethod
    def _refuse_what_does_not_apply(cls, given: Any) -> Any:
        for name, reason in REFUSED.items() if isinstance(given, dict) else ():
            value, declared = given.get(name), cls.model_fields.get(name)
            harmless = ("none", declared.default if declared else None)
            if value is not None and not (isinstance(value, str | float) and value in harmless):
                raise not_applicable(name, f"{reason}. Remove it.")
        return given

    @field_validator("distribution")
    @classmethod
    def _standard_name(cls, given: str | None) -> str | None:
        name = given if given is None else find_family(given).name
        if name not in (None, *FAMILIES_OF_MAXIMA, *FAMILIES_OF_PEAKS):
            raise not_applicable(
                "distribution",
                f"cannot be {name} here. Choose gumbel or gev for annual maxima, and exponential "
                "or generalized_pareto for storm peaks.",
            )
        return name

    @model_validator(mode="after")
    def _check(self) -> Self:
        check_periods(self.periods())
        if approach := self.chosen_approach():
            other: Approach = "peaks" if approach == "annual_maxima" else "annual_maxima"
            in_conflict = ["distribution"] * (self.distribution in _FAMILIES[other])
            for name in in_conflict + self.given(_OWN_FIELDS[other]):
                raise not_applicable(
                    name, f"is for the `approach` {other}, but the other fields ask for {approach}."
                )
            self.choice(approach)
        if any(name != "xi" or abs(value) >= 1 for name, value in (self.fixed or {}).items()):
            raise not_applicable("fixed", "can hold only `xi` here, between −1 and 1.")
        return self

    def periods(self) -> Points:
        return np.array(_DEFAULT_PERIODS) if self.return_periods is None else self.return_periods

    def chosen_approach(self) -> Approach | None:
        """The approach that is named or that other fields imply; None if the record decides."""
        named = [each for each in _FAMILIES if each == self.approach]
        implied = [each for each, names in _FAMILIES.items() if self.distribution in names]
        if named or implied:
            return (named or implied)[0]
        return "peaks" if self.given(_OWN_FIELDS["peaks"]) else None

    def choice(self, approach: Approach) -> Choice:
        distribution = self.distribution or _FAMILIES[approach][0]
        return Choice.checked(distribution, self.method or _METHODS[approach], self.fixed)

    def check(self, data: Any, limits: Limits) -> None:
        if data.record.bins is not None:
            raise InvalidInputError(
                "times_needed",
                "A frequency table has no times, so it cannot tell years or storms apart. Send "
                "the dated speeds themselves.",
            )
        super().check(data, limits)


class ExtremesRequest(SampleFields, ExtremesOptions):
    """A dated record, and the return periods whose levels are wanted."""

    model_config = examples({"data": _SPEEDS, "time": _STAMPS, "return_periods": [50]})


class ExtremesFileRequest(SpeedFields, ExtremesOptions):
    model_config = examples({"file": _TABLE})
