"""The fields that bring one sample as JSON."""

from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.limits import Limits
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.site_series import SiteSeries
from windfit.operations.schemas.fields import (
    WHOLE,
    Fields,
    Numbers,
    NumbersWithGaps,
    Series,
    limited,
    not_applicable,
)
from windfit.operations.schemas.options import SampleOptions
from windfit.records.record import Bins, Record

# Floats count exactly up to about here.
_LARGEST_COUNT = 10**15


class FrequencyTable(Fields):
    """Speeds counted in bins."""

    edges: Annotated[NumbersWithGaps, limited("max_bins", spare=1)]
    """Rising, and one more than there are bins. The last may be null, for an open bin."""
    counts: Annotated[Numbers, limited("max_bins")] | None = None
    """The number of speeds in each bin."""
    shares: Annotated[Numbers, limited("max_bins")] | None = None
    """Instead of `counts`: fractions, per cent or per mille. They are divided by their sum."""
    n: Annotated[int, Field(strict=True, ge=1, le=_LARGEST_COUNT), WHOLE] | None = None
    """With `shares`, the number of speeds. Without it, figures that need a size are null."""

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.bins()
        return self

    def bins(self) -> Bins:
        edges = self.edges.copy()
        if edges.size and np.isnan(edges[-1]):
            edges[-1] = np.inf
        if self.counts is not None and self.shares is None:
            return Bins(edges, self._whole(self.counts), size_known=True)
        if self.shares is None or self.counts is not None:
            raise _invalid_histogram("Give the histogram either `counts` or `shares`.")
        # A table with no shares, or with negative ones, is refused with its other faults.
        if self.n is None or not self.shares.any() or self.shares.min() < 0:
            return Bins(edges, self.shares, size_known=self.n is not None)
        shares = self.shares / self.shares.max()
        return Bins(edges, shares * (self.n / shares.sum()), size_known=True)

    def _whole(self, counts: Array) -> Array:
        if self.n is not None:
            raise not_applicable("n", "goes with `shares`; `counts` give the size. Remove it.")
        if (counts != np.round(counts)).any() or counts.max(initial=0) > _LARGEST_COUNT:
            raise _invalid_histogram(
                f"`counts` must be whole numbers up to {_LARGEST_COUNT:.0e}. Give other weights as "
                "`shares`, with the number of speeds as `n`."
            )
        return counts


def _invalid_histogram(detail: str) -> InvalidInputError:
    return InvalidInputError("invalid_histogram", detail, "histogram")


class SampleFields(SiteSeries):
    data: Series | None = None
    """The speeds, in `unit`. A null is counted as missing and left out, and a zero is a calm."""
    histogram: FrequencyTable | None = None
    """Instead of `data`: a frequency table, fitted by the grouped likelihood."""

    def read(self, options: SampleOptions, limits: Limits) -> Any:
        dataset = Dataset(self._record(), options.unit, options.missing_values)
        return self.with_site_series(dataset, options)

    def _record(self) -> Record:
        if self.histogram is None:
            if self.data is None:
                raise InvalidInputError(
                    "missing_field", "Give the speeds as `data`, or a `histogram`.", "data"
                )
            return Record(self.data)
        if self.data is not None:
            raise not_applicable("histogram", "stands instead of `data`. Give only one of them.")
        return Record.of_bins(self.histogram.bins())


class DirectedFields(SiteSeries):
    data: Series | None = None
    """The speeds, in `unit`. Required."""
    direction: Series | None = None
    """For each speed, the degrees clockwise from north that the wind comes from, or null."""

    def read(self, options: SampleOptions, limits: Limits) -> Dataset:
        # The directions of a predicted record are those of its reference.
        if self.data is None or (self.direction is None and self.reference is None):
            raise InvalidInputError(
                "missing_field",
                "Give the speeds as `data`, and their directions in degrees as `direction`.",
                "data" if self.data is None else "direction",
            )
        if self.direction is not None and self.data.size != self.direction.size:
            raise InvalidInputError(
                "invalid_direction",
                f"There are {self.data.size:,} speeds and {self.direction.size:,} directions. "
                "Give one direction for each speed, with null where it is missing.",
                "direction",
            )
        record = Record(self.data, directions=self.direction)
        return self.with_site_series(Dataset(record, options.unit, options.missing_values), options)
