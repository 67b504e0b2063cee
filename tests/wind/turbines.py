"""A made-up turbine, and a synthetic record whose sectors differ."""

import numpy as np

CURVE = {
    "speed": [3.0, 4.0, 5.5, 7.0, 9.0, 11.0, 12.5, 22.0, 25.0],
    "power": [20.0, 110.0, 420.0, 950.0, 2000.0, 2850.0, 3000.0, 3000.0, 2200.0],
}


def synthetic_record(n, seed=0):
    """Speeds in m/s and directions, with the strongest and commonest wind from the west."""
    rng = np.random.default_rng(seed)
    direction = np.degrees(rng.vonmises(-np.pi / 2, 0.7, n)) % 360
    scale = 7.5 - 2.5 * np.sin(np.radians(direction))
    return scale * rng.weibull(2.2, n), direction
