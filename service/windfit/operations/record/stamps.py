"""Reads the stamps of a request: ISO 8601 text, and the dates and times of Python."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Annotated, Any, ClassVar, TypeAlias

import numpy as np
from pydantic import Field, PlainValidator, ValidationInfo, WithJsonSchema

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.operations.schemas.fields import Fields, Number, check_limit, limits_of, size_of
from windfit.records.record import Record, Times
from windfit.records.times import SECOND, milliseconds

_EXAMPLE = '"2024-01-31T23:50:00"'
_CHUNK = 2048
_LONGEST_STAMP = 64
_PLAIN = re.compile(r"(\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?)?)(Z|[+-].*)?")
_END_OF_DAY = re.compile(r"(?<=[T ])24(?=:00(:00(\.0+)?)?(Z|[+-].*)?$)")
_YEAR_OR_MONTH = re.compile(r"(\d{4})(-\d\d)?")
_EPOCH, _MILLISECOND = datetime(1970, 1, 1), timedelta(milliseconds=1)
_FIRST, _LAST = np.datetime64("0001-01-01", "ms"), np.datetime64("9999-12-31T23:59:59", "ms")
_NAT = np.datetime64("NaT", "ms")


@dataclass(frozen=True)
class Moment:
    """A stamp as it was written, and its offset from UTC in seconds if it had one."""

    written: np.datetime64
    utc_offset: int | None = None

    def on_clock(self, utc_offset: int | None) -> np.datetime64:
        """The stamp on a record's clock. Unless both have an offset, it counts as written."""
        if utc_offset is None or self.utc_offset is None:
            return self.written
        return self.written + np.timedelta64(utc_offset - self.utc_offset, "s")


@dataclass(frozen=True, eq=False)
class StampList:
    times: Times
    utc_offset: int | None = None

    @property
    def nbytes(self) -> int:
        return self.times.nbytes

    def stamps(self, count: int, field: str) -> tuple[Times, int | None]:
        if len(self.times) != count:
            raise InvalidInputError(
                "invalid_time",
                f"There are {count:,} speeds and {len(self.times):,} stamps. Give one stamp for "
                "each speed, with null where it is missing.",
                field,
            )
        return self.times, self.utc_offset


def _required_moment(given: Any) -> Moment:
    moment = _moment(given)
    if moment is None or np.isnat(moment.written):
        raise InvalidInputError(
            "invalid_time", f'Write a stamp in ISO 8601, such as "2024-01-31" or {_EXAMPLE}.'
        )
    return moment


Stamp: TypeAlias = Annotated[
    Moment, PlainValidator(_required_moment), WithJsonSchema({"type": "string"})
]


class EvenStamps(Fields):
    """Stamps at a constant step."""

    start: Stamp
    """The stamp of the first speed."""
    step: Annotated[Number, Field(ge=0.001)]
    """Seconds from one speed to the next."""

    nbytes: ClassVar[int] = 0

    def stamps(self, count: int, field: str) -> tuple[Times, int | None]:
        start = self.start.written
        if (count - 1) * self.step > (_LAST - start) / np.timedelta64(1, "s"):
            detail = "The stamps would pass the year 9999. Give `step` in seconds, such as 600."
            raise InvalidInputError("invalid_time", detail, field)
        elapsed = np.rint(np.arange(count) * self.step * SECOND).astype("timedelta64[ms]")
        return start + elapsed, self.start.utc_offset


def _time(given: Any, info: ValidationInfo) -> StampList | EvenStamps:
    if isinstance(given, Mapping):
        return EvenStamps.model_validate(given)
    check_limit(size_of(given), limits_of(info), "max_values", "time")
    if hasattr(given, "__array__") and np.ndim(given) == 1:
        return _from_array_like(given)
    if isinstance(given, list | tuple):
        return _from_items(given)
    raise InvalidInputError(
        "invalid_time",
        f'`time` must be a list of stamps, or an object such as {{"start": {_EXAMPLE}, '
        '"step": 600}.',
    )


_EVEN_SCHEMA = {
    "type": "object",
    "properties": {"start": {"type": "string"}, "step": {"type": "number", "minimum": 0.001}},
    "required": ["start", "step"],
    "additionalProperties": False,
}
Time: TypeAlias = Annotated[
    StampList | EvenStamps,
    PlainValidator(_time),
    WithJsonSchema(
        {"anyOf": [{"type": "array", "items": {"type": ["string", "null"]}}, _EVEN_SCHEMA]}
    ),
]


def record_of_series(speeds: Array, series: Any) -> Record:
    """The speeds with the stamps of the pandas Series that they came from, if it has any."""
    if (index := index_of(series)) is None:
        return Record(speeds)
    stamps = _from_array_like(index)
    return Record(speeds, stamps.times, utc_offset=stamps.utc_offset)


def index_of(series: Any) -> Any:
    """The index of a pandas Series if it holds times, and None for anything else."""
    index: Any = getattr(series, "index", None)
    kind = getattr(index, "inferred_type", None)
    if kind == "period":
        return index.to_timestamp()
    return index if kind in ("datetime64", "datetime", "date") else None


