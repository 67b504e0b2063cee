import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.wind.turbines import synthetic_record
from windfit.errors import InvalidInputError
from windfit.wind.directions import read_bearings, sector_of
from windfit.wind.sector_table import SectorTable
from windfit.wind.sectors import split_record

NAN = np.nan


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
    parts, _ = split_record(speeds, bearings, sectors)
    assert len(parts) == sectors
    assert sorted(np.concatenate(parts)) == sorted(speeds[~np.isnan(speeds)])
    blown = sector_of(bearings[(speeds > 0) & ~np.isnan(bearings)], sectors)
    assert {index for index, part in enumerate(parts) if part.size} == set(blown)


def test_a_failing_vane_does_not_blur_the_sectors():
    speeds, direction = synthetic_record(40_000)
    whole, _ = split_record(speeds, direction, 4)
    fails = np.random.default_rng(1).random(speeds.size) < np.where(speeds < 5, 0.7, 0.3)
    mended, notices = split_record(speeds, np.where(fails, NAN, direction), 4)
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
