"""A NetCDF variable, whichever form of the file holds it, and how its numbers are unpacked."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from windfit.arrays import Array
from windfit.formats.containers.named_columns import widened

_LONGEST_TEXT = 300
# What the NetCDF library writes where no value was written. A byte has no such value.
_DEFAULT_FILLS = {
    "i2": -32767,
    "u2": 65535,
    "i4": -2147483647,
    "u4": 4294967295,
    "i8": -9223372036854775806,
    "f4": 9.969209968386869e36,
    "f8": 9.969209968386869e36,
}


@dataclass(frozen=True, eq=False)
class Variable:
    """`data` is indexed like an array. `attribute` gives None for a name that is absent."""

    name: str
    dimensions: tuple[str, ...]
    shape: tuple[int, ...]
    data: Any
    attribute: Callable[[str], Any]
    chunks: tuple[int, ...] | None = None
    """The shape of the blocks that the file compresses, each of which is inflated as a whole."""

    @property
    def is_numeric(self) -> bool:
        return bool(self.data.dtype.kind in "iuf")

    def text(self, name: str) -> str:
        value = self.attribute(name)
        value = value.decode(errors="replace") if isinstance(value, bytes) else value
        if not isinstance(value, str):
            return ""
        return " ".join(value[:_LONGEST_TEXT].encode(errors="replace").decode().split())

    def numbers(self, name: str) -> NDArray[Any]:
        values = np.ravel(self.attribute(name))
        return values[:8] if values.dtype.kind in "iuf" else np.empty(0)

    def size(self, point: Mapping[str, int]) -> int:
        """The number of values at a point, which fixes the place along some dimensions."""
        pairs = zip(self.dimensions, self.shape, strict=True)
        return math.prod(size for name, size in pairs if name not in point)

    def chunks_at(self, point: Mapping[str, int]) -> int:
        triples = zip(self.dimensions, self.shape, self.chunks or self.shape, strict=True)
        return math.prod(-(-size // max(1, step)) for n, size, step in triples if n not in point)

    def read(self, point: Mapping[str, int]) -> Array:
        """The values in their own unit, with NaN for those that are missing."""
        stored = np.asarray(self.data[tuple(point.get(e, slice(None)) for e in self.dimensions)])
        is_missing = np.isin(stored, self._fills(stored.dtype))
        if self.text("_Unsigned").lower() == "true" and stored.dtype.kind == "i":
            stored = stored.astype(stored.dtype.str.replace("i", "u"))
        values = self._unpacked(stored)
        for limits, is_beyond in (
            (self.numbers("valid_min")[:1], np.less),
            (self.numbers("valid_max")[:1], np.greater),
            (self.numbers("valid_range")[:1], np.less),
            (self.numbers("valid_range")[1:2], np.greater),
        ):
            # A limit is in packed units if it has the type of the packed numbers.
            if limits.size and (limits.dtype.kind == "f") == (stored.dtype.kind == "f"):
                is_missing |= is_beyond(stored, limits.astype(stored.dtype)[0])
            elif limits.size:
                is_missing |= is_beyond(values, limits[0])
        return np.where(is_missing | ~np.isfinite(values), np.nan, values)

    def _fills(self, dtype: np.dtype[Any]) -> NDArray[Any]:
        stated = self.numbers("_FillValue").tolist() or [_DEFAULT_FILLS.get(dtype.str[1:], np.nan)]
        fills = np.array([*stated, *self.numbers("missing_value").tolist()], dtype=float)
        return fills.astype(dtype) if dtype.kind == "f" else fills

    def _unpacked(self, stored: NDArray[Any]) -> Array:
        # The shortest text of a 32-bit 0.01 is the 0.01 that its writer meant.
        scale = next((float(str(each)) for each in self.numbers("scale_factor")), 1.0)
        offset = next((float(str(each)) for each in self.numbers("add_offset")), 0.0)
        if (scale, offset) == (1, 0):
            return widened(stored)
        # Rounding keeps a packed calm from coming out as a tiny negative speed.
        digits = 6 - math.floor(math.log10(abs(scale)))
        return np.asarray(np.round(stored.astype(float) * scale + offset, digits) + 0.0)
