"""The plan of /extremes, and its entry in the registry."""

from collections.abc import Mapping
from typing import Any

from windfit.operations.extremes.analysis import analyse, with_fit
from windfit.operations.extremes.reply import ExtremesFileReply, ExtremesReply
from windfit.operations.extremes.request import (
    REFUSED,
    ExtremesFileRequest,
    ExtremesOptions,
    ExtremesRequest,
)
from windfit.operations.fitting.settings import Settings
from windfit.operations.fitting.single_fit import Assessed, plan_calibration
from windfit.operations.operation import Operation
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.steps import Context, process
from windfit.workers.plan import Plan, run, task


def plan_extremes(options: ExtremesOptions, dataset: Dataset) -> Plan[ExtremesReply]:
    reply, assessed, settings, context = yield from run(task(_analyse, dataset, options))
    assessed = yield from plan_calibration(assessed, settings)
    return context.annotate(with_fit(reply, assessed, settings))


def _analyse(
    dataset: Dataset, options: ExtremesOptions
) -> tuple[ExtremesReply, Assessed, Settings, Context]:
    processed = process(dataset, options)
    return *analyse(processed, options), processed.context


def _draw(reply: Mapping[str, Any], picture_format: str) -> bytes:
    from windfit.formats.figures.return_levels import draw_return_levels  # Loads matplotlib.

    return draw_return_levels(reply, picture_format)


EXTREMES = Operation(
    name="extremes",
    summary="The 50-year wind and other return levels",
    description="Finds the annual maxima or the storm peaks of a dated record, fits them, and "
    "gives the level of each return period with a profile-likelihood interval. As an image, the "
    "reply is the return-level plot. These fields of the other routes do not apply to peaks, and "
    f"are refused: {', '.join(f'`{name}`' for name in REFUSED)}.",
    options=ExtremesOptions,
    plan=plan_extremes,
    request=ExtremesRequest,
    reply=ExtremesReply,
    file_request=ExtremesFileRequest,
    file_reply=ExtremesFileReply,
    fits=lambda reply: [reply["fit"]],
    picture=_draw,
    example="""
    >>> import numpy as np
    >>> days = np.arange("2001-01-01", "2021-01-01", dtype="datetime64[D]")
    >>> speeds = 12 * np.random.default_rng(0).weibull(2.5, len(days))  # synthetic
    >>> reply = windfit.extremes(speeds, time=days, return_periods=[50])
    >>> reply["approach"], len(reply["events"]), round(reply["levels"][0])
    ('annual_maxima', 20, 30)
    """,
)
