"""Speed over time, with the gaps, the stuck runs and the excluded periods marked."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from windfit.arrays import Array
from windfit.formats.figures.canvas import BLUE, PALE_BLUE, add_axes, key_above
from windfit.formats.figures.scales import date_ticks
from windfit.records.times import SECOND

# Marks are merged on this many steps of the axis, so that any number of them stays a small file.
_STEPS = 500
_OFFSET = re.compile(r"(Z|[+-]\d\d:[\d:]+)$")
_EARLIEST, _LATEST = "0001-01-01", "9999-12-31"


def draw_timeline(figure: Figure, record: Mapping[str, Any], unit: str) -> None:
    plots = record["plots"]
    starts = _clock(plots["time"])
    length = starts[1] - starts[0] if starts.size > 1 else (record["step"] or 60) * SECOND
    mean, least, greatest = (np.array(plots[key], float) for key in ("mean", "min", "max"))
    # Each slot is drawn from its start to its end, so that one between two gaps still shows.
    edges = np.column_stack([starts, starts + length]).ravel()
    axes = add_axes(figure, top=0.35, bottom=0.4)
    if (least < greatest).any():
        band: dict[str, Any] = {"color": PALE_BLUE, "linewidth": 0, "label": "Lowest to highest"}
        axes.fill_between(edges, least.repeat(2), greatest.repeat(2), **band)
    label = "Mean" if (least < greatest).any() else "Speed"
    axes.plot(edges, mean.repeat(2), color=BLUE, linewidth=0.6, label=label)
    first, last = edges[0], edges[-1]

    gaps = starts[np.isnan(mean)]
    _mark(axes, np.column_stack([gaps, gaps + length]), (first, last), "Gap", "#9aa5b1")
    _mark(axes, _spans(record["excluded_periods"]), (first, last), "Excluded", "#e69f00")
    for quantity, name, colour, height in (
        ("speed", "Stuck speed", "#d5281b", 1.0),
        ("direction", "Stuck vane", "#7a3e9d", 0.06),
    ):
        runs = [each for each in record["faults"] if each["quantity"] == quantity]
        _mark(axes, _spans(runs), (first, last), name, colour, height)

    ticks, labels = date_ticks(*(np.datetime64(round(each), "ms") for each in (first, last)))
    axes.set_xticks(ticks.astype(np.float64), labels, size=8)
    axes.set(xlim=(first, last), ylim=(0, None), ylabel=f"Wind speed ({unit})")
    key_above(axes)


def _clock(stamps: Sequence[str]) -> Array:
    """Milliseconds since 1970 on the record's own clock, whatever offset the stamps carry."""
    moments = np.array([_OFFSET.sub("", each) for each in stamps], "datetime64[ms]")
    return moments.astype(np.float64)


def _spans(periods: Sequence[Mapping[str, Any]]) -> Array:
    """A side that is null is open."""
    stamps = [(each["start"] or _EARLIEST, each["end"] or _LATEST) for each in periods]
    return _clock([side for pair in stamps for side in pair]).reshape(-1, 2)


def _mark(
    axes: Axes, spans: Array, limits: tuple[float, float], name: str, colour: str, height: float = 1
) -> None:
    """Shade the spans, each a start and an end. The shortest still gets one step of the axis."""
    first, last = limits
    step = (last - first) / _STEPS
    is_marked = np.zeros(_STEPS + 2, dtype=bool)
    for start, end in (spans - first) / step:
        if end >= 0 and start < _STEPS:
            low = int(max(start, 0))
            is_marked[1 + low : 1 + max(round(min(end, _STEPS)), low + 1)] = True
    runs = np.flatnonzero(np.diff(is_marked)).reshape(-1, 2)
    if runs.size:
        axes.broken_barh(
            [(first + step * start, step * (end - start)) for start, end in runs],
            (1 - height, height),
            transform=axes.get_xaxis_transform(),
            facecolor=colour,
            alpha=0.45 if height == 1 else 0.9,
            zorder=3,
            label=name,
        )
