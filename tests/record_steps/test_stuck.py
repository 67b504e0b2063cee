import numpy as np
import pytest

from tests.dated import wind
from tests.records import series
from windfit.records.stuck import stuck_directions, stuck_runs

SOUND = (
    *("buoy", "de_bilt", "fergus_mph", "kilkenny_knots", "lidar_day", "malin_head_knots"),
    *("malin_head_month_knots", "mast_year", "merra2", "offshore", "published_72", "sand_point"),
    "washington_maxima_mph",
)


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_real_series_loses_under_three_in_a_thousand(name):
    speeds = series(name)
    assert stuck_runs(speeds).counts.sum() < 0.003 * len(speeds)


@pytest.mark.parametrize(("count", "memory"), [(8760, 0.8), (8760, 0.95), (52560, 0.98)])
@pytest.mark.parametrize(
    ("scale", "step", "start_up"), [(1.5, 1, 0), (2, 0.514, 1.5), (1, 1, 1), (2, 0.1, 0.5)]
)
def test_a_calm_coarsely_rounded_station_is_sound(count, memory, scale, step, start_up):
    for seed in range(3):
        speeds = wind(count, seed, scale, 1.5, memory, step, start_up)
        assert stuck_runs(speeds).counts.sum() < 0.003 * count


@pytest.mark.parametrize("value", [0.0, 0.215, 7.777])
def test_one_dead_spell_is_found_across_missing_values(value):
    speeds = wind(5000)
    speeds[1000:1200] = value
    speeds[[3, 1100]] = np.nan
    runs = stuck_runs(speeds)
    found = runs.first, runs.last, runs.values, runs.counts
    assert [each.tolist() for each in found] == [[1000], [1199], [value], [199]]
    assert runs.covers(speeds).sum() == 199


@pytest.mark.parametrize("holds_last_value", [False, True])
def test_a_sensor_that_sticks_many_times_does_not_hide_behind_its_own_runs(holds_last_value):
    speeds, is_stuck = wind(30_000, step=0.1), np.zeros(30_000, dtype=bool)
    for start, length in zip(range(100, 30_000, 750), range(30, 230, 5), strict=True):
        speeds[start : start + length] = speeds[start] if holds_last_value else 0.0
        is_stuck[start : start + length] = True
    found = stuck_runs(speeds).covers(speeds)
    assert found[is_stuck].mean() > 0.97
    assert found[~is_stuck].mean() < 0.001


def test_a_dead_cup_is_found_at_a_station_with_days_of_calm():
    speeds = wind(26_000, scale=2, shape=1.5, memory=0.95, step=1, start_up=1)
    speeds[5000:8000] = 0
    runs = stuck_runs(speeds)
    assert len(runs) == 1
    assert runs.first[0] <= 5000 < 7999 <= runs.last[0]


def test_sorted_or_repeated_values_are_not_stuck():
    speeds = wind(5000, step=1, scale=3, start_up=2)
    assert not len(stuck_runs(np.sort(speeds)))
    assert not len(stuck_runs(np.repeat(wind(1000), 12)[5:]))


def test_a_vane_may_rest_in_a_calm_but_not_in_wind():
    speeds, directions = wind(2000), np.random.default_rng(1).uniform(0, 360, 2000)
    speeds[100:200], directions[100:200] = 0.0, 0.0
    directions[900:1000] = 275.2
    runs, rows = stuck_directions(directions, speeds)
    assert runs.values.tolist() == [275.2]
    assert np.flatnonzero(rows).tolist() == list(range(900, 1000))
