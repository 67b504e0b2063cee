"""Makes a route's usual request from a file and its fields."""

from collections.abc import Mapping
from typing import Any

from windfit.errors import InvalidInputError
from windfit.formats.columns.series import Stated
from windfit.formats.files import TabFile, read_file
from windfit.formats.power_curves import read_power_curve
from windfit.formats.tables.table import Table
from windfit.limits import Limits
from windfit.operations.batch import BatchRequest
from windfit.operations.climate.request import ClimateRequest
from windfit.operations.files.fields import (
    ColumnsFields,
    DirectionFields,
    FileFields,
    ScaledFields,
    SpeedFields,
)
from windfit.operations.files.forms import FileOperation, form_schema, unknown_field
from windfit.operations.files.inspection import inspect_file
from windfit.operations.files.read_files import Origin, Upload
from windfit.operations.files.samples import (
    FileSample,
    bare_source,
    layout_of,
    layout_of_tab,
    read_sample,
    read_samples,
)
from windfit.operations.schemas.fields import Points, Request, not_applicable
from windfit.operations.schemas.options import FitOptions, Unit
from windfit.operations.schemas.validation import parse


class _StatedFields(Request):
    """The route's own fields that the reader needs first."""

    unit: Unit | None = None
    missing_values: Points | None = None


def upload_of(operation: FileOperation, fields: Mapping[str, Any], limits: Limits) -> Upload:
    reading, options = _parted(operation, fields, limits)
    stated = _stated(reading, options, limits)
    file = read_file(reading.file, reading.reading(), limits)
    if not issubclass(operation.request, FitOptions):
        assert isinstance(reading, DirectionFields)
        inspection = inspect_file(file, reading, stated.missing_values)
        return Upload(parse(operation.request, options, limits), inspection=inspection)
    if isinstance(file, TabFile):
        return _of_tab(operation, file, reading, options, limits)
    # The reader has taken the codes out, before the multiplier could change them.
    options.pop("missing_values", None)
    if isinstance(reading, ColumnsFields):
        return _of_columns(file, reading, stated, options, limits)
    assert isinstance(reading, SpeedFields)
    sample = read_sample(file, reading, stated)
    options |= {"data": sample.speeds, "unit": sample.source["unit"]}
    if sample.direction is not None:
        options["direction"] = sample.direction
    request = parse(operation.request, options, limits)
    return Upload(request, {"": Origin(sample.source, sample.notices)})


def _parted(
    operation: FileOperation, fields: Mapping[str, Any], limits: Limits
) -> tuple[FileFields, dict[str, Any]]:
    """The fields for the reader, and those for the request."""
    known = form_schema(operation)["properties"]
    for name in fields:
        if name not in known:
            raise unknown_field(name, known)
    own = operation.reading.model_fields
    reading = parse(operation.reading, {k: v for k, v in fields.items() if k in own}, limits)
    options = {name: value for name, value in fields.items() if name not in own}
    if isinstance(options.get("power_curve"), bytes):
        curve = read_power_curve(options["power_curve"], limits)
        options["power_curve"] = {"speed": curve.speed, "power": curve.power}
    return reading, options


def _stated(reading: FileFields, options: Mapping[str, Any], limits: Limits) -> Stated:
    given = {name: options[name] for name in _StatedFields.model_fields if name in options}
    fields = parse(_StatedFields, given, limits)
    codes = None if fields.missing_values is None else fields.missing_values.tolist()
    return Stated(
        fields.unit, reading.multiplier if isinstance(reading, ScaledFields) else None, codes
    )


def _of_tab(
    operation: FileOperation,
    file: TabFile,
    reading: FileFields,
    options: dict[str, Any],
    limits: Limits,
) -> Upload:
    if operation.request is BatchRequest:
        raise InvalidInputError(
            "option_not_applicable",
            "A .tab file is one frequency table, not columns of speeds. Send it to /compare/file.",
            "file",
        )
    for name in sorted(reading.model_fields_set - {"file", "encoding", "decimal"}):
        raise not_applicable(name, "does not apply to a .tab file, a frequency table. Remove it.")
    if options.get("unit", "m/s") != "m/s":
        raise not_applicable("unit", "cannot change the m/s of a .tab file. Remove it.")
    origins = {"": Origin(bare_source(layout_of_tab(file)))}
    if operation.request is ClimateRequest:
        return Upload(parse(ClimateRequest, options, limits), origins, table=file.table)
    histogram = {"edges": file.table.edges, "shares": file.table.all_sectors}
    return Upload(parse(operation.request, options | {"histogram": histogram}, limits), origins)


def _of_columns(
    table: Table, reading: ColumnsFields, stated: Stated, options: dict[str, Any], limits: Limits
) -> Upload:
    samples = read_samples(table, reading, stated)
    read = {name: each for name, each in samples.items() if isinstance(each, FileSample)}
    series = {name: read[name].speeds if name in read else each for name, each in samples.items()}
    request = parse(BatchRequest, options | {"series": series}, limits)
    units = {each.source["unit"] for each in read.values()}
    in_unit = {unit: request.model_copy(update={"unit": unit}).options() for unit in units}
    origins = {
        name: Origin(each.source, each.notices, in_unit[each.source["unit"]])
        for name, each in read.items()
    }
    return Upload(request, origins, layout_of(table, [e.source["decimal"] for e in read.values()]))
