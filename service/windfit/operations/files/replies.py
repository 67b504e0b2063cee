"""The shapes of the replies to a file."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

from windfit.operations.schemas.replies import ReplyWarning


class FileLayout(TypedDict):
    """How a file was read. `header_row` is 0 if the file has no names.

    `rows_chosen` is present if some `rows` were left out, and `time_column` if stamps were found.
    """

    format: str
    encoding: str | None
    separator: str | None
    decimal: str | None
    header_row: int | None
    sheet: str | None
    rows: int
    rows_chosen: NotRequired[int]
    time_column: NotRequired[list[str | int]]
    day_first: NotRequired[bool | None]
    latitude: NotRequired[float | None]
    longitude: NotRequired[float | None]


class FileSource(FileLayout):
    """Where the speeds came from. A column without a name is given by its position."""

    column: str | int | None
    position: int | None
    u_column: str | int | None
    v_column: str | int | None
    direction_column: str | int | None
    direction_multiplier: float | None
    unit: str
    multiplier: float
    missing_codes: list[float]
    text_cells: int
    weight_column: str | int | None
    height: float | None
    roughness: float | None


class ColumnSummary(TypedDict):
    """`min`, `mean` and `max` are as the file has them, before `multiplier`.

    `missing` counts blanks, words, codes and text; `first_text_row` is a line of the file.
    """

    name: str
    position: int
    description: str | None
    kind: Literal[
        "speed",
        "gust",
        "maximum",
        "minimum",
        "deviation",
        "direction",
        "u",
        "v",
        "time",
        "other",
        "text",
        "empty",
    ]
    unit: str | None
    multiplier: float
    height: float | None
    n: int
    missing: int
    missing_codes: list[float]
    text_cells: int
    first_text_row: int | None
    min: float | None
    mean: float | None
    max: float | None


class Components(TypedDict):
    u_column: int
    v_column: int
    height: float | None


class TimeSummary(TypedDict):
    """The stamps. `columns` are positions, `step` is in seconds, and `unreadable` counts rows."""

    columns: list[int]
    first: str
    last: str
    step: float | None
    repeated: int
    unreadable: int


class InspectReply(FileLayout):
    """`column` and `direction_column` are the positions that a fit would take, if any.

    A .tab file has `sectors` and no columns, and its `rows` are speed bins.
    """

    sheets: list[str]
    columns: list[ColumnSummary]
    column: int | None
    direction_column: int | None
    components: list[Components]
    sectors: int | None
    time: TimeSummary | None
    warnings: list[ReplyWarning]
    version: str


def bare_source(layout: FileLayout) -> FileSource:
    return {
        **layout,
        "column": None,
        "position": None,
        "u_column": None,
        "v_column": None,
        "direction_column": None,
        "direction_multiplier": None,
        "unit": "m/s",
        "multiplier": 1.0,
        "missing_codes": [],
        "text_cells": 0,
        "weight_column": None,
        "height": None,
        "roughness": None,
    }
