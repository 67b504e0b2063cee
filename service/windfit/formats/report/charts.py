"""Chooses the charts that the findings support, and draws each as SVG for the document."""

from collections.abc import Callable, Iterator
from functools import partial

from matplotlib.figure import Figure

from windfit.formats.figures import cycles, panels, return_levels, rose, timeline, waterfall
from windfit.formats.figures.canvas import add_axes, blank_canvas, inline_svg
from windfit.formats.report.findings import Findings
from windfit.formats.report.steps import waterfall_of

# In inches: a little more than the text of an A4 page, so that 9 points print as 8.
_WIDTH = 8.0

_Chart = tuple[str, float, Callable[[Figure], None]]


def charts_of(findings: Findings) -> dict[str, str]:
    """No chart holds a user's text. The names of columns and sites stand in the HTML."""
    charts = {}
    for name, height, draw in _wanted(findings):
        with blank_canvas(_WIDTH, height, salt=name) as figure:
            draw(figure)
            charts[name] = inline_svg(figure)
    return charts


def _wanted(findings: Findings) -> Iterator[_Chart]:
    record, unit = findings.record, findings.unit
    if "plots" in record:
        yield "timeline", 2.4, partial(timeline.draw_timeline, record=record, unit=unit)
        yield "cycles", 2.0, partial(cycles.draw_cycles, plots=record["plots"], unit=unit)
    if len(record.get("months", ())) > 1:
        yield "months", 1.8, partial(cycles.draw_months, months=record["months"], unit=unit)
    if means := waterfall_of(findings):
        yield "waterfall", 2.4, partial(waterfall.draw_waterfall, means=means, unit=unit)
    if fits := findings.drawn_fits:
        yield "fits", 3.1, partial(panels.draw_two_panels, fits=fits)
    if climate := findings.climate.reply:
        yield "rose", 4.0, partial(rose.draw_dials, climate=climate)
    if extremes := findings.extremes.reply:
        yield "levels", 3.0, lambda on: return_levels.draw_levels(add_axes(on, 0.1, 0.5), extremes)
