"""Places each warning once in a report, and decides whether the tests may give a verdict."""

from collections.abc import Iterable
from typing import NamedTuple

from windfit.formats.figures.captions import family_title
from windfit.formats.report.findings import MOST_GROUPS, Findings, Part, Reply, with_prefix
from windfit.notices import Notice

# This warning doubts a verdict that a report never shows, and `no_verdict` gives its advice.
_OF_CLASSICAL_TESTS = "classical_p_values"
# The sector table shows no criteria, so this warning stands among the lesser ones.
_OF_CRITERIA = "no_likelihood"
_UNSOUND_TESTS = {
    "rounded_data": "the speeds are rounded, and the tests take them as exact",
    "serial_correlation": "each speed resembles the last, and the tests take them as independent",
}


class Cautions(NamedTuple):
    by_part: dict[str, list[Notice]]
    of_other_fits: dict[Notice, list[str]]
    """The warnings of fits on which no main figure rests, each with the fits that have it."""

    @property
    def main(self) -> list[Notice]:
        return [each for notices in self.by_part.values() for each in notices]


def cautions_of(findings: Findings) -> Cautions:
    """Every route repeats the warnings of the record, which stand in the first part alone."""
    told: list[Notice] = []

    def untold(warnings: Iterable[Reply]) -> list[Notice]:
        notices = []
        for each in warnings:
            code, message = each["code"], each["message"]
            # A reply joins the messages of one code.
            for known in told:
                message = message.replace(known.message, "") if known.code == code else message
            if message.strip() and code != _OF_CLASSICAL_TESTS:
                notices.append(Notice(code, message.strip()))
        return notices

    by_part = {}
    for name, part in (
        ("record", Part(findings.described)),
        ("wind", findings.weibull),
        ("ranking", findings.ranking),
        ("climate", findings.climate),
        ("extremes", findings.extremes),
    ):
        by_part[name] = untold(part.reply["warnings"] if part.reply else ())
        told += by_part[name]
    for name, prefix in (("climate", "sector"), ("extremes", "extremes")):
        by_part[name] = [Notice(n.code, with_prefix(n.message, prefix)) for n in by_part[name]]
    of_fits = {each: ["The sectors"] for each in by_part["climate"] if each.code == _OF_CRITERIA}
    by_part["climate"] = [each for each in by_part["climate"] if each not in of_fits]
    for fit in findings.ranking.reply["results"] if findings.ranking.reply else ():
        for notice in untold(fit["warnings"]):
            of_fits.setdefault(notice, []).append(family_title(fit["distribution"]))
    for group in (findings.groups or ())[:MOST_GROUPS]:
        for notice in untold(group["result"]["warnings"] if "result" in group else ()):
            of_fits.setdefault(notice, []).append(f"Group {group['name']}")
    return Cautions(by_part, of_fits)


def no_verdict(findings: Findings) -> str | None:
    """Why the tests of fit do not hold for this record, or None if they do."""
    if "reference" in findings.record.get("applied", ()):
        return (
            "the speeds are predicted from the reference, so their distribution is partly its own. "
            "To test a distribution, make a report without `reference` and with `bootstrap`"
        )
    if findings.described["sample"]["n"] is None:
        return "the table does not say how many speeds it rests on"
    for each in findings.described["warnings"]:
        if each["code"] in _UNSOUND_TESTS:
            return f"{_UNSOUND_TESTS[each['code']]}. The warning in part 1 gives the remedy"
    fits = findings.ranking.reply["results"] if findings.ranking.reply else ()
    if any(each["gof"]["p_value_method"] == "bootstrap" for each in fits):
        return None
    flaw = "ignore that the parameters were fitted to these same speeds"
    if findings.is_serial:
        flaw = "take the speeds as independent, and these are in time order"
    return f"the classical tests {flaw}. For tests that hold, set `bootstrap` to 199"
