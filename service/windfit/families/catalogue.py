"""Every family that can be fitted. Being listed here enrols a family in the routes and tests."""

import copyreg
from typing import Any

from windfit.errors import InvalidInputError
from windfit.families.family import Family
from windfit.families.kinds.burr import Burr
from windfit.families.kinds.exponential import Exponential
from windfit.families.kinds.frechet import Frechet
from windfit.families.kinds.gamma import Gamma
from windfit.families.kinds.generalized_gamma import GeneralizedGamma
from windfit.families.kinds.generalized_pareto import GeneralizedPareto
from windfit.families.kinds.gev import Gev
from windfit.families.kinds.gumbel import Gumbel
from windfit.families.kinds.inverse_gaussian import InverseGaussian
from windfit.families.kinds.kumaraswamy_pareto import KumaraswamyPareto
from windfit.families.kinds.kumaraswamy_power import KumaraswamyPower
from windfit.families.kinds.kumaraswamy_weibull import KumaraswamyWeibull
from windfit.families.kinds.lindley import Akash, Lindley, QuasiLindley, Shanker, Sujatha
from windfit.families.kinds.lognormal import Lognormal
from windfit.families.kinds.rayleigh import Rayleigh
from windfit.families.kinds.shifted import Shifted
from windfit.families.kinds.truncated import TruncatedQuasiLindley
from windfit.families.kinds.weibull import Weibull
from windfit.families.kinds.weibull_mixture import WeibullMixture
from windfit.names import closest, offer, quoted, simplify

# A family's place here is its `index` in a comparison, so new ones go at the end.
_FAMILIES = (
    Exponential(),
    Rayleigh(),
    Shifted(Rayleigh(), "rayleigh2", ("rayleigh2p", "shifted_rayleigh"), limit=None),
    Weibull(),
    Shifted(Weibull(), "weibull3", ("weibull3p", "shifted_weibull"), limit="reversed Gumbel"),
    Gamma(),
    Shifted(Gamma(), "gamma3", ("gamma3p", "shifted_gamma", "pearson3"), limit="normal"),
    Lognormal(),
    Shifted(Lognormal(), "lognormal3", ("lognormal3p", "shifted_lognormal", "ln3"), limit="normal"),
    Frechet(),
    Shifted(Frechet(), "frechet3", ("frechet3p", "shifted_frechet"), limit="gumbel"),
    Burr(),
    Lindley(),
    Shanker(),
    Akash(),
    Sujatha(),
    QuasiLindley(),
    TruncatedQuasiLindley("upper_truncated_quasi_lindley", ("utql", "utqld"), ("upper",)),
    TruncatedQuasiLindley("lower_truncated_quasi_lindley", ("ltql", "ltqld"), ("lower",)),
    TruncatedQuasiLindley("double_truncated_quasi_lindley", ("dtql", "dtqld"), ("lower", "upper")),
    KumaraswamyWeibull(),
    KumaraswamyPareto(),
    KumaraswamyPower(),
    InverseGaussian(),
    GeneralizedGamma(),
    Gumbel(),
    Gev(),
    WeibullMixture(),
    GeneralizedPareto(),
)

CATALOGUE: dict[str, Family] = {family.name: family for family in _FAMILIES}
COMPARED_BY_DEFAULT = tuple(family.name for family in _FAMILIES if family.compared_by_default)

# Families that are not here, and whose names are spelt nearly like those of others that are.
_ABSENT = {"normal", "norm", "gaussian", "gauss", "invgamma", "inversegamma", "loggamma"}

_BY_SPELLING = {
    simplify(spelling): family
    for family in _FAMILIES
    for spelling in (family.name, *family.aliases)
}


def find_family(name: str) -> Family:
    """The family with this name or alias, whatever its case, accents or separators."""
    family = CATALOGUE.get(name) or _BY_SPELLING.get(simplify(name))
    if family is None:
        meant = None if simplify(name) in _ABSENT else closest(name, [*CATALOGUE, *_BY_SPELLING])
        raise InvalidInputError(
            "unknown_distribution",
            f"There is no distribution {quoted(name)}.{offer(meant and find_family(meant).name)} "
            "GET /distributions lists them all.",
            "distribution",
        )
    return family


def _pickled(family: Family) -> Any:
    """A listed family travels between processes as its name, which is much the quicker."""
    is_listed = CATALOGUE.get(family.name) is family
    return (find_family, (family.name,)) if is_listed else family.__reduce_ex__(2)


for _kind in {type(family) for family in _FAMILIES}:
    copyreg.pickle(_kind, _pickled)
