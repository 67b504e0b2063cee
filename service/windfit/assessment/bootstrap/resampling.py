"""Draws samples from a model, and records them as the real one was recorded."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from windfit.arrays import PIECE, Array, Indices
from windfit.assessment.bootstrap.copula import GaussianSeries, hazards_at
from windfit.assessment.series import Series
from windfit.estimation.sample import Sample
from windfit.estimation.tally import Tally, merge_equal, tally
from windfit.families.model import Model


@dataclass(frozen=True)
class Runs:
    """A long array as its runs of equal values, which are few for monthly weights or for gaps."""

    values: Array
    lengths: Indices

    @classmethod
    def of(cls, array: Array) -> "Runs":
        starts = np.flatnonzero(np.diff(array, prepend=np.nan))
        return cls(array[starts], np.diff(starts, append=array.size))

    def expanded(self) -> Array:
        return np.repeat(self.values, self.lengths)


@dataclass(frozen=True)
class Recording:
    """How many speeds a sample has, and how they were rounded, censored, binned and weighted."""

    size: int
    resolution: float | None
    origin: float
    """The centre of the rounding cell that holds zero."""
    censor_edge: float | None
    zeros_seen: bool
    edges: Array | None
    copula: GaussianSeries | None
    censor_top: float | None
    weights: Runs | None
    steps: Runs | None
    """The number of slots from each speed's time to the next one's, if there are gaps."""

    @classmethod
    def of(
        cls, sample: Sample, series: Series | None = None, copula: GaussianSeries | None = None
    ) -> "Recording":
        """A weighted sample needs its `series`, and so does a `copula`."""
        origin = 0.0
        if sample.resolution is not None and not sample.binned:
            top = sample.grid_edge / sample.resolution
            # The first edge above zero, in steps: ½, unless the values carry an offset.
            origin = (round(top - math.ceil(top - 1e-6) + 1, 6) - 0.5) * sample.resolution
        weights, places = (series.weights, series.places) if series else (None, None)
        if weights is not None and copula is None:
            weights = np.sort(weights)
        return cls(
            max(1, round(sample.total)) if weights is None else weights.size,
            sample.resolution,
            origin,
            sample.censor_edge,
            sample.calms > 0,
            sample.edges,
            copula,
            sample.censor_top,
            None if weights is None else Runs.of(weights),
            None if places is None else Runs.of(np.diff(places, prepend=0.0)),
        )

    @property
    def effective_size(self) -> float:
        weights = self.weights
        return self.size if weights is None else float(weights.values @ weights.lengths)


class Draw(NamedTuple):
    """Speeds before they are recorded, with counts where one stands for a whole cell.

    For a histogram there are counts alone: of its bins, and of one more at each end.
    """

    speeds: Array
    counts: Array | None = None


def redraw(
    model: Model, recording: Recording, streams: Sequence[np.random.Generator]
) -> Iterator[Draw]:
    """A draw from each random stream."""
    size = recording.size
    if recording.edges is not None:
        survival = model.sf(_inner(recording.edges))
        return (Draw(np.empty(0), _multinomial(survival, size, rng)) for rng in streams)
    if (cuts := _few_cuts(model, recording)) is not None:
        return _counted_draws(model, cuts, size, streams)
    return _single_draws(model, recording, streams)


def recorded(draw: Draw, recording: Recording) -> Sample:
    """Raises `InvalidInputError` where the draw could not be fitted."""
    if recording.edges is not None and draw.counts is not None:
        return _histogram(recording.edges, draw.counts)
    speeds = _record(draw.speeds, recording)
    if recording.weights is None:
        # A quantile found by iteration may fall by a last digit, which merging absorbs.
        tallied = Tally(*merge_equal(speeds, draw.counts), missing=0)
    else:
        tallied = tally(speeds, recording.weights.expanded())
    return Sample.from_tally(tallied, recording.resolution, *_censor_limits(recording))


def _single_draws(
    model: Model, recording: Recording, streams: Sequence[np.random.Generator]
) -> Iterator[Draw]:
    """Short samples share a call of the quantile function, which for some families iterates."""
    at_once = max(PIECE // recording.size, 1)
    for first in range(0, len(streams), at_once):
        hazards = _hazards(recording, streams[first : first + at_once])
        yield from map(Draw, model.quantile_at_hazard(hazards))


def _hazards(recording: Recording, streams: Sequence[np.random.Generator]) -> Array:
    """A row for each stream: rising, unless each hazard belongs to one of the record's weights."""
    is_weighted = recording.weights is not None
    if recording.copula is not None:
        scores = np.array([_scores(recording.copula, recording, rng) for rng in streams])
        return hazards_at(scores if is_weighted else np.sort(scores))
    draws = np.empty((len(streams), recording.size))
    for row, rng in zip(draws, streams, strict=True):
        rng.standard_exponential(out=row)
    return draws if is_weighted else _as_sorted(draws)


