"""Fills the report's templates."""

from collections.abc import Mapping
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

from windfit.formats.exports.export import Export
from windfit.formats.figures import captions
from windfit.formats.figures.shares import power_shares
from windfit.formats.report import words
from windfit.formats.report.cautions import cautions_of, no_verdict
from windfit.formats.report.findings import MOST_GROUPS, Findings
from windfit.formats.report.steps import removals, steps_of
from windfit.units import METRES_PER_SECOND
from windfit.version import __version__
from windfit.wind.extremes.wording import events_in_words, level_basis

# With the caps on the rows of the tables, this bounds the size of the file.
_LONGEST_TEXT = 4000


def write_report(findings: Findings, charts: Mapping[str, str]) -> Export:
    """In place of a chart that `charts` lacks, the report says that time ran out."""
    cautions = cautions_of(findings)
    text = _template().render(
        vars(findings),
        record=findings.record,
        sample=findings.described["sample"],
        source=findings.described.get("source"),
        long_term=findings.long_term,
        to_si=METRES_PER_SECOND[findings.unit],
        cautions=cautions,
        no_verdict=no_verdict(findings),
        steps=steps_of(findings),
        removals=removals(findings),
        charts={name: Markup(svg) for name, svg in charts.items()},
        drawn_fits=findings.drawn_fits,
        most_groups=MOST_GROUPS,
        version=__version__,
    )
    text = "".join(f"{line.strip()}\n" for line in text.split("\n") if line.strip())
    return Export(text, "text/html", "wind-report.html", tuple(cautions.main))


@cache
def _template() -> Template:
    environment = Environment(
        loader=PackageLoader("windfit.formats.report"),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_plain,
    )
    filters = (
        *(words.number, words.digits, words.percentage, words.interval, words.counted),
        *(words.duration, words.stamp, words.position, captions.family_title, captions.fit_title),
        *(captions.method_title, captions.period_in_words),
        *(events_in_words, level_basis, power_shares),
    )
    environment.filters |= {each.__name__: each for each in filters}
    environment.filters["message"] = lambda text: words.message(_plain(text))
    return environment.get_template("report.html")


def _plain(value: Any) -> Any:
    """Text may come from a file, with control characters and at any length."""
    if isinstance(value, Markup) or not isinstance(value, str):
        return value
    return captions.plain(value, _LONGEST_TEXT)
