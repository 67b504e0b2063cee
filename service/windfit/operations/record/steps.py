"""Leads from the data of a request to the record that is fitted."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.formats.exports.export import Export
from windfit.notices import Notice
from windfit.operations.files.replies import FileSource
from windfit.operations.fitting.settings import Settings
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.number_lists import located
from windfit.operations.schemas.options import SampleOptions
from windfit.operations.schemas.replies import warnings_of
from windfit.records.record import Record

R = TypeVar("R", bound=Mapping[str, Any])


@dataclass(frozen=True)
class Context:
    """What a reply says of its record. It holds none of the speeds."""

    notices: tuple[Notice, ...]
    source: FileSource | None

    def annotate(self, reply: R) -> R:
        added: dict[str, Any] = {"warnings": [*warnings_of(self.notices), *reply["warnings"]]}
        if self.source is not None:
            added["source"] = self.source
        return cast(R, {**reply, **added})

    def annotate_export(self, export: Export) -> Export:
        return replace(export, notices=(*self.notices, *export.notices))


@dataclass(frozen=True)
class Processed:
    record: Record
    settings: Settings
    context: Context


def process(dataset: Dataset, options: SampleOptions) -> Processed:
    """This passes over every speed, so it belongs in a task."""
    speeds = _without_codes(dataset.record.speeds, dataset.missing_values)
    settings = options.model_copy(update={"unit": dataset.unit}).settings()
    context = Context(dataset.notices, dataset.source)
    return Processed(replace(dataset.record, speeds=speeds), settings, context)


def _without_codes(speeds: Array, missing_values: Array | None) -> Array:
    """The speeds with NaN for each code. What is left must be finite and not negative."""
    if missing_values is not None:
        # A code such as 999.9 is a slightly different number once it has been a 32-bit float.
        with np.errstate(over="ignore"):
            narrowed = missing_values.astype(np.float32)
        codes = np.append(missing_values, narrowed[np.isfinite(narrowed)])
        speeds = np.where(np.isin(speeds, codes), np.nan, speeds)
    if np.fmin.reduce(speeds, initial=0.0) >= 0 and np.fmax.reduce(speeds, initial=0.0) < np.inf:
        return speeds
    if (infinite := np.isinf(speeds)).any():
        raise InvalidInputError(
            "not_finite",
            f"The speeds include Infinity ({located(infinite)}). Write null for a missing speed.",
            "data",
        )
    raise InvalidInputError(
        "negative_speed",
        f"The speeds include negative numbers ({located(speeds < 0)}). If they are codes for "
        "a missing speed, list them in `missing_values`.",
        "data",
    )
