"""The routes that take a file. They make the usual requests, and run the usual plans."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from windfit.arrays import Array
from windfit.errors import WindfitError
from windfit.formats.exports.export import Export
from windfit.limits import Limits
from windfit.operations.batch import BatchRequest, plan_named_series, plan_series
from windfit.operations.climate.plan import plan_climate, plan_table_climate
from windfit.operations.climate.request import ClimateRequest
from windfit.operations.compare.plan import plan_compare
from windfit.operations.compare.request import CompareRequest, Contest
from windfit.operations.files.fields import ColumnsFields, DirectionFields, SpeedFields
from windfit.operations.files.forms import FileOperation, form_fields, form_schema
from windfit.operations.files.read_files import Origin, Upload
from windfit.operations.fit import FitRequest, plan_fit
from windfit.operations.schemas.fields import Points, Request
from windfit.operations.schemas.replies import warnings_of
from windfit.workers.plan import Plan

__all__ = [
    "BATCH_FILE",
    "CLIMATE_FILE",
    "COMPARE_FILE",
    "FIT_FILE",
    "INSPECT",
    "FileOperation",
    "Upload",
    "form_fields",
    "form_schema",
    "plan_upload",
    "read_upload",
]


class InspectRequest(Request):
    missing_values: Points | None = None
    """The codes that mean missing, in place of those that are found."""


FIT_FILE = FileOperation(SpeedFields, FitRequest)
COMPARE_FILE = FileOperation(SpeedFields, CompareRequest)
CLIMATE_FILE = FileOperation(DirectionFields, ClimateRequest)
BATCH_FILE = FileOperation(ColumnsFields, BatchRequest)
INSPECT = FileOperation(DirectionFields, InspectRequest)


def read_upload(operation: FileOperation, fields: Mapping[str, Any], limits: Limits) -> Upload:
    """Reads the file and checks the request. This is the heavy part, for a worker to run."""
    # polars takes time and memory to import, so only a process that reads a file pays for it.
    from windfit.operations.files.requests import upload_of

    return upload_of(operation, fields, limits)


def plan_upload(upload: Upload, limits: Limits) -> Plan[Any]:
    """The route's reply with `source`, or an export with the file's warnings."""
    request = upload.request
    if upload.inspection is not None:
        return upload.inspection
    if isinstance(request, BatchRequest):
        contest = request.contest()
        plans = {
            name: _plan_column(speeds, contest, upload.origins.get(name))
            for name, speeds in request.series.items()
        }
        return {**(yield from plan_named_series(plans)), "source": upload.layout}
    return _with_origin((yield from _plan_sample(upload, limits)), upload.origins[""])


def _plan_sample(upload: Upload, limits: Limits) -> Plan[Any]:
    request = upload.request
    if isinstance(request, FitRequest):
        return plan_fit(request, limits)
    if isinstance(request, CompareRequest):
        return plan_compare(request, limits)
    assert isinstance(request, ClimateRequest)
    if upload.table is not None:
        return plan_table_climate(upload.table, request, limits)
    return plan_climate(request, limits)


def _plan_column(
    speeds: Array | WindfitError, contest: Contest, origin: Origin | None
) -> Plan[Any]:
    if origin is None:
        return (yield from plan_series(speeds, contest))
    in_its_unit = replace(contest, options=origin.options or contest.options)
    return _with_origin((yield from plan_series(speeds, in_its_unit)), origin)


def _with_origin(reply: Mapping[str, Any] | Export, origin: Origin) -> dict[str, Any] | Export:
    if isinstance(reply, Export):
        return replace(reply, notices=(*origin.notices, *reply.notices))
    warnings = [*warnings_of(origin.notices), *reply["warnings"]]
    return {**reply, "warnings": warnings, "source": origin.source}
