"""Draws a sample from a model, and records it as the real one was recorded."""

import math
from dataclasses import dataclass

import numpy as np

from windfit.arrays import Array, Indices
from windfit.assessment.bootstrap.copula import GaussianSeries, speeds_at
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


def redraw(model: Model, recording: Recording, rng: np.random.Generator) -> Sample:
    """Raises `InvalidInputError` where the draw could not be fitted."""
    if recording.edges is not None:
        return _histogram(model, recording.edges, recording.size, rng)
    if recording.weights is None:
        recorded = _unweighted(model, recording, rng)
    else:
        if recording.copula is None:
            speeds = model.draw(rng, recording.size)
        else:
            speeds = speeds_at(model, _scores(recording.copula, recording, rng))
        recorded = tally(_record(speeds, recording), recording.weights.expanded())
    return Sample.from_tally(recorded, recording.resolution, *_censor_limits(recording))


def _unweighted(model: Model, recording: Recording, rng: np.random.Generator) -> Tally:
    size, counts = recording.size, None
    if recording.copula is not None:
        speeds = speeds_at(model, np.sort(_scores(recording.copula, recording, rng)))
    elif recording.resolution is not None and (cuts := _few_cuts(model, recording)) is not None:
        speeds, counts = _counted_draws(model, cuts, size, rng)
    else:
        speeds = _sorted_draws(model, size, rng)
    # A quantile found by iteration may fall by a last digit, which merging absorbs.
    return Tally(*merge_equal(_record(speeds, recording), counts), missing=0)


def _scores(copula: GaussianSeries, recording: Recording, rng: np.random.Generator) -> Array:
    """Normal scores at the record's own times: the series runs on through the gaps."""
    if recording.steps is None:
        return copula.draw(rng, recording.size)
    places = recording.steps.expanded().cumsum().astype(np.intp)
    return copula.draw(rng, int(places[-1]) + 1)[places]


def sorted_hazards(size: int, rng: np.random.Generator, beyond: float = 0.0) -> Array:
    """Rising cumulative hazards, with no sort: Rényi's exponential spacings."""
    spacings = rng.standard_exponential(size)
    spacings /= np.arange(size, 0.0, -1.0)
    spacings[:1] += beyond
    return np.cumsum(spacings, out=spacings)


def _sorted_draws(model: Model, size: int, rng: np.random.Generator, beyond: float = 0.0) -> Array:
    return model.quantile_at_hazard(sorted_hazards(size, rng, beyond))


def _few_cuts(model: Model, recording: Recording) -> Array | None:
    """The cell edges up to the likely maximum, unless they outnumber the draws."""
    step = recording.resolution or math.inf
    count = float(model.upper_quantile(1 / recording.size)) / step + 2
    if not count < recording.size / 2:
        return None
    return recording.origin + step * (np.arange(int(count)) + 0.5)


def _counted_draws(
    model: Model, cuts: Array, size: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """A speed and a count for each cell, and the few speeds past the last cut one by one."""
    survival = model.sf(cuts)
    counts = _multinomial(survival, size, rng)
    middles = cuts - (cuts[1] - cuts[0]) / 2
    middles[0] = cuts[0] / 2
    far = int(counts[-1])
    tail = _sorted_draws(model, far, rng, -math.log(survival[-1])) if far else np.empty(0)
    speeds, counts = np.append(middles, tail), np.append(counts[:-1], np.ones(far))
    return speeds[counts > 0], counts[counts > 0]


def _multinomial(survival: Array, size: int, rng: np.random.Generator) -> Array:
    bounded = np.concatenate([[1.0], survival, [0.0]])
    shares = np.maximum(bounded[:-1] - bounded[1:], 0.0)
    return rng.multinomial(size, shares / shares.sum()).astype(float)


def _histogram(model: Model, edges: Array, size: int, rng: np.random.Generator) -> Sample:
    """Counts in the table's bins, and in one more at each end for the speeds that fall outside."""
    cuts = edges[(edges > 0) & (edges < math.inf)]
    counts = _multinomial(model.sf(cuts), size, rng)
    edges = np.concatenate([[0.0], cuts, [math.inf]])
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
