"""The steps that choose the rows of a record: its order, `start`, `end`, `exclude` and `screen`."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from windfit.errors import InvalidInputError
from windfit.notices import Notice
from windfit.operations.record.dataset import Dataset
from windfit.operations.record.fields import RecordFields, period_between
from windfit.operations.record.journal import Journal, valid_count
from windfit.records.ordering import in_time_order, is_in_order
from windfit.records.periods import Period, exclude, within
from windfit.records.record import Record
from windfit.records.screening import Faults, fault_notices, find_faults, screen
from windfit.records.times import iso, usual_step
from windfit.wind.directions import without_codes

# With more speeds than this share lacking a stamp, the record counts as undated.
MOST_UNDATED = 0.05


@dataclass(frozen=True, eq=False)
class Cleaned:
    period: Record
    """The sorted rows from `start` to `end`, with all their values."""
    step: float
    """Seconds, or 0 where the times give none."""
    faults: Faults
    """Found in the rows of `period`."""
    screened: Record
    """The sorted rows after `exclude` and `screen`."""
    record: Record
    """What goes on to the fit."""
    excluded: Sequence[Period] = ()


def clean(given: Record, dataset: Dataset, options: RecordFields, journal: Journal) -> Cleaned:
    if not given.is_series:
        return Cleaned(given, 0.0, find_faults(Record(np.empty(0)), 0.0), given, given)
    needing = options.fields_needing_times() + ["reference"] * (dataset.reference is not None)
    is_asked = options.screens or options.auto or options.hub_height is not None
    uses_times = bool(needing) or options.needs_times or is_asked
    period = _in_order(given, needing, options, uses_times, journal)
    undated = valid_count(given.speeds) - valid_count(period.speeds)
    journal.removed["undated"] = undated if uses_times else 0
    period = _from_start_to_end(period, options, journal)
    step = 0.0 if period.times is None else usual_step(period.times)
    periods = [*dataset.exclusions, *options.excluded_periods(period.utc_offset)]
    record = _excluded(period, periods, journal) if options.exclude or periods else period
    vane = None if record.directions is None else without_codes(record.directions)
    readings = replace(record, directions=vane)
    faults = find_faults(readings, step)
    journal.notices += fault_notices(readings, faults, options.screens)
    if options.screens:
        record = _screened(record, faults, journal)
    is_untouched = not uses_times and record.times is not None
    # Unasked, no speed is dropped, and series that stand under one another are not interleaved.
    if is_untouched and (undated or (faults.repeats.matter and not is_in_order(given.dated))):
        return Cleaned(period, step, faults, record, replace(given, times=None))
    return Cleaned(period, step, faults, record, record, periods)


def _in_order(
    record: Record, needing: list[str], options: RecordFields, uses_times: bool, journal: Journal
) -> Record:
    """The sorted rows that have stamps, or all rows without times if too few have."""
    cause = "the record has none"
    remedy = "Give `time`; for a file, name its stamps with `time_column` and `time_format`."
    if record.times is not None and len(record.speeds):
        lacking = np.isnat(record.times)
        undated, count = valid_count(record.speeds[lacking]), valid_count(record.speeds)
        cause = f"{undated:,} of the {count:,} speeds have no stamp that can be read"
        remedy = "Write `time` in ISO 8601; for a file, set `time_column` or `time_format`."
        if undated <= MOST_UNDATED * count and not lacking.all():
            if undated:
                fate = "They are left out" if uses_times else "They are fitted with the others"
                journal.notices.append(Notice("unreadable_times", f"{cause}. {fate}. {remedy}"))
            return in_time_order(record)
        message = f"{cause}, so the record is taken as undated. {remedy}"
        journal.notices.append(Notice("unreadable_times", message))
    if needing or options.needs_times:
        subject = f"`{needing[0]}`" if needing else "This analysis"
        detail = f"{subject} needs the time of each speed, but {cause}. {remedy}"
        raise InvalidInputError("times_needed", detail, needing[0] if needing else "time")
    return replace(record, times=None)


def _from_start_to_end(record: Record, options: RecordFields, journal: Journal) -> Record:
    if not (named := options.given(["start", "end"])):
        return record
    period = period_between(options.start, options.end, record.utc_offset)
    kept = record.take(within(record.dated, [period]))
    if not valid_count(kept.speeds):
        raise InvalidInputError(
            "empty_period",
            f"No speed lies in the period that was asked for. {_span(record)} Change "
            f"{' or '.join(f'`{name}`' for name in named)}.",
            named[0],
        )
    journal.count("outside_period", record.speeds, kept.speeds)
    journal.applied += named
    journal.steps.append({"name": "period", "mean": kept.mean})
    return kept


def _excluded(record: Record, periods: list[Period], journal: Journal) -> Record:
    kept = exclude(record, periods)
    if valid_count(record.speeds) and not valid_count(kept.speeds):
        detail = f"`exclude` leaves no speed. {_span(record)} Shorten the excluded periods."
        raise InvalidInputError("empty_period", detail, "exclude")
    before = journal.removed.total()
    journal.count("excluded", record.speeds, kept.speeds)
    journal.count("excluded_directions", record.directions, kept.directions)
    journal.count_channels(record, kept)
    journal.step("exclude", kept)
    if journal.removed.total() == before:
        message = (
            f"`exclude` left nothing out. {_span(record)} Check the dates of the periods, and that "
            "each sensor is All or the beginning of a column's name."
        )
        journal.notices.append(Notice("nothing_excluded", message))
    return kept


def _screened(record: Record, faults: Faults, journal: Journal) -> Record:
    kept = screen(record, faults)
    marked = {
        "stuck": faults.stuck,
        "copies": faults.repeats.copies,
        "extra_reports": faults.extra,
        "stuck_directions": faults.stuck_directions,
    }
    journal.removed.update({name: int(np.count_nonzero(rows)) for name, rows in marked.items()})
    journal.count_channels(record.take(~faults.surplus), kept)
    if faults.stuck.any() and not valid_count(kept.speeds):
        raise InvalidInputError(
            "constant_sample",
            f"Every speed is in a stuck run, the first at {faults.speed_runs.values[0]:g}. The "
            "sensor seems dead; choose another sensor or period.",
            "data",
        )
    journal.step("screen", kept)
    return kept


def _span(record: Record) -> str:
    first, last = (iso(each, record.utc_offset) for each in record.dated[[0, -1]])
    return f"The record runs from {first} to {last}."
