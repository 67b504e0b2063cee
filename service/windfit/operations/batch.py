"""Runs one comparison on many named series."""

from functools import partial
from typing import Annotated, Any, TypeAlias

from pydantic import PlainValidator, ValidationInfo, WithJsonSchema
from typing_extensions import TypedDict

from windfit.errors import DeadlineError, InvalidInputError, WindfitError
from windfit.limits import Limits
from windfit.names import quoted
from windfit.operations.compare.operation import CompareFileReply
from windfit.operations.compare.options import CompareOptions
from windfit.operations.compare.plan import CompareReply, plan_compare
from windfit.operations.files.fields import ColumnsFields
from windfit.operations.files.replies import FileLayout
from windfit.operations.fitting.groups import Failure, failure_of, plan_groups
from windfit.operations.operation import Operation
from windfit.operations.record.dataset import Dataset, Datasets
from windfit.operations.record.site_series import SiteSeries
from windfit.operations.record.stamps import record_of_series
from windfit.operations.schemas.examples import SPEEDS, examples
from windfit.operations.schemas.fields import check_limit, limited, limits_of, size_of
from windfit.operations.schemas.number_lists import to_array
from windfit.records.record import Record
from windfit.version import __version__
from windfit.workers.plan import Announcement, Plan

_LONGEST_NAME = 200
# A fit's plots take about this many times the memory of the rest of it.
_WEIGHT_OF_PLOTS = 10
_BYTES_A_FIT = 6_000


def _named_series(given: Any, info: ValidationInfo) -> dict[str, Record | WindfitError]:
    """A series that is not a list of numbers keeps its error, to fail alone."""
    named = list(given.items()) if hasattr(given, "items") else None
    if not named:
        raise InvalidInputError(
            "invalid_field", '`series` must name at least one series, as in {"2024": [4.1, 5.3]}.'
        )
    series: dict[str, Record | WindfitError] = {}
    for name, speeds in named:
        if not isinstance(name, str) or len(name) > _LONGEST_NAME:
            raise InvalidInputError(
                "invalid_field", f"Name each series by a text of up to {_LONGEST_NAME} characters."
            )
        if name in series:
            detail = f"Two series are named {quoted(name)}. Give each a name of its own."
            raise InvalidInputError("invalid_field", detail)
        check_limit(size_of(speeds), limits_of(info), "max_values", "series")
        try:
            series[name] = record_of_series(to_array(speeds, "series"), speeds)
        except InvalidInputError as error:
            series[name] = error
    return series


_SPEEDS_SCHEMA = {"type": "array", "items": {"type": ["number", "null"]}}
NamedSeries: TypeAlias = Annotated[
    dict[str, Record | WindfitError],
    PlainValidator(_named_series),
    WithJsonSchema({"type": "object", "additionalProperties": _SPEEDS_SCHEMA, "minProperties": 1}),
    limited("max_series"),
]


class BatchOptions(CompareOptions):
    def check(self, data: Datasets, limits: Limits) -> None:
        check_limit(self._fits(data), limits, "max_fits", "series")

    def memory(self, data: Datasets) -> int:
        read = (each for each in data.series.values() if isinstance(each, Dataset))
        # The task of each series carries its own copy of the options.
        return _BYTES_A_FIT * self._fits(data) + sum(each.nbytes + self.nbytes for each in read)

    def _fits(self, data: Datasets) -> int:
        weight = _WEIGHT_OF_PLOTS if self.plots else 1
        return len(data.series) * len(self.comparison().choices) * weight


class BatchRequest(SiteSeries, BatchOptions):
    """Named series, and the comparison to run on each."""

    model_config = examples(
        {
            "series": {"north mast": SPEEDS[:36], "south mast": SPEEDS[12:]},
            "distributions": ["weibull", "gamma"],
        }
    )

    series: NamedSeries
    """Each name with its speeds: years, heights or sites."""

    def read(self, options: BatchOptions, limits: Limits) -> Datasets:
        def dataset(record: Record | WindfitError) -> Dataset | WindfitError:
            if isinstance(record, WindfitError):
                return record
            try:
                own = Dataset(record, options.unit, options.missing_values)
                return self.with_site_series(own, options)
            except InvalidInputError as error:
                return error

        return Datasets({name: dataset(each) for name, each in self.series.items()})


class BatchFileRequest(ColumnsFields, BatchOptions):
    pass


class BatchReply(TypedDict):
    """Each series is in `results` or in `failed`, under its name."""

    results: dict[str, CompareReply]
    failed: dict[str, Failure]
    version: str


class BatchFileReply(TypedDict):
    """Each column is in `results` or in `failed`, under its name."""

    results: dict[str, CompareFileReply]
    failed: dict[str, Failure]
    source: FileLayout
    version: str


def plan_batch(options: BatchOptions, data: Datasets) -> Plan[dict[str, Any]]:
    """Run the comparisons side by side, and announce each as it ends."""
    results, errors = yield from plan_groups(data.series, partial(_plan_series, options))
    late = [error for error in errors.values() if isinstance(error, DeadlineError)]
    if late and not results:
        raise late[0]
    failed = {name: failure_of(error) for name, error in errors.items()}
    source = {} if data.source is None else {"source": data.source}
    return {"results": results, "failed": failed, "version": __version__, **source}


def _plan_series(
    options: BatchOptions, name: str, dataset: Dataset | WindfitError
) -> Plan[CompareReply]:
    try:
        if isinstance(dataset, WindfitError):
            raise dataset
        result = yield from plan_compare(options, dataset)
    except WindfitError as error:
        yield Announcement({"name": name, "error": failure_of(error)})
        raise
    yield Announcement({"name": name, "result": result})
    return result


BATCH = Operation(
    name="batch",
    summary="Compare many series",
    description="Runs one comparison on each named series. A series that fails is listed in "
    "`failed` and costs no other. As NDJSON, each series is sent as it ends: a line of `name` "
    "with `result` or `error`.",
    options=BatchOptions,
    plan=plan_batch,
    request=BatchRequest,
    reply=BatchReply,
    file_request=BatchFileRequest,
    file_reply=BatchFileReply,
    fits=lambda reply: [fit for each in reply["results"].values() for fit in each["results"]],
    announces_parts=True,
    arguments=("series",),
    example="""
    >>> years = {"2023": [3.1, 4.2, 5.0, 6.3, 7.7], "2024": [5, 5, 5]}
    >>> reply = windfit.batch(years, distributions=["weibull", "gamma"])
    >>> list(reply["results"]), reply["failed"]["2024"]["code"]
    (['2023'], 'constant_sample')
    """,
)
