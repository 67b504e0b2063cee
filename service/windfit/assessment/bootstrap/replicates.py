"""The parametric bootstrap: refit samples drawn from the fitted model, and sum them up."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array
from windfit.assessment.bootstrap.resampling import Draw, Recording, recorded, redraw
from windfit.assessment.dependence import memory_of
from windfit.assessment.goodness import statistics_of
from windfit.assessment.intervals import (
    POSITIVE,
    Figures,
    Interval,
    Range,
    finite_interval,
    replicate_interval,
    replicate_percentiles,
    small_sample_widening,
    student_widening,
)
from windfit.assessment.series import Series
from windfit.assessment.uncertainty import Uncertainty, possible_bounds, within
from windfit.errors import InvalidInputError
from windfit.estimation.estimate import Estimate
from windfit.estimation.fit import estimation
from windfit.estimation.optimiser.lockstep import Search, run_together
from windfit.estimation.sample import Sample
from windfit.families.family import Parameter


@dataclass(frozen=True)
class Recipe:
    """All that a replicate needs. It holds none of the speeds, so it is cheap to send."""

    estimate: Estimate
    recording: Recording
    fixed: Mapping[str, float] | None
    chi2_bins: int | None
    figures: Figures | None
    fitted_figures: dict[str, float]
    possible: dict[str, Interval]
    dof: int | None
    """With serial dependence, how well the record tells its own memory."""

    @property
    def width(self) -> int:
        return len(self.estimate.fitted) + len(self.fitted_figures)


@dataclass(frozen=True)
class Replicate:
    statistics: tuple[float, ...]
    estimates: list[float]
    """The fitted parameters, then the figures."""


def recipe_for(
    estimate: Estimate,
    sample: Sample,
    fixed: Mapping[str, float] | None = None,
    chi2_bins: int | None = None,
    figures: Figures | None = None,
    series: Series | None = None,
    serial: bool = True,
) -> Recipe:
    """Replicates get the weights of the `series` and, if `serial`, its autocorrelation and gaps."""
    memory = memory_of(series) if series and serial else None
    return Recipe(
        replace(estimate, peak=None),
        Recording.of(sample, series, memory.series if memory else None),
        fixed,
        chi2_bins,
        figures,
        dict(figures(estimate.model)) if figures else {},
        possible_bounds(sample),
        memory.dof if memory else None,
    )


def replicates_of(recipe: Recipe, seed: int, indices: range) -> list[Replicate | None]:
    """Some replicates, fitted together. None stands for one that could not be fitted.

    Each has a random stream of its own, and is the same among any others.
    """
    streams = [np.random.default_rng(np.random.SeedSequence(seed, spawn_key=(i,))) for i in indices]
    draws = redraw(recipe.estimate.model, recipe.recording, streams)
    outcomes = run_together(_refit(recipe, draw) for draw in draws)
    return [None if isinstance(each, InvalidInputError) else each for each in outcomes]


def _refit(recipe: Recipe, draw: Draw) -> Search[Replicate | None]:
    original, sample = recipe.estimate, recorded(draw, recipe.recording)
    family, method = original.model.distribution.family, original.method
    refit = yield from estimation(family, sample, method, recipe.fixed, with_likelihood=False)
    if refit.status == "not_converged":
        return None
    parameters = refit.model.distribution.parameters
    figures = recipe.figures(refit.model) if recipe.figures else {}
    estimates = [parameters[name] for name in original.fitted]
    estimates += [figures[name] for name in recipe.fitted_figures]
    return Replicate(statistics_of(refit, sample, recipe.chi2_bins), estimates)


def bootstrap_uncertainty(recipe: Recipe, estimates: Array, confidence: float) -> Uncertainty:
    """From the estimates of at least two replicates, one a row."""
    fitted = recipe.estimate.fitted
    distribution = recipe.estimate.model.distribution
    declared = {parameter.name: parameter for parameter in distribution.family.parameters}
    of_parameters, of_figures = estimates.T[: len(fitted)], estimates.T[len(fitted) :]
    intervals = {
        name: _parameter_interval(recipe, declared[name], replicates, confidence)
        for name, replicates in zip(fitted, of_parameters, strict=True)
    }
    derived = {
        name: _interval(recipe, value, replicates, confidence, POSITIVE)
        for (name, value), replicates in zip(recipe.fitted_figures.items(), of_figures, strict=True)
    }
    with np.errstate(over="ignore", invalid="ignore"):
        centred = of_parameters - of_parameters.mean(axis=1, keepdims=True)
        covariance = centred @ centred.T / (len(estimates) - 1)
    return Uncertainty.of("bootstrap", fitted, covariance, intervals, derived)


def exceeds(statistics: Sequence[float], observed: Sequence[float | None]) -> list[bool]:
    """Ties, which counts in bins make common, count as exceedances. None stands for infinity."""
    return [
        value >= (math.inf if bar is None else bar * (1 - 1e-10))
        for value, bar in zip(statistics, observed, strict=True)
    ]


def _parameter_interval(
    recipe: Recipe, parameter: Parameter, replicates: Array, confidence: float
) -> Interval | None:
    value = recipe.estimate.model.distribution.parameters[parameter.name]
    if parameter.name not in recipe.estimate.bounds_at_extremes:
        interval = _interval(recipe, value, replicates, confidence, Range.of(parameter))
        return within(interval, recipe.possible.get(parameter.role))
    # Every replicate's extreme lies inside the bound, as the sample's lies inside the true one.
    low, _, high = 2 * value - replicate_percentiles(replicates, confidence)[::-1]
    innermost = recipe.possible[parameter.role]
    if parameter.role == "lower_bound":
        return finite_interval(max(parameter.low, min(low, value)), max(innermost[1], value))
    return finite_interval(min(innermost[0], value), max(high, value))


def _interval(
    recipe: Recipe, value: float, replicates: Array, confidence: float, allowed: Range
) -> Interval | None:
    if not math.isfinite(value):
        return None
    if recipe.estimate.status != "converged":
        # On an edge or toward a limit, the replicates' offset is no bias that could be undone.
        low, _, high = replicate_percentiles(replicates, confidence)
        return finite_interval(min(low, value), max(high, value))
    if recipe.dof is None:
        size, fitted = recipe.recording.effective_size, recipe.estimate.n_parameters
        widening = small_sample_widening(confidence, size, fitted)
    else:
        widening = student_widening(confidence, recipe.dof)
    return replicate_interval(value, replicates, confidence, allowed, widening)
