"""The fields that say how to read a file, beside those of the route that it is sent to."""

from typing import Annotated, Any, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, WithJsonSchema

from windfit.errors import InvalidInputError
from windfit.formats.reading import Reading
from windfit.operations.schemas.fields import WHOLE, Fields, Number, Text, limited

_SEPARATORS = {
    "tab": "\t",
    "\\t": "\t",
    "comma": ",",
    "semicolon": ";",
    " ": "space",
    "space": "space",
    "none": "none",
}
_DECIMALS = {".": ".", ",": ",", "point": ".", "comma": ","}


def _separator(given: str) -> str:
    if given.lower() in _SEPARATORS:
        return _SEPARATORS[given.lower()]
    if len(given) == 1 and given in "\t,;|:/~!":
        return given
    raise InvalidInputError(
        "invalid_field", "`separator` must be one of , ; | : / ~ ! or the word tab, space or none."
    )


def _decimal(given: str) -> str:
    if given not in _DECIMALS:
        raise InvalidInputError("invalid_field", "`decimal` must be '.' or ','.")
    return _DECIMALS[given]


def _name_or_position(given: Any) -> int | str:
    if isinstance(given, bool) or not isinstance(given, int | str) or len(str(given)) > 300:
        raise InvalidInputError("invalid_field", "Give a name, or a position counted from 1.")
    return given


def _content(given: Any) -> Any:
    if not isinstance(given, bytes):
        raise InvalidInputError("invalid_field", "`file` must be the content of a file.")
    return given


Place: TypeAlias = Annotated[
    int | str, PlainValidator(_name_or_position), WithJsonSchema({"type": "string"})
]
Multiplier: TypeAlias = Annotated[Number, Field(ge=1e-9, le=1e9)]


class FileFields(Fields):
    file: Annotated[
        bytes, BeforeValidator(_content), WithJsonSchema({"type": "string", "format": "binary"})
    ]
    """A table as text or a workbook, an EPW file or a WAsP .tab file. It may be gzipped."""
    encoding: Annotated[Text, Field(max_length=40)] | None = None
    """Such as utf-8, utf-16 or cp1252. This and the next four are found if they are left out."""
    separator: Annotated[Text, AfterValidator(_separator)] | None = None
    """A character, or tab, space (aligned columns) or none (one column)."""
    decimal: Annotated[Text, AfterValidator(_decimal)] | None = None
    """The decimal mark: a point or a comma."""
    header_row: Annotated[int, Field(strict=True, ge=0, le=10**8), WHOLE] | None = None
    """The line of the column names, counted from 1, or 0 if there is none."""
    sheet: Place | None = None
    """A workbook's sheet, by name or position."""

    def reading(self) -> Reading:
        return Reading(self.encoding, self.separator, self.decimal, self.header_row, self.sheet)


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


class DirectionFields(SpeedFields):
    direction_column: Place | None = None
    """The directions, in degrees or compass points. By default the one at the speed's height."""
    direction_multiplier: Multiplier | None = None
    """Scales the directions: 10 for tens of degrees. By default 1, or what the file states."""


class ColumnsFields(ScaledFields):
    columns: Annotated[list[Place], Field(min_length=1), limited("max_series")] | None = None
    """The series, by name or by position from 1. By default every mean-speed column."""
