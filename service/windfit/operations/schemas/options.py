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
from windfit.records.record import Record

_FINEST_STEP, _COARSEST_STEP = 1e-30, 1e30
_FOR_SINGLE_SPEEDS = ("missing_values", "resolution", "censor_below", "censor_above", "dependence")


def _resolution(given: Any) -> Any:
    if isinstance(given, str) and given in ("auto", "none"):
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
    float | Literal["auto", "none"],
    PlainValidator(_resolution),
    WithJsonSchema(
        {"anyOf": [{"type": "number", "exclusiveMinimum": 0}, {"const": "auto"}, {"const": "none"}]}
    ),
]


class SampleOptions(WindFields, RecordFields):
    """Fitting"""

    resolution: Resolution | None = None
    """The step to which speeds were rounded, or "auto". By default they are taken as exact.

    With "none" they stay exact under `auto` too.
    """
    censor_below: Annotated[Number, Field(gt=0)] | None = None
    """Speeds at or under this, an anemometer's start-up speed, are known only to lie there."""
    censor_above: Annotated[Number, Field(gt=0)] | None = None
    """Speeds at or over this, where a sensor tops out, are known only to lie there."""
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

    @model_validator(mode="after")
    def _check_censoring(self) -> Self:
        if self.censor_above is not None and self.censor_above <= (self.censor_below or 0.0):
            raise InvalidInputError(
                "invalid_field",
                "`censor_above` must be higher than `censor_below`. Raise it, or remove one.",
                "censor_above",
            )
        return self

    def methods(self) -> set[str]:
        """Every estimator that the request uses."""
        return {self.method}

    def settings(self) -> Settings:
        return Settings(
            unit=self.unit,
            resolution=None if self.resolution == "none" else self.resolution,
            censor_below=self.censor_below,
            censor_above=self.censor_above,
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
        record = data.record
        if record.bins is not None:
            for name in self.given(_FOR_SINGLE_SPEEDS):
                if name == "resolution" and self.resolution == "none":
                    continue
                raise not_applicable(
                    name, "applies to single speeds, not to a histogram. Remove it."
                )
        if record.frequencies is not None and self.dependence == "serial":
            raise not_applicable(
                "dependence", "needs speeds in time order, not a frequency table. Remove it."
            )
        if not has_size(record):
            for name in self.given(["bootstrap", "chi2_bins", "significance"]):
                raise not_applicable(
                    name, f"needs the sample size. {size_remedy(record)}, or remove the option."
                )

    def memory(self, data: Any) -> int:
        return int(data.nbytes) + self.nbytes


def has_size(record: Record) -> bool:
    """False for shares of an unknown number of speeds."""
    return record.frequencies != "shares" if record.bins is None else record.bins.size_known


def size_remedy(record: Record) -> str:
    return "Give counts in place of shares" if record.bins is None else "Give the histogram's `n`"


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
