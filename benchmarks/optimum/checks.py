"""Holds windfit's fits of one sample against the reference."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum

from benchmarks.optimum.climbing import Optimum, Points
from benchmarks.optimum.densities import Array, log_likelihood
from benchmarks.optimum.profiles import SMALLEST_SCALE, last_generalized_gamma
from benchmarks.optimum.surfaces import EXPONENT_RANGE, LARGEST_SHAPE, LEAST_WEIGHT, shape_cap
from windfit.errors import InvalidInputError
from windfit.estimation.estimate import Estimate
from windfit.estimation.fit import estimate
from windfit.estimation.sample import Sample
from windfit.estimation.tally import tally
from windfit.families.catalogue import CATALOGUE

TOLERANCE = 0.01
DENSITY_TOLERANCE = 1e-4
# What each family contains, as a member or as a limit.
CONTAINS = {
    "rayleigh2": ("rayleigh",),
    "weibull": ("exponential", "rayleigh"),
    "weibull3": ("weibull", "rayleigh2"),
    "gamma": ("exponential",),
    "gamma3": ("gamma",),
    "lognormal3": ("lognormal",),
    "frechet3": ("frechet", "gumbel"),
    "burr": ("weibull",),
    "generalized_gamma": ("weibull", "gamma", "lognormal"),
    "gev": ("gumbel", "frechet", "frechet3"),
    "quasi_lindley": ("exponential", "lindley", "shanker"),
    "upper_truncated_quasi_lindley": ("quasi_lindley",),
    "lower_truncated_quasi_lindley": ("quasi_lindley",),
    "double_truncated_quasi_lindley": (
        "upper_truncated_quasi_lindley",
        "lower_truncated_quasi_lindley",
    ),
    "kumaraswamy_weibull": ("weibull",),
    "kumaraswamy_power": ("weibull",),
    "weibull_mixture": ("weibull",),
}


class Kind(Enum):
    MISS = "Misses"
    BEYOND_FLOATS = "Misses of an optimum that floats cannot hold, but not of the best they can"
    DENSITY = "Log-likelihoods that the independent density does not confirm"
    BOX = "Fits outside their family's box"
    NESTING = "Fits worse than a family they contain"
    NOT_CONVERGED = "Fits with status not_converged"
    BETTER = "Fits that beat the slow search"

    @property
    def is_fault(self) -> bool:
        return self not in (Kind.BETTER, Kind.BEYOND_FLOATS)


@dataclass(frozen=True)
class Finding:
    kind: Kind
    family: str
    detail: str


def fit_all(speeds: Array, families: list[str]) -> dict[str, Estimate | str]:
    """Each family's estimate, or the reason why windfit refused it."""
    sample = Sample.from_tally(tally(speeds))
    fits: dict[str, Estimate | str] = {}
    for family in families:
        try:
            fits[family] = estimate(CATALOGUE[family], sample)
        except InvalidInputError as refusal:
            fits[family] = str(refusal)
    return fits


def in_words(parameters: dict[str, float]) -> str:
    return ", ".join(f"{name} {value:.6g}" for name, value in parameters.items())


def findings(
    speeds: Array, fits: dict[str, Estimate | str], optima: dict[str, Optimum | None]
) -> Iterator[Finding]:
    for family, fit in fits.items():
        if isinstance(fit, str):
            yield Finding(Kind.MISS, family, f"refused: {fit}")
            continue
        parameters = fit.model.distribution.parameters
        ours = f"windfit {fit.log_likelihood:.4f} ({fit.status}; {in_words(parameters)})"
        verdicts = dict(against_optimum(fit, optima[family], speeds))
        for kind, detail in verdicts.items():
            yield Finding(kind, family, f"{ours}; {detail}")
        confirmed = log_likelihood(family, parameters, speeds)
        if not abs(confirmed - fit.log_likelihood) <= DENSITY_TOLERANCE:
            yield Finding(Kind.DENSITY, family, f"{ours}; the density gives {confirmed:.4f}")
        if not in_box(family, parameters, speeds):
            yield Finding(Kind.BOX, family, ours)
        if fit.status == "not_converged":
            yield Finding(Kind.NOT_CONVERGED, family, ours)
        for name in better_members(fit, fits, CONTAINS.get(family, ())):
            if not (name == "lognormal" and Kind.BEYOND_FLOATS in verdicts):
                theirs = f"{name} {fits[name].log_likelihood:.4f}"
                yield Finding(Kind.NESTING, family, f"{ours}; {theirs}")


def against_optimum(
    fit: Estimate, optimum: Optimum | None, speeds: Array
) -> Iterator[tuple[Kind, str]]:
    if optimum is None:
        if not fit.fell_back:
            yield Kind.BETTER, "the search found neither a peak nor a limit"
        return
    where = f"limit {optimum.limit}" if optimum.limit else in_words(optimum.parameters)
    theirs = f"search {optimum.log_likelihood:.4f} ({where})"
    if fit.fell_back:
        yield Kind.MISS, f"fell back on spacing; {theirs}"
    elif not fit.log_likelihood >= optimum.log_likelihood - TOLERANCE:
        reachable = within_floats(fit, optimum, speeds).log_likelihood
        if reachable < optimum.log_likelihood:
            theirs += f", or {reachable:.4f} within floats"
        yield (
            Kind.BEYOND_FLOATS if fit.log_likelihood >= reachable - TOLERANCE else Kind.MISS,
            theirs,
        )
    elif fit.log_likelihood > optimum.log_likelihood + TOLERANCE:
        yield Kind.BETTER, theirs


def within_floats(fit: Estimate, optimum: Optimum, speeds: Array) -> Optimum:
    underflows = optimum.limit == "lognormal" or optimum.parameters.get("scale", 1) < SMALLEST_SCALE
    if fit.model.distribution.family.name == "generalized_gamma" and underflows:
        return last_generalized_gamma(Points.of(speeds))
    return optimum


def in_box(family: str, parameters: dict[str, float], speeds: Array) -> bool:
    if family in ("kumaraswamy_weibull", "kumaraswamy_pareto"):
        box = {"a": EXPONENT_RANGE, "b": EXPONENT_RANGE, "shape": (0, LARGEST_SHAPE)}
    elif family == "weibull_mixture":
        shapes = (0, shape_cap(Points.of(speeds)))
        box = {"weight": (LEAST_WEIGHT, 1 - LEAST_WEIGHT), "shape1": shapes, "shape2": shapes}
    else:
        return True
    slack = 1 + 1e-6
    return all(low / slack <= parameters[name] <= high * slack for name, (low, high) in box.items())


def better_members(
    fit: Estimate, fits: dict[str, Estimate | str], members: tuple[str, ...]
) -> list[str]:
    """The contained families that fit better, where both likelihoods have a maximum."""
    return [
        name
        for name in members
        if isinstance(member := fits.get(name), Estimate)
        and not (fit.fell_back or member.fell_back)
        and member.log_likelihood > fit.log_likelihood + TOLERANCE
    ]
