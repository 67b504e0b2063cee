"""The requests for a report."""

from typing import ClassVar

from windfit.limits import Limits
from windfit.operations.files.fields import DirectionFields
from windfit.operations.operation import Operation
from windfit.operations.record.dataset import Dataset
from windfit.operations.report.inputs import Accounted, Submission
from windfit.operations.report.options import ReportOptions
from windfit.operations.report.plan import plan_report
from windfit.operations.schemas.examples import SPEEDS, examples
from windfit.operations.schemas.fields import Series, not_applicable
from windfit.operations.schemas.options import SampleOptions
from windfit.operations.schemas.samples import DirectedFields, SampleFields


class ReportRequest(Accounted, SampleFields, ReportOptions):
    """A record, with its times and directions if they are known."""

    model_config = examples({"data": SPEEDS, "distributions": ["weibull", "gamma"]})

    direction: Series | None = None
    """For each speed, the degrees clockwise from north that the wind comes from, or null."""

    def read(self, options: SampleOptions, limits: Limits) -> Submission:
        return self.submission(self._dataset(options, limits))

    def _dataset(self, options: SampleOptions, limits: Limits) -> Dataset:
        if self.direction is None:
            undirected: Dataset = super().read(options, limits)
            return undirected
        if self.histogram is not None:
            raise not_applicable("direction", "needs single speeds, not a `histogram`. Remove it.")
        return self.narrowed(DirectedFields).read(options, limits)


class ReportFileRequest(Accounted, DirectionFields, ReportOptions):
    needs_directions: ClassVar[bool] = False
    takes_sector_weibulls: ClassVar[bool] = True

    def read(self, options: SampleOptions, limits: Limits) -> Submission:
        return self.submission(super().read(options, limits))


REPORT = Operation(
    name="report",
    summary="A report on a record, as one HTML file",
    description="Checks the record, and gives the wind at the site, the ranking of distributions, "
    "the months, hours and sectors, and the return levels. The file needs nothing else to be "
    "shown or printed, and states its inputs, steps, warnings and methods. `auto` is on by "
    "default. A part that the record cannot support says why.",
    options=ReportOptions,
    plan=plan_report,
    request=ReportRequest,
    file_request=ReportFileRequest,
    export_types=("text/html",),
    arguments=("data", "direction"),
    example="""
    >>> import numpy as np
    >>> speeds = 8 * np.random.default_rng(0).weibull(2, 200)  # synthetic
    >>> windfit.report(speeds, distributions=["weibull", "rayleigh"])[:15]
    '<!doctype html>'
    """,
)
