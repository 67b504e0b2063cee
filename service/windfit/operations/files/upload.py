"""The fields that say how to open a file."""

from typing import TYPE_CHECKING, Annotated, Any, ClassVar, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, WithJsonSchema

from windfit.errors import InvalidInputError
from windfit.formats.reading import Reading
from windfit.limits import Limits
from windfit.operations.schemas.fields import WHOLE, Number, Source, Text, not_applicable
from windfit.operations.schemas.forms import FormFile, FormText

if TYPE_CHECKING:
    from windfit.formats.climates.lib import LibFile
    from windfit.formats.files import TabFile
    from windfit.formats.tables.table import Table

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


class FileFields(Source):
    """Reading"""

    takes_sector_weibulls: ClassVar[bool] = False
    """Whether the operation can answer from a .lib file, which holds a model and no speeds."""

    file: Annotated[bytes, BeforeValidator(_content), FormFile()]
    """A table as text, a workbook, NetCDF, Parquet or JSON; an EPW file; or a WAsP .tab or .lib
    file. It may be packed with gzip or zip."""
    encoding: Annotated[Text, Field(max_length=40)] | None = None
    """Such as utf-8, utf-16 or cp1252. This and the next four are found if they are left out."""
    separator: Annotated[Annotated[Text, AfterValidator(_separator)] | None, FormText(str)] = None
    """A character, or tab, space (aligned columns) or none (one column)."""
    decimal: Annotated[Text, AfterValidator(_decimal)] | None = None
    """The decimal mark: a point or a comma."""
    header_row: Annotated[int, Field(strict=True, ge=0, le=10**8), WHOLE] | None = None
    """The line of the column names, counted from 1, or 0 if there is none."""
    sheet: Place | None = None
    """A workbook's sheet or one of a JSON file's tables, by name or position."""
    latitude: Annotated[Number, Field(ge=-90, le=90)] | None = None
    """Degrees north. Of a grid, the nearest point is taken. It also labels a climate's export."""
    longitude: Annotated[Number, Field(ge=-180, le=360)] | None = None
    """Degrees east, from -180 to 180 or from 0 to 360."""
    roughness: Annotated[Number, Field(ge=0, le=10)] | None = None
    """With `height`: the roughness length in metres, among those that a .lib file holds."""
    weight_column: Place | None = None
    """The column of a frequency table that says how often each row occurs, on any scale."""

    @classmethod
    def unknown_field(cls, name: str) -> InvalidInputError:
        if name not in ("data", "direction", "histogram", "series"):
            return super().unknown_field(name)
        detail = f"There is no field '{name}' here. The speeds come from `file`."
        return InvalidInputError("unknown_field", detail)

    def open(
        self, limits: Limits, *, keeps_columns: bool = False, takes_any_point: bool = False
    ) -> "Table | TabFile | LibFile":
        # polars takes time and memory to import, so only a process that reads a file pays for it.
        from windfit.formats.climates.lib import LibFile
        from windfit.formats.files import read_file

        reading = Reading(
            *(self.encoding, self.separator, self.decimal, self.header_row, self.sheet),
            latitude=self.latitude,
            longitude=self.longitude,
            takes_any_point=takes_any_point,
            keeps_columns=keeps_columns,
        )
        file = read_file(self.file, reading, limits)
        if self.roughness is not None and not isinstance(file, LibFile):
            raise not_applicable("roughness", "applies only to a WAsP .lib file. Remove it.")
        return file
