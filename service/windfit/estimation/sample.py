"""A sample as its distinct values with counts, and their cells where speeds are not exact."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, wraps
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from windfit.arrays import Array, Indices
from windfit.errors import InvalidInputError
from windfit.estimation.cells import first_edge_of, last_edge_of, rounding_cells
from windfit.estimation.resolution import cell_centres
from windfit.estimation.tally import Tally, merge_equal, nominal_counts, repeats_of

T = TypeVar("T")


@dataclass(frozen=True)
class Sample:
    """Rising rows, each with a positive count.

    An exact sample has no cells, and its calms are not among the rows. Otherwise each row is the
    cell from `lower` to `upper`, or an exact value where the two are equal. The cell that holds
    zero reaches down to minus infinity, because a model's mass below zero counts as calm.

    Weighted counts sum to Kish's effective size, on which the criteria, tests and errors rest.
    """

    values: Array
    counts: Array
    lower: Array | None = None
    upper: Array | None = None
    calms: float = 0.0
    resolution: float | None = None
    censor_edge: float | None = None
    """Speeds at or under this are known only to lie there."""
    edges: Array | None = None
    """All the edges of a histogram, those of its empty bins too."""
    size_known: bool = True
    censor_top: float | None = None
    """Speeds at or over this are known only to lie there."""
    observations: Array | None = None
    """With unequal weights, the true number of speeds in each row."""

    @classmethod
    def from_tally(
        cls,
        tally: Tally,
        resolution: float | None = None,
        censor_below: float | None = None,
        censor_above: float | None = None,
    ) -> "Sample":
        values, counts, observations = tally.values, tally.counts, tally.observations
        has_calms = bool(values.size) and values[0] == 0
        is_exact = resolution is None and censor_below is None and censor_above is None
        rows = slice(int(has_calms and is_exact), None)
        sample = cls(
            values[rows],
            counts[rows],
            calms=float(counts[0]) if has_calms else 0.0,
            size_known=tally.size_known,
            observations=None if observations is None else observations[rows],
        )
        if is_exact:
            return sample
        sample = replace(sample, lower=values, upper=values)
        edge, top = censor_below, censor_above
        if resolution is not None:
            sample = sample._rounded(resolution)
            if censor_below is not None:
                edge = last_edge_of(censor_below, values, sample.values, resolution)
            if censor_above is not None:
                top = first_edge_of(censor_above, values, sample.values, resolution)
        # Without a step or a limit, the zeros still need a cell of their own.
        if edge is not None or resolution is None:
            under = int(np.searchsorted(sample.values, edge or 0.0, side="right"))
            sample = sample._joined(0, under, -np.inf, edge or 0.0)
        if top is not None:
            top = max(top, edge or 0.0)
            first = int(np.searchsorted(sample.values, top))
            sample = sample._joined(first, len(sample.values), top, np.inf)
        return replace(sample, censor_edge=edge, censor_top=top)

    def _rounded(self, step: float) -> "Sample":
        """Each speed joins the rounding cell whose centre is nearest."""
        centres, observations = np.maximum(cell_centres(self.values, step), 0.0), self.observations
        values, counts = merge_equal(centres, self.counts)
        lower, upper = rounding_cells(values, step)
        return replace(
            self,
            values=values,
            counts=counts,
            lower=lower,
            upper=upper,
            resolution=step,
            observations=None if observations is None else merge_equal(centres, observations)[1],
        )

    def _joined(self, start: int, stop: int, low: float, high: float) -> "Sample":
        """The rows from `start` to before `stop` become the one cell from `low` to `high`."""
        if start == stop:
            return self

        def spliced(column: Array, entry: float) -> Array:
            return np.concatenate([column[:start], [entry], column[stop:]])

        def summed(column: Array) -> Array:
            return spliced(column, column[start:stop].sum())

        counts = self.counts[start:stop]
        return replace(
            self,
            values=spliced(self.values, self.values[start:stop] @ counts / counts.sum()),
            counts=summed(self.counts),
            lower=spliced(self.cells[0], low),
            upper=spliced(self.cells[1], high),
            observations=None if self.observations is None else summed(self.observations),
        )

    @classmethod
    def from_histogram(cls, edges: ArrayLike, counts: ArrayLike, size_known: bool) -> "Sample":
        """Bins between rising edges, of which the last may be infinite."""
        edges, counts = np.asarray(edges, dtype=float), np.asarray(counts, dtype=float)
        _check_histogram(edges, counts)
        if not size_known:
            counts = nominal_counts(counts)
        lower, upper = edges[:-1].copy(), edges[1:]
        widths = np.diff(edges)
        if np.isinf(widths[-1]):
            widths[-1] = widths[-2]
        centres = lower + widths / 2
        lower[lower == 0] = -np.inf
        kept = counts > 0
        return cls(
            centres[kept],
            counts[kept],
            lower[kept],
            upper[kept],
            edges=edges,
            size_known=size_known,
        )

    @property
    def has_cells(self) -> bool:
        return self.lower is not None

    @property
    def binned(self) -> bool:
        return self.edges is not None

    @property
    def is_weighted(self) -> bool:
        return self.observations is not None

    @property
    def is_open(self) -> bool:
        """The last row has no upper edge."""
        return bool(np.isinf(self.cells[1][-1]))

    @property
    def grid_edge(self) -> float:
        """One finite edge of the rounding cells, from which the others lie whole steps apart."""
        lower, upper = self.cells
        return float(lower[-1] if self.is_open else upper[-1])

    @property
    def repeats(self) -> Array:
        """The true number of speeds in each row."""
        return repeats_of(self.counts, self.observations)

    @property
    def size(self) -> float:
        """The true number of speeds in the rows."""
        return self.n if self.observations is None else float(self.observations.sum())

    @property
    def cells(self) -> tuple[Array, Array]:
        """The lower and upper edge of each row. Both are the value itself for an exact row."""
        if self.lower is None or self.upper is None:
            return self.values, self.values
        return self.lower, self.upper

    @property
    def has_calm_cell(self) -> bool:
        """The first row is a cell with zeros in it, of which any excess is the calm fraction."""
        return self.has_cells and self.calms > 0

    @property
    def span(self) -> tuple[float, float]:
        """What a family's support must reach past to give every speed but the calms a chance."""
        lower, upper = self.cells
        return float(upper[int(self.has_calm_cell)]), float(lower[-1])

    @cached_property
    def n(self) -> float:
        """The number of speeds in the rows; with weights, their effective number."""
        return float(self.counts.sum())

    @cached_property
    def shares(self) -> Array:
        return self.counts / self.n

    @cached_property
    def derived(self) -> dict[str, Any]:
        """What `once_a_sample` keeps."""
        return {}

    @property
    def total(self) -> float:
        """The number of speeds, calms included."""
        return self.n if self.has_cells else self.n + self.calms

    def rows_of(self, speeds: Array) -> Indices:
        """The row of each of the sample's speeds: −1 if it is missing, or a calm outside them."""
        if self.resolution is not None:
            speeds = np.where(np.isnan(speeds), np.nan, cell_centres(speeds, self.resolution))
        rows = np.minimum(np.searchsorted(self.cells[1], speeds), len(self.values) - 1)
        if self.censor_top is not None:
            rows[speeds >= self.censor_top] = len(self.values) - 1
        return np.where(speeds >= 0 if self.has_cells else speeds > 0, rows, -1)


