"""Says in words what each step did to the record."""

from typing import NamedTuple

from windfit.formats.report.findings import Findings
from windfit.formats.report.words import counted, number

_REMOVED = {
    "outside_period": ("speed", "outside the period"),
    "undated": ("speed", "without a stamp"),
    "excluded": ("speed", "in excluded periods"),
    "excluded_directions": ("direction", "in excluded periods"),
    "stuck": ("speed", "in stuck runs"),
    "stuck_directions": ("direction", "in stuck runs"),
    "copies": ("speed", "in copied rows"),
    "extra_reports": ("speed", "in extra reports"),
    "other_sensors": ("value", "of other sensors"),
}
_LABELS = {
    "raw": "Raw record",
    "period": "Period",
    "exclude": "Exclusions",
    "screen": "Screening",
    "reference": "Long term",
    "hub_height": "Hub height",
    "balance": "Seasons",
    "weights": "Weights",
}
_MEASURED_SHEAR = "The shear exponent was measured between the heights of the mast: {shear}."
_DEEDS = {
    "where": "Only the rows that match were read.",
    "start": "The speeds before the start were left out.",
    "end": "The speeds from the end on were left out.",
    "exclude": "Left out: {excluded}.",
    "screen": "Stuck runs, copied rows and extra reports were looked for. Left out: {screened}.",
    "resolution": "The fits allow for rounding{rounding}.",
    "dependence": "The intervals allow for the likeness of successive speeds.",
    "height": "The height of the measured speeds was taken from the request.",
    "reference": "The speeds were predicted over the whole period of the reference.",
    "shear": "The shear exponent was taken from the request: {shear}.",
    "shear_columns": _MEASURED_SHEAR,
    "profile": _MEASURED_SHEAR,
    "hub_height": "The speeds were carried to {height} m by the power law.",
    "air_density": "The air density was found from temperature and pressure: {density} kg/m³.",
    "balance": "Each calendar month was weighted to its share of the year.",
    "weights": "Each speed was given its weight.",
    "group_by": "The ranking was repeated for each group.",
}


class Step(NamedTuple):
    field: str
    deed: str
    mean: float | None
    """The mean speed afterwards, for a step that can move it."""


def steps_of(findings: Findings) -> list[Step]:
    record = findings.record
    resolution = findings.resolution
    facts = {
        "excluded": removals(findings, "excluded", "excluded_directions"),
        "screened": removals(findings, "stuck", "stuck_directions", "copies", "extra_reports"),
        "rounding": f" to steps of {resolution:.4g} {findings.unit}" if resolution else "",
        "shear": number(record.get("shear"), 3),
        "height": f"{findings.height or 0:g}",
        "density": number(findings.air_density, 3),
    }
    means = {each["name"]: each["mean"] for each in record.get("steps", ())}
    means["end" if "end" in record.get("applied", ()) else "start"] = means.get("period")
    return [
        Step(name, _DEEDS.get(name, "It was applied.").format(**facts), means.get(name))
        for name in record.get("applied", ())
    ]


def removals(findings: Findings, *kinds: str) -> str:
    """The counts of these kinds of removed values, or of all kinds."""
    counts = findings.record.get("removed", {})
    parts = [
        f"{counted(counts[kind], _REMOVED[kind][0])} {_REMOVED[kind][1]}"
        for kind in kinds or _REMOVED
        if counts.get(kind)
    ]
    return ", ".join(parts) or "nothing"


def waterfall_of(findings: Findings) -> list[tuple[str, float]]:
    """The mean speed of the raw record and after each step. Empty if no step could move it."""
    steps = [each for each in findings.record.get("steps", ()) if each["mean"] is not None]
    means = [(_LABELS.get(each["name"], each["name"]), each["mean"]) for each in steps]
    return means if len(means) > 1 else []
