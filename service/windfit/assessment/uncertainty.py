"""Standard errors and intervals from the curvature of the objective."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

import numpy as np

from windfit.arrays import Array
from windfit.assessment.dependence import covariance_of_sums
from windfit.assessment.intervals import (
    Figures,
    Interval,
    Range,
    critical_value,
    positive_interval,
    small_sample_widening,
    wald_interval,
)
from windfit.assessment.series import Series
from windfit.estimation.curvature import SINGULAR, Curvature, curvature_of
from windfit.estimation.estimate import Estimate
from windfit.estimation.sample import Sample
from windfit.families.model import Model
from windfit.notices import Notice

Method: TypeAlias = Literal["information", "sandwich", "bootstrap"]

NO_ERRORS = "no_standard_errors"
METHODS_WITH_CURVATURE = ("mle", "msp")
_AT_AN_END = "a speed lies at the very end of the fitted distribution"
# Steps are in standard errors: far above the noise of a figure's quadrature, far below its
# curvature. A small sample has wide errors, and takes steps that are shorter by √n.
LONGEST_STEP, STEP_OF_ONE_SPEED = 1e-3, 1e-6


@dataclass(frozen=True)
class Uncertainty:
    """Errors of the fitted parameters. Where there are none, `reason` says why."""

    method: Method
    standard_errors: dict[str, float | None] | None = None
    intervals: dict[str, Interval | None] | None = None
    covariance: dict[str, dict[str, float | None]] | None = None
    figure_intervals: dict[str, Interval | None] = field(default_factory=dict)
    reason: str | None = None
    notices: tuple[Notice, ...] = ()

    @classmethod
    def of(
        cls,
        method: Method,
        fitted: Sequence[str],
        covariance: Array,
        intervals: Mapping[str, Interval | None],
        figure_intervals: dict[str, Interval | None],
    ) -> "Uncertainty":
        """`covariance` follows the order of `intervals`. Other fitted parameters get None."""
        table: dict[str, dict[str, float | None]] = {name: dict.fromkeys(fitted) for name in fitted}
        for row, entries in zip(intervals, covariance.tolist(), strict=True):
            for column, entry in zip(intervals, entries, strict=True):
                table[row][column] = entry if math.isfinite(entry) else None
        variances = {name: table[name][name] for name in fitted}
        errors = {name: None if v is None else math.sqrt(v) for name, v in variances.items()}
        every = {name: intervals.get(name) for name in fitted}
        lacking = [name for name in intervals if every[name] is None or errors[name] is None]
        notices = (_undetermined(lacking),) if lacking else ()
        return cls(method, errors, every, table, figure_intervals, notices=notices)


def uncertainty_of(
    estimate: Estimate,
    sample: Sample,
    confidence: float = 0.95,
    figures: Figures | None = None,
    series: Series | None = None,
) -> Uncertainty | None:
    """From the observed information or, given the `series` in time order, the sandwich.

    None for a method that maximises nothing, whose errors only the bootstrap can give.
    """
    if estimate.method not in METHODS_WITH_CURVATURE:
        return None
    method: Method = "information" if series is None else "sandwich"
    if not sample.size_known:
        return Uncertainty(method, reason="the histogram's sample size `n` is unknown")
    curvature = curvature_of(estimate, sample)
    if isinstance(curvature, str):
        notices = (_invalid(curvature),) if estimate.fitted else ()
        return Uncertainty(method, reason=curvature, notices=notices)
    widths, axes = np.linalg.eigh(curvature.information)
    if not widths[0] > 0:
        return Uncertainty(method, reason=SINGULAR, notices=(_invalid(SINGULAR),))
    root, dof = axes / np.sqrt(widths), None
    if series is not None:
        # Row −1, which marks a calm outside the rows, then finds the calm's score.
        scores = np.vstack([curvature.scores(), curvature.calm_score()])
        if not np.isfinite(scores).all():
            return Uncertainty(method, reason=_AT_AN_END, notices=(_invalid(_AT_AN_END),))
        covariance, dof = _sandwich(scores @ (root @ root.T), sample, series)
        variances, axes = np.linalg.eigh(covariance)
        root = axes * np.sqrt(np.maximum(variances, 0.0))
    critical = critical_value(confidence, dof)
    with np.errstate(over="ignore", invalid="ignore"):
        spread = curvature.jacobian().dot(root)
        covariance = spread.dot(spread.T)
    errors = np.sqrt(covariance.diagonal())
    reaches = dict(zip(curvature.names, (critical * errors).tolist(), strict=True))
    intervals = _parameter_intervals(estimate.model, sample, reaches)
    if dof is None:
        critical *= small_sample_widening(confidence, sample.n, estimate.n_parameters)
    derived = _figure_intervals(figures, curvature, root, critical) if figures else {}
    return Uncertainty.of(method, estimate.fitted, covariance, intervals, derived)


def _invalid(reason: str) -> Notice:
    return Notice(
        NO_ERRORS,
        f"There are no standard errors or intervals, because {reason}. Set `bootstrap` for "
        "rough ones, hold a parameter with `fixed`, or choose a simpler distribution.",
    )


def _undetermined(names: Sequence[str]) -> Notice:
    return Notice(
        NO_ERRORS,
        f"The sample gives no finite interval for {' or '.join(names)}. Hold it with `fixed`, "
        "or choose a distribution with fewer parameters.",
    )


def _sandwich(pulls: Array, sample: Sample, series: Series) -> tuple[Array, int]:
    """The long-run variance of each observation's pull on the estimate."""
    rows = sample.rows_of(series.speeds)
    variance = covariance_of_sums((pull[rows] for pull in pulls.T), series)
    return variance.covariance, variance.dof


