"""Intervals for the quantiles of a fitted model.

A quantile just above the calms is no smooth function of the estimates: it is zero for a slightly
higher calm share, and then rises steeply. The cumulative hazard at a fixed speed is smooth, so near
the calms its interval is carried through the fitted quantile function instead.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array
from windfit.assessment.intervals import Interval, finite_interval
from windfit.families.model import Model

# A quantile is near the calms within this many half-widths of their own interval.
_NEAR_CALMS = 3.0


@dataclass(frozen=True)
class Levels:
    """The quantiles whose survival is exp(−`hazards`)."""

    fitted: Model
    hazards: Array
    anchors: Array
    """Zero and each fitted quantile; empty if the model has no mass at zero."""

    @classmethod
    def of(cls, fitted: Model, hazards: Array) -> "Levels":
        if not fitted.cdf(0.0) > 0:
            return cls(fitted, hazards, np.empty(0))
        return cls(fitted, hazards, np.append(0.0, fitted.quantile_at_hazard(hazards)))

    def figures(self, model: Model) -> dict[str, float]:
        """The figures whose intervals `intervals` needs."""
        levels = model.quantile_at_hazard(self.hazards).tolist()
        figures = {f"level {index}": level for index, level in enumerate(levels)}
        if self.anchors.size:
            reached = _hazard_at(model, self.anchors).tolist()
            figures |= {f"hazard {index}": hazard for index, hazard in enumerate(reached)}
        return figures

    def intervals(self, of_figures: Mapping[str, Interval | None]) -> list[Interval | None]:
        intervals = [of_figures.get(f"level {index}") for index in range(len(self.hazards))]
        of_calms = of_figures.get("hazard 0")
        if of_calms is None:
            return intervals
        reached = _hazard_at(self.fitted, self.anchors)
        near = self.hazards - reached[0] < _NEAR_CALMS * (of_calms[1] - of_calms[0]) / 2
        found = {row: of_figures.get(f"hazard {row + 1}") for row in np.flatnonzero(near).tolist()}
        rows = [row for row, interval in found.items() if interval]
        known = np.array([found[row] for row in rows], dtype=float).reshape(-1, 2)
        # A higher hazard at the fitted quantile means a lower quantile.
        ends = (self.hazards + reached[1:])[rows, None] - known[:, ::-1]
        speeds = self.fitted.quantile_at_hazard(np.maximum(ends, 0.0))
        for row, (low, high) in zip(rows, speeds.tolist(), strict=True):
            intervals[row] = finite_interval(low, high)
        return intervals


def _hazard_at(model: Model, speeds: Array) -> Array:
    hazards: Array = -np.log1p(-model.calm_fraction) - model.distribution.log_tails(speeds)[1]
    return hazards