def once_a_sample(derive: Callable[[Sample], T]) -> Callable[[Sample], T]:
    """Let the fits of one comparison share something that does not depend on the family."""
    key = f"{derive.__module__}.{derive.__qualname__}"

    @wraps(derive)
    def shared(sample: Sample) -> T:
        if key not in sample.derived:
            sample.derived[key] = derive(sample)
        result: T = sample.derived[key]
        return result

    return shared


def _check_histogram(edges: Array, counts: Array) -> None:
    def refuse(detail: str) -> InvalidInputError:
        return InvalidInputError("invalid_histogram", detail, "histogram")

    if len(edges) != len(counts) + 1:
        raise refuse(
            f"The histogram has {len(edges)} edges for {len(counts)} bins; "
            "give one edge more than there are bins."
        )
    if not np.isfinite(edges[:-1]).all() or edges[0] < 0:
        raise refuse("Edges must be finite and not negative; only the last may be null (open).")
    unordered = np.flatnonzero(~(np.diff(edges) > 0))
    if unordered.size:
        raise refuse(
            f"The edge at index {unordered[0] + 1} is not above the one before it; "
            "give the edges in rising order."
        )
    wrong = np.flatnonzero(~(np.isfinite(counts) & (counts >= 0)))
    if wrong.size:
        raise refuse(
            f"The bin at index {wrong[0]} is negative or not a finite number; "
            "give 0 for an empty bin."
        )
    occupied = np.count_nonzero(counts)
    if occupied < 2:
        raise InvalidInputError(
            "too_few_values",
            f"The histogram has too few occupied bins ({occupied}) to show a shape; "
            "give narrower bins, or the speeds themselves.",
            "histogram",
        )