def _scores(copula: GaussianSeries, recording: Recording, rng: np.random.Generator) -> Array:
    """Normal scores at the record's own times: the series runs on through the gaps."""
    if recording.steps is None:
        return copula.draw(rng, recording.size)
    places = recording.steps.expanded().cumsum().astype(np.intp)
    return copula.draw(rng, int(places[-1]) + 1)[places]


def _as_sorted(exponentials: Array, beyond: float = 0.0) -> Array:
    """Rising cumulative hazards from each row, which is overwritten, with no sort (Rényi)."""
    exponentials /= np.arange(exponentials.shape[-1], 0.0, -1.0)
    exponentials[..., 0] += beyond
    return exponentials.cumsum(axis=-1)


def _few_cuts(model: Model, recording: Recording) -> Array | None:
    """The cell edges up to the likely maximum, if the draws can be counted and outnumber them."""
    if recording.resolution is None or recording.copula or recording.weights:
        return None
    step = recording.resolution
    count = float(model.upper_quantile(1 / recording.size)) / step + 2
    if not count < recording.size / 2:
        return None
    return recording.origin + step * (np.arange(int(count)) + 0.5)


def _counted_draws(
    model: Model, cuts: Array, size: int, streams: Sequence[np.random.Generator]
) -> Iterator[Draw]:
    """A speed and a count for each cell, and the few speeds past the last cut one by one."""
    survival = model.sf(cuts)
    middles = cuts - (cuts[1] - cuts[0]) / 2
    middles[0] = cuts[0] / 2
    for rng in streams:
        counts, tail = _multinomial(survival, size, rng), np.empty(0)
        if far := int(counts[-1]):
            hazards = _as_sorted(rng.standard_exponential(far), -math.log(survival[-1]))
            tail = model.quantile_at_hazard(hazards)
        speeds, counts = np.append(middles, tail), np.append(counts[:-1], np.ones(far))
        yield Draw(speeds[counts > 0], counts[counts > 0])


def _multinomial(survival: Array, size: int, rng: np.random.Generator) -> Array:
    bounded = np.concatenate([[1.0], survival, [0.0]])
    shares = np.maximum(bounded[:-1] - bounded[1:], 0.0)
    return rng.multinomial(size, shares / shares.sum()).astype(float)


def _inner(edges: Array) -> Array:
    return edges[(edges > 0) & (edges < math.inf)]


def _histogram(edges: Array, counts: Array) -> Sample:
    edges = np.concatenate([[0.0], _inner(edges), [math.inf]])
    if counts[-1] == 0:
        edges, counts = edges[:-1], counts[:-1]
    return Sample.from_histogram(edges, counts, True)


def _record(speeds: Array, recording: Recording) -> Array:
    step, origin, (limit, top) = recording.resolution, recording.origin, _censor_limits(recording)
    if step is not None:
        speeds = np.maximum(origin + step * np.rint((speeds - origin) / step), max(origin, 0.0))
    if limit is not None:
        # Zeros in the censored cell decide whether a calm fraction is fitted at all.
        speeds = np.where(speeds <= limit * (1 + 1e-12), limit * (not recording.zeros_seen), speeds)
    return speeds if top is None else np.minimum(speeds, top)


def _censor_limits(recording: Recording) -> tuple[float | None, float | None]:
    """The highest recorded speed that is censored from below, and the lowest from above."""
    half, edge, top = (recording.resolution or 0.0) / 2, recording.censor_edge, recording.censor_top
    return None if edge is None else max(0.0, edge - half), None if top is None else top + half
