"""Checks of the parameter values that users give."""

import math
from collections.abc import Mapping

from windfit.errors import InvalidInputError
from windfit.families.family import Family, Parameter
from windfit.names import nearest, quoted


def check_parameters(family: Family, given: Mapping[str, float], field: str) -> None:
    """Refuse names that the family lacks and values outside their range."""
    declared = {parameter.name: parameter for parameter in family.parameters}
    for name, value in given.items():
        if name not in declared:
            raise InvalidInputError(
                "unknown_parameter",
                f"{family.name} has no parameter {quoted(name)}. Did you mean "
                f"'{nearest(name, declared)}'? Its parameters are {', '.join(declared)}.",
                field,
            )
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
