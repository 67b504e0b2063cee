"""The fast reader gives what the standard library gives, or declines."""

import json
import math

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from windfit.api.request import fast_json
from windfit.api.request.fast_json import join_long_lists, split_long_lists

AMPLE = 10**7
numbers = st.floats(allow_nan=False, allow_infinity=False) | st.integers(-(2**63), 2**64 - 1)
series = st.lists(numbers | st.none(), min_size=1)
anything = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text('a[],1"\0', max_size=4),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=2), inner),
    max_leaves=6,
)
fragments = st.sampled_from([*'[],{}": -.e015', "null", "true", '],"data":[', '],"unit":['])


def read_long_lists(content, most_values):
    outline, arrays = split_long_lists(content, most_values)
    return join_long_lists(outline, arrays) if arrays else None


def read_in_small_pieces(content):
    """Every list counts as long, and is cut at nearly every comma."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(fast_json, "_LONG_LIST_BYTES", 1)
        patch.setattr(fast_json, "_PIECE_BYTES", 3)
        return read_long_lists(content, AMPLE)


def floats(items):
    assert {type(item) for item in items} <= {int, float, type(None)}
    return np.array([math.nan if item is None else float(item) for item in items])


def check_against_the_standard_library(content):
    if (fields := read_in_small_pieces(content)) is not None:
        expected = json.loads(content)
        if isinstance(fields["data"], np.ndarray):
            np.testing.assert_array_equal(fields.pop("data"), floats(expected.pop("data")))
        assert fields == expected


@given(series, series)
def test_numbers_and_gaps_are_read_to_the_last_bit(data, direction):
    options = {"fixed": {"c": 2}, "plots": True, "seed": 2**62 + 1}
    content = json.dumps({"data": data, "direction": direction} | options).encode()
    fields = read_in_small_pieces(content)
    assert fields.pop("data").tobytes() == floats(data).tobytes()
    assert fields.pop("direction").tobytes() == floats(direction).tobytes()
    assert fields == options


@pytest.mark.parametrize("indent", [None, 2])
def test_the_long_series_of_a_batch_become_arrays_and_the_rest_stays(indent):
    long = np.random.default_rng(0).weibull(2, 30_000).tolist()
    long[::700] = [None] * len(long[::700])
    body = {"distributions": ["burr"], "series": {"a": long, "b": [1, 2], "data": long[:999]}}
    fields = read_long_lists(json.dumps(body, indent=indent).encode(), AMPLE)
    for name in ("a", "data"):
        assert fields["series"].pop(name).tobytes() == floats(body["series"].pop(name)).tobytes()
    assert fields == body


@given(st.lists(anything, max_size=3) | anything, st.dictionaries(st.text(max_size=3), anything))
def test_whatever_is_read_is_what_was_sent(data, others):
    check_against_the_standard_library(json.dumps(others | {"data": data}).encode())


@given(st.lists(fragments, max_size=8))
@example(["1,1,1,"])
def test_broken_text_is_never_read(parts):
    check_against_the_standard_library(f'{{"data":[{"".join(parts)}]}}'.encode())


@pytest.mark.parametrize(
    "content",
    [
        b'{"data": [1, true]}',
        b'{"data": [1, -NaN]}',
        b'{"data": [1, "2"]}',
        b'{"data": [1, "null"]}',
        b'{"data": [1, 2null]}',
        b'{"data": [1, 1e999]}',
        b'{"data": [1234,,1234]}',
        b'{"data": [[1], [2]]}',
        b'{"data": [1, []]}',
        b'{"data": [1], "data": [2]}',
        b'{"data": "\\u00000", "unit": [2]}',
        b'{"data": [1], "unit": "[2]"}',
        b'{"data": [1], "probabilities": [0.5]}',
        b'{"data": [1]} 2',
        b"[1]",
    ],
)
def test_the_unusual_is_declined(content):
    assert read_in_small_pieces(content) is None


def test_a_dated_record_with_weights_a_profile_and_a_reference_is_read_into_arrays():
    long, stamps = [1.5, math.nan] * 1000, ["2020-01-01T00:00"] * 2000
    body = {"time": stamps, "data": long, "weights": long, "profile": {"40": long, "60": long}}
    body |= {"reference": {"time": stamps, "data": long, "direction": long}, "site": {"name": "ø"}}
    fields = read_long_lists(json.dumps(body).encode(), AMPLE)
    reference = fields["reference"]
    arrays = [fields["data"], fields["weights"], reference["data"], reference["direction"]]
    for array in (*arrays, *fields["profile"].values()):
        assert array.tobytes() == np.array(long).tobytes()
    assert (fields["time"], reference["time"], fields["site"]) == (stamps, stamps, {"name": "ø"})


def test_more_values_than_allowed_are_declined():
    content = json.dumps({"data": [1.5] * 3000, "direction": [270] * 3000}).encode()
    assert read_long_lists(content, 6000) is not None
    assert read_long_lists(content, 5999) is None
