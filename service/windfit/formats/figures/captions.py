"""The words on a figure."""

from collections.abc import Mapping
from typing import Any

MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_LONGEST_NAME = 48
_METHODS = {
    "mle": "maximum likelihood",
    "msp": "maximum spacing",
    "lmoments": "L-moments",
    "wasp": "the WAsP method",
    "justus": "the method of Justus",
    "energy_pattern_factor": "the energy pattern factor",
}
_SPELLINGS = {"gev": "GEV", "frechet": "Fréchet"}
_SURNAMES = {"gaussian", "lindley", "pareto", "weibull"}


def family_title(name: str) -> str:
    """`weibull3` as "Weibull, 3 parameters"."""
    stem = name.rstrip("23")
    words = [word.title() if word in _SURNAMES else word for word in stem.split("_")]
    title = _SPELLINGS.get(stem, " ".join(words))
    title = title.replace("quasi ", "quasi-").replace("kumaraswamy ", "kumaraswamy-")
    return title[0].upper() + title[1:] + (f", {name[-1]} parameters" if stem != name else "")


def method_title(name: str) -> str:
    """The words that follow "fitted by"."""
    return _METHODS.get(name, name.replace("_", " "))


def period_in_words(record: Mapping[str, Any]) -> str:
    first, last = (record[end].partition("T")[0] for end in ("first", "last"))
    return first if first == last else f"{first} to {last}"


def fit_title(fit: Mapping[str, Any]) -> str:
    """The family, and whatever sets this fit apart from a converged likelihood fit."""
    remarks = [
        fit[key] for key, usual in (("method", "mle"), ("status", "converged")) if fit[key] != usual
    ]
    if "rank" in fit and fit["rank"] is None:
        remarks.append("not ranked")
    remark = f" ({', '.join(remarks)})".replace("_", " ") if remarks else ""
    return family_title(fit["distribution"]) + remark


def fit_figures(fit: Mapping[str, Any]) -> str:
    parts = [f"{name} {value:.4g}" for name, value in fit["parameters"].items()]
    if fit["calm_fraction"]:
        parts.append(f"calm {per_cent(fit['calm_fraction'])}")
    if fit.get("delta_aic") is not None:
        parts.append(f"ΔAIC {fit['delta_aic']:,.1f}")
    return ", ".join(parts)


def sample_line(sample: Mapping[str, Any], source: Mapping[str, Any] | None) -> str:
    """Where the speeds came from, and how many there are."""
    column = source.get("column") if source else None
    parts = [f"Column {column}" if isinstance(column, int) else plain(column)] if column else []
    parts.append(f"{sample['n']:,.0f} values" if sample.get("n") else "Frequency table")
    if sample.get("missing"):
        parts.append(f"{sample['missing']:,} missing")
    return "  ·  ".join(parts)


def record_line(reply: Mapping[str, Any], unit: str) -> str:
    """The period, the coverage, the height and the unit, as far as the reply knows them."""
    record, parts = reply.get("record", {}), []
    if record.get("first"):
        parts.append(period_in_words(record))
    if record.get("coverage") is not None:
        parts.append(f"coverage {per_cent(record['coverage'])}")
    if is_predicted(reply) and "long_term" in reply:
        parts.append(f"corrected to {reply['long_term']['years']:.1f} years")
    height = record.get("height") or reply.get("source", {}).get("height")
    parts.append(f"speeds in {unit}" + (f" at {height:g} m" if height else ""))
    line = "  ·  ".join(parts)
    return line[0].upper() + line[1:]


def is_predicted(reply: Mapping[str, Any]) -> bool:
    """Whether the speeds that were fitted come from a reference."""
    return "reference" in reply.get("record", {}).get("applied", ())


def per_cent(share: float) -> str:
    return "<0.1%" if 0 < share < 0.0005 else f"{share:.1%}"


def plain(name: str, longest: int = _LONGEST_NAME) -> str:
    """A user's text on one short line, without the control characters that XML forbids."""
    text = "".join(each if each.isprintable() else " " for each in name[:longest])
    return text if len(name) <= longest else text + "…"
