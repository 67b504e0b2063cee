"""The fields that choose and scale the columns of a file."""

import re
from typing import Annotated, Any, TypeAlias

from pydantic import Field

from windfit.limits import Limits
from windfit.operations.files.upload import FileFields, Place
from windfit.operations.record.dataset import Datasets
from windfit.operations.schemas.fields import Number, limited
from windfit.operations.schemas.forms import FormText, json_of
from windfit.operations.schemas.options import SampleOptions

Multiplier: TypeAlias = Annotated[Number, Field(ge=1e-9, le=1e9)]


class ScaledFields(FileFields):
    multiplier: Multiplier | None = None
    """Scales the speeds: 0.1 for tenths. By default 1, or what the file states."""


class SpeedFields(ScaledFields):
    column: Place | None = None
    """The speeds, by name or by position from 1. By default the one mean-speed column."""
    u_column: Place | None = None
    """Instead of `column`: the eastward component."""
    v_column: Place | None = None
    """With `u_column`: the northward component."""

    def read(self, options: SampleOptions, limits: Limits) -> Any:
        from windfit.operations.files.samples import read_dataset

        return read_dataset(self.open(limits), self, options)


class DirectionFields(SpeedFields):
    direction_column: Place | None = None
    """The directions, in degrees or compass points. By default the one at the speed's height."""
    direction_multiplier: Multiplier | None = None
    """Scales the directions: 10 for tens of degrees. By default 1, or what the file states."""


def _column_list(text: str) -> Any:
    # A name may hold commas, so it is split only once the header is known.
    return json_of("columns", text) if re.match(r'\s*\[\s*["0-9\]]', text) else [text.strip()]


class ColumnsFields(ScaledFields):
    columns: Annotated[
        Annotated[list[Place], Field(min_length=1), limited("max_series")] | None,
        FormText(_column_list),
    ] = None
    """The series, by name or by position from 1. By default every mean-speed column."""

    def read(self, options: SampleOptions, limits: Limits) -> Datasets:
        from windfit.operations.files.samples import read_datasets

        return read_datasets(self.open(limits), self, options)
