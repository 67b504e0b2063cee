"""Chooses the events of a record as a request asks, and says what is wrong with them."""

from dataclasses import dataclass, replace

import numpy as np

from windfit.assessment.summary import HIGHEST_PLAUSIBLE_SPEED
from windfit.errors import InvalidInputError
from windfit.notices import Notice
from windfit.operations.extremes.request import Approach, ExtremesOptions
from windfit.records import calendar
from windfit.records.record import Record, Times
from windfit.records.screening import runs_matter
from windfit.records.stuck import stuck_runs
from windfit.records.times import iso
from windfit.units import METRES_PER_SECOND
from windfit.wind.extremes.checks import listed
from windfit.wind.extremes.events import (
    Events,
    Observations,
    Years,
    annual_maxima,
    default_storms,
    default_threshold,
    peaks_over,
    years_of,
)
from windfit.wind.extremes.spikes import find_spikes

_YEARS_FOR_MAXIMA = 10
_FEWEST_MAXIMA, _FEWEST_STORMS, _MOST_STORMS = 3, 5, 20_000
_NEARLY_A_YEAR = 0.9
_FEWEST_AT_LIMIT = 3
# A calendar month is missing if it has under this share of an average month's observed time.
_THIN_MONTH = 0.25
# Peaks are no longer extremes if more than this share of all speeds exceeds their threshold.
_MOST_EXCEEDING = 0.25

_STUCK = Notice("stuck_sensor", "For the return levels, these runs already count as gaps.")
_SPIKES_DROPPED = "They were left out as faults. If they were real winds, the levels are too low."
_SPIKES_KEPT = (
    "They count as events, because a thunderstorm can look the same. If they are faults, the "
    "levels are too high: leave them out with `screen` or `exclude`."
)


@dataclass(frozen=True)
class Selection:
    approach: Approach
    events: Events
    observed: Observations
    years_left_out: list[int]
    notices: list[Notice]


def select_events(record: Record, options: ExtremesOptions, unit: str) -> Selection:
    """Stuck runs count as gaps even without `screen`, since they hide a year's storms."""
    runs = stuck_runs(record.speeds)
    is_stuck = runs.covers(record.speeds)
    observed = Observations.of(record.dated, np.where(is_stuck, np.nan, record.speeds))
    selection = _select_checking_spikes(observed, record.dated, options, unit)
    notices = [_STUCK] * runs_matter(runs, record) + _saturation_notices(selection)
    return replace(selection, notices=notices + selection.notices)


def _saturation_notices(selection: Selection) -> list[Notice]:
    """A sensor's limit shows as a top speed that is far commoner than the speed under it."""
    speeds, top = selection.observed.speeds, selection.events.speeds.max()
    count = np.count_nonzero(selection.events.speeds == top)
    below = np.count_nonzero(speeds == speeds.max(where=speeds < top, initial=0.0))
    if count < _FEWEST_AT_LIMIT or np.count_nonzero(speeds == top) < _FEWEST_AT_LIMIT * below:
        return []
    message = (
        f"{count} events have the same highest speed, {top:.4g}. If that is the sensor's limit, "
        "the levels are too low; if it is a code, list it in `missing_values`."
    )
    return [Notice("saturated_sensor", message)]


def _select_checking_spikes(
    observed: Observations, stamps: Times, options: ExtremesOptions, unit: str
) -> Selection:
    selection = _select(observed, stamps, options)
    is_spike = find_spikes(observed.speeds)
    in_doubt = np.flatnonzero(is_spike & np.isin(observed.times, selection.events.times))
    if not in_doubt.size:
        return selection
    # Where most events are this short, they are the site's weather and not the logger's faults.
    screens = options.screens and 2 * in_doubt.size < len(selection.events.speeds)
    is_impossible = observed.speeds * METRES_PER_SECOND[unit] > HIGHEST_PLAUSIBLE_SPEED
    is_dropped = is_spike & (screens | is_impossible)
    if is_dropped.any():
        selection = _select(observed.without(is_dropped), stamps, options)
    is_kept = is_spike & np.isin(observed.times, selection.events.times)
    notices = [
        Notice(
            "isolated_spike",
            "These values are far above the speeds just before and after them: "
            f"{listed([name_of(observed, row) for row in rows.tolist()])}. {outcome}",
        )
        for rows, outcome in (
            (in_doubt[is_dropped[in_doubt]], _SPIKES_DROPPED),
            (np.flatnonzero(is_kept), _SPIKES_KEPT),
        )
        if rows.size
    ]
    return replace(selection, notices=notices + selection.notices)


def name_of(dated: Observations | Events, row: int) -> str:
    return f"{dated.speeds[row]:.4g} at {iso(dated.times[row])}"


