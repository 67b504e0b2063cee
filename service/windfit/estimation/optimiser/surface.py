"""An objective laid over one of a family's spaces, and the peaks found on it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from windfit.arrays import Array
from windfit.estimation.optimiser.objective import Objective
from windfit.families.family import Family, Values
from windfit.families.space import Edge, Space

# A place is a peak if its derivatives promise less than this, in log-likelihood.
SETTLED = 1e-3
# Candidates are evaluated in batches of this many terms, to stay in the processor's cache.
BATCH = 32_768


@dataclass(frozen=True)
class Surface:
    family: Family
    space: Space
    objective: Objective

    def parameters(self, places: Array) -> Values:
        known = self.space.resolve(places)
        return [known[name] for name in self.family.names]

    def parameter_rows(self, places: Array) -> Array:
        """The parameters at each place, one set a row."""
        rows = np.empty((len(places), len(self.family.names)))
        for column, each in enumerate(self.parameters(places)):
            rows[:, column, None] = each
        return rows

    def values_at(self, place: Array) -> tuple[float, ...]:
        return tuple(self.parameter_rows(place[None])[0].tolist())

    @cached_property
    def starts(self) -> Array:
        low, high = self.space.box
        return np.minimum(np.maximum(self.space.starts, low), high)

    @cached_property
    def start_parameters(self) -> Array:
        return self.parameter_rows(self.starts)

    @cached_property
    def start_heights(self) -> Array:
        if len(self.starts) * self.objective.terms > BATCH:
            return self(self.starts)
        return self.objective(self.family, list(self.start_parameters.T[:, :, None]))

    def __call__(self, places: Array) -> Array:
        rows = max(BATCH // self.objective.terms, 1)
        if len(places) > rows:
            batches = range(0, len(places), rows)
            return np.concatenate([self(places[start : start + rows]) for start in batches])
        return self.objective(self.family, self.parameters(places))


@dataclass(frozen=True)
class Peak:
    surface: Surface
    place: Array
    value: float
    settled: bool

    @cached_property
    def edges(self) -> dict[int, Edge]:
        return self.surface.space.edges_at(self.place)

    @property
    def is_spike(self) -> bool:
        return any(edge.kind == "spike" for edge in self.edges.values())

    def along(self, index: int, places: Array) -> Array:
        """This place with one coordinate moved to each of `places`."""
        moved = np.tile(self.place, (len(places), 1))
        moved[:, index] = places
        return moved

    def moved(self, place: Array, value: float) -> "Peak":
        return replace(self, place=place, value=float(value))
