"""The surfaces of one family over many samples, evaluated as one function."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from windfit.arrays import Array, Indices
from windfit.estimation.optimiser.surface import BATCH, Surface
from windfit.estimation.optimiser.terms import Terms
from windfit.families.family import Family


def layout_of(surface: Surface) -> tuple[int, int, bytes]:
    return surface.objective.whole.layout


class _Stack(NamedTuple):
    """The objectives of the ascents `members`. Parameters come by name, climber and place."""

    family: Family
    members: range
    terms: Terms

    def heights(self, ascents: Indices, parameters: Array, floors: Array | None) -> Array:
        _, count, places, _ = parameters.shape
        if floors is None or count * places * self.terms.size <= BATCH:
            return self._sums(ascents, parameters)
        # A fifth of all steps fail, and in a large climb it pays to find them first.
        values = np.full((count, places), -np.inf)
        values[:, -1:] = self._sums(ascents, parameters[:, :, -1:].copy())
        (gaining,) = (values[:, -1] >= floors).nonzero()
        if gaining.size:
            around = parameters[:, :, :-1].take(gaining, axis=1)
            values[gaining, :-1] = self._sums(ascents[gaining], around)
        return values

    def _sums(self, ascents: Indices, parameters: Array) -> Array:
        at_once = max(BATCH // (parameters.shape[2] * self.terms.size), 1)
        if len(ascents) > at_once:
            parts = (slice(start, start + at_once) for start in range(0, len(ascents), at_once))
            return np.concatenate([self._sums(ascents[p], parameters[:, p]) for p in parts])
        terms = self.terms.take(ascents - self.members.start) if self.members[1:] else self.terms
        sums: Array = terms(self.family, [*parameters])
        return sums


class StackedSurfaces:
    """The `Heights` of a climb with one ascent on each surface. A tilt is a slope added to one.

    Neighbours whose terms have the same layout are stacked. Padding would let the others join
    them, but the last bit of a sum would then depend on the longest sample of the block.
    """

    def __init__(self, surfaces: Sequence[Surface], tilts: Sequence[Array | None]) -> None:
        self._surfaces, self._family = surfaces, surfaces[0].family
        self._numbers = np.arange(len(surfaces) + 1)
        self._tilts = [(index, tilt) for index, tilt in enumerate(tilts) if tilt is not None]
        self._stacks: list[_Stack] = []
        first = 0
        for _, alike in groupby(surfaces, key=layout_of):
            terms = [each.objective.whole for each in alike]
            members = range(first, first + len(terms))
            self._stacks.append(_Stack(self._family, members, Terms.stacked(terms)))
            first = members.stop
        space, *others = spaces = [each.space for each in surfaces]
        self._given: dict[str, Array] | None = None
        if others and all(other.steps == space.steps for other in others):
            self._given = {key: np.array([s.given[key] for s in spaces]) for key in space.given}

    def __call__(self, ascents: Indices, places: Array, floors: Array | None) -> Array:
        firsts = ascents.searchsorted(self._numbers).tolist()
        parameters = self._parameters(ascents, places, firsts)
        values = np.empty(places.shape[:2])
        # A floor holds for the tilted value, which is not known yet.
        floors = None if self._tilts else floors
        for stack in self._stacks:
            rows = slice(firsts[stack.members.start], firsts[stack.members.stop])
            if rows.start < rows.stop:
                own_floors = None if floors is None else floors[rows]
                values[rows] = stack.heights(ascents[rows], parameters[:, rows], own_floors)
        for index, tilt in self._tilts:
            rows = slice(firsts[index], firsts[index + 1])
            values[rows] += places[rows] @ tilt
        return np.where(values < np.inf, values, -np.inf)

    def _parameters(self, ascents: Indices, places: Array, firsts: list[int]) -> Array:
        """By parameter, climber and place. Spaces with different steps go one by one."""
        count, each, dimensions = places.shape
        flat = places.reshape(-1, dimensions)
        if self._given is None:
            parts = [
                (surface, slice(start * each, stop * each))
                for surface, (start, stop) in zip(self._surfaces, pairwise(firsts), strict=True)
                if start < stop
            ]
        else:
            first, owners = self._surfaces[0], ascents.repeat(each)[:, None]
            given = {key: figures[owners] for key, figures in self._given.items()}
            parts = [(replace(first, space=replace(first.space, given=given)), slice(None))]
        columns = np.empty((len(self._family.names), len(flat), 1))
        for surface, rows in parts:
            for column, own in enumerate(surface.parameters(flat[rows])):
                columns[column, rows] = own
        return columns.reshape(-1, count, each, 1)
