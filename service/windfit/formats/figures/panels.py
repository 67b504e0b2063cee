"""The four diagnostic panels: density over histogram, CDF, Q-Q and P-P."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from windfit.assessment.plots import Plots
from windfit.formats.figures.canvas import (
    BARS,
    INK,
    MARGIN,
    MUTED,
    add_axes,
    axes_at,
    canvas,
    rendered,
)
from windfit.formats.figures.captions import (
    fit_figures,
    fit_title,
    is_predicted,
    per_cent,
    record_line,
    sample_line,
)

_WIDTH = 9.0
_HEADING = 1.35
_PANEL_WIDTH, _PANEL_HEIGHT, _ROW_GAP = 3.6, 2.65, 0.85
_PANELS = 2 * _PANEL_HEIGHT + _ROW_GAP
_AXIS_LABELS = 0.85
_KEY_ROW = 0.4
# How far a model may stretch an axis beyond the data before it is cut off.
_HEADROOM = 1.35


@dataclass(frozen=True)
class _Pen:
    colour: str
    dashes: Any
    marker: str

    def line(self) -> dict[str, Any]:
        return {"color": self.colour, "linestyle": self.dashes, "linewidth": 1.6}

    def points(self) -> dict[str, Any]:
        hollow = {"markerfacecolor": "none", "markeredgewidth": 0.8, "markersize": 3.6}
        return {"color": self.colour, "marker": self.marker, "linestyle": "none", **hollow}


# Okabe and Ito's colours for the colour-blind; dashes and markers serve a print in grey.
_PENS = (
    _Pen("#0072b2", "solid", "o"),
    _Pen("#d55e00", (0, (4, 1.5)), "s"),
    _Pen("#009e73", (0, (1, 1.2)), "^"),
    _Pen("#cc79a7", (0, (5, 1.5, 1, 1.5)), "D"),
    _Pen("#e69f00", (0, (8, 2)), "v"),
    _Pen("#56b4e9", (0, (2.5, 2.5)), "p"),
)

_Series = Sequence[tuple[Plots, _Pen]]


def draw_panels(
    fits: Sequence[Mapping[str, Any]],
    reply: Mapping[str, Any],
    picture_format: str,
) -> bytes:
    """One to six fits of the reply's sample, each with its `plots`, overlaid."""
    series = [(fit["plots"], pen) for fit, pen in zip(fits, _PENS[: len(fits)], strict=True)]
    unit = fits[0]["unit"]
    footer = _AXIS_LABELS + _KEY_ROW * len(fits)
    height = _HEADING + _PANELS + footer
    title = f"Wind speed: {'predicted' if is_predicted(reply) else 'observed'} and fitted"
    lines = sample_line(reply["sample"], reply.get("source")), record_line(reply, unit)
    with canvas(_WIDTH, height, title, *lines) as figure:
        density, cdf, qq, pp = (
            axes_at(figure, left, bottom / height, _PANEL_WIDTH / _WIDTH, _PANEL_HEIGHT / height)
            for bottom in (footer + _PANEL_HEIGHT + _ROW_GAP, footer)
            for left in (MARGIN, 0.97 - _PANEL_WIDTH / _WIDTH)
        )
        _density(density, series, unit)
        _cdf(cdf, series, unit)
        _quantiles(qq, series, unit)
        _probabilities(pp, series)
        _key(figure, fits, height)
        return rendered(figure, picture_format)


def draw_two_panels(figure: Figure, fits: Sequence[Mapping[str, Any]]) -> None:
    """The density and the quantiles, over a legend of one line."""
    series = [(fit["plots"], pen) for fit, pen in zip(fits, _PENS, strict=False)]
    for column, draw in enumerate((_density, _quantiles)):
        axes = add_axes(figure, top=0.3, bottom=0.85, column=column, columns=2)
        draw(axes, series, fits[0]["unit"])
    lines = [Line2D([], [], **(pen.points() | pen.line())) for _, pen in series]
    figure.legend(lines, map(fit_title, fits), loc="lower center", ncols=len(fits), handlelength=3)


