"""The catalogue, as callers see it."""

from typing_extensions import TypedDict

from windfit.estimation.fit import methods_of
from windfit.families.catalogue import CATALOGUE
from windfit.families.family import Family, Parameter
from windfit.formats.figures.captions import family_title
from windfit.operations.schemas.replies import finite
from windfit.version import __version__


class ParameterRange(TypedDict):
    """The values that a parameter may take. A null end is open."""

    name: str
    role: str
    low: float | None
    high: float | None
    includes_low: bool
    includes_high: bool


class CatalogueEntry(TypedDict):
    """`title` is the name to show a reader. `methods` can each estimate all the parameters."""

    name: str
    title: str
    aliases: list[str]
    parameters: list[ParameterRange]
    methods: list[str]
    formula: str


class DistributionsReply(TypedDict):
    """In the order of the `index` that a comparison of the whole catalogue gives."""

    distributions: list[CatalogueEntry]
    version: str


def list_distributions() -> DistributionsReply:
    return {"distributions": [_entry(each) for each in CATALOGUE.values()], "version": __version__}


def _entry(family: Family) -> CatalogueEntry:
    return {
        "name": family.name,
        "title": family_title(family.name),
        "aliases": list(family.aliases),
        "parameters": [_range(parameter) for parameter in family.parameters],
        "methods": list(methods_of(family)),
        "formula": family.formula,
    }


def _range(parameter: Parameter) -> ParameterRange:
    return {
        "name": parameter.name,
        "role": parameter.role,
        "low": finite(parameter.low),
        "high": finite(parameter.high),
        "includes_low": parameter.includes_low,
        "includes_high": parameter.includes_high,
    }
