"""Tells the numbers that stand for a missing value from real ones."""

import re
from collections.abc import Sequence

import numpy as np

from windfit.arrays import Array

_CODE = re.compile(
    r"-?(?:99+(?:\.9+)?|888+(?:\.8+)?|7777+(?:\.7+)?|999+0+|999+[1-8]|[67]999|3276[78]|3276\.[78]|6553\.?5)"
    r"|-(?:9(?:\.9+)?|99+0+|88(?:\.8+)?|777|1000+)"
)
_SMALLEST_POSITIVE = 99.0
# NetCDF and GRIB fill their gaps with numbers such as 9.97e36.
_FILL = 1e15
_MOST_CANDIDATES = 2_000


def find_codes(
    values: Array, *, is_direction: bool = False, is_signed: bool = False
) -> list[float]:
    """The codes in a column. One that could be a real value must stand apart from the rest."""
    outside = (values < 0) | (values > 360 if is_direction else values >= _SMALLEST_POSITIVE)
    distinct, counts = np.unique(values[outside], return_counts=True)
    commonest = distinct[np.argsort(-counts, kind="stable")[:_MOST_CANDIDATES]].tolist()
    # Six digits undo the noise of a code that has been a 32-bit float.
    candidates = [
        each for each in commonest if abs(each) >= _FILL or _CODE.fullmatch(_digits(each))
    ]
    if not candidates:
        return []
    if is_direction:
        return sorted(
            each for each in candidates if each > 0 or _stands_apart(each, values, candidates)
        )
    if is_signed:
        candidates = [each for each in candidates if abs(each) >= _SMALLEST_POSITIVE]
    return sorted(each for each in candidates if _stands_apart(each, values, candidates))


def credible_codes(values: Array, declared: Sequence[float]) -> list[float]:
    """Those of a file's own codes that are no speeds: its note may be about another column."""
    if not declared:
        return []
    highest = np.nanmax(values[~np.isin(values, declared)], initial=0.0)
    return [each for each in declared if each < 0 or each > 1.3 * highest]


def blank_out(values: Array, codes: list[float]) -> tuple[Array, list[float]]:
    """The values with NaN for each code, and those of the codes that occur."""
    present = np.isin(values, codes)
    return np.where(present, np.nan, values), np.unique(values[present]).tolist()


def _digits(value: float) -> str:
    return f"{value:.0f}" if value.is_integer() else f"{value:.6g}"


def _stands_apart(code: float, values: Array, candidates: list[float]) -> bool:
    """99 is a code among speeds up to 30 m/s, and a speed among tenths of m/s up to 150."""
    if abs(code) >= _FILL:
        return True
    near = values[np.abs(values / code - 1) < 0.3]
    neighbours = int(np.count_nonzero(~np.isin(near, candidates)))
    times = int(np.count_nonzero(near == code))
    return neighbours == 0 or times >= max(5, 3 * neighbours)
