"""Reads stamps that are written as text."""

import numpy as np
import polars as pl

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.formats.stamps import patterns
from windfit.formats.stamps.calendar import (
    FIRST_YEAR,
    LAST_YEAR,
    NAT,
    SECONDS_A_DAY,
    dates_of,
    dates_of_ordinals,
    later,
)
from windfit.formats.stamps.readings import Order, Parsed, faults_of
from windfit.names import quoted
from windfit.records.record import Times

_SAMPLE = 50
_MOST_OFFSETS = 6
_LONGEST_MONTH = np.timedelta64(31, "D")
_ISO_FORMATS = ("%Y-%m-%d %H:%M:%S", "%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S", "%Y-%m-%dT%H:%M")
_EARLIEST, _LATEST = np.datetime64(f"{FIRST_YEAR}", "ms"), np.datetime64(f"{LAST_YEAR + 1}", "ms")


def read_texts(cells: pl.Series) -> list[Parsed]:
    """A reading for each order of day and month that the spelling allows."""
    times = _plain_iso(cells)
    rest = np.flatnonzero(np.isnat(times))
    offsets = np.full(len(cells), np.nan)
    by_order: dict[Order, Times] = {}
    texts = _respelled(cells.gather(rest))
    # One column may hold several spellings, as when files were joined.
    for pattern in patterns.DATES:
        if not rest.size:
            break
        matches = texts.str.contains(pattern).to_numpy()
        if not matches.any():
            continue
        parts = texts.filter(matches).str.extract_groups(pattern).struct.unnest()
        rows, clock = rest[matches], _seconds(parts)
        offsets[rows] = _offsets(parts)
        for order, dates in _dates(parts).items():
            target = by_order.setdefault(order, np.full(len(cells), NAT)) if order else times
            target[rows] = later(dates, clock)
        rest, texts = rest[~matches], texts.filter(~matches)
    if rest.size == len(cells):
        return [Parsed(_short_months(texts))]
    stated = None if np.isnan(offsets).all() else offsets
    readings = [Parsed(_merged(times, each), order, stated) for order, each in by_order.items()]
    return readings or [Parsed(times, None, stated)]


def _respelled(cells: pl.Series) -> pl.Series:
    """In lower case, and without the spellings that the patterns would take for others."""
    texts = cells.str.to_lowercase()
    if texts.head(_SAMPLE).str.contains("^[0-9]{8} [0-9]{3}$").any():
        # Beside 130 for 01:30, 10 is ten past midnight.
        texts = texts.str.head(9) + texts.str.slice(9).str.zfill(4)
    for pattern, plain in patterns.RESPELLINGS:
        if texts.head(_SAMPLE).str.contains(pattern).any():
            texts = texts.str.replace_all(pattern, plain)
    return texts


