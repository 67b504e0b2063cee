"""The routes as Python functions, which need no server and run in the calling process."""

import warnings
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from numpy.typing import ArrayLike

from windfit.errors import InvalidInputError
from windfit.formats.exports.export import Export
from windfit.limits import Limits
from windfit.operations.batch import BatchReply, BatchRequest, plan_batch
from windfit.operations.climate.plan import plan_climate
from windfit.operations.climate.reply import ClimateReply
from windfit.operations.climate.request import ClimateRequest
from windfit.operations.compare.plan import CompareReply, CompareRequest, plan_compare
from windfit.operations.describe import DescribeReply, DescribeRequest, plan_describe
from windfit.operations.fit import FitRequest, plan_fit
from windfit.operations.quantile import QuantileReply, QuantileRequest, plan_quantile
from windfit.operations.schemas.fields import Request
from windfit.operations.schemas.replies import FitReply
from windfit.operations.schemas.validation import parse
from windfit.operations.simulate import SimulateRequest, plan_simulate
from windfit.operations.study import StudyReply, StudyRequest, plan_study
from windfit.workers.inline import run_inline
from windfit.workers.plan import Plan

R = TypeVar("R", bound=Request)
T = TypeVar("T")


def fit(data: ArrayLike | None = None, **fields: Any) -> FitReply:
    """Fit one distribution, by default the Weibull: `fit(speeds, distribution="gamma")`."""
    return _call(FitRequest, plan_fit, {"data": data, **fields})


def compare(data: ArrayLike | None = None, **fields: Any) -> CompareReply:
    """Fit many distributions, by default all, and rank them: `compare(speeds, rank_by="bic")`."""
    return _call(CompareRequest, plan_compare, {"data": data, **fields})


def quantile(
    source: Mapping[str, Any] | ArrayLike | None = None, /, **fields: Any
) -> QuantileReply:
    """Quantiles or return levels of a fit or of speeds: `quantile(fit, probabilities=[0.9])`."""
    if source is not None and not isinstance(source, Mapping):
        source = {"data": source}
    return _call(QuantileRequest, plan_quantile, _with_model(source, fields))


def simulate(model: Mapping[str, Any] | None = None, /, **fields: Any) -> dict[str, Any]:
    """Draw speeds from a fit or a model: `simulate(fit, n=8760, seed=1)`."""
    reply = _call(SimulateRequest, plan_simulate, _with_model(model, fields))
    return {**reply, "values": reply["values"].tolist()}


def describe(model: Mapping[str, Any] | None = None, /, **fields: Any) -> DescribeReply:
    """Moments, curves and wind figures of a fit or a model: `describe(fit, points=[5, 10])`."""
    return _call(DescribeRequest, plan_describe, _with_model(model, fields))


def study(model: Mapping[str, Any] | None = None, /, **fields: Any) -> StudyReply:
    """Bias and error of estimators by simulation: `study(fit, n=25, methods=["mle", "msp"])`."""
    return _call(StudyRequest, plan_study, _with_model(model, fields))


def climate(data: ArrayLike, direction: ArrayLike, **fields: Any) -> ClimateReply | str:
    """Fit by direction sector. With `format` tab, windio or floris, the text of that file."""
    reply = _call(ClimateRequest, plan_climate, {"data": data, "direction": direction, **fields})
    if not isinstance(reply, Export):
        return reply
    # The text has no room for them.
    for notice in reply.notices:
        warnings.warn(f"{notice.code}: {notice.message}", stacklevel=2)
    return reply.text


def batch(series: Mapping[str, ArrayLike], **fields: Any) -> BatchReply:
    """Compare on each series of a dict or column of a DataFrame: `batch({"2024": speeds})`."""
    named = dict(series.items()) if hasattr(series, "items") else series
    return _call(BatchRequest, plan_batch, {"series": named, **fields})


def _with_model(model: object, fields: Mapping[str, Any]) -> Mapping[str, Any]:
    if model is None:
        return fields
    if not isinstance(model, Mapping):
        raise InvalidInputError(
            "invalid_request",
            "The first argument must be a fit, or a dict with `distribution` and `parameters`.",
        )
    return {**model, **fields}


def _call(
    request_class: type[R], plan: Callable[[R, Limits], Plan[T]], fields: Mapping[str, Any]
) -> T:
    limits = Limits()
    request = parse(request_class, fields, limits)
    return run_inline(plan(request, limits), timeout=request.timeout)
