"""The faults of a record: found on every request, and removed only when asked."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array, Mask
from windfit.notices import Notice
from windfit.records.balance import HARMLESS_SHIFT
from windfit.records.ordering import HARMLESS_REPEATS, Repeats, extra_reports, find_repeats
from windfit.records.record import Channel, Record
from windfit.records.stuck import NO_RUNS, Runs, stuck_directions, stuck_runs

# Faults in a smaller share of a record cannot move its result.
NOTABLE_FAULTS = 0.001
# Sound barometers and hygrometers rest on one value for days.
_SCREENED_CHANNELS = ("speed", "temperature")
_REMEDY = "Set `auto` or `screen` to true to"


@dataclass(frozen=True, eq=False)
class Faults:
    """Each mask and run refers to the rows of the record in which they were found."""

    repeats: Repeats
    extra: Mask
    speed_runs: Runs
    stuck: Mask
    direction_runs: Runs
    stuck_directions: Mask

    @property
    def surplus(self) -> Mask:
        """The rows that say again what another row says."""
        return self.repeats.copies | self.extra


def find_faults(record: Record, step: float) -> Faults:
    """The faults of a record that is sorted, or has no times and a step of 0."""
    none = np.zeros(len(record.speeds), dtype=bool)
    repeats, extra = Repeats(none, 0), none
    if record.times is not None:
        repeats = find_repeats(record)
        extra = extra_reports(record, step) & ~repeats.copies
    speeds, directions = record.speeds, record.directions
    # Copies would make every run longer than it was.
    if (surplus := repeats.copies | extra).any():
        speeds = np.where(surplus, np.nan, speeds)
        directions = None if directions is None else np.where(surplus, np.nan, directions)
    runs = stuck_runs(speeds)
    stuck = runs.covers(speeds)
    vane = NO_RUNS, none
    if directions is not None:
        vane = stuck_directions(directions, np.where(stuck, np.nan, speeds))
    return Faults(repeats, extra, runs, stuck, *vane)


def screen(record: Record, faults: Faults) -> Record:
    """The record without its surplus rows, and with its stuck values missing."""
    rows = ~faults.surplus
    record = record.take(rows)
    channels = [_channel_runs(each).covers(each.values) for each in record.channels]
    return record.without(faults.stuck[rows], faults.stuck_directions[rows], channels)


def fault_notices(record: Record, faults: Faults, is_screened: bool) -> list[Notice]:
    """Warnings on the faults that are still in what will be fitted."""
    notices = _repeat_notices(record, faults.repeats, is_screened)
    if is_screened:
        return notices
    if runs_matter(runs := faults.speed_runs, record):
        message = (
            f"The speed sensor seems stuck {_how_long(runs)}. These runs hold "
            f"{_share(faults.stuck, record.speeds)} of the speeds. Without them the mean speed "
            f"would change by {_shift(record, faults.stuck):+.1%}. {_REMEDY} take them as missing."
        )
        notices.append(Notice("stuck_sensor", message))
    notices += _channel_notices(record)
    if len(runs := faults.direction_runs) and record.directions is not None:
        message = (
            f"The vane seems stuck {_how_long(runs)}. These runs hold "
            f"{_share(faults.stuck_directions, record.directions)} of the directions. They do not "
            "change the mean speed, but they put its wind in the wrong sectors. "
            f"{_REMEDY} take them as missing."
        )
        notices.append(Notice("stuck_vane", message))
    if faults.extra.any() and abs(shift := _shift(record, faults.extra)) >= HARMLESS_SHIFT:
        message = (
            f"Extra reports between the regular ones are {_share(faults.extra, record.speeds)} of "
            f"the speeds. Without them the mean speed would change by {shift:+.1%}. {_REMEDY} "
            "leave them out."
        )
        notices.append(Notice("irregular_times", message))
    return notices


def runs_matter(runs: Runs, record: Record) -> bool:
    """A few stuck values matter only if they are high, since power grows with the cube."""
    if not len(runs):
        return False
    are_few = runs.counts.sum() < NOTABLE_FAULTS * np.count_nonzero(~np.isnan(record.speeds))
    return bool(not are_few or runs.values.max() > (record.mean or 0.0))


def _channel_runs(channel: Channel) -> Runs:
    return stuck_runs(channel.values) if channel.quantity in _SCREENED_CHANNELS else NO_RUNS


def _channel_notices(record: Record) -> Iterator[Notice]:
    for each in record.channels:
        if record.is_other(each) and len(runs := _channel_runs(each)):
            place = f" at {each.height:g} m" if each.height else ""
            use = "shear" if each.quantity == "speed" else "air density"
            message = (
                f"The {each.quantity} sensor{place}, which gives the {use}, seems stuck "
                f"{_how_long(runs)}. {_REMEDY} take those values as missing."
            )
            yield Notice("stuck_sensor", message)


def _repeat_notices(record: Record, repeats: Repeats, is_screened: bool) -> list[Notice]:
    copies = 0 if is_screened else int(np.count_nonzero(repeats.copies))
    if not repeats.matter:
        return []
    count = np.count_nonzero(~np.isnan(record.speeds))
    if copies + repeats.conflicts < HARMLESS_REPEATS * count:
        return []
    parts = [f"{copies + repeats.conflicts:,} of the {count:,} speeds repeat an earlier stamp."]
    if copies:
        parts.append(f"{copies:,} of them are exact copies. {_REMEDY} keep one of each.")
    if repeats.conflicts:
        parts.append(
            "Different speeds share a stamp, so several stations, turbines or heights may be mixed "
            "here. Send one of them at a time; in a file, choose it with `where`."
        )
    return [Notice("repeated_times", " ".join(parts))]


def _how_long(runs: Runs) -> str:
    longest = runs.counts.argmax()
    run = f"at {runs.values[longest]:g} for {runs.counts[longest]:,} values in a row"
    return run if len(runs) == 1 else f"{len(runs):,} times, the longest {run}"


def _share(rows: Mask, values: Array) -> str:
    share = np.count_nonzero(rows) / np.count_nonzero(~np.isnan(values))
    return f"{share:.1%}" if share >= 0.001 else "under 0.1%"


def _shift(record: Record, rows: Mask) -> float:
    """The relative change of the mean if these rows were left out."""
    before, after = record.mean, replace(record, speeds=np.where(rows, np.nan, record.speeds)).mean
    return after / before - 1 if before and after is not None else 0.0
