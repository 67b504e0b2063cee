"""Reads the files that come with a site's own: its cleaning log and its reference."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from windfit.errors import InvalidInputError, WindfitError
from windfit.formats.columns import choosing
from windfit.formats.columns.series import Series, Stated, read_series
from windfit.formats.files import read_file
from windfit.formats.reading import Reading, unreadable
from windfit.formats.stamps.cleaning_logs import log_in_text, read_periods
from windfit.formats.stamps.finding import Stamps, Timing
from windfit.formats.tables.decoding import decode
from windfit.formats.tables.table import Table
from windfit.limits import Limits
from windfit.notices import Notice
from windfit.operations.files.fields import SiteFileFields, names_a_column
from windfit.operations.files.rows import choose_rows, dated_rows
from windfit.operations.files.samples import as_speed, sample_of, with_directions
from windfit.operations.record.dataset import Dataset
from windfit.operations.schemas.fields import not_applicable
from windfit.records.periods import Period

_OF_REFERENCE = {
    **dict.fromkeys(("column", "u_column", "v_column"), "reference_column"),
    "direction_column": "reference_direction_column",
    "unit": "reference_unit",
    "where": "reference_where",
}
_SHARED = {name: name for name in ("latitude", "longitude", "missing_values")}
_FIELD = re.compile(r"`(\w+)`")


def read_cleaning_log(
    content: bytes, stamps: Stamps | None, day_first: bool | None, limits: Limits
) -> tuple[list[Period], list[Notice]]:
    with _about("exclude", "cleaning log", {}):
        table = None
        with suppress(InvalidInputError):
            table = log_in_text(decode(content)[0], limits)
        table = table or _table(content, Reading(keeps_columns=True), limits)
    return read_periods(table, stamps, day_first)


def read_reference(fields: SiteFileFields, codes: choosing.Codes, limits: Limits) -> Dataset | None:
    if fields.reference is None:
        for name in dict.fromkeys(_OF_REFERENCE.values()):
            if getattr(fields, name) is not None:
                raise not_applicable(name, "needs a `reference` file. Send one, or remove it.")
        return None
    own = _OF_REFERENCE | _SHARED
    with _about("reference", "reference", own):
        reading = Reading(
            latitude=fields.latitude,
            longitude=fields.longitude,
            keeps_columns=names_a_column(fields.reference_column),
        )
        table = _table(fields.reference, reading, limits)
        rows = choose_rows(dated_rows(table, Timing()), fields.reference_where)
        if rows.stamps is None:
            raise InvalidInputError(
                "times_needed", "No stamps were found. Add a column of them in ISO 8601."
            )
        parts = _speed_columns(rows.table, fields.reference_column, codes)
        is_named = fields.reference_column is not None
        sample = sample_of(
            rows, parts, Stated(fields.reference_unit, None, codes), is_named=is_named
        )
        choice = (fields.reference_direction_column, None)
        sample = with_directions(sample, rows.table, parts, choice, codes, is_required=False)
    notices = (Notice(each.code, _reworded(each.message, own)) for each in sample.notices)
    return Dataset(sample.record, sample.unit, notices=tuple(notices), source=sample.source)


def _speed_columns(
    table: Table, place: int | str | None, codes: choosing.Codes
) -> tuple[Series, ...]:
    if place is None:
        return choosing.default_speed(table, codes)
    column = choosing.find_column(table, place, "column")
    return tuple(read_series(table, choosing.pair_of(table, column) or [as_speed(column)], codes))


def _table(content: bytes, reading: Reading, limits: Limits) -> Table:
    table = read_file(content, reading, limits)
    if not isinstance(table, Table):
        raise unreadable("It is a summary of a wind climate. Send a table with stamps.")
    return table


@contextmanager
def _about(field: str, name: str, own: dict[str, str]) -> Iterator[None]:
    """The reader's refusals speak of `file` and its fields, and must point to this file's."""
    try:
        yield
    except WindfitError as error:
        detail = f"The {name} cannot be used. {_reworded(error.detail, own)}"
        raise type(error)(error.code, detail, own.get(error.field or "", field)) from None


def _reworded(message: str, own: dict[str, str]) -> str:
    """Advice to set a field that this file does not have is replaced."""
    sentences = re.split(r"(?<=\.) ", message)
    kept = [each for each in sentences if set(_FIELD.findall(each)) <= set(own)]
    if len(kept) < len(sentences):
        kept = [*(kept or sentences), "Save it as a plain CSV file, with stamps in ISO 8601."]
    return _FIELD.sub(lambda match: f"`{own.get(match[1], match[1])}`", " ".join(kept))
