"""What is known of a column, apart from its cells."""

from dataclasses import dataclass

from windfit.formats.columns.meanings import Kind
from windfit.formats.columns.spellings import Scale


@dataclass(frozen=True)
class Column:
    """`position` counts from 1. A unit that `is_inferred` was not stated for this very column."""

    position: int
    name: str
    kind: Kind = Kind.UNKNOWN
    scale: Scale | None = None
    height: float | None = None
    is_inferred: bool = False
    qualifier: str = ""
    """What the rows under the name say."""
    declared_codes: tuple[float, ...] = ()
    """What the file's notes give as codes for missing."""
    description: str = ""
    """What the file's legend says that the name means."""
    advice: str = ""
    """What to know of its publisher's units."""
    is_guess: bool = False
    """Whether the unit is only what its publisher usually uses."""
