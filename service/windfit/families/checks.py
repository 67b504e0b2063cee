"""Checks of the parameter values that users give."""

import math
from collections.abc import Mapping

from windfit.errors import InvalidInputError
from windfit.families.family import Family, Parameter
from windfit.names import closest, offer, quoted, simplify

# What other tools call a parameter of each role.
_USUAL_NAMES = {
    "shape": ("shape", "k", "c", "s", "alpha", "sdlog"),
    "scale": ("scale", "sigma", "lambda", "eta", "theta", "beta"),
    "rate": ("rate", "lambda"),
    "log_scale": ("meanlog",),
    "location": ("loc", "mu", "mode", "u"),
    "lower_bound": ("loc", "location", "shift", "threshold", "mu", "u", "gamma", "min"),
    "upper_bound": ("max",),
    "weight": ("p", "w"),
}


def standard_names(family: Family, given: Mapping[str, float], field: str) -> dict[str, float]:
    """The values under the family's own names. Refuses a name that it does not know."""
    synonyms = dict(family.synonyms)
    written: dict[str, str] = {}
    for name in given:
        own = synonyms.get(name, name)
        if own not in family.names:
            raise InvalidInputError(
                "unknown_parameter",
                f"{family.name} has no parameter {quoted(name)}.{_hint(family, name)} "
                f"Its parameters are {', '.join(family.names)}.",
                field,
            )
        if own in written:
            of_scipy = " SciPy's `c` is `shape` here." * ("c" in (name, written[own]))
            raise InvalidInputError(
                "unknown_parameter",
                f"`{written[own]}` and `{name}` both name the {own} of {family.name}. Give one of "
                f"them.{of_scipy}",
                field,
            )
        written[own] = name
    return {own: given[name] for own, name in written.items()}


def _hint(family: Family, name: str) -> str:
    """By meaning, and by spelling only where the name has no usual meaning."""
    wanted = simplify(name)
    if wanted in (hints := dict(family.hints)):
        return f" {hints[wanted]}"
    spellings = {simplify(other): own for other, own in family.synonyms}
    if meant := (spellings | {own: own for own in family.names}).get(wanted):
        return offer(meant)
    roles = [role for role, names in _USUAL_NAMES.items() if wanted in names]
    if not roles:
        return offer(closest(name, family.names))
    alike = [each.name for each in family.parameters if each.role in roles]
    return offer(alike[0] if len(alike) == 1 else None)


def check_parameters(family: Family, given: Mapping[str, float], field: str) -> dict[str, float]:
    """The values under the family's own names. Refuses those outside their range."""
    given = standard_names(family, given, field)
    declared = {parameter.name: parameter for parameter in family.parameters}
    for name, value in given.items():
        if not declared[name].admits(value):
            raise InvalidInputError(
                "parameter_out_of_range",
                f"`{name}` of {family.name} is {value:g}; give {_range_in_words(declared[name])}.",
                field,
            )
    if family.ordered and all(name in given for name in family.ordered):
        first, second = family.ordered
        may_be_equal = declared[first].role == "scale"
        if given[first] > given[second] or (given[first] == given[second] and not may_be_equal):
            raise InvalidInputError(
                "parameter_out_of_range",
                f"`{first}` of {family.name} is {given[first]:g}; give a value "
                f"{'of at most' if may_be_equal else 'under'} `{second}`, {given[second]:g}.",
                field,
            )
    return given


def check_complete(family: Family, given: Mapping[str, float]) -> None:
    missing = [name for name in family.names if name not in given]
    if missing:
        raise InvalidInputError(
            "missing_parameter",
            f"`parameters` lacks {', '.join(missing)}; {family.name} needs "
            f"{', '.join(family.names)}.",
            "parameters",
        )


def _range_in_words(parameter: Parameter) -> str:
    limits = []
    if math.isfinite(parameter.low):
        limits.append(f"{'of at least' if parameter.includes_low else 'above'} {parameter.low:g}")
    if math.isfinite(parameter.high):
        limits.append(f"{'at most' if parameter.includes_high else 'under'} {parameter.high:g}")
    return f"a finite number {' and '.join(limits)}".strip()
