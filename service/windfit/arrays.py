"""The array types that the numerical code shares, and the way through long arrays.

Inner loops write `a.dot(b)`, which on short arrays takes half the time of `a @ b`.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.intp]

# A float or an array of them. The formulas broadcast over both, which numpy's stubs cannot follow.
Numbers: TypeAlias = Any

# Long arrays are worked through in pieces whose temporaries stay in the processor's cache.
PIECE = 16_384


def pieces(length: int) -> list[slice]:
    if 0 < length <= PIECE:
        return [slice(0, length)]
    return [slice(start, min(start + PIECE, length)) for start in range(0, length, PIECE)]


def summed(sums_of: Callable[..., Sequence[Numbers]], *arrays: Array) -> list[float]:
    """The sums that `sums_of` takes over arrays of one length, added up piece by piece."""
    if len(arrays[0]) <= PIECE:
        return list(map(float, sums_of(*arrays)))
    parts = [sums_of(*(array[piece] for array in arrays)) for piece in pieces(len(arrays[0]))]
    totals: list[float] = np.sum(parts, axis=0).tolist()
    return totals
