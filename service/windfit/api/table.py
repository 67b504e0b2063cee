"""The routes that compute: for each, its operation and its words in the schema."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace
from typing import Any

from windfit.api.response.negotiation import CSV, JSON, NDJSON
from windfit.limits import Limits
from windfit.operations.batch import BatchReply, BatchRequest, plan_batch
from windfit.operations.climate.plan import plan_climate
from windfit.operations.climate.reply import ClimateReply
from windfit.operations.climate.request import ClimateRequest
from windfit.operations.compare.plan import CompareReply, plan_compare
from windfit.operations.compare.request import CompareRequest
from windfit.operations.describe import DescribeReply, DescribeRequest, plan_describe
from windfit.operations.files import replies as file_replies
from windfit.operations.files import uploads
from windfit.operations.fit import FitRequest, plan_fit
from windfit.operations.pictures import MEDIA_TYPES
from windfit.operations.quantile import QuantileReply, QuantileRequest, plan_quantile
from windfit.operations.schemas.fields import Request
from windfit.operations.schemas.replies import FitReply
from windfit.operations.simulate import SimulateReply, SimulateRequest, plan_simulate
from windfit.operations.study import StudyReply, StudyRequest, plan_study
from windfit.workers.plan import Plan

_WITH_PICTURES = (JSON, NDJSON, *MEDIA_TYPES.values())
_EXPORTS = ("text/plain", "application/yaml")


@dataclass(frozen=True)
class Route:
    path: str
    summary: str
    description: str
    request: type[Request] | uploads.FileOperation
    plan: Callable[[Any, Limits], Plan[Any]]
    reply: Any
    tag: str = "Samples"
    media_types: tuple[str, ...] = (JSON, NDJSON)
    streams_series: bool = False

    @property
    def field_names(self) -> Collection[str]:
        if isinstance(self.request, uploads.FileOperation):
            return list(uploads.form_schema(self.request)["properties"])
        return self.request.model_fields


FIT = Route(
    "/fit",
    "Fit one distribution",
    "Fits a distribution to speeds or to a histogram, with criteria, tests, uncertainty and wind "
    "figures. Read `status` and `warnings` before using the numbers. As an image, the reply is "
    "the four diagnostic panels.",
    FitRequest,
    plan_fit,
    FitReply,
    media_types=_WITH_PICTURES,
)
COMPARE = Route(
    "/compare",
    "Fit many distributions and rank them",
    "Fits the whole catalogue, or the listed `distributions`, and returns them best first. One "
    "that cannot be fitted, or runs out of time, is listed in `failed` and costs no other. As an "
    "image, the reply is the best few over the four diagnostic panels.",
    CompareRequest,
    plan_compare,
    CompareReply,
    media_types=_WITH_PICTURES,
)
CLIMATE = Route(
    "/climate",
    "Fit by direction sector",
    "Fits each direction sector and all sectors together. With `format`, the reply is the input "
    "of a planning tool: WAsP `tab`, `windio` or `floris`. As an image, it is a wind rose.",
    ClimateRequest,
    plan_climate,
    ClimateReply | dict[str, Any],
    media_types=(*_WITH_PICTURES, *_EXPORTS),
)
BATCH = Route(
    "/batch",
    "Compare many series",
    "Runs one comparison on each named series. A series that fails is listed in `failed` and "
    "costs no other. As NDJSON, each series is sent as it ends: a line of `name` with `result` "
    "or `error`.",
    BatchRequest,
    plan_batch,
    BatchReply,
    streams_series=True,
)
QUANTILE = Route(
    "/quantile",
    "Quantiles and return levels",
    "The speeds at `probabilities` or `return_periods`. Give a model (a whole fit reply will "
    "do), or a sample to fit on the spot, which adds `intervals` and the `fit`.",
    QuantileRequest,
    plan_quantile,
    QuantileReply,
    tag="Models",
)
SIMULATE = Route(
    "/simulate",
    "Draw speeds from a model",
    "Draws `n` speeds, calms included, independent or with a lag-1 `autocorrelation`. As CSV, "
    "the reply is one column, `speed`, and the seed is in the `X-Seed` header.",
    SimulateRequest,
    plan_simulate,
    SimulateReply,
    tag="Models",
    media_types=(JSON, NDJSON, CSV),
)
DESCRIBE = Route(
    "/describe",
    "Moments, curves and wind figures of a model",
    "The properties of a model, and its density, CDF, survival and hazard at `points`. A figure "
    "that does not exist is null, and a warning says why.",
    DescribeRequest,
    plan_describe,
    DescribeReply,
    tag="Models",
)
STUDY = Route(
    "/study",
    "Bias and error of estimation methods",
    "Draws `replicates` samples of `n` speeds from a model and fits each by every one of "
    "`methods`. Fits that fail or end on an edge are counted.",
    StudyRequest,
    plan_study,
    StudyReply,
    tag="Models",
)

INSPECT = Route(
    "/inspect",
    "See how a file is read",
    "Lists a file's columns with their kind, unit and gaps, and says which one the other file "
    "routes would take. Nothing is fitted.",
    uploads.INSPECT,
    uploads.plan_upload,
    file_replies.InspectReply,
    tag="Files",
    media_types=(JSON,),
)


def _on_a_file(route: Route, operation: uploads.FileOperation, reply: Any) -> Route:
    return replace(
        route,
        path=f"{route.path}/file",
        summary=f"{route.summary}, from a file",
        description=f"{route.description} The speeds come from `file`: a table in text, a "
        "workbook, an EPW or a `.tab`. The reply's `source` says how it was read.",
        request=operation,
        plan=uploads.plan_upload,
        reply=reply,
        tag="Files",
    )


ROUTES = (
    *(FIT, COMPARE, CLIMATE, BATCH, QUANTILE, SIMULATE, DESCRIBE, STUDY),
    _on_a_file(FIT, uploads.FIT_FILE, file_replies.FitFileReply),
    _on_a_file(COMPARE, uploads.COMPARE_FILE, file_replies.CompareFileReply),
    _on_a_file(CLIMATE, uploads.CLIMATE_FILE, file_replies.ClimateFileReply | dict[str, Any]),
    _on_a_file(BATCH, uploads.BATCH_FILE, file_replies.BatchFileReply),
    INSPECT,
)
