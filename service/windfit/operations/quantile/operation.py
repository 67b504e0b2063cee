"""The plan of /quantile, and its entry in the registry."""

from dataclasses import dataclass, replace
from typing import NotRequired

import numpy as np
from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.assessment.profile import UNBOUNDED, has_profile, profile_limits
from windfit.assessment.uncertainty import NO_ERRORS
from windfit.errors import WindfitError
from windfit.notices import Notice
from windfit.operations.files.replies import FileSource
from windfit.operations.fitting.preparation import Prepared, prepare
from windfit.operations.fitting.settings import Choice, Settings
from windfit.operations.fitting.single_fit import Assessed, assess, fit_reply, plan_calibration
from windfit.operations.operation import Operation
from windfit.operations.quantile import guards
from windfit.operations.quantile.request import (
    GivenModel,
    QuantileFileRequest,
    QuantileOptions,
    QuantileRequest,
)
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.reply import RecordReply
from windfit.operations.record.site_long_term import LongTermReply
from windfit.operations.record.steps import Context, process
from windfit.operations.schemas.replies import (
    FitReply,
    ReplyWarning,
    finite_list,
    notices_of,
    warnings_of,
)
from windfit.units import METRES_PER_SECOND
from windfit.version import __version__
from windfit.wind.extremes import checks
from windfit.workers.plan import Plan, finishing, gather, run, task

_INFINITE = Notice(
    "infinite_quantile",
    "The model has no finite speed at some of these probabilities, so those quantiles are null. "
    "Ask for a probability under 1, or a shorter return period.",
)
_NO_INTERVALS = Notice(
    NO_ERRORS,
    "The fit has no standard errors, so the intervals are null. Set `bootstrap` to get them; it "
    "needs the sample's size.",
)
_BOOTSTRAP_UNUSED = Notice(
    "bootstrap_cut_short",
    "The work ended before the replicates were summed up, so this reply does not use them. Raise "
    "`timeout`, or ask for fewer quantiles.",
)


class QuantileReply(TypedDict):
    """Speeds in the order asked for. From a sample there are `intervals` and the `fit` too.

    The upper end of an interval is null where the data cannot bound it.
    """

    quantiles: list[float | None]
    intervals: NotRequired[list[list[float | None] | None] | None]
    unit: str
    events_per_year: NotRequired[float]
    fit: NotRequired[FitReply]
    record: NotRequired[RecordReply]
    long_term: NotRequired[LongTermReply]
    warnings: list[ReplyWarning]
    version: str


class QuantileFileReply(QuantileReply):
    """Quantiles, and how their file was read."""

    source: FileSource


@dataclass(frozen=True)
class _Fitted:
    """All that the reply to a sample is made from."""

    assessed: Assessed
    settings: Settings
    context: Context
    levels: Array
    limits: Array | None
    """From the profile likelihood, where that gives the intervals."""
    notices: list[Notice]


def plan_quantile(options: QuantileOptions, data: GivenModel | Dataset) -> Plan[QuantileReply]:
    if isinstance(data, GivenModel):
        return (yield from run(task(_of_model, data, options)))
    reply, fitted = yield from run(task(_of_sample, data, options))
    if fitted is None:
        return reply
    assessed = yield from plan_calibration(fitted.assessed, fitted.settings)
    work = task(_sample_reply, replace(fitted, assessed=assessed), options)
    (calibrated,) = yield from gather([finishing(work)])
    if isinstance(calibrated, WindfitError):
        return {**reply, "warnings": reply["warnings"] + warnings_of([_BOOTSTRAP_UNUSED])}
    return calibrated


def _of_model(given: GivenModel, options: QuantileOptions) -> QuantileReply:
    levels, extent = given.model.quantile_at_hazard(options.hazards()), None
    if options.return_periods is not None and given.n and given.highest:
        extent = guards.Extent(given.highest, given.n / options.events())
    notices = guards.level_notices(options, given.model, levels, extent)
    if options.takes_maxima():
        notices += checks.model_notices(
            given.model, METRES_PER_SECOND[options.unit], given.is_series
        )
    return _reply(options, levels, options.unit, notices)


