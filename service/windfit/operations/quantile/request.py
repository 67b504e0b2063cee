"""What /quantile is asked for."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, ModelWrapValidatorHandler, PrivateAttr, model_validator

from windfit.arrays import Array, Mask
from windfit.assessment.profile import FAMILIES_OF_MAXIMA
from windfit.errors import InvalidInputError
from windfit.families.catalogue import find_family
from windfit.families.model import Model
from windfit.limits import Limits
from windfit.operations.files.fields import SpeedFields
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.examples import MODEL, SPEEDS, examples
from windfit.operations.schemas.fields import Number, Parameters, Points, not_applicable
from windfit.operations.schemas.models import CalmFraction, TakesModel, model_of
from windfit.operations.schemas.number_lists import located
from windfit.operations.schemas.options import FitOptions, SampleOptions
from windfit.operations.schemas.samples import SampleFields

_FOR_A_SAMPLE = [
    name
    for name in SampleOptions.model_fields | SampleFields.model_fields
    if name not in ("unit", "timeout")
]


@dataclass(frozen=True)
class GivenModel:
    """A model, with the size and the highest speed of its sample if it came as a fit's reply."""

    model: Model
    n: float | None = None
    highest: float | None = None
    is_series: bool = False
    """The reply warned that its speeds follow each other closely, as annual maxima do not."""


class QuantileOptions(FitOptions):
    """Quantiles"""

    probabilities: Points | None = None
    """Probabilities of not exceeding, from 0 to 1."""
    return_periods: Points | None = None
    """Instead of `probabilities`: years, each above 1."""
    events_per_year: Annotated[Number, Field(gt=0)] | None = None
    """Independent speeds a year: 1 for annual maxima, usually 23037 for ten-minute means.

    Required with `return_periods`, but for gumbel and gev, where it defaults to 1.
    """

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.hazards()
        return self

    def check(self, data: GivenModel | Dataset, limits: Limits) -> None:
        if isinstance(data, Dataset):
            super().check(data, limits)

    def memory(self, data: GivenModel | Dataset) -> int:
        return super().memory(data) if isinstance(data, Dataset) else 0

    @np.errstate(divide="ignore", over="ignore")
    def hazards(self) -> Array:
        """−ln of each survival, which keeps its digits where a probability would round to 1."""
        probabilities, periods = self.probabilities, self.return_periods
        if periods is not None:
            if probabilities is not None:
                raise not_applicable(
                    "return_periods", "stand instead of `probabilities`. Give one."
                )
            check_periods(periods)
            log_probabilities = np.log1p(-1 / periods) / self.events()
            return np.abs(np.log(-np.expm1(log_probabilities)))
        if probabilities is None:
            raise InvalidInputError(
                "missing_field",
                "Give `probabilities`, such as [0.5, 0.9], or `return_periods`.",
                "probabilities",
            )
        if self.events_per_year is not None:
            raise not_applicable("events_per_year", "goes with `return_periods`. Remove it.")
        outside = (probabilities < 0) | (probabilities > 1)
        _check_range("probabilities", outside, "fractions from 0 to 1, not per cent")
        return np.abs(np.log1p(-probabilities))

    def takes_maxima(self) -> bool:
        """Whether the levels are worked out as if each speed were an annual maximum."""
        return self.return_periods is not None and self.events() == 1

    def events(self) -> float:
        if self.events_per_year is not None:
            return self.events_per_year
        if find_family(self.distribution).name in FAMILIES_OF_MAXIMA:
            return 1.0
        raise InvalidInputError(
            "missing_field",
            "`return_periods` need `events_per_year`, the number of independent speeds a year: "
            "1 for annual maxima, usually 23037 for ten-minute means. For the return levels of a "
            "dated record, use /extremes.",
            "events_per_year",
        )


class QuantileRequest(SampleFields, QuantileOptions, TakesModel):
    """A model (or a whole fit reply) or a sample, and `probabilities` or `return_periods`."""

    model_config = examples(
        {**MODEL, "probabilities": [0.5, 0.9, 0.99]},
        {**MODEL, "return_periods": [50], "events_per_year": 23037},
        {"data": SPEEDS, "probabilities": [0.5, 0.9, 0.99]},
    )

    parameters: Parameters | None = None
    """Instead of a sample: every parameter of the `distribution`, by name."""
    calm_fraction: CalmFraction = 0.0
    """With `parameters`, the probability of a speed of exactly zero."""

    _sample: Mapping[str, Any] = PrivateAttr(default_factory=dict)
    _codes: list[Any] = PrivateAttr(default_factory=list)

    @model_validator(mode="wrap")
    @classmethod
    def _keep_sample(cls, given: Any, validate: ModelWrapValidatorHandler[Self]) -> Self:
        """A reply's `sample` and `warnings` are no fields, but can show that a level is wrong."""
        request = validate(given)
        if isinstance(given, Mapping) and isinstance(given.get("sample"), Mapping):
            request._sample = given["sample"]
        if isinstance(given, Mapping) and isinstance(given.get("warnings"), list):
            warnings = (each for each in given["warnings"] if isinstance(each, Mapping))
            request._codes = [each.get("code") for each in warnings]
        return request

    def read(self, options: SampleOptions, limits: Limits) -> Any:
        if self.parameters is not None:
            return self._model(self.parameters)
        if self.data is None and self.histogram is None:
            raise InvalidInputError(
                "missing_field",
                "Give a model (`distribution` and `parameters`), or `data` to fit one to.",
                "parameters",
            )
        if self.calm_fraction:
            raise not_applicable("calm_fraction", "is estimated from the sample. Remove it.")
        return super().read(options, limits)

    def _model(self, parameters: dict[str, float]) -> GivenModel:
        for name in self.given(_FOR_A_SAMPLE):
            raise not_applicable(
                name, "is for fitting a sample, and `parameters` give a model. Remove one of them."
            )
        if "distribution" not in self.model_fields_set:
            raise InvalidInputError(
                "missing_field", "`parameters` need their `distribution`; add it.", "distribution"
            )
        known = [self._sample.get(name) for name in ("n", "max")]
        n, highest = (x if isinstance(x, int | float) and 0 < x < 1e30 else None for x in known)
        model = model_of(self.distribution, parameters, self.calm_fraction)
        return GivenModel(model, n, highest, "serial_correlation" in self._codes)


class QuantileFileRequest(SpeedFields, QuantileOptions):
    pass


def _check_range(field: str, outside: Mask, wanted: str) -> None:
    if not outside.size:
        raise InvalidInputError("invalid_field", f"`{field}` is empty. Give {wanted}.", field)
    if outside.any():
        detail = f"`{field}` is out of range ({located(outside)}). Give {wanted}."
        raise InvalidInputError("invalid_field", detail, field)


def check_periods(periods: Array) -> None:
    _check_range("return_periods", periods <= 1, "years above 1")