def _select(observed: Observations, stamps: Times, options: ExtremesOptions) -> Selection:
    approach = options.chosen_approach()
    if approach != "peaks":
        years = years_of(observed, stamps, options.year_start)
        is_long = years.complete(options.min_coverage).sum() >= _YEARS_FOR_MAXIMA
        if approach or is_long or observed.is_yearly:
            return _select_maxima(observed, years, options.min_coverage)
    return _select_peaks(observed, options)


def _select_maxima(observed: Observations, years: Years, min_coverage: float) -> Selection:
    events, is_complete = annual_maxima(observed, years, min_coverage), years.complete(min_coverage)
    count, kept = len(events.speeds), years.numbers[is_complete]
    if count < _FEWEST_MAXIMA:
        raise InvalidInputError(
            "too_few_values",
            f"Annual maxima need at least {_FEWEST_MAXIMA} complete years, and the record has "
            f"{count}. Use storm peaks (`approach` peaks, with exponential or generalized_pareto), "
            "or lower `min_coverage`.",
            "approach",
        )
    left_out = np.setdiff1d(np.arange(years.numbers[0], years.numbers[-1] + 1), kept)
    notices = []
    if count < _YEARS_FOR_MAXIMA:
        message = (
            f"The levels rest on only {count} annual maxima. Under {_YEARS_FOR_MAXIMA} complete "
            "years, storm peaks use a record better: set `approach` to peaks."
        )
        notices.append(Notice("short_record", message))
    # Nearly every record begins and ends with a part of a year, which needs no warning.
    if (inner := left_out[(left_out > kept[0]) & (left_out < kept[-1])]).size:
        message = (
            f"These years have valid speeds for less than {100 * min_coverage:g}% of their time, "
            f"and were left out: {listed([str(year) for year in inner])}. Time with a stuck sensor "
            "counts as a gap. If storms caused the gaps, the levels are too low."
        )
        notices.append(Notice("incomplete_years", message))
    if observed.speeds.max() > events.speeds.max():
        message = (
            f"The highest speed of the record, {name_of(observed, int(observed.speeds.argmax()))}, "
            "lies in an incomplete year and was not fitted. To use it, change `year_start` or "
            "`min_coverage`, or set `approach` to peaks."
        )
        notices.append(Notice("incomplete_years", message))
    return Selection("annual_maxima", events, observed, left_out.tolist(), notices)


def _select_peaks(observed: Observations, options: ExtremesOptions) -> Selection:
    if observed.is_yearly:
        raise InvalidInputError(
            "option_not_applicable",
            "The record has about one value a year, so it shows no storms. Set `approach` to "
            "annual_maxima.",
            "approach",
        )
    threshold = options.threshold or default_threshold(observed, options.separation)
    if threshold is None or not observed.step:
        raise InvalidInputError(
            "too_few_values",
            f"The record does not hold more than {default_storms(observed)} separate storms. Its "
            f"valid speeds cover {365.25 * observed.years:,.0f} days, without any stuck runs. Send "
            "a record of a year or more, or shorten `separation`.",
            "data",
        )
    events = peaks_over(observed, threshold, options.separation, _MOST_STORMS + 1)
    if not _FEWEST_STORMS <= (count := len(events.speeds)) <= _MOST_STORMS:
        is_few = count < _FEWEST_STORMS
        raise InvalidInputError(
            "too_few_values" if is_few else "invalid_field",
            f"{count if is_few else 'Too many'} storms exceed the `threshold` of {threshold:g}, "
            f"and a fit takes {_FEWEST_STORMS} to {_MOST_STORMS:,}. The highest speed is "
            f"{observed.speeds.max(initial=0):.4g}. Change `threshold`, or leave it out.",
            "threshold",
        )
    notices = _season_notices(observed)
    if (share := float((observed.speeds > threshold).mean())) > _MOST_EXCEEDING:
        message = (
            f"{share:.0%} of all speeds exceed the threshold of {threshold:.4g}, so the peaks are "
            "not extremes and the levels can be far off. Raise `threshold`, or send more data."
        )
        notices.append(Notice("low_threshold", message))
    return Selection("peaks", events, observed, [], notices)


def _season_notices(observed: Observations) -> list[Notice]:
    covered = np.bincount(calendar.months(observed.times) % 12, observed.durations, minlength=12)
    thin = [calendar.MONTH_NAMES[k] for k in np.flatnonzero(covered < _THIN_MONTH * covered.mean())]
    if observed.years >= _NEARLY_A_YEAR and not thin:
        return []
    missing = f", with little or nothing of {listed(thin)}" if thin else ""
    message = (
        f"The valid speeds cover {observed.years:.2f} years{missing}. Storms follow the seasons, "
        "and the intervals do not allow for a missing season. Send at least one whole year."
    )
    return [Notice("short_record", message)]
