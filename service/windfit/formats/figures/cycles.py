"""The record month by month, and the course of the mean speed through the year and the day."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from windfit.formats.figures.canvas import BARS, BLUE, PALE_BLUE, add_axes
from windfit.formats.figures.captions import MONTHS

_MOST_BARS = 240
_MOST_LABELS = 4


def draw_months(figure: Figure, months: Sequence[Mapping[str, Any]], unit: str) -> None:
    """Coverage and mean by month. In a long record, a bar stands for one or more years."""
    size = 1 if len(months) <= _MOST_BARS else 12 * math.ceil(len(months) / 12 / _MOST_BARS)
    starts = np.arange(0, len(months), size)
    shares, means = (
        np.array([each[key] for each in months], float) for key in ("coverage", "mean")
    )
    covered = np.add.reduceat(shares, starts)
    with np.errstate(all="ignore"):
        means = np.add.reduceat(np.nan_to_num(shares * means), starts) / covered
    coverage = 100 * covered / np.diff(starts, append=len(months))
    span = "month" if size == 1 else f"{size} months"
    places = np.arange(starts.size)
    every = math.ceil(starts.size / _MOST_LABELS)
    for column, (title, heights, colour) in enumerate(
        [
            (f"Coverage by {span} (%)", coverage, BARS),
            (f"Mean by {span} ({unit})", means, PALE_BLUE),
        ]
    ):
        axes = add_axes(figure, top=0.35, bottom=0.35, column=column, columns=2)
        axes.bar(places, heights, 0.85, color=colour)
        axes.set_xticks(places[::every], [months[each]["month"] for each in starts[::every]])
        axes.set(title=title, xlim=(-0.7, starts.size - 0.3), ylim=(0, None if column else 100))
        axes.grid(axis="x", visible=False)


def draw_cycles(figure: Figure, plots: Mapping[str, Any], unit: str) -> None:
    by_month, by_hour = (np.array(plots[key], float) for key in ("by_month", "by_hour"))
    top = 1.12 * np.nanmax([*by_month, *by_hour, 1e-9])
    year, day = (add_axes(figure, top=0.35, bottom=0.35, column=i, columns=2) for i in range(2))
    bars = year.bar(range(12), np.nan_to_num(by_month), 0.8, color=PALE_BLUE)
    year.bar_label(bars, ["" if np.isnan(v) else f"{v:.1f}" for v in by_month], size=7, padding=1)
    year.set_xticks(range(12), MONTHS, size=7.5)
    year.set(title=f"Mean by calendar month ({unit})", xlim=(-0.6, 11.6), ylim=(0, top))
    year.grid(axis="x", visible=False)
    day.plot(range(24), by_hour, "o-", color=BLUE, linewidth=1.4, markersize=3)
    day.set_xticks(range(0, 24, 3), [f"{hour:02}:00" for hour in range(0, 24, 3)], size=7.5)
    day.set(title=f"Mean by hour of the day ({unit})", xlim=(-0.6, 23.6), ylim=(0, top))
