"""Fits one distribution to a sample."""

from functools import partial
from typing import NotRequired, cast

from windfit.operations.files.fields import SpeedFields
from windfit.operations.files.replies import FileSource
from windfit.operations.fitting.groups import GroupReply, plan_parts
from windfit.operations.fitting.preparation import prepare
from windfit.operations.fitting.settings import Choice, Settings
from windfit.operations.fitting.single_fit import Assessed, assess, fit_reply, plan_calibration
from windfit.operations.operation import Operation
from windfit.operations.pictures import draw_fit
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.fields import GroupFields
from windfit.operations.record.parts import Part, parts_of
from windfit.operations.record.steps import Context, process
from windfit.operations.schemas.examples import SPEEDS, examples
from windfit.operations.schemas.options import FitOptions
from windfit.operations.schemas.replies import FitReply
from windfit.operations.schemas.samples import SampleFields
from windfit.records.record import Record
from windfit.workers.plan import Plan, run, task


class GroupedFitOptions(FitOptions, GroupFields):
    """Fitting"""


class FitRequest(SampleFields, GroupedFitOptions):
    """A sample, and the distribution to fit to it."""

    model_config = examples(
        {"data": SPEEDS, "distribution": "weibull"},
        {"histogram": {"edges": [0, 3, 6, 9, 12, 15, 24], "counts": [131, 299, 288, 177, 76, 29]}},
    )


class FitFileRequest(SpeedFields, GroupedFitOptions):
    pass


class FitGroup(GroupReply):
    """The fit of one group of `group_by`, or the reason why there is none."""

    result: NotRequired[FitReply]


class GroupedFitReply(FitReply):
    """A fit and its sample. It can be sent whole to any route that takes a model."""

    groups: NotRequired[list[FitGroup]]


class FitFileReply(GroupedFitReply):
    """A fit, and how its file was read."""

    source: FileSource


def plan_fit(options: GroupedFitOptions, dataset: Dataset) -> Plan[GroupedFitReply]:
    assessed, settings, context, parts = yield from run(task(_fit, dataset, options))
    assessed = yield from plan_calibration(assessed, settings)
    reply = cast(GroupedFitReply, fit_reply(assessed, settings))
    if parts:
        reply["groups"] = yield from plan_parts(
            parts, partial(_plan_part, options.choice(), settings)
        )
    return context.annotate(reply, reply["wind"].get("aep_mwh"))


def _fit(
    dataset: Dataset, options: GroupedFitOptions
) -> tuple[Assessed, Settings, Context, list[Part]]:
    processed = process(dataset, options)
    parts = parts_of(processed, options.group_by)
    assessed = _assess(processed.record, options.choice(), processed.settings)
    return assessed, processed.settings, processed.context, parts


def _plan_part(choice: Choice, settings: Settings, record: Record) -> Plan[FitReply]:
    assessed = yield from run(task(_assess, record, choice, settings))
    return fit_reply((yield from plan_calibration(assessed, settings)), settings)


def _assess(record: Record, choice: Choice, settings: Settings) -> Assessed:
    return assess(prepare(record, settings), choice, settings)


FIT = Operation(
    name="fit",
    summary="Fit one distribution",
    description="Fits a distribution to speeds or to a histogram, with criteria, tests, "
    "uncertainty and wind figures. Read `status` and `warnings` before using the numbers. As an "
    "image, the reply is the four diagnostic panels.",
    options=GroupedFitOptions,
    plan=plan_fit,
    request=FitRequest,
    reply=GroupedFitReply,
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
