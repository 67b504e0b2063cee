"""The coordinates in which a family is searched.

A family's own parameters make a poor map: its best fits lie along narrow curved valleys, often
without end. So each family lays out coordinates that follow the valleys, measured against the
sample so that 0 is a fair guess and 1 a large step in any unit. A limiting family then lies at a
finite edge. Each coordinate sets one parameter and may read those set before it; a fixed parameter
simply takes its coordinate's place.
"""

import itertools
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Literal, TypeAlias

import numpy as np

from windfit.arrays import Array, Mask, Numbers

Known: TypeAlias = dict[str, Numbers]


@dataclass(frozen=True)
class Frame:
    """What a family may know of a sample in laying out its coordinates."""

    points: Array
    """A few hundred positive speeds at most, rising, that stand for the whole sample."""
    weights: Array
    """Their shares, which add up to 1."""
    size: float
    low: float
    """A lower bound must lie under this."""
    high: float
    """An upper bound must lie over this."""
    has_density: bool
    """The objective takes the density at the sample's extremes, so it can be unbounded."""

    @cached_property
    def mean(self) -> float:
        return float(self.points @ self.weights)

    @cached_property
    def std(self) -> float:
        return float(np.sqrt((self.points - self.mean) ** 2 @ self.weights))

    @cached_property
    def logs(self) -> Array:
        return np.log(self.points)

    @cached_property
    def log_mean(self) -> float:
        return float(self.logs @ self.weights)

    @cached_property
    def log_std(self) -> float:
        return float(np.sqrt((self.logs - self.log_mean) ** 2 @ self.weights))

    @cached_property
    def median(self) -> float:
        return float(self.quantile(0.5))

    def quantile(self, share: Numbers) -> Numbers:
        return np.interp(share, self.weights.cumsum() - self.weights / 2, self.points)

    def moments_of(self, transformed: Array) -> Known:
        """The `centre` and `spread` of transformed points, which lie along the last axis."""
        centre = transformed.dot(self.weights)[..., None]
        variance = ((transformed - centre) ** 2).dot(self.weights)[..., None]
        return {"centre": centre, "spread": np.sqrt(variance)}


@dataclass(frozen=True)
class Edge:
    """The end of a coordinate, and what it means for a fit to stop there."""

    at: float
    kind: Literal["boundary", "limit", "spike"]
    toward: str = ""
    """For a limit, the family that it approaches."""
    onward: tuple[float, ...] = ()
    """For a limit, places beyond the edge: too extreme to search, yet fit to report."""


@lru_cache(maxsize=64)
def limit_at_zero(edge: float, toward: str) -> Edge:
    """A limit that is reached as the coordinate falls to zero."""
    return Edge(edge, "limit", toward, tuple(edge * 10 ** (-rung / 2) for rung in range(1, 11)))


@dataclass(frozen=True)
class Coordinate:
    """One direction of the search: `value` turns a place on it into the quantity `name`."""

    name: str
    value: Callable[[Numbers, Known], Numbers]
    low: Edge | None = None
    high: Edge | None = None


@lru_cache(maxsize=64)
def log_box(name: str, low: float | None, high: float) -> Coordinate:
    """The logarithm of a parameter that fits keep between two values."""
    floor = 0.0 if low is None else low

    def value(u: Numbers, known: Known) -> Numbers:
        # The overshoot is clipped away, so that an edge gives its round value exactly.
        return np.minimum(np.maximum(np.exp(u), floor), high)

    overshoot = 1e-15
    return Coordinate(
        name,
        value,
        None if low is None else Edge(float(np.log(low)) - overshoot, "boundary"),
        Edge(float(np.log(high)) + overshoot, "boundary"),
    )


Step: TypeAlias = Coordinate | Callable[[Known], Known]
"""A coordinate, or a rule that derives further quantities from those known so far."""


def crests(heights: Array) -> Mask:
    """The local maxima of a line of heights, its two ends included."""
    padded = np.concatenate([[-np.inf], heights, [-np.inf]])
    return np.asarray((heights >= padded[:-2]) & (heights > padded[2:]))


def grid(*places: Iterable[float]) -> Array:
    """Every combination of the places given for each coordinate, one a row."""
    return np.array(list(itertools.product(*places)), dtype=float)


def _distinct(rows: Array) -> Array:
    """In rising order. On a few rows, `np.unique` takes many times as long."""
    return np.array(sorted(set(map(tuple, rows.tolist()))))


@dataclass(frozen=True)
class Space:
    """Coordinates in the order in which they are resolved, and where to start in them."""

    steps: tuple[Step, ...]
    starts: Array
    climbers: int | None = None
    """How many of the best starts are climbed; all of them if None."""
    along_a_line: bool = False
    """The starts trace the profile of one coordinate, so that only its crests need a climb."""
    given: Mapping[str, Numbers] = field(default_factory=dict)
    """Figures of the sample, known before the first step. Steps that read these and not the frame
    can be the same for every sample, and replicates then take them together."""

    @cached_property
    def coordinates(self) -> tuple[Coordinate, ...]:
        return tuple(step for step in self.steps if isinstance(step, Coordinate))

    @cached_property
    def box(self) -> tuple[Array, Array]:
        low = [-np.inf if each.low is None else each.low.at for each in self.coordinates]
        high = [np.inf if each.high is None else each.high.at for each in self.coordinates]
        return np.array(low), np.array(high)

    @property
    def leading_to_spikes(self) -> dict[str, int]:
        """The name and index of each coordinate along which a bound runs into the data."""
        return {
            coordinate.name: index
            for index, coordinate in enumerate(self.coordinates)
            if any(edge and edge.kind == "spike" for edge in (coordinate.low, coordinate.high))
        }

    def resolve(self, places: Array) -> Known:
        """The quantities at each row of `places`, as columns that broadcast against speeds."""
        known: Known = dict(self.given)
        column = 0
        for step in self.steps:
            if isinstance(step, Coordinate):
                known[step.name] = step.value(places[:, column, None], known)
                column += 1
            else:
                known.update(step(known))
        return known

    def edges_at(self, place: Iterable[float]) -> dict[int, Edge]:
        """The edges on which a place lies, by the index of their coordinate."""
        reached = {}
        for index, (coordinate, u) in enumerate(zip(self.coordinates, place, strict=True)):
            if coordinate.low is not None and u <= coordinate.low.at:
                reached[index] = coordinate.low
            elif coordinate.high is not None and u >= coordinate.high.at:
                reached[index] = coordinate.high
        return reached

    def holding(self, fixed: Mapping[str, float]) -> "Space":
        """The space that is left when some parameters are held at given values."""
        if not fixed:
            return self
        held = {name: np.float64(value) for name, value in fixed.items()}
        kept = [each.name not in held for each in self.coordinates]
        steps = [s for s in self.steps if not (isinstance(s, Coordinate) and s.name in held)]
        starts = _distinct(self.starts[:, kept])
        return replace(self, steps=(lambda known: held, *steps), starts=starts)

    def widened(self) -> "Space":
        """The space with starts far afield too, for when the usual guesses do not apply."""
        axes = np.eye(len(self.coordinates))
        shifts = np.concatenate([reach * axes for reach in (-8, -3, -1, 1, 3, 8)])
        shifted = (self.starts[:, None, :] + shifts).reshape(-1, len(axes))
        starts = _distinct(np.clip(np.concatenate([self.starts, shifted]), *self.box))
        climbers = 2 + (self.climbers or len(self.starts))
        return replace(self, starts=starts, climbers=climbers, along_a_line=False)
