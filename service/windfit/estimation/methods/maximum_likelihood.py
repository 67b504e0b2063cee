"""Maximum likelihood."""

from collections.abc import Mapping
from dataclasses import replace

from windfit.errors import InvalidInputError
from windfit.estimation.estimate import Solution, Status
from windfit.estimation.optimiser.lockstep import Search
from windfit.estimation.optimiser.problem import Problem, likelihood_problem, no_fit, solution_at
from windfit.estimation.optimiser.profile_search import single_maximum
from windfit.estimation.sample import Sample
from windfit.estimation.spacing import spacing_objective
from windfit.families.family import Family
from windfit.notices import Notice


def solve(family: Family, sample: Sample, fixed: Mapping[str, float]) -> Search[Solution]:
    is_plain = not fixed and not sample.has_cells
    if is_plain and (direct := family.solve_likelihood(sample.values, sample.shares)):
        return Solution(direct)
    extremes = {
        bound: _extreme(family, sample, bound) for bound in family.truncations if bound not in fixed
    }
    problem = likelihood_problem(sample)
    surfaces = problem.surfaces(family, {**fixed, **extremes})
    if is_plain and (maximum := single_maximum(surfaces, problem.exact, problem.fine)):
        return maximum
    peak = yield from problem.peak(surfaces, avoid_spikes=problem.frame.has_density)
    solution = solution_at(peak) if peak else (yield from _fall_back(family, sample, fixed))
    if not extremes:
        return solution
    notices = (*solution.notices, _extreme_notice(extremes))
    return replace(solution, bounds_at_extremes=tuple(extremes), notices=notices)


def _extreme(family: Family, sample: Sample, bound: str) -> float:
    lower, upper = sample.cells
    if family.parameters[family.names.index(bound)].role == "lower_bound":
        return max(float(lower[0]), 0.0)
    if sample.is_open and not sample.binned:
        raise InvalidInputError(
            "cannot_fit",
            f"The highest speeds are censored, so `upper` of {family.name} has no estimate. "
            "Hold `upper` with `fixed`, or choose a distribution without it.",
            "censor_above",
        )
    if sample.is_open:
        raise InvalidInputError(
            "cannot_fit",
            f"The last bin is open, so `upper` of {family.name} has no estimate. "
            "Close the bin, or hold `upper` with `fixed`.",
            "histogram",
        )
    return float(upper[-1])


def _extreme_notice(extremes: Mapping[str, float]) -> Notice:
    ruled_out = ", and the model allows no higher wind" if "upper" in extremes else ""
    return Notice(
        "bound_at_extreme",
        f"The estimate of {' and '.join(f'`{name}`' for name in extremes)} is the sample's most "
        f"extreme speed. That makes AIC look too good{ruled_out}. Hold a known bound with `fixed`, "
        "use method `msp`, or prefer a family without bounds.",
    )


def _fall_back(family: Family, sample: Sample, fixed: Mapping[str, float]) -> Search[Solution]:
    """With only a spike to climb, take the bound from spacing and the rest from likelihood."""
    spacing = Problem.of(sample, spacing_objective(sample))
    peak = yield from spacing.peak(spacing.surfaces(family, fixed))
    if peak is None:
        raise no_fit(family)
    space = peak.surface.space
    known = space.resolve(peak.place[None])
    bounds = {name: float(known[name][0, 0]) for name in space.leading_to_spikes}
    if not bounds:
        raise no_fit(family)
    given_bound = yield from likelihood_problem(sample).solve(family, {**fixed, **bounds})
    notice = Notice(
        "unbounded_likelihood",
        f"The likelihood of {family.name} grows without end as its bound meets the data, and has "
        "no peak. The bound was estimated by maximum spacing and the rest by likelihood. Use "
        "method `msp`, hold the bound with `fixed`, or choose a family without one.",
    )
    status: Status = "not_converged" if given_bound.status == "not_converged" else "boundary"
    return Solution(given_bound.values, status, (notice, *given_bound.notices), fell_back=True)
