"""Quantiles and return levels of a model that is given, or fitted on the spot."""

from typing import Annotated, Any, NotRequired, Self

import numpy as np
from pydantic import Field, model_validator
from typing_extensions import TypedDict

from windfit.arrays import Array, Mask
from windfit.errors import InvalidInputError
from windfit.families.catalogue import find_family
from windfit.families.model import Model
from windfit.limits import Limits
from windfit.notices import Notice
from windfit.operations.fitting.preparation import prepare
from windfit.operations.fitting.settings import Settings
from windfit.operations.fitting.single_fit import (
    Assessed,
    assess,
    bounds_of,
    fit_reply,
    plan_calibration,
)
from windfit.operations.operation import Operation
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.steps import Context, process
from windfit.operations.schemas.examples import MODEL, SPEEDS, examples
from windfit.operations.schemas.fields import Number, Parameters, Points, not_applicable
from windfit.operations.schemas.models import CalmFraction, TakesModel, model_of
from windfit.operations.schemas.number_lists import located
from windfit.operations.schemas.options import FitOptions, SampleOptions
from windfit.operations.schemas.replies import (
    Bounds,
    FitReply,
    ReplyWarning,
    finite_list,
    notices_of,
    warnings_of,
)
from windfit.operations.schemas.samples import SampleFields
from windfit.version import __version__
from windfit.workers.plan import Plan, run, task

_FAMILIES_OF_MAXIMA = ("gumbel", "gev")
_FOR_A_SAMPLE = [
    name
    for name in SampleOptions.model_fields | SampleFields.model_fields
    if name not in ("unit", "timeout")
]

_INFINITE = Notice(
    "infinite_quantile",
    "The model has no finite speed at some of these probabilities, so those quantiles are null. "
    "Ask for a probability under 1, or a shorter return period.",
)
_NO_INTERVALS = Notice(
    "no_standard_errors",
    "The fit gives no errors from which to take intervals, so they are null. Set `bootstrap`, "
    "for which the sample's size must be known.",
)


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

    def check(self, data: Model | Dataset, limits: Limits) -> None:
        if isinstance(data, Dataset):
            super().check(data, limits)

    def memory(self, data: Model | Dataset) -> int:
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
            _check_range("return_periods", periods <= 1, "years above 1")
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

    def events(self) -> float:
        if self.events_per_year is not None:
            return self.events_per_year
        if find_family(self.distribution).name in _FAMILIES_OF_MAXIMA:
            return 1.0
        raise InvalidInputError(
            "missing_field",
            "`return_periods` need `events_per_year`, the number of independent speeds a year: "
            "1 for annual maxima, usually 23037 for ten-minute means.",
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

    def _model(self, parameters: dict[str, float]) -> Model:
        for name in self.given(_FOR_A_SAMPLE):
            raise not_applicable(
                name, "is for fitting a sample, and `parameters` give a model. Remove one of them."
            )
        if "distribution" not in self.model_fields_set:
            raise InvalidInputError(
                "missing_field", "`parameters` need their `distribution`; add it.", "distribution"
            )
        return model_of(self.distribution, parameters, self.calm_fraction)


def _check_range(field: str, outside: Mask, wanted: str) -> None:
    if not outside.size:
        raise InvalidInputError("invalid_field", f"`{field}` is empty. Give {wanted}.", field)
    if outside.any():
        detail = f"`{field}` is out of range ({located(outside)}). Give {wanted}."
        raise InvalidInputError("invalid_field", detail, field)


class QuantileReply(TypedDict):
    """Speeds in the order asked for. From a sample there are `intervals` and the `fit` too."""

    quantiles: list[float | None]
    intervals: NotRequired[list[Bounds] | None]
    unit: str
    events_per_year: NotRequired[float]
    fit: NotRequired[FitReply]
    warnings: list[ReplyWarning]
    version: str


def plan_quantile(request: QuantileOptions, data: Model | Dataset) -> Plan[QuantileReply]:
    if isinstance(data, Model):
        reply = yield from run(task(_quantiles, data, request.hazards(), request.unit))
    else:
        reply = yield from _plan_from_sample(request, data)
    if request.return_periods is not None:
        reply["events_per_year"] = request.events()
    return reply


def _quantiles(model: Model, hazards: Array, unit: str) -> QuantileReply:
    quantiles = finite_list(model.quantile_at_hazard(hazards).tolist())
    warnings = warnings_of([_INFINITE] if None in quantiles else [])
    return {"quantiles": quantiles, "unit": unit, "warnings": warnings, "version": __version__}


def _plan_from_sample(request: QuantileOptions, dataset: Dataset) -> Plan[QuantileReply]:
    assessed, settings, context, reply = yield from run(task(_fit_quantiles, dataset, request))
    assessed = yield from plan_calibration(assessed, settings)
    reply["fit"] = fit = fit_reply(assessed, settings)
    notices = notices_of(reply["warnings"] + fit["warnings"])
    uncertainty, levels = assessed.uncertainty, assessed.levels
    reply["intervals"] = None
    if levels and uncertainty and uncertainty.reason is None:
        # Not a task, so that a bootstrap cut short by the deadline still gives them.
        reply["intervals"] = list(map(bounds_of, levels.intervals(uncertainty.figure_intervals)))
    elif all(each.code != _NO_INTERVALS.code for each in notices):
        notices.append(_NO_INTERVALS)
    reply["warnings"] = warnings_of(notices)
    return context.annotate(reply)


def _fit_quantiles(
    dataset: Dataset, request: QuantileOptions
) -> tuple[Assessed, Settings, Context, QuantileReply]:
    processed, hazards = process(dataset, request), request.hazards()
    settings = processed.settings
    assessed = assess(prepare(processed.record, settings), request.choice(), settings, hazards)
    reply = _quantiles(assessed.estimate.model, hazards, settings.unit)
    return assessed, settings, processed.context, reply


QUANTILE = Operation(
    name="quantile",
    summary="Quantiles and return levels",
    description="The speeds at `probabilities` or `return_periods`. Give a model (a whole fit "
    "reply will do), or a sample to fit on the spot, which adds `intervals` and the `fit`.",
    options=QuantileOptions,
    plan=plan_quantile,
    request=QuantileRequest,
    reply=QuantileReply,
    tag="Models",
    fits=lambda reply: [reply["fit"]] if "fit" in reply else [],
    arguments=("model",),
    example="""
    >>> model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
    >>> [round(each, 2) for each in windfit.quantile(model, probabilities=[0.5])["quantiles"]]
    [6.66]
    """,
)
