"""The observed information of a fit, in coordinates where it is well conditioned."""

from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from windfit.arrays import Array
from windfit.estimation.estimate import Estimate
from windfit.estimation.likelihood import likelihood_objective, row_log_likelihoods
from windfit.estimation.objective import Objective
from windfit.estimation.sample import Sample
from windfit.estimation.search import FINE_RUNS
from windfit.estimation.stencil import STEP, Surface, stencil
from windfit.families.distribution import Distribution
from windfit.families.family import Family
from windfit.families.model import Model
from windfit.families.space import Coordinate, Space

_REASONS = {
    "boundary": "the fit is on an edge of the parameter space",
    "limit": "the fit stands for a limiting family",
    "not_converged": "the search did not converge",
}
# Each axis of the peak is probed at this share of its own width, but no further than the cap.
_PROBE = 1e-3
_LONGEST_PROBE = 0.01
# A smooth peak has the same curvature at twice the distance, to well within this.
_SMOOTH = 0.1
_SLOPE_STEP = 1e-6


@dataclass(frozen=True)
class Curvature:
    """The neighbourhood of a peak. An estimated calm fraction is the last coordinate."""

    names: tuple[str, ...]
    """The fitted parameters that have errors: a bound on a sample extreme has none."""
    information: Array
    family: Family
    space: Space
    place: Array
    sample: Sample
    calm_fraction: float

    @cached_property
    def _calm_unit(self) -> float:
        sample = self.sample
        share = (sample.counts[0] if sample.has_cells else sample.calms) / sample.total
        return float(share * (1 - share))

    def _split(self, offsets: Array) -> tuple[Array, Array]:
        """The places and the calm fractions at rows of offsets."""
        free = len(self.place)
        calms = self.calm_fraction + self._calm_unit * offsets[:, free:].sum(axis=1)
        return self.place + offsets[:, :free], calms

    def _height(self, objective: Objective, offsets: Array) -> Array:
        """The mean objective, with the calm fraction given rather than profiled out."""
        places, calms = self._split(offsets)
        known, sample = self.space.resolve(places), self.sample
        height = objective(self.family, [known[name] for name in self.family.names], calms)
        if sample.has_cells or not sample.calms:
            return height
        with_calms: Array = height + sample.calms / sample.n * np.log(calms) + np.log1p(-calms)
        return with_calms

    @np.errstate(all="ignore")
    def models_at(self, offsets: Array) -> list[Model]:
        """The model at each row of offsets from the peak."""
        places, calms = self._split(offsets)
        low, high = self.space.box
        known = self.space.resolve(np.minimum(np.maximum(places, low), high))
        values = np.empty((len(offsets), len(self.family.names)))
        for column, name in enumerate(self.family.names):
            values[:, column, None] = known[name]
        return [
            Model(Distribution(self.family, tuple(row)), min(max(calm, 0.0), 1.0))
            for row, calm in zip(values.tolist(), calms.tolist(), strict=True)
        ]

    @np.errstate(all="ignore")
    def jacobian(self) -> Array:
        """The derivative of each parameter in `names`, one a row, along each coordinate."""
        steps = _SLOPE_STEP * np.eye(len(self.information))
        known = self.space.resolve(self._split(np.concatenate([steps, -steps]))[0])
        moved = np.array([known[name][:, 0] for name in self.names])
        return np.asarray((moved[:, : len(steps)] - moved[:, len(steps) :]) / (2 * _SLOPE_STEP))

    @np.errstate(all="ignore")
    def scores(self) -> Array:
        """The gradient of each row's log-likelihood."""

        def rows(model: Model) -> Array:
            windy = 0.0 if self.sample.has_cells else np.log1p(-model.calm_fraction)
            return row_log_likelihoods(model, self.sample) + windy

        steps = _SLOPE_STEP * np.eye(len(self.information))
        pairs = zip(self.models_at(steps), self.models_at(-steps), strict=True)
        return np.column_stack([rows(ahead) - rows(back) for ahead, back in pairs]) / (
            2 * _SLOPE_STEP
        )

    def calm_score(self) -> Array:
        """The gradient of the log-likelihood of a zero that is outside the rows."""
        score = np.zeros(len(self.information))
        if self.calm_fraction and not self.sample.has_cells:
            score[-1] = self._calm_unit / self.calm_fraction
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
    space = peak.terrain.space if peak else _space_around(model.distribution)
    place = peak.place if peak else np.zeros(len(names))
    calm = model.calm_fraction
    around = Curvature(names, np.empty(0), model.distribution.family, space, place, sample, calm)
    information: Array | str | None = None if peak else _closed_information(model, sample)
    if information is None:
        fine = peak.terrain.objective if peak else likelihood_objective(sample).condensed(FINE_RUNS)
        information = _information(partial(around._height, fine), len(place) + (calm > 0))
    if isinstance(information, str):
        return information
    return replace(around, information=information * sample.n)


def _space_around(distribution: Distribution) -> Space:
    """An estimate that needed no search has no place in its family's own coordinates."""

    def around(name: str, role: str, value: float) -> Coordinate:
        if role in ("location", "log_scale"):
            unit = distribution.parameters.get("scale", 1.0)
            return Coordinate(name, lambda u, known: value + unit * u)
        return Coordinate(name, lambda u, known: value * np.exp(u))

    pairs = zip(distribution.family.parameters, distribution.values, strict=True)
    steps = tuple(around(each.name, each.role, value) for each, value in pairs)
    return Space(steps, np.zeros((1, len(steps))))


def _closed_information(model: Model, sample: Sample) -> Array | None:
    distribution, calm = model.distribution, model.calm_fraction
    closed = distribution.family.information(
        sample.values, sample.counts / sample.n, distribution.p
    )
    if closed is None:
        return None
    # In its own coordinate, a calm share tells calm·(1 − calm) for each of n/(1 − calm) speeds.
    free = len(distribution.values)
    information = calm * np.eye(free + (calm > 0))
    information[:free, :free] = closed
    return information


def _information(height: Surface, dimensions: int) -> Array | str:
    """Minus the Hessian at the origin, probed again along the axes that a first look finds."""
    singular = "the information matrix is singular: the sample cannot tell the parameters apart"
    offsets, rule = stencil(dimensions)

    def bowls(*bases: Array) -> Array:
        values = height(np.concatenate([offsets @ basis.T for basis in bases]))
        values = values.reshape(len(bases), -1)
        differences = (values[:, :1] - values) @ rule[:, dimensions:]
        return differences.reshape(len(bases), dimensions, dimensions)

    first = bowls(STEP * np.eye(dimensions))[0] / STEP**2
    if not np.isfinite(first).all():
        return singular
    widths, axes = np.linalg.eigh(first)
    usual = axes * np.minimum(_PROBE / np.sqrt(np.abs(widths)), _LONGEST_PROBE)
    # A long, curved ridge looks smooth only from closer by.
    for basis in (usual, usual / 8):
        near, far = bowls(basis, 2 * basis)
        # Differences this small are rounding, not curvature.
        if not np.isfinite(near + far).all() or np.linalg.eigvalsh(near)[0] < 1e-13:
            return singular
        if np.abs(np.diag(far) / np.diag(near) / 4 - 1).max() < _SMOOTH:
            break
    else:
        return "the peak is no parabola: it lies on a flat ridge, or has a bound on a cell's edge"
    extrapolated = (4 * near - far / 4) / 3
    if np.linalg.eigvalsh(extrapolated)[0] <= 0:
        return singular
    inverse = np.linalg.inv(basis)
    return np.asarray(inverse.T @ extrapolated @ inverse)
