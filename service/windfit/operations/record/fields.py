"""The options that say which speeds of a record count."""

from windfit.operations.schemas.fields import Options, Points


class RecordFields(Options):
    """Record"""

    missing_values: Points | None = None
    """Codes that mean missing, such as [-999]. Any other negative value is refused."""
