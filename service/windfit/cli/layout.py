"""Figures and columns as plain text. No figure is ever cut short to fit a narrow terminal."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeAlias

from windfit.cli.text import printable

Reply: TypeAlias = Mapping[str, Any]


def figure(value: float | None, spec: str = ".5g") -> str:
    return "-" if value is None else format(value, spec)


def span(bounds: Sequence[float | None] | None, spec: str) -> str:
    return " to ".join("unbounded" if each is None else format(each, spec) for each in bounds or ())


def table(header: Sequence[str], rows: Iterable[Sequence[str]], left: Sequence[int] = (0,)) -> str:
    """The columns in `left` hold words, and the others figures."""
    cells = [[printable(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    words = {at % len(header) for at in left}

    def padded(at: int, cell: str) -> str:
        room = " " * (widths[at] - _width(cell))
        return cell + room if at in words else room + cell

    return "\n".join("  ".join(padded(*each) for each in enumerate(row)).rstrip() for row in cells)


def lines(*texts: str) -> str:
    return "\n".join(map(printable, filter(None, texts)))


def joined(*blocks: str) -> str:
    return "\n\n".join(filter(None, blocks)) + "\n"


def _width(text: str) -> int:
    """An East Asian letter takes two places, and a combining accent none."""
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(bool(unicodedata.combining(letter)) for letter in text)