def _density(axes: Axes, series: _Series, unit: str) -> None:
    histogram = series[0][0]["histogram"]
    edges, bars = histogram["edges"], histogram["density"]
    # One collection costs as little to draw as one of the rectangles that `bar` would make.
    outlines = [
        [(a, 0), (a, y), (b, y), (b, 0)] for (a, b), y in zip(pairwise(edges), bars, strict=True)
    ]
    style: dict[str, Any] = {"facecolor": BARS, "edgecolor": "white", "linewidth": 0.4}
    axes.add_collection(PolyCollection(outlines, label="Observed", **style), autolim=False)
    peak = _draw_curves(axes, series, "pdf")
    axes.set_ylim(0, 1.08 * min(max(peak, *bars), _HEADROOM * max(bars)))
    axes.set(title="Density", xlabel=f"Wind speed ({unit})", ylabel=f"Density (per {unit})")
    left_out = (
        ("calm", histogram["calm_share"]),
        (f"above {edges[-1]:g} {unit}", histogram["open_share"]),
    )
    notes = [f"{per_cent(share)} {what}" for what, share in left_out if share]
    if notes:
        _note(axes, f"{' and '.join(notes)}, not drawn")
    axes.legend(loc="upper right")


def _cdf(axes: Axes, series: _Series, unit: str) -> None:
    empirical = series[0][0]["empirical"]
    speeds, shares = empirical["speed"], empirical["cdf"]
    if empirical["grouped"]:
        axes.plot(speeds, shares, "o", color=INK, markersize=2.6, zorder=4, label="Observed")
    else:
        steps = ([speeds[0], *speeds], [0.0, *shares])
        axes.step(*steps, where="post", color=INK, linewidth=0.8, zorder=4, label="Observed")
    _draw_curves(axes, series, "cdf")
    axes.set(title="Cumulative distribution", xlabel=f"Wind speed ({unit})")
    axes.set(ylabel="Probability of not exceeding", ylim=(0, 1.02))
    axes.legend(loc="lower right")


def _draw_curves(axes: Axes, series: _Series, name: str) -> float:
    """Draw each fit's curve, the best on top, and return the highest value."""
    peak = 0.0
    for plots, pen in reversed(series):
        curves: Mapping[str, Any] = plots["curves"]
        heights = np.array(curves[name], dtype=np.float64)
        axes.plot(curves["speed"], heights, **pen.line())
        axes.set_xlim(curves["speed"][0], curves["speed"][-1])
        peak = float(np.nanmax(heights, initial=peak))
    return peak


def _quantiles(axes: Axes, series: _Series, unit: str) -> None:
    speeds = series[0][0]["curves"]["speed"]
    fitted = [value for plots, _ in series for value in plots["qq"]["fitted"]]
    reach = (_HEADROOM - 1) * (speeds[-1] - speeds[0])
    low = max(min([speeds[0], *fitted]), speeds[0] - reach)
    high = min(1.02 * max([speeds[-1], *fitted]), speeds[-1] + reach)
    _draw_pairs(axes, [(plots["qq"], pen) for plots, pen in series], low, high)
    axes.set(title="Quantiles (Q-Q)", xlabel=f"Fitted speed ({unit})")
    axes.set(ylabel=f"Observed speed ({unit})")
    if beyond := sum(not low <= value <= high for value in fitted):
        _note(axes, f"{beyond} off the scale")


def _probabilities(axes: Axes, series: _Series) -> None:
    _draw_pairs(axes, [(plots["pp"], pen) for plots, pen in series], 0, 1)
    axes.set(title="Probabilities (P-P)", xlabel="Fitted probability")
    axes.set(ylabel="Observed probability")


def _draw_pairs(axes: Axes, pairs: Sequence[tuple[Any, _Pen]], low: float, high: float) -> None:
    axes.plot([low, high], [low, high], color=MUTED, linewidth=0.8, label="Perfect fit")
    for points, pen in reversed(pairs):
        axes.plot(points["fitted"], points["observed"], **pen.points())
    axes.set(xlim=(low, high), ylim=(low, high))
    axes.legend(loc="upper left")


def _key(figure: Figure, fits: Sequence[Mapping[str, Any]], height: float) -> None:
    """The legend of the fits, each with its parameters under its name."""
    for row, (fit, pen) in enumerate(zip(fits, _PENS, strict=False)):
        y = _KEY_ROW * (len(fits) - row + 0.1) / height
        figure.add_artist(Line2D([MARGIN, MARGIN + 0.04], [y, y], **pen.line()))
        figure.add_artist(Line2D([MARGIN + 0.052], [y], **pen.points()))
        left, below = MARGIN + 0.068, y - 0.4 * _KEY_ROW / height
        figure.text(left, y, fit_title(fit), va="center")
        figure.text(left, below, fit_figures(fit), va="center", color=MUTED, fontsize=8)


def _note(axes: Axes, text: str) -> None:
    axes.set_title(text, loc="right", fontsize=8, fontweight="normal", color=MUTED)
