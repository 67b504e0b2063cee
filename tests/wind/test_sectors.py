import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.wind.turbines import synthetic_record
from windfit.errors import InvalidInputError
from windfit.records.record import Record
from windfit.records.sectors import sector_of
from windfit.wind.directions import read_bearings, without_codes, zero_notices
from windfit.wind.sector_table import SectorTable
from windfit.wind.sectors import split_record

NAN = np.nan


def speeds_by_sector(speeds, bearings, sectors):
    split = split_record(Record(speeds, directions=bearings), sectors)
    return [each.speeds for each in split.records], split.notices


def test_north_spans_both_sides_of_zero_and_borders_go_clockwise():
    bearings = np.array([0, 360, 345, 344.999, 14.999, 15, 99, -10, -90, 375])
    assert sector_of(bearings, 12).tolist() == [0, 0, 0, 11, 0, 1, 3, 0, 9, 1]
    assert sector_of(np.array([180.0]), 7).tolist() == [4]


@pytest.mark.parametrize(
    ("given_values", "declared", "expected", "codes"),
    [
        ([99, 990, 999, -999, -99], [], [99, NAN, NAN, NAN, NAN], ["direction_codes"]),
        ([99, 990, -5], [99, 990, -5], [99, NAN, NAN], []),
        ([-99, -98, 361], [], [-99, -98, 361], ["implausible_direction"]),
        ([0, 360, NAN], [0], [0, 360, NAN], []),
    ],
)
def test_codes_are_told_from_bearings(given_values, declared, expected, codes):
    bearings, notices = read_bearings(np.array(given_values, dtype=float), declared)
    np.testing.assert_array_equal(bearings, expected)
    assert [notice.code for notice in notices] == codes


def test_a_declared_direction_code_is_missing_inside_the_circle_too():
    bearings, notices = read_bearings(np.array([0, 360, 99, 990.0]), [99], [0, 990])
    np.testing.assert_array_equal(bearings, [NAN, 360, 99, NAN])
    assert notices == []


def test_codes_can_be_removed_without_a_refusal():
    directions = np.array([10, 360, np.float32(-99.9), np.inf, *range(990, 1000)])
    np.testing.assert_array_equal(without_codes(directions), [10, 360, *[NAN] * 12])


@pytest.mark.parametrize("step", [1, 10, 22.5])
def test_zero_is_doubted_only_where_it_swells_north(step):
    _, direction = synthetic_record(8000)
    rounded = np.rint(direction / step) * step
    north_as_360 = np.where(rounded == 0, 360, rounded)
    for sound in (direction, rounded, rounded % 360, north_as_360):
        assert zero_notices(sound) == []
    (notice,) = zero_notices(np.append(north_as_360, np.zeros(500)))
    assert "`direction_missing_values`" in notice.message


def test_each_sector_keeps_its_times_and_weights():
    speeds, direction = synthetic_record(3000)
    speeds[::10], direction[1::10] = 0, NAN
    times = np.arange(3000).astype("datetime64[ms]")
    weights = np.where(direction > 180, 1.0, 3.0)
    split = split_record(Record(speeds, times, direction, weights=weights), 4)
    for part, frequency in zip(split.records, split.frequencies, strict=True):
        rows = part.times.astype(int)
        assert (np.diff(rows) > 0).all()
        np.testing.assert_array_equal([part.speeds, part.weights], [speeds[rows], weights[rows]])
        assert frequency == pytest.approx(part.weights.sum() / weights.sum())


def test_the_calms_of_a_frequency_table_reach_every_sector():
    speeds, directions = np.array([[0, 5, 5, 9], [0, 90, 270, 270]], dtype=float)
    split = split_record(Record(speeds, None, directions, weights=np.array([20, 20, 40, 20.0])), 4)
    assert split.frequencies == pytest.approx([0, 0.25, 0, 0.75])
    assert split.records[3].weights == pytest.approx([15, 40, 20])


def test_directions_in_other_units_are_noticed():
    _, direction = synthetic_record(200)
    assert "radians" in read_bearings(np.radians(direction))[1][0].message
    with pytest.raises(InvalidInputError, match="in degrees"):
        read_bearings(10 * direction)


@settings(max_examples=60)
@given(
    st.lists(
        st.tuples(st.sampled_from([0, NAN, 1, 2.5, 7]), st.sampled_from([NAN, 0, 100, 200, 360]))
    ),
    st.integers(1, 36),
)
def test_the_sectors_together_are_exactly_the_record(rows, sectors):
    speeds, bearings = np.array([*rows, (3, 90)], dtype=float).T
    parts, _ = speeds_by_sector(speeds, bearings, sectors)
    assert len(parts) == sectors
    assert sorted(np.concatenate(parts)) == sorted(speeds[~np.isnan(speeds)])
    blown = sector_of(bearings[(speeds > 0) & ~np.isnan(bearings)], sectors)
    assert {index for index, part in enumerate(parts) if part.size} == set(blown)


def test_a_failing_vane_does_not_blur_the_sectors():
    speeds, direction = synthetic_record(40_000)
    whole, _ = speeds_by_sector(speeds, direction, 4)
    fails = np.random.default_rng(1).random(speeds.size) < np.where(speeds < 5, 0.7, 0.3)
    mended, notices = speeds_by_sector(speeds, np.where(fails, NAN, direction), 4)
    for truth, part in zip(whole, mended, strict=True):
        assert part.size == pytest.approx(truth.size, rel=0.05)
        assert part.mean() == pytest.approx(truth.mean(), rel=0.02)
    assert [notice.code for notice in notices] == ["missing_direction"]


@pytest.mark.parametrize(
    ("edges", "frequencies", "rows", "cause"),
    [
        ([0, 1, 2], [1, 1], [[1, 1]], "one value for each sector"),
        ([0, 2, 1], [1], [[1, 1]], "do not rise"),
        ([0, 1, 2], [1], [[1, -1]], "negative"),
        ([0, 1, 2], [NAN], [[1, 1]], "missing"),
        ([0, 1, 2], [0], [[1, 1]], "frequency of zero"),
        ([0, 1, 2], [1, 1], [[1, 1], [0, 0]], "sector 2 a frequency but no speeds"),
    ],
)
def test_a_faulty_sector_table_is_refused(edges, frequencies, rows, cause):
    with pytest.raises(InvalidInputError, match=cause):
        SectorTable.checked(edges, frequencies, rows)
