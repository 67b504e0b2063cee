"""One family on one prepared sample: the step that every fitting route repeats."""

from dataclasses import dataclass, replace
from functools import partial

from windfit.arrays import Array
from windfit.assessment.advice import verdict_notices
from windfit.assessment.criteria import Criteria, criteria_of
from windfit.assessment.goodness import Goodness, Outcome, goodness_of_fit
from windfit.assessment.intervals import Interval
from windfit.assessment.plots import Plots, plots_of
from windfit.assessment.replicates import Recipe, recipe_for
from windfit.assessment.summary import SampleSummary
from windfit.assessment.uncertainty import Uncertainty, uncertainty_of
from windfit.estimation.estimate import Estimate
from windfit.estimation.fit import estimate
from windfit.families.model import Model
from windfit.notices import Notice
from windfit.operations.bootstrap import plan_bootstrap
from windfit.operations.options import Bins, Choice, Options
from windfit.operations.preparation import Prepared, prepare
from windfit.operations.replies import (
    Bounds,
    Fit,
    FitReply,
    FitUncertainty,
    Gof,
    GofTest,
    Replicates,
    finite,
    warnings_of,
)
from windfit.version import __version__
from windfit.wind.conditions import Conditions
from windfit.wind.figures import WindFigures, mean_figures, wind_figures
from windfit.workers.plan import Plan, run, task

_LEVEL = "level "
_NO_LIKELIHOOD = Notice(
    "no_likelihood",
    "This method keeps the calms in the distribution, which gives them no likelihood, so "
    "log_likelihood and the criteria are null. Use method `mle` to compare by AIC.",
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
    recipe: Recipe | None
    """What the bootstrap needs, if one was asked for."""
    replicates: Replicates | None = None

    def level_interval(self, index: int) -> Bounds:
        """The interval of the quantile at one of the `hazards` that `assess` was given."""
        intervals = self.uncertainty.figure_intervals if self.uncertainty else {}
        return _bounds(intervals.get(f"{_LEVEL}{index}"))


def plan_single_fit(
    source: Array | Bins | Prepared, choice: Choice, options: Options, hazards: Array | None = None
) -> Plan[Assessed]:
    """One trip to the pool, and then the bootstrap if there is one."""
    assessed = yield from run(task(assess, source, choice, options, hazards))
    return (yield from plan_calibration(assessed, options))


def assess(
    source: Array | Bins | Prepared, choice: Choice, options: Options, hazards: Array | None = None
) -> Assessed:
    """Fit and judge. The quantiles whose survival is exp(−`hazards`) get intervals too."""
    prepared = source if isinstance(source, Prepared) else prepare(source, options)
    sample, series = prepared.sample, prepared.series
    fitted = estimate(choice.family, sample, choice.method, choice.fixed)
    figures = partial(_figures, conditions=options.conditions, hazards=hazards)
    wind, wind_notices = wind_figures(fitted.model, options.conditions, prepared.observed)
    lacks_likelihood = (_NO_LIKELIHOOD,) if fitted.log_likelihood is None else ()
    recipe = None
    if options.bootstrap:
        recipe = recipe_for(fitted, sample, choice.fixed, options.chi2_bins, figures, series)
    return Assessed(
        estimate=replace(fitted, site=None),
        criteria=criteria_of(fitted, sample),
        goodness=goodness_of_fit(fitted, sample, options.significance, options.chi2_bins),
        uncertainty=uncertainty_of(fitted, sample, options.confidence, figures, series),
        wind=wind,
        plots=plots_of(fitted.model, sample) if options.plots else None,
        notices=(*fitted.notices, *lacks_likelihood, *wind_notices),
        summary=prepared.summary,
        sample_notices=prepared.notices,
        recipe=recipe,
    )


def _figures(model: Model, conditions: Conditions, hazards: Array | None) -> dict[str, float]:
    figures = mean_figures(model, conditions)
    if hazards is not None:
        levels = model.quantile_at_hazard(hazards).tolist()
        figures |= {f"{_LEVEL}{index}": level for index, level in enumerate(levels)}
    return figures


def plan_calibration(assessed: Assessed, options: Options) -> Plan[Assessed]:
    """The fit with the bootstrap's tests and intervals, or as it is if none was asked for."""
    if assessed.recipe is None:
        return assessed
    outcome = yield from plan_bootstrap(
        assessed.recipe,
        assessed.goodness,
        replicates=options.bootstrap,
        seed=options.seed,
        significance=options.significance,
        confidence=options.confidence,
    )
    return replace(
        assessed,
        goodness=outcome.goodness,
        uncertainty=outcome.uncertainty or assessed.uncertainty,
        notices=assessed.notices + outcome.notices,
        replicates={"requested": outcome.requested, "used": outcome.used, "failed": outcome.failed},
    )


def fit_reply(assessed: Assessed, options: Options) -> FitReply:
    """The fit with its sample's summary and warnings."""
    fit = fit_of(assessed, options)
    fit["warnings"] = warnings_of(assessed.sample_notices) + fit["warnings"]
    return {**fit, "sample": assessed.summary}


def fit_of(assessed: Assessed, options: Options) -> Fit:
    fitted, criteria, uncertainty = assessed.estimate, assessed.criteria, assessed.uncertainty
    n, effective_n = assessed.summary["n"], assessed.summary["effective_n"]
    notices = assessed.notices + criteria.notices + assessed.goodness.notices
    notices += verdict_notices(assessed.goodness, n or 0, effective_n)
    fit: Fit = {
        "distribution": fitted.model.distribution.family.name,
        "method": fitted.method,
        "status": fitted.status,
        "parameters": {k: float(v) for k, v in fitted.model.distribution.parameters.items()},
        "calm_fraction": float(fitted.model.calm_fraction),
        "unit": options.unit,
        "log_likelihood": None if n is None else finite(fitted.log_likelihood),
        "criteria": {
            "n_parameters": int(criteria.n_parameters),
            "aic": finite(criteria.aic),
            "aicc": finite(criteria.aicc),
            "bic": finite(criteria.bic),
        },
        "gof": _gof(assessed.goodness),
        "uncertainty": _uncertainty(uncertainty) if uncertainty else None,
        "wind": assessed.wind,
        "warnings": warnings_of(notices + (uncertainty.notices if uncertainty else ())),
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


def _uncertainty(uncertainty: Uncertainty) -> FitUncertainty:
    intervals, figures = uncertainty.intervals, uncertainty.figure_intervals
    wind = {name: _bounds(each) for name, each in figures.items() if not name.startswith(_LEVEL)}
    return {
        "method": uncertainty.method,
        "standard_errors": uncertainty.standard_errors,
        "intervals": None if intervals is None else {k: _bounds(v) for k, v in intervals.items()},
        "covariance": uncertainty.covariance,
        "wind": wind or None,
        "reason": uncertainty.reason,
    }


def _bounds(interval: Interval | None) -> Bounds:
    return None if interval is None else [float(end) for end in interval]
