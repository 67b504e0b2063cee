"""Fits one distribution to a sample."""

from windfit.operations.files.fields import SpeedFields
from windfit.operations.files.replies import FileSource
from windfit.operations.fitting.preparation import prepare
from windfit.operations.fitting.settings import Settings
from windfit.operations.fitting.single_fit import Assessed, assess, fit_reply, plan_calibration
from windfit.operations.operation import Operation
from windfit.operations.pictures import draw_fit
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.steps import Context, process
from windfit.operations.schemas.examples import SPEEDS, examples
from windfit.operations.schemas.options import FitOptions
from windfit.operations.schemas.replies import FitReply
from windfit.operations.schemas.samples import SampleFields
from windfit.workers.plan import Plan, run, task


class FitRequest(SampleFields, FitOptions):
    """A sample, and the distribution to fit to it."""

    model_config = examples(
        {"data": SPEEDS, "distribution": "weibull"},
        {"histogram": {"edges": [0, 3, 6, 9, 12, 15, 24], "counts": [131, 299, 288, 177, 76, 29]}},
    )


class FitFileRequest(SpeedFields, FitOptions):
    pass


class FitFileReply(FitReply):
    """A fit, and how its file was read."""

    source: FileSource


def plan_fit(options: FitOptions, dataset: Dataset) -> Plan[FitReply]:
    assessed, settings, context = yield from run(task(_fit, dataset, options))
    assessed = yield from plan_calibration(assessed, settings)
    return context.annotate(fit_reply(assessed, settings))


def _fit(dataset: Dataset, options: FitOptions) -> tuple[Assessed, Settings, Context]:
    processed = process(dataset, options)
    settings = processed.settings
    assessed = assess(prepare(processed.record, settings), options.choice(), settings)
    return assessed, settings, processed.context


FIT = Operation(
    name="fit",
    summary="Fit one distribution",
    description="Fits a distribution to speeds or to a histogram, with criteria, tests, "
    "uncertainty and wind figures. Read `status` and `warnings` before using the numbers. As an "
    "image, the reply is the four diagnostic panels.",
    options=FitOptions,
    plan=plan_fit,
    request=FitRequest,
    reply=FitReply,
    file_request=FitFileRequest,
    file_reply=FitFileReply,
    fits=lambda reply: [reply],
    picture=draw_fit,
    example="""
    >>> reply = windfit.fit([3.1, 4.2, 5.0, 6.3, 7.7])
    >>> {name: round(value, 2) for name, value in reply["parameters"].items()}
    {'shape': 3.65, 'scale': 5.85}
    """,
)
