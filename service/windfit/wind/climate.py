"""A fitted wind climate: a model and a frequency for each direction sector."""

import math
from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array
from windfit.families.model import Model
from windfit.families.numerics.mode import mode
from windfit.notices import Notice
from windfit.wind.conditions import Conditions
from windfit.wind.figures import PEAK_ORDERS, WindFigures, mean_figures, wind_block
from windfit.wind.observed import Observed

_TABLE_STEP = 0.5
_LEAST_TOP_SPEED, _GREATEST_TOP_SPEED = 30.0, 60.0
_NEGLIGIBLE_TAIL = 1e-7
_PEAK_GRID = 200
_PEAK_ZOOMS = 4


@dataclass(frozen=True, eq=False)
class Climate:
    """The models' unit of speed is `metres_per_second` m/s."""

    centers: Array
    frequencies: Array
    models: tuple[Model, ...]
    metres_per_second: float = 1.0

    @property
    def occupied(self) -> list[tuple[float, Model]]:
        """The frequency and model of each sector that has any wind."""
        pairs = zip(self.frequencies.tolist(), self.models, strict=True)
        return [(frequency, model) for frequency, model in pairs if frequency > 0]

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
        tail = np.array([_NEGLIGIBLE_TAIL])
        reach = max(float(model.upper_quantile(tail)[0]) for _, model in self.occupied)
        top = min(max(reach * self.metres_per_second, _LEAST_TOP_SPEED), _GREATEST_TOP_SPEED)
        speeds = np.arange(_TABLE_STEP / 2, top + _TABLE_STEP, _TABLE_STEP, dtype=np.float64)
        borders = (speeds[:-1] + _TABLE_STEP / 2) / self.metres_per_second
        survival = np.array([model.sf(borders) for model in self.models])
        within = np.maximum(-np.diff(survival, axis=1, prepend=1.0, append=0.0), 0.0)
        return speeds, self.frequencies[:, None] * within


def mixed_figures(
    climate: Climate, conditions: Conditions, observed: Observed
) -> tuple[WindFigures, list[Notice]]:
    """The wind block of the sectors' models, mixed by their frequencies."""
    figures: dict[str, float] = {}
    for frequency, model in climate.occupied:
        for name, value in mean_figures(model, conditions).items():
            figures[name] = figures.get(name, 0.0) + frequency * value
    for name, order in PEAK_ORDERS.items():
        figures[name] = climate.metres_per_second * _mixed_peak(climate.occupied, order)
    return wind_block(figures, conditions, observed)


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
