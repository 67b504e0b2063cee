"""Maximum spacing."""

from collections.abc import Mapping

from windfit.errors import InvalidInputError
from windfit.estimation.estimate import Solution
from windfit.estimation.optimiser.lockstep import Search
from windfit.estimation.optimiser.problem import Problem
from windfit.estimation.sample import Sample
from windfit.estimation.spacing import spacing_objective
from windfit.families.family import Family


def solve(family: Family, sample: Sample, fixed: Mapping[str, float]) -> Search[Solution]:
    if sample.binned:
        raise InvalidInputError(
            "method_not_applicable",
            "Method `msp` needs the gaps between speeds, and cannot use the cells of a histogram. "
            "Use `mle`, or give the speeds as `data`.",
            "method",
        )
    return Problem.of(sample, spacing_objective(sample)).solve(family, fixed)
