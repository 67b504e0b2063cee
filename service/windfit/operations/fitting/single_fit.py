"""One family on one prepared sample: the step that every fitting route repeats."""

from dataclasses import dataclass, replace
from functools import partial
from typing import cast

from windfit.arrays import Array
from windfit.assessment.advice import energy_notices, verdict_notices
from windfit.assessment.bootstrap.replicates import Recipe, recipe_for
from windfit.assessment.correction import CorrectionError, correction_error, without_verdict
from windfit.assessment.criteria import Criteria, criteria_of
from windfit.assessment.goodness import Goodness, Outcome, goodness_of_fit
from windfit.assessment.intervals import Interval
from windfit.assessment.levels import Levels
from windfit.assessment.plots import Plots, plots_of
from windfit.assessment.summary import SampleSummary
from windfit.assessment.uncertainty import NO_ERRORS, Uncertainty, uncertainty_of, within
from windfit.estimation.estimate import Estimate
from windfit.estimation.fit import estimate
from windfit.families.model import Model
from windfit.notices import Notice
from windfit.operations.fitting.bootstrap import plan_bootstrap
from windfit.operations.fitting.preparation import Prepared
from windfit.operations.fitting.settings import Choice, Settings
from windfit.operations.schemas.replies import (
    Bounds,
    Fit,
    FitReply,
    FitUncertainty,
    Gof,
    GofTest,
    Replicates,
    finite,
    notices_of,
    warnings_of,
)
from windfit.version import __version__
from windfit.wind.conditions import Conditions
from windfit.wind.energy import MWH_A_YEAR_PER_KW
from windfit.wind.figures import WindFigures, mean_figures, wind_figures
from windfit.workers.plan import Plan

_NO_LIKELIHOOD = Notice(
    "no_likelihood",
    "This method keeps the calms in the distribution, which gives them no likelihood. So the "
    "log-likelihood and the criteria are null, and the tests cover only the speeds above zero. "
    "Use method `mle` to compare by AIC.",
)


@dataclass(frozen=True)
class Assessed:
    """A fit and all that is known of it. It holds none of the data, so it is cheap to return."""

    estimate: Estimate
    criteria: Criteria
    goodness: Goodness
    uncertainty: Uncertainty | None
    wind: WindFigures
    plots: Plots | None
    notices: tuple[Notice, ...]
    summary: SampleSummary
    sample_notices: tuple[Notice, ...]
    independent_size: float
    """What the classical tests take the number of speeds to be."""
    recipe: Recipe | None
    """What the bootstrap needs, if one was asked for."""
    levels: Levels | None
    correction: CorrectionError | None = None
    """Set where the speeds were predicted from a reference."""
    replicates: Replicates | None = None


def assess(
    prepared: Prepared, choice: Choice, settings: Settings, hazards: Array | None = None
) -> Assessed:
    """Fit and judge. The quantiles whose survival is exp(−`hazards`) get intervals too."""
    sample, series = prepared.sample, prepared.series
    fitted = estimate(choice.family, sample, choice.method, choice.fixed)
    levels = None if hazards is None else Levels.of(fitted.model, hazards)
    figures = partial(_figures, conditions=settings.conditions, levels=levels)
    wind, wind_notices = wind_figures(fitted.model, settings.conditions, prepared.observed)
    lacks_likelihood = (_NO_LIKELIHOOD,) if fitted.log_likelihood is None else ()
    poor_energy = energy_notices(fitted, sample, wind.get("power_density_error"))
    recipe = None
    if settings.bootstrap:
        recipe = recipe_for(
            fitted, sample, choice.fixed, settings.chi2_bins, figures, series, settings.serial
        )
    in_order = series if settings.serial else None
    correction = None
    if prepared.predictions is not None:
        correction = correction_error(
            prepared.predictions,
            fitted,
            choice.fixed,
            figures,
            with_bootstrap=bool(settings.bootstrap),
        )
    assessed = Assessed(
        estimate=replace(fitted, peak=None) if fitted.peak else fitted,
        criteria=criteria_of(fitted, sample),
        goodness=goodness_of_fit(fitted, sample, settings.significance, settings.chi2_bins),
        uncertainty=uncertainty_of(fitted, sample, settings.confidence, figures, in_order),
        wind=wind,
        plots=plots_of(fitted.model, sample, prepared.histogram) if settings.plots else None,
        notices=(*fitted.notices, *lacks_likelihood, *wind_notices, *poor_energy),
        summary=prepared.summary,
        sample_notices=prepared.notices,
        independent_size=sample.total,
        recipe=recipe,
        levels=levels,
        correction=correction,
    )
    return _judged(assessed, assessed.goodness, assessed.uncertainty, settings)


def _judged(
    assessed: Assessed, goodness: Goodness, uncertainty: Uncertainty | None, settings: Settings
) -> Assessed:
    """The fit with these tests and errors, after allowing for any long-term correction."""
    if assessed.correction is not None:
        goodness = without_verdict(goodness)
        uncertainty = assessed.correction.added_to(uncertainty, settings.confidence)
    return replace(assessed, goodness=goodness, uncertainty=uncertainty or assessed.uncertainty)


