import socket
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

from windfit.families.catalogue import CATALOGUE
from windfit.families.kinds.shifted import Shifted
from windfit.workers import wire


def sent(message):
    one, other = socket.socketpair()
    with one, other, ThreadPoolExecutor() as threads:
        threads.submit(wire.send, one, wire.encode(message))
        return wire.decode(wire.receive(other))


@pytest.mark.parametrize("length", [0, 3, 8191, 8192, 70_001])
def test_arrays_of_any_length_arrive_whole_aligned_and_writable(length):
    floats = np.arange(length, dtype=float)
    arrays = [floats % 3 == 0, floats, floats.astype(np.int16), floats[::2], floats]
    text, arrived = sent((b"x" * length, arrays))
    assert text == b"x" * length
    for array, copy in zip(arrays, arrived, strict=True):
        np.testing.assert_array_equal(copy, array, strict=True)
        assert copy.flags.aligned
        assert copy.flags.writeable


def test_a_listed_family_arrives_as_itself_and_any_other_as_a_copy():
    assert sent(CATALOGUE) == CATALOGUE
    namesake = Shifted(CATALOGUE["gamma"], "weibull3", (), limit=None)
    assert sent(namesake).base is CATALOGUE["gamma"]
