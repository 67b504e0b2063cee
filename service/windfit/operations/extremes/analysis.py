"""From a processed record to its return levels. All of this belongs in a task."""

from dataclasses import replace
from typing import cast

import numpy as np

from windfit.arrays import Array
from windfit.assessment.profile import UNBOUNDED
from windfit.assessment.summary import speed_notices
from windfit.errors import InvalidInputError
from windfit.estimation.sample import Sample
from windfit.notices import Notice
from windfit.operations.extremes.reply import EventFit, ExtremesReply
from windfit.operations.extremes.request import ExtremesOptions
from windfit.operations.extremes.selection import Selection, name_of, select_events
from windfit.operations.fitting.preparation import prepare
from windfit.operations.fitting.settings import Choice, Settings
from windfit.operations.fitting.single_fit import Assessed, assess, fit_reply
from windfit.operations.record.steps import Processed
from windfit.operations.schemas.replies import finite_list, notices_of, warnings_of
from windfit.records.record import Record
from windfit.records.times import HOUR, SECOND, iso
from windfit.version import __version__
from windfit.wind.extremes.checks import influence_notices, observed_notices, refit
from windfit.wind.extremes.return_levels import (
    EventModel,
    ReturnLevelPlot,
    periods_of,
    variates_of,
)

_UNDER_THRESHOLD = Notice(
    "level_below_threshold",
    "The levels of the shortest return periods lie under the threshold, where the fit says "
    "nothing, so they are null. Lower `threshold`, or ask for longer periods.",
)
_INFINITE = Notice(
    "infinite_quantile",
    "The levels of the longest return periods are too large to compute, so they are null. Ask "
    "for shorter periods.",
)


def extremes_of(processed: Processed, options: ExtremesOptions) -> ExtremesReply:
    """The reply without a bootstrap, and before the record's context is added."""
    return with_fit(*analyse(processed, options))


def analyse(
    processed: Processed, options: ExtremesOptions
) -> tuple[ExtremesReply, Assessed, Settings]:
    """The reply without the fit's own warnings, and what a bootstrap of the fit needs."""
    record, unit = processed.record, processed.settings.unit
    selection = select_events(record, options, unit)
    events, choice = selection.events, options.choice(selection.approach)
    model = EventModel(events, choice.family)
    choice = replace(choice, fixed=model.held(choice.fixed))
    settings = replace(processed.settings, plots=False)
    settings = replace(settings, unit=f"({unit})²") if model.is_squared else settings
    assessed, sample = _fit(model, choice, settings)

    periods = options.periods()
    curve = model.curve_variates(periods) if options.plots else np.empty(0)
    variates = np.append(variates_of(periods), curve)
    levels = model.levels(assessed.estimate.model, variates)
    limits = model.limits(assessed.estimate, sample, variates, settings.confidence)
    asked, drawn = slice(len(periods)), slice(len(periods), None)
    notices = [
        *selection.notices,
        *_event_notices(selection, model, choice, periods, processed.settings),
        *_level_notices(selection, periods, levels[asked], limits[asked]),
    ]
    reply: ExtremesReply = {
        "return_periods": periods.tolist(),
        "levels": finite_list(levels[asked].tolist()),
        "intervals": [finite_list(ends) for ends in limits[asked].tolist()],
        "confidence": settings.confidence,
        "unit": unit,
        "height": record.height,
        "averaging_time": options.averaging_time or _averaging_time(selection, processed),
        "approach": selection.approach,
        "events": [
            {"time": iso(time, record.utc_offset), "speed": speed}
            for time, speed in zip(events.times, events.speeds.tolist(), strict=True)
        ],
        "years": events.years,
        "years_left_out": selection.years_left_out,
        "threshold": events.threshold,
        "events_per_year": events.per_year,
        "fit": _event_fit(assessed, settings),
        "warnings": warnings_of(notices),
        "version": __version__,
    }
    if options.plots:
        reply["plots"] = _plot(model, curve, levels[drawn], limits[drawn])
    return reply, assessed, settings


def with_fit(reply: ExtremesReply, assessed: Assessed, settings: Settings) -> ExtremesReply:
    fit = _event_fit(assessed, settings)
    # Events are always few for the fit's tests, and the intervals of the levels allow for that.
    of_fit = [each for each in fit["warnings"] if each["code"] != "small_sample"]
    warnings = warnings_of(notices_of(reply["warnings"] + of_fit))
    return {**reply, "fit": fit, "warnings": warnings}


def _averaging_time(selection: Selection, processed: Processed) -> float | None:
    """The step, if the values can be taken for means over it. A daily value may be anything."""
    step, codes = selection.observed.step, {each.code for each in processed.context.notices}
    return step / SECOND if step <= HOUR and "not_mean_speed" not in codes else None


def _fit(model: EventModel, choice: Choice, settings: Settings) -> tuple[Assessed, Sample]:
    speeds = model.events.speeds
    if speeds.min() == speeds.max() or not speeds.min() > 0:
        raise InvalidInputError(
            "constant_sample",
            f"The events range from {speeds.min():g} to {speeds.max():g}, so the sensor was dead "
            "or at its limit. Check the column, or leave out those periods with `exclude`.",
            "data",
        )
    prepared = prepare(Record(model.values(speeds)), settings)
    assessed = assess(prepared, choice, settings)
    # The other warnings of a fit concern all speeds and their energy, and not a few peaks.
    return replace(assessed, notices=assessed.estimate.notices, sample_notices=()), prepared.sample


def _event_fit(assessed: Assessed, settings: Settings) -> EventFit:
    """Without the wind figures, which mean nothing for a distribution of maxima."""
    if assessed.uncertainty:
        assessed = replace(assessed, uncertainty=replace(assessed.uncertainty, figure_intervals={}))
    fit = fit_reply(assessed, settings)
    return cast(EventFit, {key: fit[key] for key in fit if key in EventFit.__annotations__})  # type: ignore[literal-required]


def _event_notices(
    selection: Selection, model: EventModel, choice: Choice, periods: Array, settings: Settings
) -> list[Notice]:
    events, longest = selection.events, variates_of(periods.max(keepdims=True))

    def level_of(speeds: Array) -> float:
        fitted = refit(choice.family, choice.method, choice.fixed, model.values(speeds))
        return float(model.levels(fitted, longest)[0])

    rising, factor = np.sort(events.speeds), settings.conditions.metres_per_second
    return [
        *speed_notices(rising, np.ones(len(rising)), settings.unit, factor),
        *influence_notices(
            events.speeds, level_of, lambda row: name_of(events, row), events.threshold
        ),
    ]


def _level_notices(
    selection: Selection, periods: Array, levels: Array, limits: Array
) -> list[Notice]:
    observed = selection.observed
    return [
        *observed_notices(periods, levels, float(observed.speeds.max()), observed.years),
        *[UNBOUNDED] * bool(np.isinf(limits).any()),
        *[_UNDER_THRESHOLD] * bool(np.isnan(levels).any()),
        *[_INFINITE] * bool(np.isinf(levels).any()),
    ]


def _plot(model: EventModel, curve: Array, levels: Array, limits: Array) -> ReturnLevelPlot:
    of_events = model.plotting_variates()
    return {
        "curve": {
            "variate": curve.tolist(),
            "return_period": periods_of(curve).tolist(),
            "level": finite_list(levels.tolist()),
            "low": finite_list(limits[:, 0].tolist()),
            "high": finite_list(limits[:, 1].tolist()),
        },
        "events": {
            "variate": of_events.tolist(),
            "return_period": periods_of(of_events).tolist(),
            "speed": model.events.speeds.tolist(),
        },
    }
