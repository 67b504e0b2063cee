"""The sector that a bearing falls in."""

import numpy as np

from windfit.arrays import Array, Indices


def sector_of(bearings: Array, sectors: int, offset: float = 0.0) -> Indices:
    """Sector 0 is centred on `offset`, and a bearing on a border goes clockwise."""
    # Multiplying first keeps a border exact where the sectors' width is not.
    return np.floor(((bearings - offset) * sectors + 180) / 360).astype(np.intp) % sectors
