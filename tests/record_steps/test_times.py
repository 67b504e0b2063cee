import numpy as np
import pytest

from tests.dated import stamps
from windfit.records import calendar
from windfit.records.times import iso, slots, usual_step


def test_the_step_survives_gaps_copies_disorder_and_missing_stamps():
    random = np.random.default_rng(0)
    times = stamps(5000, step=600)[random.random(5000) < 0.4]
    times = random.permutation(np.concatenate([times, times[:500], [np.datetime64("NaT", "ms")]]))
    assert usual_step(times) == 600


def test_extra_reports_may_outnumber_the_regular_ones():
    extra = stamps(60, "2021-01-02T00:10", 600)
    assert usual_step(np.union1d(stamps(48), extra)) == 3600


def test_nights_without_readings_are_not_the_step():
    times = stamps(1440, step=600)
    assert usual_step(times[calendar.hours(times) < 6]) == 600


@pytest.mark.parametrize(("unit", "reach"), [("s", 4), ("ms", 3000)])
def test_stamps_that_jitter_keep_their_slots(unit, reach):
    jitter = np.random.default_rng(0).integers(-reach, reach, 3000).astype(f"timedelta64[{unit}]")
    times = stamps(3000, step=600) + jitter
    assert usual_step(times) == 600
    assert slots(times).tolist() == list(range(3000))


@pytest.mark.parametrize("unit", ["M", "Y"])
def test_months_and_years_are_even_steps(unit):
    times = (np.datetime64("1900", unit) + np.arange(120)).astype("datetime64[ms]")
    assert slots(times).tolist() == list(range(120))


def test_slots_show_gaps():
    times = np.append(stamps(10)[[0, 1, 2, 3, 7, 8]], np.datetime64("NaT", "ms"))
    assert slots(times).tolist() == [0, 1, 2, 3, 7, 8, -1]
    assert usual_step(times[:1]) == 0


def test_months_and_hours_are_those_of_the_calendar_before_1970_too():
    times = stamps(3000, "1968-11-30", 18_000)
    dates = times.astype(object)
    assert calendar.months(times).tolist() == [12 * (d.year - 1970) + d.month - 1 for d in dates]
    assert calendar.hours(times).tolist() == [each.hour for each in dates]


def test_a_stamp_is_written_with_its_offset():
    assert iso(stamps(1)[0], -12_600) == "2021-01-01T00:00:00-03:30"
