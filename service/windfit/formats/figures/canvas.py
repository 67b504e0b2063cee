"""The look that all figures share, and their rendering to bytes that never vary."""

import io
import re
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from windfit.formats.figures.scales import draw_plain_scales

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
    # At this resolution, fitting letters to the pixels costs time and shows no gain.
    "text.hinting": "none",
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
    # At a fixed height, a title is placed without measuring every label round it.
    "axes.titley": 1.0,
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "grid.color": GRID,
    "grid.linewidth": 0.6,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "xtick.major.pad": 5,
    "ytick.major.pad": 5,
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "legend.frameon": False,
    "figure.dpi": 200,
    "svg.fonttype": "none",
}
# In inches.
_LEFT, _RIGHT = 0.66, 0.1
_X_LABEL, _Y_LABEL = 0.28, 0.48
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
def canvas(width: float, height: float, title: str, *subtitles: str) -> Iterator[Figure]:
    """A blank canvas with a heading. Two lines under the title end an inch from the top."""
    with blank_canvas(width, height) as figure:
        figure.text(MARGIN, 1 - 0.42 / height, title, fontsize=13, fontweight="bold")
        for row, line in enumerate(subtitles):
            figure.text(MARGIN, 1 - (0.66 + 0.19 * row) / height, line, color=MUTED)
        yield figure


def add_axes(figure: Figure, top: float, bottom: float, column: int = 0, columns: int = 1) -> Axes:
    """Axes in one of a figure's equal columns, with margins in inches."""
    width, height = figure.get_size_inches()
    left, right = _LEFT / width, _RIGHT / width
    frame = (column / columns + left, bottom / height, 1 / columns - left - right)
    return axes_at(figure, *frame, 1 - (top + bottom) / height)


def axes_at(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Axes in shares of the figure, whose labels are placed without measuring the ticks."""
    axes = figure.add_axes((left, bottom, width, height))
    across, up = figure.get_size_inches() * (width, height)
    axes.xaxis.set_label_coords(0.5, -_X_LABEL / up)
    axes.yaxis.set_label_coords(-_Y_LABEL / across, 0.5)
    return axes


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
    for axes in figure.axes:
        if axes.name == "rectilinear":
            draw_plain_scales(axes)
    buffer = io.BytesIO()
    if picture_format == "svg":
        figure.savefig(buffer, format="svg", metadata={"Creator": "windfit", "Date": None})
    else:
        _in_palette(figure).save(buffer, "png", compress_level=3, dpi=(figure.dpi, figure.dpi))
    return buffer.getvalue()


def _in_palette(figure: Figure) -> Image.Image:
    """A chart has few colours. At one byte a pixel, it packs faster and into a smaller file."""
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()  # type: ignore[no-untyped-call]
    picture = Image.frombuffer("RGBA", size, pixels).quantize(method=Image.Quantize.FASTOCTREE)
    # The paper's white was averaged with the palest edges of the lines.
    palette = np.array(picture.getpalette("RGB"), np.uint8).reshape(-1, 3)
    palette[cast(int, picture.getpixel((0, 0)))] = 255
    picture.putpalette(palette.tobytes(), "RGB")
    return picture
