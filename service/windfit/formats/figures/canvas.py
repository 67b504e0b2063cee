"""The look that all figures share, and their rendering to bytes that never vary."""

import io
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

INK = "#1c2630"
MUTED = "#566370"
GRID = "#e4e8ec"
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
    # Without a salt, the ids in an SVG are random.
    "svg.hashsalt": "windfit",
}
_UNDATED: dict[str, dict[str, Any]] = {
    "png": {"Software": "windfit"},
    "svg": {"Creator": "windfit", "Date": None},
}
# matplotlib's settings are global, and a Dask worker may draw in several threads.
_DRAWING = threading.Lock()


@contextmanager
def canvas(width: float, height: float, title: str, subtitle: str) -> Iterator[Figure]:
    """A headed figure, in inches, that no `matplotlibrc` affects. Render it inside the block."""
    with _DRAWING, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(width, height))
        figure.text(MARGIN, 1 - 0.42 / height, title, fontsize=13, fontweight="bold")
        figure.text(MARGIN, 1 - 0.66 / height, subtitle, color=MUTED)
        yield figure


def rendered(figure: Figure, picture_format: str) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=picture_format, metadata=_UNDATED[picture_format])
    return buffer.getvalue()
