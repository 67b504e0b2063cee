"""The fields that choose the rows and columns of a file."""

import re
from typing import Annotated, Any, ClassVar, TypeAlias

from pydantic import BeforeValidator, Field

from windfit.limits import Limits
from windfit.operations.files.upload import FileFields, Place
from windfit.operations.files.where import Where
from windfit.operations.record.dataset import Datasets
from windfit.operations.schemas.fields import Flag, Number, Text, limited
from windfit.operations.schemas.forms import FormFile, FormText, json_of
from windfit.operations.schemas.options import SampleOptions
from windfit.operations.schemas.wind import Unit

_MOST_TIME_COLUMNS, _MOST_HEIGHTS = 7, 50


def _column_list(field: str) -> FormText:
    def read(text: str) -> Any:
        # A name may hold commas, so it is split only once the header is known.
        return json_of(field, text) if re.match(r'\s*\[\s*["0-9\]]', text) else [text.strip()]

    return FormText(read)


def names_a_column(place: int | str | None) -> bool:
    """A table with hours or months across its top is read as one column, named speed."""
    return place is not None and str(place).lower() != "speed"


def _listed(given: Any) -> Any:
    return [given] if isinstance(given, int | str) else given


Multiplier: TypeAlias = Annotated[Number, Field(ge=1e-9, le=1e9)]
Places: TypeAlias = Annotated[list[Place], Field(min_length=1), BeforeValidator(_listed)]


class RowFields(FileFields):
    where: Where | None = None
    """Keeps the rows whose columns hold a value, one of a list of values, or a number from min to
    max: {"origin": "JFK"}, {"Quality": {"min": 90}}."""
    time_column: Annotated[
        Annotated[Places, Field(max_length=_MOST_TIME_COLUMNS)] | None, _column_list("time_column")
    ] = None
    """The column of the stamps, or the columns of their parts. By default they are found."""
    time_format: Annotated[Text, Field(min_length=2, max_length=80)] | None = None
    """The spelling of the stamps in the codes of strftime, such as %d/%m/%Y %H:%M. The cells of
    several columns are joined by spaces."""
    day_first: Flag | None = None
    """Whether 01/02/2024 is the first of February. By default, the reading that gives the more
    regular series."""


class ScaledFields(RowFields):
    multiplier: Multiplier | None = None
    """Scales the speeds: 0.1 for tenths. By default 1, or what the file states."""


class SpeedChoice(ScaledFields):
    column: Place | None = None
    """The speeds, by name or by position from 1. By default the one mean-speed column."""
    u_column: Place | None = None
    """Instead of `column`: the eastward component."""
    v_column: Place | None = None
    """With `u_column`: the northward component."""

    def names_a_column(self) -> bool:
        others = (self.u_column, self.v_column, self.weight_column)
        return names_a_column(self.column) or any(each is not None for each in others)


class DirectionChoice(SpeedChoice):
    direction_column: Place | None = None
    """The directions, in degrees or compass points. By default the one at the speed's height."""
    direction_multiplier: Multiplier | None = None
    """Scales the directions: 10 for tens of degrees. By default 1, or what the file states."""


class SiteFileFields(ScaledFields):
    """Site"""

    shear_columns: Annotated[
        Annotated[Places, Field(max_length=_MOST_HEIGHTS)] | None, _column_list("shear_columns")
    ] = None
    """Instead of `shear`: the speeds at two or more heights, from which it is measured. By default
    the heights of the same boom."""
    reference: Annotated[Annotated[bytes, Field(strict=True)] | None, FormFile()] = None
    """A file with a long record from nearby. The site's speeds are then predicted over its whole
    period."""
    reference_column: Place | None = None
    """The reference's speeds, or one of its components. By default its one mean-speed column."""
    reference_direction_column: Place | None = None
    """The reference's directions. By default the one at the height of its speeds, if any."""
    reference_unit: Unit | None = None
    """The unit of the reference's speeds. By default what its file states, or else m/s."""
    reference_where: Where | None = None
    """Chooses the reference's rows, as `where` does for the file."""


class SpeedFields(SiteFileFields, SpeedChoice):
    needs_directions: ClassVar[bool] = False
    """Whether a file without directions is refused."""

    def read(self, options: SampleOptions, limits: Limits) -> Any:
        from windfit.operations.files.datasets import read_dataset

        return read_dataset(self, options, limits)

    def direction_choice(self) -> tuple[int | str | None, float | None] | None:
        """The column and multiplier of the directions, on a route whose reply shows them."""
        return None


class DirectionFields(SpeedFields, DirectionChoice):
    needs_directions: ClassVar[bool] = True

    def direction_choice(self) -> tuple[int | str | None, float | None]:
        return self.direction_column, self.direction_multiplier


class ColumnsFields(SiteFileFields):
    columns: Annotated[Annotated[Places, limited("max_series")] | None, _column_list("columns")] = (
        None
    )
    """The series, by name or by position from 1. By default every mean-speed column."""

    def read(self, options: SampleOptions, limits: Limits) -> Datasets:
        from windfit.operations.files.datasets import read_datasets

        return read_datasets(self, options, limits)
