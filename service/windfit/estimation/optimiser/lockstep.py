"""Runs the searches of many samples side by side, so that their climbs share arrays.

On a short sample most of a climb's time goes to starting numpy's operations, and little to their
arithmetic. So a search is a generator that yields each climb and is sent its ends. The climbs that
wait at the same time become one, with the samples along the first axis. A lone fit is the case of
one sample.
"""

from collections import defaultdict
from collections.abc import Generator, Hashable, Iterable, Iterator
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.estimation.optimiser.heights import StackedSurfaces, layout_of
from windfit.estimation.optimiser.surface import SETTLED, Peak, Surface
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
    by_layout = sorted(waiting, key=lambda each: layout_of(each[2].surface))
    indices, searches, climbs = zip(*by_layout, strict=True)
    surfaces, ascents, frozen, tilts = zip(*climbs, strict=True)
    ends = climb_together(StackedSurfaces(surfaces, tilts), ascents, frozen[0])
    return zip(indices, searches, ends, strict=True)
