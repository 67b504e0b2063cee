"""The fast reader gives what the standard library gives, or declines."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from windfit.api.fast_json import read_plain_numbers

numbers = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-(2**63), 2**64 - 1)
anything = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text("a[]\0é", max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=6,
)


@given(st.lists(numbers), st.lists(numbers))
def test_plain_numbers_are_read_to_the_last_bit(data, direction):
    options = {"distributions": ["burr", {"fixed": {"c": 2}}], "plots": True, "seed": 2**62 + 1}
    fields = read_plain_numbers(
        json.dumps({"data": data, "direction": direction} | options).encode()
    )
    assert fields.pop("data").tobytes() == np.array([float(x) for x in data]).tobytes()
    assert fields.pop("direction").tolist() == [float(x) for x in direction]
    assert fields == options


@given(st.lists(anything, max_size=3) | anything, st.dictionaries(st.text(max_size=3), anything))
def test_whatever_is_read_is_what_was_sent(data, others):
    fields = read_plain_numbers(json.dumps(others | {"data": data}).encode())
    if fields is not None and isinstance(data, list):
        assert {type(item) for item in data} <= {int, float}
        assert fields.pop("data").tolist() == [float(item) for item in data]
        assert json.dumps(fields) == json.dumps(others)


@pytest.mark.parametrize(
    "content",
    [
        b'{"data": [1, true]}',
        b'{"data": [1, null]}',
        b'{"data": [1, NaN]}',
        b'{"data": [1, "2"]}',
        b'{"data": [1, 1e999]}',
        b'{"data": [1, 123456789012345678901234567890]}',
        b'{"data": [[1], [2]]}',
        b'{"data": [1, []]}',
        b'{"data": [[1], 2], "unit": "\\u005b"}',
        b'{"data": [1], "data": [2]}',
        b'{"data": [1], "data\\u0000x": [2]}',
        b'{"data": [1]} 2',
        b"[1]",
    ],
)
def test_the_unusual_is_declined(content):
    assert read_plain_numbers(content) is None
