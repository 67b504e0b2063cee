"""The fields of the requests that fit something: a sample, and the options of a fit."""

from typing import Annotated, Any, Literal, Self, TypeAlias

import numpy as np
from pydantic import Field, PlainValidator, WithJsonSchema, model_validator

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.estimation.methods import METHODS
from windfit.operations.fitting.options import Bins, Options
from windfit.operations.schemas.fields import (
    WHOLE,
    Fields,
    Flag,
    Number,
    Numbers,
    NumbersWithGaps,
    Parameters,
    Points,
    Request,
    Seed,
    Series,
    Share,
    Text,
    limited,
    not_applicable,
    one_of,
)
from windfit.units import METRES_PER_SECOND
from windfit.wind.conditions import Conditions
from windfit.wind.power_curve import STANDARD_AIR_DENSITY, PowerCurve

# Floats count exactly up to about here.
_LARGEST_COUNT = 10**15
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


Unit: TypeAlias = Annotated[Text, *one_of(METRES_PER_SECOND, "unknown_unit")]
MethodName: TypeAlias = Annotated[Text, *one_of(METHODS, "unknown_method")]
Dependence: TypeAlias = Annotated[Text, *one_of(["none", "serial"], "invalid_field")]
Resolution: TypeAlias = Annotated[
    float | Literal["auto"],
    PlainValidator(_resolution),
    WithJsonSchema({"anyOf": [{"type": "number", "exclusiveMinimum": 0}, {"const": "auto"}]}),
]


class FrequencyTable(Fields):
    """Speeds counted in bins."""

    edges: Annotated[NumbersWithGaps, limited("max_bins", spare=1)]
    """Rising, and one more than there are bins. The last may be null, for an open bin."""
    counts: Annotated[Numbers, limited("max_bins")] | None = None
    """The number of speeds in each bin."""
    shares: Annotated[Numbers, limited("max_bins")] | None = None
    """Instead of `counts`: fractions, per cent or per mille. They are divided by their sum."""
    n: Annotated[int, Field(strict=True, ge=1, le=_LARGEST_COUNT), WHOLE] | None = None
    """With `shares`, the number of speeds. Without it, figures that need a size are null."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.bins()
        return self

    def bins(self) -> Bins:
        edges = self.edges.copy()
        if edges.size and np.isnan(edges[-1]):
            edges[-1] = np.inf
        if self.counts is not None and self.shares is None:
            return Bins(edges, self._whole(self.counts), size_known=True)
        if self.shares is None or self.counts is not None:
            raise _invalid_histogram("Give the histogram either `counts` or `shares`.")
        # A table with no shares, or with negative ones, is refused with its other faults.
        if self.n is None or not self.shares.any() or self.shares.min() < 0:
            return Bins(edges, self.shares, size_known=self.n is not None)
        shares = self.shares / self.shares.max()
        return Bins(edges, shares * (self.n / shares.sum()), size_known=True)

    def _whole(self, counts: Array) -> Array:
        if self.n is not None:
            raise not_applicable("n", "goes with `shares`; `counts` give the size. Remove it.")
        if (counts != np.round(counts)).any() or counts.max(initial=0) > _LARGEST_COUNT:
            raise _invalid_histogram(
                f"`counts` must be whole numbers up to {_LARGEST_COUNT:.0e}. Give other weights as "
                "`shares`, with the number of speeds as `n`."
            )
        return counts


def _invalid_histogram(detail: str) -> InvalidInputError:
    return InvalidInputError("invalid_histogram", detail, "histogram")


class TurbineCurve(Fields):
    """A turbine's power in standard air: linear between the points, and zero outside them."""

    speed: Points
    """Rising, in m/s whatever the sample's unit."""
    power: Points
    """In kW, one for each speed."""


class WindFields(Request):
    """What the wind figures need beside a model."""

    unit: Unit = "m/s"
    """The unit of the speeds. Parameters and quantiles stay in it; wind figures are in SI."""
    air_density: Number = STANDARD_AIR_DENSITY
    """In kg/m³."""
    power_curve: TurbineCurve | None = None
    """Adds annual energy and the capacity factor to the wind figures."""

    @model_validator(mode="after")
    def _check_conditions(self) -> Self:
        self.conditions()
        return self

    def conditions(self) -> Conditions:
        points = self.power_curve
        curve = None if points is None else PowerCurve.checked(points.speed, points.power)
        return Conditions.checked(self.unit, self.air_density, curve)


class FitOptions(WindFields):
    """The options that every fitting route takes."""

    missing_values: Points | None = None
    """Codes that mean missing, such as [-999]. Any other negative value is refused."""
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

    def options(self) -> Options:
        return Options(
            unit=self.unit,
            missing_values=self.missing_values,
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

    def check_suits_histogram(self, size_known: bool) -> None:
        for name in self.given(["missing_values", "resolution", "censor_below", "dependence"]):
            raise not_applicable(name, "applies to single speeds, not to a histogram. Remove it.")
        for name in [] if size_known else self.given(["bootstrap", "chi2_bins", "significance"]):
            raise not_applicable(
                name, "needs the sample size. Give the histogram's `n`, or remove the option."
            )


class SampleFields(FitOptions):
    """One sample, as speeds or as a histogram, with the options of a fit."""

    data: Series | None = None
    """The speeds. A null is counted as missing and left out, and a zero is a calm."""
    histogram: FrequencyTable | None = None
    """Instead of `data`: a frequency table, fitted by the grouped likelihood."""

    def source(self) -> Array | Bins:
        """The sample, once it is clear that the options suit it."""
        if self.histogram is None:
            if self.data is None:
                raise InvalidInputError(
                    "missing_field", "Give the speeds as `data`, or a `histogram`.", "data"
                )
            return self.data
        if self.data is not None:
            raise not_applicable("histogram", "stands instead of `data`. Give only one of them.")
        bins = self.histogram.bins()
        self.check_suits_histogram(bins.size_known)
        return bins
