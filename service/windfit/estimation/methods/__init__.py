"""The methods of estimation, one a file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from windfit.estimation.estimate import Solution
from windfit.estimation.methods import (
    energy_pattern_factor,
    justus,
    least_squares,
    lmoments,
    maximum_likelihood,
    maximum_spacing,
    moments,
    wasp,
)
from windfit.estimation.optimiser.lockstep import Search, without_climbs
from windfit.estimation.sample import Sample
from windfit.families.family import Family


@dataclass(frozen=True)
class Method:
    solve: Callable[[Family, Sample, Mapping[str, float]], Search[Solution]]
    weibull_only: bool = False
    """A recipe for both parameters of the Weibull, of which neither can be held."""
    most_parameters: int | None = None
    objection: Callable[[Family, Mapping[str, float]], str | None] = lambda family, fixed: None
    """Why the method does not suit a family with these parameters held, if it does not."""
    keeps_calms: bool = False
    """The zeros go into the distribution itself, and the model has no calm fraction."""


def _direct(
    solve: Callable[[Family, Sample, Mapping[str, float]], Solution],
) -> Callable[[Family, Sample, Mapping[str, float]], Search[Solution]]:
    """A method that needs no climb."""
    return lambda family, sample, fixed: without_climbs(solve(family, sample, fixed))


def _weibull_recipe(recipe: Callable[[Sample], tuple[float, float]]) -> Method:
    return Method(_direct(lambda family, sample, _: Solution(recipe(sample))), weibull_only=True)


def _solve_wasp(family: Family, sample: Sample, fixed: Mapping[str, float]) -> Solution:
    return Solution(wasp.solve(sample), notices=wasp.tie_notices(sample))


METHODS: dict[str, Method] = {
    "mle": Method(maximum_likelihood.solve),
    "msp": Method(maximum_spacing.solve),
    "moments": Method(_direct(moments.solve), most_parameters=moments.MOST_PARAMETERS),
    "wasp": Method(_direct(_solve_wasp), weibull_only=True, keeps_calms=True),
    "least_squares": _weibull_recipe(least_squares.solve),
    "justus": _weibull_recipe(justus.solve),
    "energy_pattern_factor": _weibull_recipe(energy_pattern_factor.solve),
    "lmoments": Method(_direct(lmoments.solve), objection=lmoments.objection),
}
