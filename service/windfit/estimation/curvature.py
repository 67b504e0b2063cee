"""The observed information of a fit, in coordinates where it is well conditioned."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from windfit.arrays import Array, Mask
from windfit.estimation.estimate import Estimate
from windfit.estimation.likelihood import row_log_likelihoods
from windfit.estimation.optimiser.finite_differences import STEP, Function, stencil
from windfit.estimation.optimiser.objective import Objective
from windfit.estimation.optimiser.problem import likelihood_problem
from windfit.estimation.optimiser.surface import Peak
from windfit.estimation.sample import Sample
from windfit.families.distribution import Distribution
from windfit.families.family import Family
from windfit.families.model import Model

SINGULAR = "the information matrix is singular: the sample cannot tell the parameters apart"
_REASONS = {
    "boundary": "the fit is on an edge of the parameter space",
    "limit": "the fit approximates a simpler family",
    "not_converged": "the search did not converge",
}
# Each axis of the peak is probed at this share of its own width, but no further than the cap.
_PROBE = 1e-3
_LONGEST_PROBE = 0.01
# A smooth peak has the same curvature at twice the distance, to well within this.
_SMOOTH = 0.1
_SLOPE_STEP = 1e-6


Chart: TypeAlias = Callable[[Array], Array]
"""From offsets from a peak, one a row, to the family's parameters there, one set a row."""


@dataclass(frozen=True)
class _PlainChart:
    """Each coordinate moves one parameter, along a line or in proportion, by so many units."""

    is_linear: Mask
    units: Array
    centre: Array

    def __call__(self, offsets: Array) -> Array:
        return np.where(self.is_linear, offsets, np.expm1(offsets)) * self.units + self.centre


@dataclass(frozen=True)
class Curvature:
    """The neighbourhood of a peak. An estimated calm fraction is the last coordinate."""

    names: tuple[str, ...]
    """The fitted parameters that have errors: a bound on a sample extreme has none."""
    information: Array
    family: Family
    chart: Chart
    box: tuple[Array, ...] | None
    """The lowest and the highest offsets that give a model, if there are any limits."""
    sample: Sample
    calm_fraction: float

    @np.errstate(all="ignore")
    def models_at(self, offsets: Array) -> list[Model]:
        """The model at each row of offsets from the peak."""
        free = len(offsets.T) - (self.calm_fraction > 0)
        calms = _calms_at(offsets[:, free:], self.calm_fraction, self.sample).tolist()
        moves = offsets[:, :free] if self.box is None else offsets[:, :free].clip(*self.box)
        return [
            Model(Distribution(self.family, tuple(row)), min(max(calm, 0.0), 1.0))
            for row, calm in zip(self.chart(moves).tolist(), calms, strict=True)
        ]

    @np.errstate(all="ignore")
    def jacobian(self) -> Array:
        """The derivative of each parameter in `names`, one a row, along each coordinate."""
        size = len(self.information)
        if isinstance(self.chart, _PlainChart):
            return np.eye(len(self.names), size) * self.chart.units[:, None]
        moved = self.chart(_steps_both_ways(size)[:, : size - (self.calm_fraction > 0)])
        slopes: Array = (moved[:size] - moved[size:]).T / (2 * _SLOPE_STEP)
        return slopes.take([self.family.names.index(name) for name in self.names], axis=0)

    @np.errstate(all="ignore")
    def scores(self) -> Array:
        """The gradient of each row's log-likelihood."""

        def rows(model: Model) -> Array:
            windy = 0.0 if self.sample.has_cells else np.log1p(-model.calm_fraction)
            return row_log_likelihoods(model, self.sample) + windy

        size = len(self.information)
        models = self.models_at(_steps_both_ways(size))
        pairs = zip(models[:size], models[size:], strict=True)
        return np.column_stack([rows(ahead) - rows(back) for ahead, back in pairs]) / (
            2 * _SLOPE_STEP
        )

    def calm_score(self) -> Array:
        """The gradient of the log-likelihood of a zero that is outside the rows."""
        score = np.zeros(len(self.information))
        if self.calm_fraction and not self.sample.has_cells:
            score[-1] = _calm_unit(self.sample) / self.calm_fraction
        return score


