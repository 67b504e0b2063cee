"""The wind rose: how often the wind comes from each sector, and how much power it brings."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, cast

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.projections.polar import PolarAxes
from matplotlib.ticker import MaxNLocator

from windfit.arrays import Array
from windfit.formats.figures.canvas import INK, MUTED, canvas, rendered
from windfit.formats.figures.captions import family_title, is_predicted, record_line, sample_line
from windfit.formats.figures.shares import power_shares

_COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")
_PETAL_SHARE = 0.9
_WIDEST_PETAL = np.pi / 2
_ARC_STEP = np.radians(3)


def draw_rose(climate: Mapping[str, Any], picture_format: str) -> bytes:
    """`climate` is a reply with its `plots`."""
    sample = climate["all_sectors"]["sample"]
    origin, mean = sample_line(sample, climate.get("source")), "fitted mean"
    if _is_given(climate):
        origin, mean = "Weibull distributions from the file", "mean"
    summary = "  ·  ".join([origin, *_summary(climate["wind"], mean)])
    with canvas(9.0, 5.9, "Wind rose", summary, record_line(climate, "m/s")) as figure:
        draw_dials(figure, climate)
        return rendered(figure, picture_format)


def draw_dials(figure: Figure, climate: Mapping[str, Any]) -> None:
    """The two roses side by side at the foot of the figure, over their legend."""
    sectors = climate["sectors"]
    angles = np.radians([sector["center"] for sector in sectors])
    titles = ["Share of time", "Share of power density"]
    if not _is_given(climate):
        family = family_title(climate["all_sectors"]["distribution"])
        titles = [
            f"{titles[0]}, {'predicted' if is_predicted(climate) else 'observed'}",
            f"{titles[1]}, {family} fits",
        ]
    _frequencies(_dial(figure, 0.26, titles[0]), angles, climate["plots"])
    _powers(_dial(figure, 0.74, titles[1]), angles, power_shares(climate))
    figure.legend(
        title="Wind speed (m/s). Petals point to where the wind comes from.",
        loc="lower center",
        ncols=len(climate["plots"]["edges"]),
        handlelength=1.2,
        columnspacing=1.4,
    )


def _is_given(climate: Mapping[str, Any]) -> bool:
    """Whether a file stated the sectors' distributions, so that nothing was observed or fitted."""
    return any(each["fit"] and each["fit"]["method"] == "given" for each in climate["sectors"])


def _summary(wind: Mapping[str, Any], mean: str) -> list[str]:
    figures = (
        (mean + " {:.2f} m/s", wind.get("mean_speed")),
        ("power density {:,.0f} W/m²", wind.get("power_density")),
    )
    return [text.format(value) for text, value in figures if value is not None]


def _dial(figure: Figure, centre: float, title: str) -> PolarAxes:
    width, height = figure.get_size_inches()
    diameter = min(0.36 * width, height - 1.65)
    frame = (centre - diameter / width / 2, 1.02 / height, diameter / width, diameter / height)
    axes = cast(PolarAxes, figure.add_axes(frame, projection="polar"))
    axes.set_theta_zero_location("N")
    axes.set_theta_direction(-1)
    axes.set_thetagrids(range(0, 360, 45), _COMPASS, color=INK)
    axes.spines["polar"].set_color("#c5cdd4")
    axes.set_title(title, loc="center", pad=26)
    return axes


def _frequencies(axes: PolarAxes, angles: Array, plots: Mapping[str, Any]) -> None:
    shares = 100 * np.array(plots["shares"], dtype=np.float64)
    colours = colormaps["viridis"](np.linspace(0.97, 0.05, shares.shape[1]))
    inner = np.zeros(angles.size)
    for (low, high), share, colour in zip(pairwise(plots["edges"]), shares.T, colours, strict=True):
        label = f"over {low:g}" if high is None else f"{low:g}–{high:g}"
        _petals(axes, angles, share, inner, facecolor=colour, label=label)
        inner = inner + share
    _rings(axes, angles, inner)


def _powers(axes: PolarAxes, angles: Array, powers: Sequence[float] | None) -> None:
    if powers is None:
        reason = "Not known: the power density\nof a sector's fit is infinite."
        axes.text(0, 0, reason, ha="center", va="center", color=MUTED, backgroundcolor="white")
        axes.set_yticks([])
        return
    shares = 100 * np.array(powers)
    _petals(axes, angles, shares, 0 * shares, facecolor="#7b8a99")
    _rings(axes, angles, shares)


def _petals(axes: PolarAxes, angles: Array, lengths: Array, bottom: Array, **style: Any) -> None:
    """As one collection, since there may be hundreds."""
    width = min(_PETAL_SHARE * 2 * np.pi / angles.size, _WIDEST_PETAL)
    outline = 0.4 if angles.size <= 36 else 0
    arc = np.linspace(-width / 2, width / 2, 2 + int(width / _ARC_STEP))
    turns = angles[:, np.newaxis] + np.append(arc, arc[::-1])
    radii = np.column_stack([bottom, bottom + lengths]).repeat(arc.size, axis=1)
    outlines = list(np.stack([turns, radii], axis=-1)[lengths > 0])
    petals = PolyCollection(outlines, edgecolor="white", linewidth=outline, **style)
    axes.add_collection(petals, autolim=False)


def _rings(axes: PolarAxes, angles: Array, lengths: Array) -> None:
    """Label the rings beside the shortest petal, where they hide least."""
    rim = 1.06 * lengths.max()
    rings = np.asarray(MaxNLocator(5, steps=[1, 2, 5, 10]).tick_values(0, rim))[1:]
    rings = rings[rings < 0.93 * rim]
    axes.set_ylim(0, rim)
    axes.set_yticks(rings, [""] * rings.size)
    angle = angles[np.argmin(lengths)]
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1}
    for ring in rings:
        axes.text(
            angle, ring, f"{ring:g}%", ha="center", va="center", size=8, color=MUTED, bbox=backing
        )
