"""How each step moved the mean speed, from the raw record to what was fitted."""

from collections.abc import Sequence
from itertools import pairwise

from matplotlib.figure import Figure

from windfit.formats.figures.canvas import BLUE, MUTED, add_axes

_UP, _DOWN = "#009e73", "#d55e00"
_WIDTH = 0.56


def draw_waterfall(figure: Figure, means: Sequence[tuple[str, float]], unit: str) -> None:
    """`means` names the raw record and each step. The axis does not start at zero."""
    levels = [mean for _, mean in means]
    room = max(max(levels) - min(levels), 0.04 * max(levels))
    axes = add_axes(figure, top=0.15, bottom=0.35)

    def label(place: int, height: float, text: str, weight: str = "normal") -> None:
        axes.text(place, height + 0.05 * room, text, ha="center", va="bottom", weight=weight)

    # The two ends are lines and not bars, whose lengths would mislead on such an axis.
    for place, level in ((0, levels[0]), (len(levels), levels[-1])):
        axes.hlines(level, place - _WIDTH / 2, place + _WIDTH / 2, color=BLUE, linewidth=3.5)
        label(place, level, f"{level:.2f}", "bold")
    for place, (before, after) in enumerate(pairwise(levels), start=1):
        colour = _UP if after >= before else _DOWN
        axes.bar(place, after - before, _WIDTH, before, color=colour, edgecolor=colour, lw=0.8)
        change = f"{after - before:+z.2f}".replace("-", "−")
        label(place, max(before, after), "0.00" if change == "+0.00" else change)
    for place, level in enumerate(levels):
        axes.hlines(level, place + _WIDTH / 2, place + 1 - _WIDTH / 2, color=MUTED, linewidth=0.6)
    axes.set_xticks(range(len(levels) + 1), [*(name for name, _ in means), "Final"])
    axes.set_ylim(max(min(levels) - 0.3 * room, 0), max(levels) + 0.35 * room)
    axes.set(xlim=(-0.6, len(levels) + 0.6), ylabel=f"Mean speed ({unit})")
    axes.grid(axis="x", visible=False)
