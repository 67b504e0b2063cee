"""How a file is to be read, where the user knows better than the guesses."""

from dataclasses import dataclass

from windfit.errors import InvalidInputError, TooLargeError


@dataclass(frozen=True)
class Reading:
    """None leaves a thing to be found. `header_row` counts from 1, and 0 means that none is."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header_row: int | None = None
    sheet: int | str | None = None


def unreadable(detail: str, field: str = "file") -> InvalidInputError:
    return InvalidInputError("unreadable_file", detail, field)


def ambiguous(detail: str, field: str) -> InvalidInputError:
    return InvalidInputError("ambiguous_file", detail, field)


def too_large(what: str, most: int, setting: str) -> TooLargeError:
    return TooLargeError(
        "file_too_large",
        f"The file is over the limit of {most:,} {what}. Send a part of it; on a server, "
        f"WINDFIT_{setting.upper()} sets the limit.",
        "file",
    )