def with_index(fields: Mapping[str, Any]) -> Mapping[str, Any]:
    """The fields, with the index of `data` as their `time` unless they have one."""
    if (index := index_of(fields.get("data"))) is None:
        return fields
    profile: Any = fields.get("profile")
    beside = [(name, fields.get(name)) for name in ("direction", "weights")]
    beside += [
        ("profile", each) for _, each in (profile.items() if hasattr(profile, "items") else ())
    ]
    for name, series in beside:
        # A user of pandas expects pairing by the index, while the rows are paired by position.
        if (other := index_of(series)) is not None and not other.equals(index):
            raise InvalidInputError(
                "invalid_time",
                f"`{name}` and `data` have different times in their indexes. Put them in the same "
                "rows first, as with `.reindex(data.index)`.",
                name,
            )
    return {"time": index, **fields}


def _from_array_like(given: Any) -> StampList:
    # numpy knows no time zones: pandas would hand it objects, and polars would drop the zone.
    zoned = getattr(given, "array", given)
    if getattr(zoned, "tz", None) is not None:
        known = zoned.dropna()
        offset = round(known[0].utcoffset().total_seconds()) if len(known) else 0
        instants = _from_array_like(zoned.tz_convert(None)).times
        return StampList(instants + np.timedelta64(offset, "s"), offset)
    if getattr(getattr(given, "dtype", None), "time_zone", None) is not None:
        return _from_items(given.to_list())
    array = np.asarray(given)
    if array.dtype.kind == "M":
        times = array.astype("datetime64[ms]")
        return StampList(np.where((times >= _FIRST) & (times <= _LAST), times, _NAT))
    if hasattr(given, "isna"):
        array = np.where(given.isna(), np.array(None), array)
    return _from_items(array.tolist())


def _from_items(items: Sequence[Any]) -> StampList:
    """The stamps on the clock of the first that has an offset. Text that is no stamp is NaT."""
    times = np.empty(len(items), dtype="datetime64[ms]")
    offsets = np.full(len(items), np.nan)
    for start in range(0, len(items), _CHUNK):
        rows = slice(start, start + _CHUNK)
        times[rows], offsets[rows] = _read_alike(items[rows]) or _read_each(items[rows], start)
    has_offset = ~np.isnan(offsets)
    if not has_offset.any():
        return StampList(times)
    first = offsets[has_offset.argmax()]
    milliseconds(times)[has_offset] += (SECOND * (first - offsets[has_offset])).astype(np.int64)
    return StampList(times, int(first))


def _read_alike(items: Sequence[Any]) -> tuple[Times, float] | None:
    """All at once, where the stamps differ only in the digits of their date and time."""
    try:
        first, text = _PLAIN.fullmatch(items[0]), "\n".join([*items, ""]).encode("ascii")
        if first is None or np.isnat((moment := _from_text(items[0])).written):
            return None
        table = np.frombuffer(text, dtype=np.uint8).reshape(len(items), len(items[0]) + 1)
        width, is_digit = first.end(1), table - np.uint8(ord("0")) < 10
        is_digit[:, width:] = False
        if not np.where(is_digit[0], is_digit, table == table[0]).all():
            return None
        times = table[:, :width].copy().view(f"S{width}").ravel().astype("datetime64[ms]")
    except (TypeError, ValueError):
        return None
    offset = np.nan if moment.utc_offset is None else moment.utc_offset
    return (times, offset) if times.min() >= _FIRST else None


def _read_each(items: Sequence[Any], start: int) -> tuple[list[np.datetime64], list[int | None]]:
    times, offsets = [], []
    for index, item in enumerate(items, start):
        if (moment := _moment(item)) is None:
            raise InvalidInputError(
                "invalid_time",
                f"`time` holds something other than a stamp at index {index}. Write each stamp as "
                f"text in ISO 8601, such as {_EXAMPLE}.",
            )
        times.append(moment.written)
        offsets.append(moment.utc_offset)
    return times, offsets


def _moment(given: Any) -> Moment | None:
    """NaT for a stamp that is missing or cannot be read, and None for what is no stamp at all."""
    if isinstance(given, str):
        return _from_text(given)
    if isinstance(given, np.datetime64):
        time = given.astype("datetime64[ms]")
        return Moment(time if _FIRST <= time <= _LAST else _NAT)
    # The NaT of pandas is a datetime that differs from itself, as NaN does.
    if given is None or (isinstance(given, float | datetime) and given != given):
        return Moment(_NAT)
    if isinstance(given, datetime):
        return _from_datetime(given)
    return Moment(np.datetime64(given, "ms")) if isinstance(given, date) else None


def _from_text(text: str) -> Moment:
    text = text.strip().upper() if len(text) <= _LONGEST_STAMP else ""
    if short := _YEAR_OR_MONTH.fullmatch(text):
        text = f"{short[1]}{short[2] or '-01'}-01"
    text, days = _END_OF_DAY.subn("00", text)
    try:
        return _from_datetime(datetime.fromisoformat(text) + timedelta(days))
    except (ValueError, OverflowError):
        return Moment(_NAT)


def _from_datetime(given: datetime) -> Moment:
    offset = given.utcoffset()
    written = np.datetime64((given.replace(tzinfo=None) - _EPOCH) // _MILLISECOND, "ms")
    return Moment(written, None if offset is None else round(offset.total_seconds()))