def _merged(clear: Times, doubtful: Times) -> Times:
    """Joins the stamps whose order of day and month is clear with those of one reading.

    A spreadsheet that expects the other order converts the first twelve days of each month wrongly,
    and leaves the other days as text. That is undone if it makes the series more regular.
    """
    is_clear = ~np.isnat(clear)
    merged = np.where(is_clear, clear, doubtful)
    days, months = (clear[is_clear].astype(f"datetime64[{unit}]") for unit in "DM")
    day, count = (days - months).astype(float) + 1, months.astype(float)
    if not day.size or day.max() > 12:
        return merged
    swapped = merged.copy()
    swapped[is_clear] = dates_of(1970 + count // 12, day, count % 12 + 1) + (clear[is_clear] - days)
    is_better = np.less(faults_of(swapped), faults_of(merged)).all()
    return swapped if is_better else merged


def _short_months(texts: pl.Series) -> Times:
    """Stamps such as `Jan-20`, if they run from month to month."""
    for pattern in patterns.SHORT_MONTHS:
        if texts.head(_SAMPLE).str.contains(pattern).any():
            times = _dates(texts.str.extract_groups(pattern).struct.unnest())[None]
            steps = np.abs(np.diff(times[~np.isnat(times)]))
            steps = steps[steps.astype(bool)]
            if 2 * np.count_nonzero(steps <= _LONGEST_MONTH) > steps.size:
                return times
    return np.full(len(texts), NAT)


def read_clock_texts(cells: pl.Series) -> tuple[Array, Array]:
    """Seconds from midnight and seconds ahead of UTC, with NaN where a cell gives none."""
    # A workbook may put a clock time on the first day of its calendar, and 24:00 on the next.
    texts = _respelled(cells).str.replace(r"^(?:1899-12-3[01]|19(?:00|70)-01-01)[ t]", "")
    texts = texts.str.replace(r"^1 day, 0:", "24:").str.replace(r"^0 days ", "")
    pattern = rf"^{patterns.CLOCK}{patterns.END}"
    parts = texts.str.extract_groups(pattern).struct.unnest()
    offsets = _offsets(parts)
    if np.unique(offsets).size > _MOST_OFFSETS:
        # These are the ends of periods, as in 02:00-03:00.
        offsets = np.full(len(cells), np.nan)
    return np.where(parts["hour"].is_null(), np.nan, _seconds(parts)), offsets


def read_formatted(cells: pl.Series, time_format: str) -> Parsed:
    """`time_format` has the codes of strftime."""
    pattern = time_format.replace(".%f", "%.f").replace("%f", "%6f")
    offsets = None
    if "%z" in pattern or "%:z" in pattern:
        lowered = cells.str.to_lowercase()
        parts = lowered.str.extract_groups(rf"(?:(?P<zone>z)|{patterns.OFFSET})$").struct.unnest()
        offsets = _offsets(parts)
        cells = cells.str.replace(r"(?:Z|[-+][0-9]{2}:?(?:[0-9]{2})?)$", "").str.strip_chars()
        pattern = pattern.replace("%:z", "").replace("%z", "").strip()
    # polars takes neither an hour without minutes, nor a month without a day.
    if any(code in pattern for code in ("%H", "%I")) and "%M" not in pattern:
        cells, pattern = cells + " 00", f"{pattern} %M"
    if not any(code in pattern for code in ("%d", "%e", "%j", "%F", "%D", "%s", "%-d")):
        cells, pattern = cells + " 01", f"{pattern} %d"
    try:
        times = _strptime(cells, pattern)
        if np.isnat(times).any():
            midnights = _strptime(cells.str.replace(r"(^|[ T_])24(:?00)", "${1}00${2}"), pattern)
            times = np.where(np.isnat(times), midnights + np.timedelta64(1, "D"), times)
    except pl.exceptions.PolarsError:
        raise InvalidInputError(
            "invalid_field",
            f"{quoted(time_format)} is not a format of stamps. Write `time_format` with the codes "
            "of strftime, such as %d/%m/%Y %H:%M.",
            "time_format",
        ) from None
    return Parsed(_in_usual_century(times) if "%y" in pattern else times, None, offsets)


def month_numbers(cells: pl.Series) -> Array:
    """From numbers or from names."""
    numbers = cells.str.strip_chars("-/").cast(pl.Float64, strict=False)
    if numbers.null_count():
        names = cells.str.to_lowercase().str.extract(patterns.MONTH_START)
        named = names.replace_strict(patterns.MONTHS, default=None, return_dtype=pl.Float64)
        numbers = numbers.fill_null(named)
    return numbers.clip(0, 13).to_numpy()


def _plain_iso(cells: pl.Series) -> Times:
    """Most files have one of these formats, which polars reads ten times faster than a pattern."""
    sample = cells.head(_SAMPLE)
    if sample.str.contains(r"^[0-9]{4}-[0-9]{2}-[0-9]{2}[ T][0-9:]{5,8}$").any():
        for each in _ISO_FORMATS:
            if 2 * np.count_nonzero(np.isnat(_strptime(sample, each))) < len(sample):
                return _strptime(cells, each)
    return np.full(len(cells), NAT)


def _strptime(cells: pl.Series, pattern: str) -> Times:
    parsed = cells.str.to_datetime(pattern, time_unit="ms", strict=False, cache=False)
    times = parsed.to_numpy()
    return np.where((times >= _EARLIEST) & (times < _LATEST), times, NAT)


def _in_usual_century(times: Times) -> Times:
    """Two-digit years follow the same rule with a `time_format` as without one."""
    months = times.astype("datetime64[M]")
    count = np.where(np.isnat(times), np.nan, months.astype(np.int64))
    return np.asarray(dates_of((count // 12 + 70) % 100, count % 12 + 1) + (times - months))


def _dates(parts: pl.DataFrame) -> dict[Order | None, Times]:
    year = _number(parts, "year")
    if "ordinal" in parts.columns:
        return {None: dates_of_ordinals(year, _number(parts, "ordinal"))}
    if "month" in parts.columns:
        return {None: dates_of(year, month_numbers(parts["month"]), _number(parts, "day", 1.0))}
    first, following = _number(parts, "first"), _number(parts, "next")
    dates: dict[Order | None, Times] = {
        Order.DAY_FIRST: dates_of(year, following, first),
        Order.MONTH_FIRST: dates_of(year, first, following),
    }
    if (year < 100).all():
        dates[Order.YEAR_FIRST] = dates_of(first, following, year)
    return dates


def _seconds(parts: pl.DataFrame) -> Array:
    hour, minute, second = (_number(parts, name, 0.0) for name in ("hour", "minute", "second"))
    if "hour" not in parts.columns:
        return hour
    half = parts["half"].fill_null("")
    hour = np.where(
        (half != "").to_numpy() & (hour <= 12), hour % 12 + 12 * (half == "p").to_numpy(), hour
    )
    fraction = ("0." + parts["fraction"]).cast(pl.Float64).fill_null(0.0).to_numpy()
    seconds = 3600 * hour + 60 * minute + second + fraction
    return np.where((minute < 60) & (second <= 60) & (seconds <= SECONDS_A_DAY), seconds, np.nan)


def _offsets(parts: pl.DataFrame) -> Array:
    if "zone" not in parts.columns:
        return np.full(len(parts), np.nan)
    named = parts["zone"].replace_strict(patterns.ZONES, default=None, return_dtype=pl.Float64)
    hours = _number(parts, "ahead") + _number(parts, "ahead_minutes", 0.0) / 60
    hours = np.where(parts["sign"].eq_missing("-").to_numpy(), -hours, hours)
    return np.round(3600 * np.where(np.abs(hours) <= 14, hours, named.to_numpy()))


def _number(parts: pl.DataFrame, name: str, default: float = np.nan) -> Array:
    if name not in parts.columns:
        return np.full(len(parts), default)
    return parts[name].cast(pl.Float64).fill_null(default).to_numpy()