def _figures(model: Model, conditions: Conditions, levels: Levels | None) -> dict[str, float]:
    return mean_figures(model, conditions) | (levels.figures(model) if levels else {})


def plan_calibration(assessed: Assessed, settings: Settings) -> Plan[Assessed]:
    """The fit with the bootstrap's tests and intervals, or as it is if none was asked for."""
    if assessed.recipe is None:
        return assessed
    outcome = yield from plan_bootstrap(
        assessed.recipe,
        assessed.goodness,
        replicates=settings.bootstrap,
        seed=settings.seed,
        significance=settings.significance,
        confidence=settings.confidence,
    )
    return replace(
        _judged(assessed, outcome.goodness, outcome.uncertainty, settings),
        notices=assessed.notices + outcome.notices,
        replicates={"requested": outcome.requested, "used": outcome.used, "failed": outcome.failed},
    )


def fit_reply(assessed: Assessed, settings: Settings) -> FitReply:
    """The fit with its sample's summary and warnings."""
    fit = fit_of(assessed, settings)
    fit["warnings"] = warnings_of([*assessed.sample_notices, *notices_of(fit["warnings"])])
    return cast(FitReply, {**fit, "sample": assessed.summary})


def fit_of(assessed: Assessed, settings: Settings) -> Fit:
    fitted, criteria, uncertainty = assessed.estimate, assessed.criteria, assessed.uncertainty
    n, effective_n = assessed.summary["n"], assessed.summary["effective_n"]
    notices = assessed.notices + criteria.notices + assessed.goodness.notices
    notices += verdict_notices(assessed.goodness, assessed.independent_size, effective_n)
    wind_intervals = _wind_intervals(assessed, settings.conditions)
    notices += (
        *(uncertainty.notices if uncertainty else ()),
        *_unbounded(wind_intervals, assessed),
    )
    fit: Fit = {
        "distribution": fitted.model.distribution.family.name,
        "method": fitted.method,
        "status": fitted.status,
        "parameters": {k: float(v) for k, v in fitted.model.distribution.parameters.items()},
        "calm_fraction": float(fitted.model.calm_fraction),
        "unit": settings.unit,
        "log_likelihood": None if n is None else finite(fitted.log_likelihood),
        "criteria": {
            "n_parameters": int(criteria.n_parameters),
            "aic": finite(criteria.aic),
            "aicc": finite(criteria.aicc),
            "bic": finite(criteria.bic),
        },
        "gof": _gof(assessed.goodness),
        "uncertainty": _uncertainty(uncertainty, wind_intervals) if uncertainty else None,
        "wind": assessed.wind,
        "warnings": warnings_of(notices),
        "version": __version__,
    }
    if assessed.replicates is not None:
        fit["bootstrap"] = assessed.replicates
    if assessed.plots is not None:
        fit["plots"] = assessed.plots
    return fit


def _gof(goodness: Goodness) -> Gof:
    return {
        "p_value_method": goodness.p_value_method,
        "accepted": goodness.accepted,
        "r2": finite(goodness.r2),
        "rmse": finite(goodness.rmse),
        "ks": _test(goodness.ks),
        "ad": _test(goodness.ad),
        "cvm": _test(goodness.cvm),
        "chi2": {**_test(goodness.chi2), "bins": goodness.chi2_bins, "dof": goodness.chi2_dof},
    }


def _test(outcome: Outcome) -> GofTest:
    return {"statistic": finite(outcome.statistic), "p_value": finite(outcome.p_value)}


def _wind_intervals(assessed: Assessed, conditions: Conditions) -> dict[str, Bounds]:
    figures = assessed.uncertainty.figure_intervals if assessed.uncertainty else {}
    possible = {"aep_mwh": (0.0, MWH_A_YEAR_PER_KW * conditions.rated_power)}
    return {
        name: bounds_of(within(interval, possible.get(name)))
        for name, interval in figures.items()
        if name in assessed.wind
    }


def _unbounded(intervals: dict[str, Bounds], assessed: Assessed) -> list[Notice]:
    """A warning for finite figures with no interval. An infinite one has a warning already."""
    names = [name for name, ends in intervals.items() if not ends and assessed.wind.get(name)]
    message = (
        f"The sample does not rule out an infinite {' or '.join(names)}, so there is no interval "
        "for it. Choose a distribution with a lighter tail."
    )
    return [Notice(NO_ERRORS, message)] if names else []


def _uncertainty(uncertainty: Uncertainty, wind: dict[str, Bounds]) -> FitUncertainty:
    intervals = uncertainty.intervals
    return {
        "method": uncertainty.method,
        "standard_errors": uncertainty.standard_errors,
        "intervals": None if intervals is None else {k: bounds_of(v) for k, v in intervals.items()},
        "covariance": uncertainty.covariance,
        "wind": wind or None,
        "reason": uncertainty.reason,
    }


def bounds_of(interval: Interval | None) -> Bounds:
    return None if interval is None else [float(end) for end in interval]
