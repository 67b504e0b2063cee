"""Finding annual maxima, storm peaks and spikes, against plain loops."""

import numpy as np
import pytest

from tests.wind.storms import between, weather
from windfit.wind.extremes.events import (
    Observations,
    annual_maxima,
    default_threshold,
    peaks_over,
    years_of,
)
from windfit.wind.extremes.spikes import find_spikes

TIMES, SPEEDS = weather(4)


def test_a_year_may_begin_in_any_month():
    observed = Observations.of(TIMES, SPEEDS)
    years = years_of(observed, TIMES, 7)
    assert years.numbers.tolist() == [2000, 2001, 2002, 2003, 2004]
    assert years.coverage == pytest.approx([181 / 365, 1, 1, 1, 184 / 365])
    expected = [SPEEDS[between(TIMES, f"{y}-07", f"{y + 1}-07")].max() for y in (2001, 2002, 2003)]
    assert annual_maxima(observed, years, 0.9).speeds.tolist() == expected


def test_copied_rows_do_not_fill_a_gap():
    kept = np.flatnonzero(~between(TIMES, "2002-03", "2002-09")).repeat(2)
    observed = Observations.of(TIMES[kept], SPEEDS[kept])
    assert years_of(observed, TIMES[kept], 1).coverage == pytest.approx([1, 181 / 365, 1, 1])
    assert observed.years == pytest.approx(4 - 184 / 365.25)


def peaks_by_loop(times, speeds, hours):
    taken = []
    for row in np.argsort(-speeds, kind="stable")[:1500]:
        if (np.abs(times[row] - times[taken]) > np.timedelta64(hours, "h")).all():
            taken.append(row)
    return speeds[taken]


@pytest.mark.parametrize("hours", [12, 48])
def test_storms_are_the_highest_speeds_that_lie_apart_in_time(hours):
    kept = np.random.default_rng(0).random(len(TIMES)) < 0.8
    observed = Observations.of(TIMES[kept], SPEEDS[kept])
    expected = peaks_by_loop(TIMES[kept], SPEEDS[kept], hours)
    assert default_threshold(observed, hours) == expected[20]
    found = peaks_over(observed, expected[20], hours, most=1000)
    assert sorted(found.speeds) == sorted(expected[:20])


def test_storms_that_tie_at_the_threshold_are_all_kept():
    speeds = np.round(SPEEDS / 2) * 2
    peaks = peaks_by_loop(TIMES, speeds, 48)
    assert peaks[19] == peaks[20]
    assert default_threshold(Observations.of(TIMES, speeds), 48) == peaks[19] - 1


@pytest.mark.parametrize("rows", [[0], [700], [700, 701], [len(SPEEDS) - 1]])
def test_a_spike_is_found_and_no_storm_is_taken_for_one(rows):
    speeds = SPEEDS.copy()
    speeds[rows] = 50
    assert np.flatnonzero(find_spikes(speeds)).tolist() == rows