def _parameter_intervals(
    model: Model, sample: Sample, reaches: Mapping[str, float]
) -> dict[str, Interval | None]:
    distribution = model.distribution
    declared = {parameter.name: parameter for parameter in distribution.family.parameters}
    values, possible = distribution.parameters, possible_bounds(sample)
    intervals = {}
    for name, reach in reaches.items():
        parameter, value = declared[name], values[name]
        if parameter.role == "lower_bound" and parameter.low == -math.inf:
            intervals[name] = _threshold_interval(value, reach, possible[parameter.role][1])
        else:
            interval = wald_interval(value, reach, Range.of(parameter))
            intervals[name] = within(interval, possible.get(parameter.role))
    return intervals


def _threshold_interval(value: float, reach: float, lowest: float) -> Interval | None:
    """The likelihood falls steeply toward the lowest speed, so the gap is what gets an interval."""
    gaps = positive_interval(lowest - value, reach)
    return None if gaps is None else (lowest - gaps[1], lowest - gaps[0])


def possible_bounds(sample: Sample) -> dict[str, Interval]:
    """By role, where a bound can lie without ruling out a speed that was seen."""
    lower, upper = sample.cells
    # Calms can fill a cell of zeros, so a lower bound may lie above it.
    lowest, highest = upper[min(int(sample.has_calm_cell), upper.size - 1)], lower[-1]
    return {"lower_bound": (-math.inf, float(lowest)), "upper_bound": (float(highest), math.inf)}


def within(interval: Interval | None, possible: Interval | None) -> Interval | None:
    if interval is None or possible is None:
        return interval
    low, high = (min(max(end, possible[0]), possible[1]) for end in interval)
    return low, high


def _figure_intervals(
    figures: Figures, curvature: Curvature, root: Array, critical: float
) -> dict[str, Interval | None]:
    """The delta method, with one difference along each axis of the covariance."""
    step = min(LONGEST_STEP, STEP_OF_ONE_SPEED * math.sqrt(curvature.sample.n))
    offsets = np.concatenate([np.zeros((1, len(root))), step * root.T])
    central, *moved = map(figures, curvature.models_at(offsets))
    intervals = {}
    for name, value in central.items():
        error = math.hypot(*(float(each[name]) - float(value) for each in moved)) / step
        intervals[name] = positive_interval(float(value), critical * error)
    return intervals
