"""What the reference searches share: weighted points, profiles and multi-start climbs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np
from scipy import optimize

from benchmarks.optimum.densities import Array

Box = Sequence[tuple[float, float]]
# Takes a (candidates, coordinates) array and gives one log-likelihood a candidate.
Surface = Callable[[Array], Array]

# A peak of a profile must stand this far above a point on each side, or it may be rounding noise.
PROMINENCE = 1e-6
WORST = -1e12


@dataclass(frozen=True)
class Optimum:
    """A point of the family, or the name of the family that it rises toward."""

    log_likelihood: float
    parameters: dict[str, float] = field(default_factory=dict)
    limit: str | None = None

    def as_limit(self, name: str) -> "Optimum":
        return Optimum(self.log_likelihood, limit=name)


@dataclass(frozen=True)
class Points:
    """Rising values and how often each occurs."""

    x: Array
    counts: Array

    @classmethod
    def of(cls, speeds: Array) -> "Points":
        values, counts = np.unique(speeds, return_counts=True)
        return cls(values, counts.astype(float))

    @property
    def n(self) -> float:
        return float(self.counts.sum())

    def total(self, terms: Array) -> Array:
        return terms @ self.counts

    def mean(self, terms: Array) -> float:
        return float(self.total(terms)) / self.n

    def deviation(self, terms: Array) -> float:
        return self.mean((terms - self.mean(terms)) ** 2) ** 0.5

    def quantile(self, p: float) -> float:
        return float(self.x[np.searchsorted(np.cumsum(self.counts), p * self.n)])

    def mirrored(self) -> "Points":
        return Points(-self.x[::-1], self.counts[::-1])

    def thinned(self, groups: int = 160) -> "Points":
        """Means of groups that shrink to single values at both ends, for exploring."""
        if self.x.size <= groups:
            return self
        share = (1 - np.cos(np.linspace(0, np.pi, groups))) / 2
        ends = np.arange(8)
        starts = np.unique(
            np.r_[ends, share[:-1] * self.x.size, self.x.size - 1 - ends].astype(int)
        )
        counts = np.add.reduceat(self.counts, starts)
        means = np.add.reduceat(self.x * self.counts, starts) / counts
        return Points(np.clip(means, self.x[0], self.x[-1]), counts)


def best_of(candidates: Iterable[Optimum | None]) -> Optimum | None:
    found = [one for one in candidates if one and np.isfinite(one.log_likelihood)]
    return max(found, key=lambda one: one.log_likelihood, default=None)


def peak_between(function: Callable[[float], float], low: float, high: float) -> float:
    return optimize.minimize_scalar(
        lambda t: -function(t), bounds=(low, high), method="bounded", options={"xatol": 1e-7}
    ).x


def peaks_of(heights: Array) -> list[int]:
    return [
        i
        for i in range(1, len(heights) - 1)
        if heights[i - 1] <= heights[i] >= heights[i + 1]
        and heights[i] - max(heights[max(i - 3, 0) : i].min(), heights[i + 1 : i + 4].min())
        > PROMINENCE
    ]


def scan(fit_at: Callable[[float], Optimum], grid: Array) -> tuple[Optimum | None, bool]:
    """The best interior peak of a profile, and whether it still rises at the grid's far end."""

    def height(t: float) -> float:
        return fit_at(np.exp(t)).log_likelihood

    logs = np.log(grid)
    heights = np.array([height(t) for t in logs])
    tops = (peak_between(height, logs[i - 1], logs[i + 1]) for i in peaks_of(heights))
    return best_of(fit_at(np.exp(t)) for t in tops), bool(heights[-1] > heights[-2])


def heights_on(surface: Surface, candidates: Array) -> Array:
    return np.clip(np.nan_to_num(surface(candidates), nan=WORST, posinf=WORST), WORST, None)


def climb(surface: Surface, start: Array, box: Box, steps: int = 400) -> tuple[float, Array]:
    """L-BFGS-B on central differences, which stop at the walls of the box."""
    low, high = np.transpose(box)
    size = len(box)
    offsets = 1e-6 * np.vstack([np.zeros(size), np.eye(size), -np.eye(size)])
    start = np.clip(start, low, high)
    level = heights_on(surface, start[None])[0]

    def descent(point: Array) -> tuple[float, Array]:
        around = np.clip(point + offsets, low, high)
        # A logarithm of the fall tames the cliffs that would end the line search.
        rise = heights_on(surface, around) - level
        depths = np.where(rise < 0, 10 * np.log1p(np.abs(rise) / 10), -rise)
        spans = np.diag(around[1 : size + 1] - around[size + 1 :])
        return depths[0], (depths[1 : size + 1] - depths[size + 1 :]) / spans

    options = {"maxiter": steps, "ftol": 1e-11, "gtol": 1e-6, "maxcor": 20}
    top = optimize.minimize(
        descent, start, jac=True, method="L-BFGS-B", bounds=box, options=options
    ).x
    return float(heights_on(surface, top[None])[0]), top


def multi_start(
    surface_of: Callable[[Points], Surface], points: Points, starts: Iterable[Array], box: Box
) -> tuple[float, Array]:
    """Climbs from every start on thinned points, then from the best distinct tops on all."""
    rough, exact = surface_of(points.thinned()), surface_of(points)
    tops = sorted((climb(rough, start, box, 80) for start in starts), key=lambda top: -top[0])
    distinct = [tops[0]]
    for top in tops:
        if distinct[-1][0] - top[0] > 2e-3 and tops[0][0] - top[0] < 3:
            distinct.append(top)
    return max((climb(exact, top, box) for _, top in distinct[:4]), key=lambda top: top[0])
