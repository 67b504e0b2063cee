"""Runs the searches of many samples side by side, so that their climbs share arrays.

On a short sample most of a climb's time goes to starting numpy's operations, and little to their
arithmetic. So a search is a generator that yields each climb and is sent its ends. The climbs that
wait at the same time become one, with the samples along the first axis. A lone fit is the case of
one sample.
"""

from collections import defaultdict
from collections.abc import Generator, Hashable, Iterable, Iterator, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from windfit.arrays import Array, Indices
from windfit.errors import InvalidInputError
from windfit.estimation.optimiser.surface import BATCH, SETTLED, Peak, Surface
from windfit.estimation.optimiser.terms import Terms
from windfit.estimation.optimiser.trust_region import Ascent, End, climb_together

T = TypeVar("T")

# More samples than this gain no speed, and every sample stays in memory until its search ends.
_MOST_SAMPLES = 64
_MOST_SPEEDS = 1_000_000


class Climb(NamedTuple):
    """What a search asks for."""

    surface: Surface
    ascent: Ascent
    frozen: int | None = None
    """A coordinate that stays as it is."""
    tilt: Array | None = None
    """A slope that is added to the surface."""


Search: TypeAlias = Generator[Climb, list[End], T]
_Waiting: TypeAlias = tuple[int, Search[T], Climb]
_Turn: TypeAlias = tuple[int, Search[T], list[End] | None]


def peaks_from(
    surface: Surface,
    starts: Array,
    tolerance: float,
    radius: float = 1.0,
    tilt: Array | None = None,
) -> Search[list[Peak]]:
    """Climb from each start until less than `tolerance` of log-likelihood is left to gain."""
    if not starts.size:
        return []
    size = surface.objective.size
    ascent = Ascent(starts, surface.space.box, tolerance / size, radius)
    ends = yield Climb(surface, ascent, tilt=tilt)
    # On millions of speeds, rounding in the derivatives alone promises more than SETTLED.
    settled = max(SETTLED / size, 1e-11)
    return [Peak(surface, end.place, end.value, bool(end.promised < settled)) for end in ends]


def without_climbs(result: T) -> Search[T]:
    """A result that is known already, as a search."""
    yield from ()
    return result


def most_together(speeds: int) -> int:
    """How many samples of this size may be searched side by side."""
    return max(1, min(_MOST_SAMPLES, _MOST_SPEEDS // speeds))


def run_alone(search: Search[T]) -> T:
    (outcome,) = run_together([search])
    if isinstance(outcome, InvalidInputError):
        raise outcome
    return outcome


@np.errstate(all="ignore")
def run_together(searches: Iterable[Search[T]]) -> list[T | InvalidInputError]:
    """The result of each search, or its refusal. Both are what it would give alone.

    The searches are taken one by one, so those that need no climb hold no memory meanwhile.
    """
    outcomes: dict[int, T | InvalidInputError] = {}
    turns: Iterable[_Turn[T]] = ((index, search, None) for index, search in enumerate(searches))
    while turns:
        waiting: defaultdict[Hashable, list[_Waiting[T]]] = defaultdict(list)
        for index, search, ends in turns:
            try:
                asked = next(search) if ends is None else search.send(ends)
            except StopIteration as finished:
                outcomes[index] = finished.value
            except InvalidInputError as refusal:
                outcomes[index] = refusal
            else:
                kind = asked.surface.family, asked.ascent.starts.shape[1], asked.frozen
                waiting[kind].append((index, search, asked))
        turns = [turn for alike in waiting.values() for turn in _answered(alike)]
    return [outcomes[index] for index in range(len(outcomes))]


def _answered(waiting: list[_Waiting[T]]) -> Iterator[_Turn[T]]:
    indices, searches, climbs = zip(*sorted(waiting, key=lambda w: _layout(w[2])), strict=True)
    ends = climb_together(_Heights(climbs), [each.ascent for each in climbs], climbs[0].frozen)
    return zip(indices, searches, ends, strict=True)


def _layout(asked: Climb) -> tuple[int, int, bytes]:
    return asked.surface.objective.whole.layout


class _Heights:
    """The surfaces of one family's climbs, as one function.

    Neighbours whose terms have the same layout are stacked. Padding would let the others join
    them, but the last bit of a sum would then depend on the longest sample of the block.
    """

    def __init__(self, climbs: Sequence[Climb]) -> None:
        self._climbs, self._family = climbs, climbs[0].surface.family
        self._numbers = np.arange(len(climbs) + 1)
        self._tilts = [(i, each.tilt) for i, each in enumerate(climbs) if each.tilt is not None]
        self._stacks: list[tuple[range, Terms]] = []
        first = 0
        for _, alike in groupby(climbs, key=_layout):
            terms = [each.surface.objective.whole for each in alike]
            self._stacks.append((range(first, first + len(terms)), Terms.stacked(terms)))
            first += len(terms)

    def __call__(self, ascents: Indices, places: Array) -> Array:
        firsts = ascents.searchsorted(self._numbers).tolist()
        parameters = self._parameters(places, firsts)
        values = np.empty(places.shape[:2])
        for members, stack in self._stacks:
            stop, at_once = firsts[members.stop], max(BATCH // (places.shape[1] * stack.size), 1)
            for start in range(firsts[members.start], stop, at_once):
                rows = slice(start, min(start + at_once, stop))
                terms = stack if len(members) == 1 else stack.take(ascents[rows] - members.start)
                values[rows] = terms(self._family, [each[rows] for each in parameters])
        for index, tilt in self._tilts:
            rows = slice(firsts[index], firsts[index + 1])
            values[rows] += places[rows] @ tilt
        return np.where(values < np.inf, values, -np.inf)

    def _parameters(self, places: Array, firsts: list[int]) -> list[Array]:
        """Each sample has its own coordinates, so this step alone goes sample by sample."""
        count, each, dimensions = places.shape
        flat = places.reshape(-1, dimensions)
        columns = [np.empty((len(flat), 1)) for _ in self._family.names]
        for asked, (start, stop) in zip(self._climbs, pairwise(firsts), strict=True):
            if start < stop:
                rows = slice(start * each, stop * each)
                for column, own in zip(columns, asked.surface.parameters(flat[rows]), strict=True):
                    column[rows] = own
        return [column.reshape(count, each, 1) for column in columns]
