"""WAsP's generalised wind climate, the .lib file, as the Global Wind Atlas gives it."""

import re
from dataclasses import dataclass, replace

import numpy as np

from windfit.arrays import Array
from windfit.errors import InvalidInputError
from windfit.formats.reading import ambiguous, unreadable
from windfit.formats.tables.tokens import NUMBER
from windfit.wind.climate import Climate
from windfit.wind.sector_table import Site

_COUNTS = re.compile(r"\s*([1-9][0-9]?)\s+([1-9][0-9]?)\s+([1-9][0-9]{0,2})\s*")
_NUMBER = re.compile(NUMBER)
_LONGEST = 2**22
_LONGEST_NUMBER = 40
_ROUGHEST = 10.0
# Files give the roughness of water, 0.0002 m, as 0.
_WATER = 0.0002


@dataclass(frozen=True, eq=False)
class LibFile:
    """`frequencies` are by roughness and sector; A and k are by roughness, height and sector."""

    site: Site
    roughnesses: Array
    heights: Array
    frequencies: Array
    scales: Array
    shapes: Array
    encoding: str

    @property
    def contents(self) -> str:
        return (
            f"The file holds the heights {_listed(self.heights)} m, and the roughness lengths "
            f"{_listed(self.roughnesses)} m."
        )

    def climate(self, height: float | None, roughness: float | None) -> tuple[Climate, float]:
        """The climate at a height and roughness that the file holds, and that roughness."""
        if roughness == _WATER and _WATER not in self.roughnesses:
            roughness = 0.0
        level = self._index(self.heights, height, "height")
        surface = self._index(self.roughnesses, roughness, "roughness")
        climate = Climate.of_weibulls(
            self.frequencies[surface],
            self.scales[surface, level],
            self.shapes[surface, level],
            replace(self.site, height=float(self.heights[level])),
        )
        return climate, float(self.roughnesses[surface])

    def _index(self, held: Array, wanted: float | None, field: str) -> int:
        if wanted is None:
            if held.size > 1:
                raise ambiguous(f"Set `height` and `roughness`. {self.contents}", field)
            return 0
        if not (matches := np.isclose(held, wanted, rtol=1e-6)).any():
            raise InvalidInputError(
                "invalid_field",
                f"`{field}` is {wanted:g}, but must be one that the .lib file holds, since its "
                f"climates are not interpolated. {self.contents}",
                field,
            )
        return int(matches.argmax())


def is_lib(text: str) -> bool:
    """A title, three counts, and then a line of roughness lengths and a line of heights."""
    lines = text[:20_000].split("\n")[1:5]
    if len(lines) < 4 or not (counts := _COUNTS.fullmatch(lines[0])):
        return False
    roughnesses, heights, frequencies = map(_numbers, lines[1:])
    widths = [each.size for each in (roughnesses, heights, frequencies)]
    return (
        widths[:2] == [int(counts[1]), int(counts[2])]
        and 0 < widths[2] <= int(counts[3])
        # A plain table of three columns may begin in the same way.
        and widths != [3, 3, 3]
        and bool(0 <= roughnesses.min() <= roughnesses.max() <= _ROUGHEST and heights.min() > 0)
    )


def read_lib(text: str, encoding: str) -> LibFile:
    if len(text) > _LONGEST:
        raise unreadable("The .lib file is far too long for a wind climate. Export it again.")
    title, counts, rest = text.split("\n", 2)
    surfaces, levels, sectors = map(int, counts.split())
    numbers = _numbers(rest)
    expected = surfaces + levels + surfaces * (1 + 2 * levels) * sectors
    if numbers.size != expected:
        raise unreadable(
            f"By the counts on line 2, the .lib file should hold {expected:,} numbers below it, "
            "and nothing else. It is damaged or cut short: export it again."
        )
    roughnesses, heights, rows = np.split(numbers, [surfaces, surfaces + levels])
    rows = rows.reshape(surfaces, 1 + 2 * levels, sectors)
    return LibFile(
        _site(title[:1_000]),
        roughnesses,
        heights,
        rows[:, 0],
        rows[:, 1::2],
        rows[:, 2::2],
        encoding,
    )


def _numbers(text: str) -> Array:
    """Empty unless every word is a finite number."""
    words = text.split()
    if not all(len(each) <= _LONGEST_NUMBER and _NUMBER.fullmatch(each) for each in words):
        return np.empty(0)
    numbers = np.array([float(each.replace(",", ".")) for each in words])
    return numbers if np.isfinite(numbers).all() else np.empty(0)


def _site(title: str) -> Site:
    """The Global Wind Atlas puts the longitude and then the latitude in the title."""
    name = re.sub(r"<coordinates>.*", "", title).strip()[:200] or None
    position = re.search(r"<coordinates>([^,<]+),([^,<]+)", title)
    numbers = _numbers(" ".join(position.groups())) if position else np.empty(0)
    if numbers.size != 2:
        return Site(name)
    return Site(name, float(numbers[1]), float(numbers[0]))


def _listed(values: Array) -> str:
    return ", ".join(f"{each:g}" for each in values)
