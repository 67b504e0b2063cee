"""The array types that the numerical code shares."""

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
