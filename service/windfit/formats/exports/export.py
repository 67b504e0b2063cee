"""A file for another tool."""

from dataclasses import dataclass

from windfit.notices import Notice
from windfit.wind.sector_table import Site

_UNNAMED = "Wind climate from windfit"


@dataclass(frozen=True)
class Export:
    """`filename` never holds a user's text. `notices` are the warnings that JSON would carry."""

    text: str
    media_type: str
    filename: str
    notices: tuple[Notice, ...] = ()


def title_of(site: Site) -> str:
    """The site's name as one line of printable text."""
    printable = "".join(letter if letter.isprintable() else " " for letter in site.name or "")
    return " ".join(printable.split()) or _UNNAMED
