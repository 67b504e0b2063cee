"""The look that all figures share, and their rendering to bytes that never vary."""

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

INK = "#1c2630"
MUTED = "#566370"
GRID = "#e4e8ec"
BLUE = "#0072b2"
PALE_BLUE = "#a6cde6"
BARS = "#cfd7de"
MARGIN = 0.08

_STYLE: dict[str, Any] = {
    "font.size": 9,
    "font.sans-serif": ["DejaVu Sans", "Verdana", "Arial"],
    "text.color": INK,
    # A column may be named "$x$": it must not be read as a formula.
    "text.parse_math": False,
    "axes.edgecolor": MUTED,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "grid.color": GRID,
    "grid.linewidth": 0.6,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
    "savefig.dpi": 200,
    "svg.fonttype": "none",
}
_UNDATED: dict[str, dict[str, Any]] = {
    "png": {"Software": "windfit"},
    "svg": {"Creator": "windfit", "Date": None},
}
_LEFT, _RIGHT = 0.62, 0.1
_NOT_INLINE = re.compile(
    r'<metadata>.*?</metadata>| xmlns\S*="[^"]*"|(?<=<g) id="[^"]*"', re.DOTALL
)
_IN_PATH = re.compile(r'(?<= d=")[^"]*')
_SURPLUS_DIGITS = re.compile(r"(?<=\.\d\d)\d+")
# matplotlib's settings are global, and a Dask worker may draw in several threads.
_DRAWING = threading.Lock()


@contextmanager
def blank_canvas(width: float, height: float, salt: str = "windfit") -> Iterator[Figure]:
    """A figure, in inches, that no `matplotlibrc` affects. Render it inside the block.

    The ids in an SVG follow from `salt`, and would be random without one.
    """
    style = _STYLE | {"svg.hashsalt": salt}
    with _DRAWING, matplotlib.style.context(["default", style]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        yield Figure(figsize=(width, height))


@contextmanager
def canvas(width: float, height: float, title: str, subtitle: str) -> Iterator[Figure]:
    with blank_canvas(width, height) as figure:
        figure.text(MARGIN, 1 - 0.42 / height, title, fontsize=13, fontweight="bold")
        figure.text(MARGIN, 1 - 0.66 / height, subtitle, color=MUTED)
        yield figure


def add_axes(figure: Figure, top: float, bottom: float, column: int = 0, columns: int = 1) -> Axes:
    """Axes in one of a figure's equal columns, with margins in inches."""
    width, height = figure.get_size_inches()
    left, right = _LEFT / width, _RIGHT / width
    frame = (column / columns + left, bottom / height, 1 / columns - left - right)
    return figure.add_axes((*frame, 1 - (top + bottom) / height))


def key_above(axes: Axes) -> None:
    axes.legend(
        loc="lower left", bbox_to_anchor=(0, 1), ncols=6, borderaxespad=0.2, handlelength=1.4
    )


def inline_svg(figure: Figure) -> str:
    """An element for an HTML page: no prologue, no addresses, and no ids but those referred to."""
    svg = rendered(figure, "svg").decode()
    svg = _NOT_INLINE.sub("", svg[svg.index("<svg") :])
    # A hundredth of a point is finer than any printer.
    return _IN_PATH.sub(lambda path: _SURPLUS_DIGITS.sub("", " ".join(path[0].split())), svg)


def rendered(figure: Figure, picture_format: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=picture_format, metadata=_UNDATED[picture_format])
    return buffer.getvalue()
