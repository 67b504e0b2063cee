"""A wind climate: a model and a frequency for each direction sector."""

import math
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from windfit.arrays import Array
from windfit.estimation.methods.wasp import match
from windfit.families.catalogue import find_family
from windfit.families.distribution import Distribution
from windfit.families.model import Model
from windfit.families.numerics.mode import mode
from windfit.notices import Notice
from windfit.wind.conditions import Conditions
from windfit.wind.figures import (
    PEAK_ORDERS,
    WindFigures,
    mean_figures,
    short_curve_notices,
    wind_block,
)
from windfit.wind.observed import Observed
from windfit.wind.sector_table import Site, invalid_table, sector_centers

_TABLE_STEP = 0.5
_LEAST_TOP_SPEED, _GREATEST_TOP_SPEED = 30.0, 60.0
_NEGLIGIBLE_TAIL = 1e-7
_SCALES, _SHAPES = (0.01, 100.0), (0.2, 100.0)
_PEAK_GRID = 200
_PEAK_ZOOMS = 4


@dataclass(frozen=True, eq=False)
class Climate:
    """The models' unit of speed is `metres_per_second` m/s."""

    centers: Array
    frequencies: Array
    models: tuple[Model, ...]
    metres_per_second: float = 1.0
    site: Site = field(default_factory=Site)

    @classmethod
    def of_weibulls(
        cls, frequencies: ArrayLike, scales: ArrayLike, shapes: ArrayLike, site: Site
    ) -> Self:
        """The climate that a file states: frequencies in any scale, A in m/s, and k."""
        shares, a, k = (np.asarray(each, dtype=float) for each in (frequencies, scales, shapes))
        has_wind = shares > 0
        is_valid = (a >= _SCALES[0]) & (a <= _SCALES[1]) & (k >= _SHAPES[0]) & (k <= _SHAPES[1])
        if not (((shares >= 0) & (shares < 1e100)).all() and has_wind.any()):
            raise invalid_table("has frequencies that are negative, missing or all zero")
        if (faulty := has_wind & ~is_valid).any():
            at = faulty.argmax()
            raise invalid_table(
                f"gives sector {at + 1} a Weibull A of {a[at]:g} and a k of {k[at]:g}, which "
                "describe no real wind"
            )
        # A sector without wind may hold zeros, which are no Weibull.
        usable = np.where(is_valid, np.arange(shares.size), shares.argmax())
        models = tuple(weibull_model(k[index], a[index]) for index in usable)
        return cls(sector_centers(shares.size), shares / shares.sum(), models, site=site)

    @property
    def occupied(self) -> list[tuple[float, Model]]:
        """The frequency and model of each sector that has any wind."""
        pairs = zip(self.frequencies.tolist(), self.models, strict=True)
        return [(frequency, model) for frequency, model in pairs if frequency > 0]

    def clockwise(self) -> Self:
        """The same climate with its sectors in order from north, as wake models need them."""
        order = self.centers.argsort()
        models = tuple(self.models[index] for index in order)
        return replace(
            self, centers=self.centers[order], frequencies=self.frequencies[order], models=models
        )

    def weibulls(self) -> tuple[Array, Array] | None:
        """Each sector's A in m/s and its k, or None if these do not describe the climate."""
        if any(model.distribution.family.name != "weibull" for model in self.models):
            return None
        if any(model.calm_fraction > 0 for _, model in self.occupied):
            return None
        parameters = [model.distribution.parameters for model in self.models]
        scales = np.array([each["scale"] for each in parameters])
        return self.metres_per_second * scales, np.array([each["shape"] for each in parameters])

    def probability_table(self) -> tuple[Array, Array]:
        """The centres of even speed bins in m/s, and the probability of each sector and bin.

        The first bin takes the calms and the last the rest of the tail, so the table sums to 1.
        No centre is 0, since wake models divide by the speed.
        """
        top = min(max(self.reach(_NEGLIGIBLE_TAIL), _LEAST_TOP_SPEED), _GREATEST_TOP_SPEED)
        speeds = np.arange(_TABLE_STEP / 2, top + _TABLE_STEP, _TABLE_STEP, dtype=np.float64)
        return speeds, self.shares(np.append(0.0, speeds + _TABLE_STEP / 2))

    def reach(self, tail: float) -> float:
        """The speed in m/s that no sector exceeds with a probability of more than `tail`."""
        speeds = (model.upper_quantile(np.array([tail]))[0] for _, model in self.occupied)
        return self.metres_per_second * float(max(speeds))

    def shares(self, edges: Array) -> Array:
        """The probability of each sector and bin, in m/s from 0. The last bin takes the tail."""
        survival = np.array([each.sf(edges[1:-1] / self.metres_per_second) for each in self.models])
        within = np.maximum(-np.diff(survival, axis=1, prepend=1.0, append=0.0), 0.0)
        shares: Array = self.frequencies[:, None] * within
        return shares

    def combined_weibull(self) -> Model:
        """The one Weibull that the method `wasp` gives for all the sectors together."""
        mean, mean_cube = (sum(f * model.moment(n) for f, model in self.occupied) for n in (1, 3))
        above = sum(f * float(model.sf(np.array([mean]))[0]) for f, model in self.occupied)
        return weibull_model(*match(mean, mean_cube, above))


def weibull_model(shape: float, scale: float) -> Model:
    parameters = {"shape": float(shape), "scale": float(scale)}
    return Model(Distribution.checked(find_family("weibull"), parameters))


def mixed_figures(
    climate: Climate, conditions: Conditions, observed: Observed | None
) -> tuple[WindFigures, list[Notice]]:
    """The wind block of the sectors' models, mixed by their frequencies."""
    figures: dict[str, float] = {}
    for frequency, model in climate.occupied:
        for name, value in mean_figures(model, conditions).items():
            figures[name] = figures.get(name, 0.0) + frequency * value
    for name, order in PEAK_ORDERS.items():
        figures[name] = climate.metres_per_second * _mixed_peak(climate.occupied, order)
    block, notices = wind_block(figures, conditions, observed)
    return block, notices + short_curve_notices(climate.occupied, conditions, figures)


def _mixed_peak(parts: list[tuple[float, Model]], order: int) -> float:
    """The speed at which v^order times the mixed density is greatest."""
    peaks = np.array([max(mode(model.distribution, order), 0.0) for _, model in parts])
    if np.isinf(peaks).any():
        return math.inf
    # Outside the parts' own peaks every part falls away, but for one that has two.
    grid = np.union1d(np.linspace(peaks.min() / 2, peaks.max() * 2, _PEAK_GRID), peaks)
    for _ in range(_PEAK_ZOOMS):
        best = _highest(parts, order, grid)
        peak = float(grid[best])
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, grid.size - 1)]
        grid = np.union1d(np.linspace(low, high, _PEAK_GRID), [peak])
    return peak


def _highest(parts: list[tuple[float, Model]], order: int, speeds: Array) -> int:
    """The index of the peak. A pole, which one thin sector may have at zero, is passed over."""
    density = sum(
        frequency * (1 - model.calm_fraction) * model.distribution.pdf(speeds)
        for frequency, model in parts
    )
    finite = np.where(np.isfinite(density), density, 0.0)
    return int(np.argmax(finite * (speeds / (speeds[-1] or 1.0)) ** order))
