"""A histogram whose bins line up with the rounding of the data, so that it shows no comb."""

import math

import numpy as np
from typing_extensions import TypedDict

from windfit.arrays import Array
from windfit.estimation.resolution import cell_centres, find_step
from windfit.estimation.sample import Sample

_MOST_BINS = 120
_FINE_BINS = 2048
_SPECTRUM_SIZE = 16 * _FINE_BINS
_WEAKEST_HEAPING = 0.1


class Histogram(TypedDict):
    """Bars of `density` between `edges`. With the two shares that have no bar, they add up to 1.

    `calm_share` is that of the zeros, and `open_share` that of a table's open last bin, or of the
    speeds that are censored from above.
    """

    edges: list[float]
    density: list[float]
    calm_share: float
    open_share: float


def histogram_of(sample: Sample) -> Histogram:
    """A table keeps its own bins. Censored values, zeros among them, share the first bar."""
    below = np.append(0.0, np.cumsum(sample.counts))
    edges = _edges_of_speeds(sample) if sample.edges is None else _table_edges(sample.edges)
    rows_below = np.searchsorted(sample.values, edges, side="right")
    if sample.censor_top is not None and sample.is_open:
        rows_below = np.minimum(rows_below, len(sample.values) - 1)
    if sample.binned or sample.censor_edge:
        rows_below[0] = 0
    shares = below[rows_below] / sample.total
    return {
        "edges": edges.tolist(),
        "density": (np.diff(shares) / np.diff(edges)).tolist(),
        "calm_share": float(shares[0] + (sample.total - sample.n) / sample.total),
        "open_share": float((below[-1] - below[rows_below[-1]]) / sample.total),
    }


def _table_edges(edges: Array) -> Array:
    closed = edges[np.isfinite(edges)]
    stride = math.ceil((closed.size - 1) / _MOST_BINS)
    return np.append(closed[:-1:stride], closed[-1])


def _edges_of_speeds(sample: Sample) -> Array:
    edge, top = sample.censor_edge, sample.censor_top if sample.is_open else None
    seen = (sample.values > (edge or 0.0)) & np.isfinite(sample.cells[1])
    if not seen.any():
        return np.unique([0.0, edge or 0.0, top or 0.0])
    # The bars suit the number of speeds and their rounding, whatever their weights.
    edges = _edges(sample.values[seen], sample.repeats[seen], sample.resolution)
    # A sliver beside a censored range would be noise, so it joins its neighbour.
    sliver = (edges[-1] - edges[-2]) / 4
    if top is not None:
        edges = np.concatenate([edges[:1], edges[1:][edges[1:] < top - sliver], [top]])
    if edge:
        inner = edges[:-1][edges[:-1] > edge + sliver]
        edges = np.unique(np.concatenate([[0.0, edge], inner, edges[-1:]]))
    return edges


def _edges(values: Array, counts: Array, resolution: float | None) -> Array:
    """Equal bins that hold all of the positive `values`, each closed on the right."""
    width = _round_width(values, counts)
    step = resolution or find_step(values, counts)
    period, origin = _grid(values, counts, step, width)
    if period:
        width = period * max(1, round(width / period))
    first = math.ceil((values[0] - origin) / width) - 1
    last = math.ceil((values[-1] - origin) / width)
    edges = origin + width * np.arange(first, last + 1, dtype=np.float64)
    if edges[0] < 0:
        # The lowest half step belongs to the zeros, which have no bar.
        edges[0] = step / 2 if step and values[0] > 0.75 * step else 0.0
    # Rounding error must not leave an extreme outside its bin.
    edges[0] = min(edges[0], np.nextafter(values[0], 0))
    edges[-1] = max(edges[-1], values[-1])
    if edges.size > 2 and edges[1] - edges[0] < width / 4:
        # One value in a sliver cut off by zero would make a tower.
        edges = np.delete(edges, 1)
    return np.unique(edges)


def _round_width(values: Array, counts: Array) -> float:
    """Rice's number of bins over all but the far outliers, at 1, 2 or 5 times a power of ten."""
    running = np.cumsum(counts)
    bulk = values[np.searchsorted(running, 0.999 * running[-1])] - values[0]
    bins = min(max(2 * running[-1] ** (1 / 3), 6), 36)
    spread = values[-1] - values[0] or values[0]
    width = max(bulk / bins, 1.6 * spread / _MOST_BINS, 1e-12 * values[-1])
    decade = 10.0 ** math.floor(math.log10(width))
    return min((decade * each for each in (1, 2, 5, 10)), key=lambda w: abs(math.log(w / width)))


def _grid(values: Array, counts: Array, step: float | None, width: float) -> tuple[float, float]:
    """The spacing on which the values lie (0 for none), and a bin edge that avoids them."""
    heaping = _heaping(values, counts, width)
    if step is None:
        return (0.0, 0.0) if heaping is None else (heaping[0], heaping[1] + heaping[0] / 2)
    origin = float(cell_centres(values, step)[0] + step / 2) % step
    if heaping is None:
        return step, origin
    period, between = heaping[0], heaping[1] + heaping[0] / 2
    whole = step * max(1, round(period / step))
    if abs(period / whole - 1) * (values[-1] - values[0]) > period / 4:
        return period, between
    return whole, origin + step * round((between - origin) / step)


def _heaping(values: Array, counts: Array, width: float) -> tuple[float, float] | None:
    """The period of the heaps on which values pile up, and the place of one heap.

    Whole knots stored as tenths of m/s have a step of 0.1 but heap every 0.514, and records that
    changed instrument mix two grids. Either shows as a peak in the spectrum of the sample.
    """
    total, span = counts.sum(), values[-1] - values[0]
    if span < 4 * width:
        return None
    fine = span / (_FINE_BINS - 1)
    places = np.rint((values - values[0]) / fine).astype(np.intp)
    spectrum = np.fft.rfft(np.bincount(places, counts / total), _SPECTRUM_SIZE)
    cycles = np.fft.rfftfreq(_SPECTRUM_SIZE, fine)
    strength = np.abs(spectrum)
    threshold = max(_WEAKEST_HEAPING, 4 / math.sqrt(total))
    # Until it first dies away, the spectrum tells of the distribution's shape and not of heaps.
    past_shape = np.logical_or.accumulate(strength < threshold / 2)
    strength[~past_shape | (cycles < 1 / min(span / 4, 8 * width)) | (cycles > 10 / width)] = 0
    if strength.max() < threshold:
        return None
    # Every harmonic of a grid is a peak too; the grid itself is the first.
    start = int(np.argmax(strength >= threshold))
    peak = start + int(np.argmax(strength[start : start + start // 4 + 1]))
    period = 1 / float(cycles[peak])
    return period, float(values[0] - np.angle(spectrum[peak]) / (2 * np.pi) * period)