@np.errstate(all="ignore")
def curvature_of(estimate: Estimate, sample: Sample) -> Curvature | str:
    """The curvature at a fit, or the reason why it gives no valid errors."""
    if estimate.method not in ("mle", "msp"):
        return f"the information matrix does not describe method `{estimate.method}`"
    if estimate.status != "converged":
        return _REASONS[estimate.status]
    names = tuple(name for name in estimate.fitted if name not in estimate.bounds_at_extremes)
    if not names:
        return "no parameter was estimated"
    model, peak = estimate.model, estimate.peak
    chart = _plain_chart(model.distribution, sample) if peak is None else _chart_around(peak)
    information: Array | str | None = None if peak else _closed_information(estimate, sample)
    if information is None:
        fine = peak.surface.objective if peak else likelihood_problem(sample).fine
        free = len(peak.place) if peak else len(names)
        height = partial(_height, model, sample, fine, chart, free)
        information = _information(height, free + (model.calm_fraction > 0))
    if isinstance(information, str):
        return information
    family, calm = model.distribution.family, model.calm_fraction
    box = tuple(side - peak.place for side in peak.surface.space.box) if peak else None
    return Curvature(names, information * sample.n, family, chart, box, sample, calm)


def _chart_around(peak: Peak) -> Chart:
    return lambda offsets: peak.surface.parameter_rows(peak.place + offsets)


def _plain_chart(distribution: Distribution, sample: Sample) -> Chart:
    """The coordinates of `Family.information`, for an estimate that needed no search."""
    roles = [parameter.role for parameter in distribution.family.parameters]
    lowest, scale = sample.values[0], distribution.parameters.get("scale", 1.0)
    is_linear = [role in ("location", "log_scale") for role in roles]
    units = [
        scale if linear else value - lowest * (role == "lower_bound")
        for linear, role, value in zip(is_linear, roles, distribution.values, strict=True)
    ]
    return _PlainChart(np.array(is_linear), np.array(units), np.array(distribution.values))


@cache
def _steps_both_ways(size: int) -> Array:
    return _SLOPE_STEP * np.concatenate([np.eye(size), -np.eye(size)])


def _calm_unit(sample: Sample) -> float:
    share = (sample.counts[0] if sample.has_cells else sample.calms) / sample.total
    return float(share * (1 - share))


def _calms_at(offsets: Array, calm_fraction: float, sample: Sample) -> Array:
    """The offsets have a column only if the calm fraction was estimated."""
    if not calm_fraction:
        return np.zeros(len(offsets))
    return calm_fraction + _calm_unit(sample) * offsets[:, 0]


def _height(
    model: Model, sample: Sample, objective: Objective, chart: Chart, free: int, offsets: Array
) -> Array:
    """The mean objective, with the calm fraction given rather than profiled out."""
    calms = _calms_at(offsets[:, free:], model.calm_fraction, sample)
    columns = list(chart(offsets[:, :free]).T[:, :, None])
    height = objective(model.distribution.family, columns, calms)
    if sample.has_cells or not sample.calms:
        return height
    with_calms: Array = height + sample.calms / sample.n * np.log(calms) + np.log1p(-calms)
    return with_calms


def _closed_information(estimate: Estimate, sample: Sample) -> Array | None:
    distribution, calm = estimate.model.distribution, estimate.model.calm_fraction
    closed: ArrayLike | None = estimate.information
    if closed is None:
        closed = distribution.family.information(sample.values, sample.shares, distribution.p)
    if closed is None:
        return None
    if not calm:
        return np.asarray(closed, dtype=float)
    # In its own coordinate, a calm share tells calm·(1 − calm) for each of n/(1 − calm) speeds.
    information = calm * np.eye(len(distribution.values) + 1)
    information[:-1, :-1] = closed
    return information


def _information(height: Function, dimensions: int) -> Array | str:
    """Minus the Hessian at the origin, probed again along the axes that a first look finds."""
    offsets, rule = stencil(dimensions)

    def curvatures(*bases: Array) -> Array:
        values = height(np.concatenate([offsets @ basis.T for basis in bases]))
        values = values.reshape(len(bases), -1)
        differences = (values[:, :1] - values) @ rule[:, dimensions:]
        return differences.reshape(len(bases), dimensions, dimensions)

    first = curvatures(STEP * np.eye(dimensions))[0] / STEP**2
    if not np.isfinite(first).all():
        return SINGULAR
    widths, axes = np.linalg.eigh(first)
    usual = axes * np.minimum(_PROBE / np.sqrt(np.abs(widths)), _LONGEST_PROBE)
    # A long, curved ridge looks smooth only from closer by.
    for basis in (usual, usual / 8):
        near, far = curvatures(basis, 2 * basis)
        # Differences this small are rounding, not curvature.
        if not np.isfinite(near + far).all() or np.linalg.eigvalsh(near)[0] < 1e-13:
            return SINGULAR
        if np.abs(np.diag(far) / np.diag(near) / 4 - 1).max() < _SMOOTH:
            break
    else:
        return "the likelihood is flat near its maximum, or a bound lies on the edge of a cell"
    extrapolated = (4 * near - far / 4) / 3
    if np.linalg.eigvalsh(extrapolated)[0] <= 0:
        return SINGULAR
    inverse = np.linalg.inv(basis)
    return np.asarray(inverse.T @ extrapolated @ inverse)
