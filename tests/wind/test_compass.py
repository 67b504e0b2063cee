import numpy as np
import pytest

from tests.wind.turbines import synthetic_record
from windfit.records.record import Record
from windfit.records.sectors import sector_of
from windfit.wind.compass import Compass, find_compass
from windfit.wind.sectors import split_record

SPEEDS, DIRECTIONS = synthetic_record(6000)


def on_points(points, origin=0.0):
    step = 360 / points
    return origin + step * np.rint((DIRECTIONS - origin) / step)


@pytest.mark.parametrize("written", [np.asarray, np.rint, np.floor, lambda d: d.round(1)])
@pytest.mark.parametrize("points", [4, 8, 12, 16, 32, 36, 64])
def test_a_compass_is_found_however_it_is_written_and_despite_strays(points, written):
    bearings = written(on_points(points))
    bearings[::20] = DIRECTIONS[::20].round()
    assert find_compass(bearings) == Compass(points)


@pytest.mark.parametrize(("points", "origin"), [(36, 5), (16, 11.25), (16, 7)])
def test_a_compass_may_lie_off_north(points, origin):
    found = find_compass(on_points(points, origin))
    assert (found.points, found.origin) == (points, pytest.approx(origin))


@pytest.mark.parametrize(
    "bearings",
    [
        DIRECTIONS,
        DIRECTIONS.round(),
        on_points(72),
        on_points(256),
        np.append(np.full(100_000, 200.0), DIRECTIONS.round()),
        np.repeat([0.0, 90, 180], 100),
        np.repeat([10.0, 50, 120, 200, 330], 100),
        np.arange(0, 360, 7.5),
    ],
    ids=["exact", "1°", "5°", "8 bits", "stuck vane", "three", "five", "no repeats"],
)
def test_other_directions_lie_on_no_compass(bearings):
    assert find_compass(bearings) is None


@pytest.mark.parametrize(
    ("points", "sectors", "offset"),
    [(16, 12, 0), (8, 12, 0), (8, 36, 0), (32, 12, 15), (36, 16, 0), (36, 12, 15), (4, 2, 10)],
)
def test_sharing_equals_spreading_each_direction_over_its_arc(points, sectors, offset):
    bearings = on_points(points)
    split = split_record(Record(SPEEDS, directions=bearings.round()), sectors, offset)
    arc = (np.arange(360) + 0.5) / points - 180 / points
    spread = (bearings[:, None] + arc - offset + 180 / sectors) % 360
    sector = (spread // (360 / sectors)).astype(int).ravel()
    counts = np.bincount(sector)
    means = np.bincount(sector, np.repeat(SPEEDS, arc.size)) / counts
    assert split.frequencies == pytest.approx(counts / counts.sum(), rel=1e-9)
    found = [np.average(each.speeds, weights=each.weights) for each in split.records]
    assert found == pytest.approx(means, rel=1e-9)
    assert sum(split.sizes) == SPEEDS.size
    assert [notice.code for notice in split.notices] == ["coarse_directions"]


@pytest.mark.parametrize(("points", "sectors"), [(36, 12), (36, 36), (16, 16), (8, 8), (16, 1)])
def test_arcs_that_fit_into_the_sectors_change_nothing(points, sectors):
    bearings = on_points(points).round()
    split = split_record(Record(SPEEDS, directions=bearings), sectors)
    assert split.notices == ()
    for index, part in enumerate(split.records):
        assert part.weights is None
        np.testing.assert_array_equal(part.speeds, SPEEDS[sector_of(bearings, sectors) == index])
