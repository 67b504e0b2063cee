"""The options that every fitting route takes."""

from typing import Annotated, Any, Literal, Self, TypeAlias

import numpy as np
from pydantic import Field, PlainValidator, WithJsonSchema, model_validator

from windfit.errors import InvalidInputError
from windfit.estimation.methods import METHODS
from windfit.limits import Limits
from windfit.operations.fitting.settings import Choice, Settings
from windfit.operations.record.fields import RecordFields
from windfit.operations.schemas.fields import (
    WHOLE,
    Flag,
    Number,
    Parameters,
    Seed,
    Share,
    Text,
    limited,
    not_applicable,
    one_of,
)
from windfit.operations.schemas.wind import WindFields

_FINEST_STEP, _COARSEST_STEP = 1e-30, 1e30


def _resolution(given: Any) -> Any:
    if isinstance(given, str) and given == "auto":
        return given
    is_number = isinstance(given, int | float | np.integer | np.floating) and not isinstance(
        given, bool
    )
    if is_number and _FINEST_STEP < given < _COARSEST_STEP:
        return float(given)
    raise InvalidInputError(
        "invalid_field",
        '`resolution` must be the step to which speeds were rounded, such as 0.1, or "auto".',
    )


MethodName: TypeAlias = Annotated[Text, *one_of(METHODS, "unknown_method")]
Dependence: TypeAlias = Annotated[Text, *one_of(["none", "serial"], "invalid_field")]
Resolution: TypeAlias = Annotated[
    float | Literal["auto"],
    PlainValidator(_resolution),
    WithJsonSchema({"anyOf": [{"type": "number", "exclusiveMinimum": 0}, {"const": "auto"}]}),
]


class SampleOptions(WindFields, RecordFields):
    """Fitting"""

    resolution: Resolution | None = None
    """The step to which speeds were rounded, or "auto". By default they are taken as exact."""
    censor_below: Annotated[Number, Field(gt=0)] | None = None
    """Speeds at or under this, an anemometer's start-up speed, are known only to lie there."""
    method: MethodName = "mle"
    """The estimator. GET /distributions lists those of each distribution."""
    fixed: Parameters | None = None
    """Parameters to hold at a value, such as {"threshold": 0}. They do not count as fitted."""
    bootstrap: Annotated[int, Field(strict=True, ge=0), WHOLE, limited("max_replicates")] = 0
    """Replicates for calibrated p-values and intervals, such as 999."""
    dependence: Dependence = "none"
    """With "serial" the speeds are in time order, and uncertainty allows for autocorrelation."""
    significance: Share = 0.05
    """The level at which a test rejects."""
    confidence: Share = 0.95
    """The coverage of intervals."""
    chi2_bins: Annotated[int, Field(strict=True, ge=2), WHOLE, limited("max_bins")] | None = None
    """Bins of the chi-squared test. By default 1 + log₂ n, or fewer so that each expects 5."""
    plots: Flag = False
    """Adds the numbers behind the diagnostic plots to each fit."""
    seed: Seed = 0
    """Seeds the bootstrap. The same request always gives the same reply."""

    def settings(self) -> Settings:
        return Settings(
            unit=self.unit,
            resolution=self.resolution,
            censor_below=self.censor_below,
            serial=self.dependence == "serial",
            bootstrap=self.bootstrap,
            significance=self.significance,
            confidence=self.confidence,
            chi2_bins=self.chi2_bins,
            conditions=self.conditions(),
            plots=self.plots,
            seed=self.seed,
        )

    def check(self, data: Any, limits: Limits) -> None:
        if data.table is not None and self.unit != "m/s":
            raise not_applicable("unit", "cannot change the m/s of a .tab file. Remove it.")
        if data.record.bins is not None:
            self._check_suits_histogram(data.record.bins.size_known)

    def memory(self, data: Any) -> int:
        return int(data.record.nbytes)

    def _check_suits_histogram(self, size_known: bool) -> None:
        for name in self.given(["missing_values", "resolution", "censor_below", "dependence"]):
            raise not_applicable(name, "applies to single speeds, not to a histogram. Remove it.")
        for name in [] if size_known else self.given(["bootstrap", "chi2_bins", "significance"]):
            raise not_applicable(
                name, "needs the sample size. Give the histogram's `n`, or remove the option."
            )


class FitOptions(SampleOptions):
    """Fitting"""

    distribution: Text = "weibull"
    """A name or alias from GET /distributions."""

    @model_validator(mode="after")
    def _check_choice(self) -> Self:
        self.choice()
        return self

    def choice(self) -> Choice:
        return Choice.checked(self.distribution, self.method, self.fixed)