def _of_sample(dataset: Dataset, options: QuantileOptions) -> tuple[QuantileReply, _Fitted | None]:
    """The reply without a bootstrap, and what is needed to add one if it was asked for."""
    processed, choice, hazards = process(dataset, options), options.choice(), options.hazards()
    record, settings = processed.record, processed.settings
    prepared = prepare(record, settings)
    reason = checks.why_not_maxima(record, prepared.sample, METRES_PER_SECOND[settings.unit])
    notices = guards.check_maxima(options, reason)
    by_profile = _by_profile(choice, prepared, settings, are_maxima=reason is None)
    assessed = assess(prepared, choice, settings, None if by_profile else hazards)
    model, summary = assessed.estimate.model, assessed.summary
    levels, limits, extent = model.quantile_at_hazard(hazards), None, None
    if by_profile:
        size = summary["effective_n"]
        limits = profile_limits(
            assessed.estimate, prepared.sample, hazards, settings.confidence, effective_n=size
        )
    if options.return_periods is not None and summary["n"]:
        # Of a histogram's highest speed, only the lower edge of its bin is known.
        highest = prepared.sample.span[1] if record.bins else float(np.nanmax(record.speeds))
        extent = guards.Extent.of(record, summary["n"], highest, options.events())
    notices += guards.level_notices(options, model, levels, extent)
    if options.takes_maxima() and reason is None:
        notices += guards.influence_notices(options, record, choice)
    fitted = _Fitted(assessed, settings, processed.context, levels, limits, notices)
    return _sample_reply(fitted, options), fitted if settings.bootstrap else None


def _by_profile(choice: Choice, prepared: Prepared, settings: Settings, are_maxima: bool) -> bool:
    """With `xi`, the other intervals lie too low on the few values that extremes give."""
    if not has_profile(choice.family, choice.fixed, prepared.sample):
        return False
    if choice.family.name == "gumbel":
        return are_maxima and choice.method == "lmoments" and not settings.bootstrap
    return choice.family.name == "generalized_pareto" or (
        choice.family.name == "gev" and are_maxima
    )


def _sample_reply(fitted: _Fitted, options: QuantileOptions) -> QuantileReply:
    fit = fit_reply(fitted.assessed, fitted.settings)
    notices = fitted.notices + notices_of(fit["warnings"])
    uncertainty, levels = fitted.assessed.uncertainty, fitted.assessed.levels
    intervals: list[list[float | None] | None] | None = None
    if fitted.limits is not None:
        intervals = [finite_list(ends) for ends in fitted.limits.tolist()]
        notices += [UNBOUNDED] * bool(np.isinf(fitted.limits[np.isfinite(fitted.levels)]).any())
    elif levels and uncertainty and uncertainty.reason is None:
        found = levels.intervals(uncertainty.figure_intervals)
        intervals = [None if ends is None else finite_list(ends) for ends in found]
    elif all(each.code != NO_ERRORS for each in notices):
        notices.append(_NO_INTERVALS)
    reply = _reply(options, fitted.levels, fitted.settings.unit, notices)
    reply["fit"], reply["intervals"] = fit, intervals
    return fitted.context.annotate(reply)


def _reply(
    options: QuantileOptions, levels: Array, unit: str, notices: list[Notice]
) -> QuantileReply:
    quantiles = finite_list(levels.tolist())
    reply: QuantileReply = {
        "quantiles": quantiles,
        "unit": unit,
        "warnings": warnings_of([_INFINITE] * (None in quantiles) + notices),
        "version": __version__,
    }
    if options.return_periods is not None:
        reply["events_per_year"] = options.events()
    return reply


QUANTILE = Operation(
    name="quantile",
    summary="Quantiles and return levels",
    description="The speeds at `probabilities` or `return_periods`. Give a model (a whole fit "
    "reply will do), or a sample to fit on the spot, which adds `intervals` and the `fit`. For "
    "the return levels of a dated record, use /extremes.",
    options=QuantileOptions,
    plan=plan_quantile,
    request=QuantileRequest,
    reply=QuantileReply,
    file_request=QuantileFileRequest,
    file_reply=QuantileFileReply,
    tag="Models",
    fits=lambda reply: [reply["fit"]] if "fit" in reply else [],
    arguments=("model",),
    example="""
    >>> model = {"distribution": "weibull", "parameters": {"shape": 2, "scale": 8}}
    >>> [round(each, 2) for each in windfit.quantile(model, probabilities=[0.5])["quantiles"]]
    [6.66]
    """,
)
