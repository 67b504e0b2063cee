"""The observed information of a fit, in coordinates where it is well conditioned."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windfit.arrays import Array
from windfit.estimation.estimate import Estimate
from windfit.estimation.likelihood import likelihood_objective, row_log_likelihoods
from windfit.estimation.problem import spaces_of
from windfit.estimation.sample import Sample
from windfit.estimation.search import FINE_RUNS
from windfit.estimation.stencil import STEP, Surface, stencil
from windfit.estimation.terrain import Terrain
from windfit.families.distribution import Distribution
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
    terrain: Terrain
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

    def _height(self, offsets: Array) -> Array:
        """The mean objective, with the calm fraction given rather than profiled out."""
        places, calms = self._split(offsets)
        terrain, sample = self.terrain, self.sample
        height = terrain.objective(terrain.family, terrain.parameters(places), calms)
        if sample.has_cells or not sample.calms:
            return height
        with_calms: Array = height + sample.calms / sample.n * np.log(calms) + np.log1p(-calms)
        return with_calms

    @np.errstate(all="ignore")
    def model_at(self, offset: Array) -> Model:
        places, calms = self._split(np.asarray(offset)[None])
        values = self.terrain.values_at(np.clip(places[0], *self.terrain.space.box))
        return Model(Distribution(self.terrain.family, values), float(np.clip(calms[0], 0, 1)))

    @np.errstate(all="ignore")
    def jacobian(self) -> Array:
        """The derivative of each parameter in `names`, one a row, along each coordinate."""
        steps = _SLOPE_STEP * np.eye(len(self.information))
        known = self.terrain.space.resolve(self._split(np.concatenate([steps, -steps]))[0])
        ahead, behind = np.split(np.hstack([known[name] for name in self.names]), 2)
        return np.asarray((ahead - behind).T / (2 * _SLOPE_STEP))

    @np.errstate(all="ignore")
    def scores(self) -> Array:
        """The gradient of each row's log-likelihood."""

        def rows(offset: Array) -> Array:
            model = self.model_at(offset)
            windy = 0.0 if self.sample.has_cells else np.log1p(-model.calm_fraction)
            return row_log_likelihoods(model, self.sample) + windy

        steps = _SLOPE_STEP * np.eye(len(self.information))
        return np.column_stack([(rows(step) - rows(-step)) / (2 * _SLOPE_STEP) for step in steps])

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
    terrain, place = _neighbourhood(estimate, sample)
    calm = estimate.model.calm_fraction
    around = Curvature(names, np.empty(0), terrain, place, sample, calm)
    information = _information(around._height, len(place) + (calm > 0))
    if isinstance(information, str):
        return information
    return replace(around, information=information * sample.n)


def _neighbourhood(estimate: Estimate, sample: Sample) -> tuple[Terrain, Array]:
    distribution, site = estimate.model.distribution, estimate.site
    family = distribution.family
    if site is not None:
        space = spaces_of(family, site.frame, site.held)[site.space_index]
        return Terrain(family, space, site.objective), site.place

    def around(name: str, role: str, value: float) -> Coordinate:
        if role in ("location", "log_scale"):
            unit = distribution.parameters.get("scale", 1.0)
            return Coordinate(name, lambda u, known: value + unit * u)
        return Coordinate(name, lambda u, known: value * np.exp(u))

    # An estimate that needed no search has no place in the family's own coordinates.
    pairs = zip(family.parameters, distribution.values, strict=True)
    origin = np.zeros((1, len(family.parameters)))
    space = Space(tuple(around(each.name, each.role, value) for each, value in pairs), origin)
    return Terrain(family, space, likelihood_objective(sample).condensed(FINE_RUNS)), origin[0]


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
