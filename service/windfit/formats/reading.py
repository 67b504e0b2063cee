"""How a file is to be read, where the user knows better than the guesses."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from windfit.errors import InvalidInputError, TooLargeError, WindfitError


@dataclass(frozen=True)
class Reading:
    """None leaves a thing to be found. `header_row` counts from 1, and 0 means that none is."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header_row: int | None = None
    sheet: int | str | None = None
    latitude: float | None = None
    """With `longitude`, the place whose nearest point is taken from a grid."""
    longitude: float | None = None
    takes_any_point: bool = False
    """Without a place, takes a grid's first point with a warning, to show what the file holds."""
    keeps_columns: bool = False
    """Leaves hours, days or months across the top as columns, for a user who names one."""


def unreadable(detail: str, field: str = "file") -> InvalidInputError:
    return InvalidInputError("unreadable_file", detail, field)


def ambiguous(detail: str, field: str) -> InvalidInputError:
    return InvalidInputError("ambiguous_file", detail, field)


def too_large(what: str, most: int, setting: str = "", remedy: str = "") -> TooLargeError:
    remedy = remedy or "Send a part of it."
    if setting:
        remedy += f" On a server, WINDFIT_{setting.upper()} sets the limit."
    return TooLargeError(
        "file_too_large", f"The file is over the limit of {most:,} {what}. {remedy}", "file"
    )


@contextmanager
def refusing_damage(kind: str) -> Iterator[None]:
    """Turns whatever a library raises on a damaged file into one refusal."""
    try:
        yield
    except (WindfitError, MemoryError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    # A panic in a Rust library arrives as a BaseException of a class that cannot be imported.
    except BaseException as error:
        raise unreadable(
            f"The {kind} is damaged, cut short or encrypted. Save or download it again."
        ) from error
