"""The return-level plot: the fitted curve, its band and the events, on Gumbel paper."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from windfit.arrays import Array
from windfit.formats.figures.canvas import BLUE, INK, MARGIN, axes_at, canvas, rendered
from windfit.formats.figures.captions import family_title, record_line
from windfit.wind.extremes.return_levels import variates_of
from windfit.wind.extremes.wording import events_in_words, level_basis

_WIDTH, _HEIGHT = 9.0, 5.6
_TICKS = np.array([1.01, 1.2, 2, 5, 10, 20, 50, 100, 200, 500, 1e3, 1e4, 1e5, 1e6])
# The band may stretch the axis by this share of the range of the curve and the events.
_HEADROOM = 0.8
_MOST_MARKED = 5
_HIGHEST_EVENTS = 200


def draw_return_levels(reply: Mapping[str, Any], picture_format: str) -> bytes:
    """From a reply of /extremes that has its `plots`."""
    fit = reply["fit"]
    title = f"Return levels: {family_title(fit['distribution'])} ({fit['method']})"
    of_record = record_line(reply, reply["unit"])
    basis = [each for each in level_basis(reply) if each not in of_record]
    subtitle = "  ·  ".join([events_in_words(reply), *basis])
    with canvas(_WIDTH, _HEIGHT, title, subtitle, of_record) as figure:
        axes = axes_at(figure, MARGIN, 0.11, 1 - 1.5 * MARGIN, 0.69)
        draw_levels(axes, reply)
        return rendered(figure, picture_format)


def draw_levels(axes: Axes, reply: Mapping[str, Any]) -> None:
    _draw(axes, reply)
    _mark_levels(axes, reply)
    axes.legend(loc="upper left")


def _draw(axes: Axes, reply: Mapping[str, Any]) -> None:
    curve, events = reply["plots"]["curve"], reply["plots"]["events"]
    x, level, low, high = (
        np.array(curve[key], float) for key in ("variate", "level", "low", "high")
    )
    shown = np.append(level, events["speed"])
    room = _HEADROOM * (np.nanmax(shown) - np.nanmin(shown))
    high = np.where(np.isnan(high), np.inf, high)
    top = min(np.nanmax(shown) + room, max(high.max(), np.nanmax(shown)) + room / 20)
    bottom = max(np.nanmin(shown) - room / 8, 0.0)
    band = f"{100 * reply['confidence']:g}% interval"
    band += ", in part without an upper end" if np.isinf(high).any() else ""
    axes.fill_between(x, low, np.minimum(high, top), color=BLUE, alpha=0.15, lw=0, label=band)
    axes.plot(x, level, color=BLUE, linewidth=1.6, label="Fitted level")
    name = "Storm peaks" if reply["approach"] == "peaks" else "Annual maxima"
    axes.plot(*_thinned(events), "o", color=INK, mfc="none", ms=4, label=name)
    axes.set_xticks(variates_of(_TICKS), [f"{each:,.10g}" for each in _TICKS])
    axes.set_xlim(x[0] - 0.1, x[-1] + 0.1)
    axes.set_ylim(bottom, top)
    axes.set_xlabel("Return period (years)")
    axes.set_ylabel(f"Wind speed ({reply['unit']})")


def _thinned(events: Mapping[str, Any]) -> Array:
    """The highest events, and about as many of the others, which lie on top of one another."""
    points = np.array([events["variate"], events["speed"]])
    points = points[:, np.argsort(-points[0], kind="stable")]
    every = max(points.shape[1] // _HIGHEST_EVENTS, 1)
    return np.hstack([points[:, :_HIGHEST_EVENTS], points[:, _HIGHEST_EVENTS::every]])


def _mark_levels(axes: Axes, reply: Mapping[str, Any]) -> None:
    if len(reply["levels"]) > _MOST_MARKED:
        return
    variates = variates_of(np.array(reply["return_periods"]))
    for x, level in zip(variates.tolist(), reply["levels"], strict=True):
        if level is not None:
            axes.plot(x, level, "D", color=BLUE, markersize=4.5)
            offset: dict[str, Any] = {"xytext": (-4, 7), "textcoords": "offset points"}
            axes.annotate(f"{level:.1f}", (x, level), ha="right", fontweight="bold", **offset)
