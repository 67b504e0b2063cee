"""The ticks, numbers and grid lines of a chart's axes."""

from typing import Any

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.collections import LineCollection
from matplotlib.ticker import AutoLocator
from matplotlib.transforms import offset_copy

from windfit.arrays import Array
from windfit.records.record import Times

_GAP_POINTS = 5
_MOST_DATES = 8
# NumPy's unit of time, its usual multiples, and the part of a stamp that labels a tick.
_DATE_STEPS = (
    ("s", (1, 5, 15, 30), slice(11, 19)),
    ("m", (1, 5, 15, 30), slice(11, 16)),
    ("h", (1, 3, 6, 12), slice(5, 16)),
    ("D", (1, 2, 7, 14), slice(10)),
    ("M", (1, 2, 3, 6), slice(7)),
    ("Y", (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000), slice(4)),
)


def draw_plain_scales(axes: Axes) -> None:
    """Replace the automatic ticks by one collection of grid lines and a text for each number.

    matplotlib makes five artists for every tick, which takes half the time of a whole chart.
    """
    for axis in (axes.xaxis, axes.yaxis):
        if type(axis.get_major_locator()) is not AutoLocator:
            continue
        low, high = axis.get_view_interval()
        places, slack = axis.get_majorticklocs(), 1e-9 * (high - low)
        places = places[(places >= low - slack) & (places <= high + slack)]
        labels = axis.get_major_formatter().format_ticks(places.tolist())
        if not axis.get_major_formatter().get_offset():
            axis.set_ticks([])
            _draw_scale(axes, axis, places, labels)


def _draw_scale(axes: Axes, axis: Axis, places: Array, labels: list[str]) -> None:
    is_x = axis is axes.xaxis
    frame = axes.get_xaxis_transform() if is_x else axes.get_yaxis_transform()
    lines = [[(at, side) if is_x else (side, at) for side in (0, 1)] for at in places]
    grid: dict[str, Any] = {"colors": rcParams["grid.color"], "lw": rcParams["grid.linewidth"]}
    axes.add_collection(LineCollection(lines, transform=frame, zorder=0, **grid), autolim=False)
    across, up = (0, -_GAP_POINTS) if is_x else (-_GAP_POINTS, 0)
    style: dict[str, Any] = {
        "transform": offset_copy(frame, axes.get_figure(root=True), across, up, units="points"),
        "color": rcParams["xtick.color"],
        "ha": "center" if is_x else "right",
        "va": "top" if is_x else "center_baseline",
    }
    for ((x, y), _), label in zip(lines, labels, strict=True):
        axes.text(x, y, label, **style)


def date_ticks(first: np.datetime64, last: np.datetime64) -> tuple[Times, list[str]]:
    """A few round moments, and their labels. matplotlib's own fail near the years 1 and 9999."""
    for unit, multiples, part in _DATE_STEPS:
        kind = f"datetime64[{unit}]"
        low, high = np.array([first, last]).astype(kind).astype(np.int64).tolist()
        origin = -1970 if unit == "Y" else 0
        for every in multiples:
            if high - low <= every * _MOST_DATES:
                counts = np.arange(low - (low - origin) % every, high + 1, every)
                ticks = counts.astype(kind).astype("datetime64[ms]")
                # A label at the very end would be cut off.
                ticks = ticks[(ticks >= first) & (ticks <= last - (last - first) // 25)]
                return ticks, [str(each)[part].replace("T", " ") for each in ticks]
    return np.empty(0, "datetime64[ms]"), []
