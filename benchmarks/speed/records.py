"""The two records that are timed: real ones if they lie beside the checkout, else synthetic."""

import numpy as np

from benchmarks.serving.traffic import A_YEAR
from tests.records import SHARED
from windfit.arrays import Array

_FOLDER = SHARED / "series"
ARE_REAL = all((_FOLDER / f"{name}.txt").exists() for name in ("mast_year", "sand_point"))


def mast_year() -> Array:
    """A year of ten-minute means, to three decimals."""
    if ARE_REAL:
        return np.loadtxt(_FOLDER / "mast_year.txt")
    return (0.2 + 8 * np.random.default_rng(1).weibull(1.9, A_YEAR)).round(3)


def station_year() -> Array:
    """A year of hourly speeds to one decimal, without its zeros."""
    if ARE_REAL:
        speeds = np.loadtxt(_FOLDER / "sand_point.txt")
    else:
        speeds = np.random.default_rng(2).gamma(3, 1.8, 8091).round(1)
    return speeds[speeds > 0]


def all_distinct(speeds: Array) -> Array:
    """The speeds with their last digit's rounding undone at random."""
    return speeds + np.random.default_rng(3).uniform(-5e-4, 5e-4, len(speeds))
