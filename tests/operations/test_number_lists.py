from decimal import Decimal

import numpy as np
import pytest

from tests.operations.asking import refusal
from windfit.operations.schemas.number_lists import to_array


@pytest.mark.parametrize("gap", [2.5, None, float("nan")])
def test_a_long_list_keeps_every_value(gap):
    given = np.random.default_rng(0).random(20_000).tolist()
    given[::7] = range(len(given[::7]))
    given[12_345] = gap
    np.testing.assert_array_equal(to_array(given, "data"), np.array(given, dtype=float))


@pytest.mark.parametrize("beside", [4.0, None])
@pytest.mark.parametrize("wrong", [True, False, np.True_, "3.5", "", b"3", [1.0], {"a": 1}, 2j])
def test_only_numbers_are_numbers(wrong, beside):
    given = [0.0, 1, 2.5] * 4000
    given[9000:9002] = beside, wrong
    error = refusal(to_array, given, "data")
    assert (error.code, error.field) == ("not_a_number", "data")
    assert "index 9001" in error.detail


@pytest.mark.parametrize(
    "given",
    [
        "1, 2",
        3.0,
        {1.0: 2.0},
        {1.0, 2.0},
        [10**400],
        np.ones((2, 2)),
        np.float64(1),
        np.array([True, False]),
        np.array(["1", "2"]),
        np.array([1, 2], dtype="datetime64[ns]"),
    ],
)
def test_other_containers_are_refused(given):
    assert refusal(to_array, given, "data").field == "data"


@pytest.mark.parametrize(
    "given",
    [
        (1, None, 3),
        [np.int32(1), np.float32("nan"), Decimal(3)],
        np.array([1, None, 3], dtype=object),
        np.array([1, np.nan, 3], dtype=np.float32),
        np.ma.masked_equal([1, -999, 3], -999),
    ],
)
def test_gaps_survive_in_every_container(given):
    np.testing.assert_array_equal(to_array(given, "data"), [1, np.nan, 3])


@pytest.mark.parametrize("dtype", ["float64", "Float64", "Int64", "object"])
def test_pandas_gaps_are_missing(dtype):
    pandas = pytest.importorskip("pandas")
    column = pandas.Series([1, None, 3], index=[7, 8, 9], dtype="Float64").astype(dtype)
    np.testing.assert_array_equal(to_array(column, "data"), [1, np.nan, 3])
