"""Fits one family to one sample by one method."""

import math
from collections.abc import Iterator, Mapping

from windfit.errors import InvalidInputError
from windfit.estimation.estimate import Estimate
from windfit.estimation.fittable import check_fixed_bounds, check_sample, check_size
from windfit.estimation.likelihood import best_calm_fraction, log_likelihood
from windfit.estimation.methods import METHODS, Method
from windfit.estimation.optimiser.lockstep import Search, run_alone
from windfit.estimation.optimiser.problem import no_fit
from windfit.estimation.sample import Sample
from windfit.families.checks import check_parameters
from windfit.families.distribution import Distribution
from windfit.families.family import Family
from windfit.families.model import Model
from windfit.names import did_you_mean, quoted
from windfit.notices import Notice

# A smaller share of the distribution under zero changes no figure that a planner reads.
NOTABLE_MASS = 1e-4

_NOT_IDENTIFIABLE = Notice(
    "not_identifiable",
    "`a` and `shape` enter only as their product, so `shape` was held at 1 and is not counted. "
    "To split the product otherwise, hold either one with `fixed`.",
)
_SPIKE = Notice(
    "rounded_data",
    "One component covers only a single repeated value. It fits the rounding and not the wind, so "
    "the likelihood is too high. Set `auto` to true, or give `resolution`, to fit rounding cells.",
)


def estimate(
    family: Family,
    sample: Sample,
    method: str = "mle",
    fixed: Mapping[str, float] | None = None,
    *,
    with_likelihood: bool = True,
) -> Estimate:
    """Replicates, which never read the log-likelihood, can save the pass that it takes."""
    return run_alone(estimation(family, sample, method, fixed, with_likelihood=with_likelihood))


def estimation(
    family: Family,
    sample: Sample,
    method: str,
    fixed: Mapping[str, float] | None,
    *,
    with_likelihood: bool = True,
) -> Search[Estimate]:
    """The fit as a search, which `run_together` can run beside those of other samples."""
    fixed = check_choice(family, method, fixed)
    unidentified = family.held(fixed)
    held = {**fixed, **unidentified}
    fitted = tuple(name for name in family.names if name not in held)
    check_sample(sample)
    check_size(family, sample, len(fitted))
    if fixed:
        check_fixed_bounds(family, sample, fixed)

    solution = yield from METHODS[method].solve(family, sample, held)
    if not all(each.admits(x) for each, x in zip(family.parameters, solution.values, strict=True)):
        raise no_fit(family)
    distribution = Distribution(family, solution.values)
    keeps_calms = METHODS[method].keeps_calms
    model = Model(distribution, 0.0 if keeps_calms else best_calm_fraction(distribution, sample))
    has_likelihood = with_likelihood and not (keeps_calms and sample.calms)
    likelihood = solution.log_likelihood
    if likelihood is None and has_likelihood:
        likelihood = log_likelihood(model, sample)
    if method == "mle" and not math.isfinite(likelihood or 0.0):
        raise no_fit(family)
    spike = (
        method == "mle"
        and not sample.has_cells
        and bool(solution.on_edges)
        and family.sits_on_a_tie(sample.values, sample.repeats, distribution.p, solution.on_edges)
    )
    notices = [*solution.notices, *_support_notices(distribution, sample)]
    notices += [_NOT_IDENTIFIABLE] * bool(unidentified) + [_SPIKE] * spike
    return Estimate(
        model=model,
        method=method,
        status=solution.status,
        fitted=fitted,
        n_parameters=len(fitted) + (sample.has_calm_cell and not keeps_calms),
        log_likelihood=likelihood,
        notices=tuple(notices),
        bounds_at_extremes=solution.bounds_at_extremes,
        spike=spike,
        fell_back=solution.fell_back,
        peak=solution.peak,
        information=solution.information,
    )


def methods_of(family: Family) -> tuple[str, ...]:
    """The methods that can estimate all of the family's parameters."""
    return tuple(name for name, method in METHODS.items() if not _objection(method, family, {}))


def check_choice(
    family: Family, method: str, fixed: Mapping[str, float] | None
) -> dict[str, float]:
    """`fixed` under the family's own names. Refuses what cannot suit it, whatever the sample."""
    if method not in METHODS:
        raise InvalidInputError(
            "unknown_method",
            f"There is no method {quoted(method)}.{did_you_mean(method, METHODS)} "
            f"The methods are {', '.join(METHODS)}.",
            "method",
        )
    held = check_parameters(family, fixed, "fixed") if fixed else {}
    objection = _objection(METHODS[method], family, held)
    if objection:
        raise InvalidInputError("method_not_applicable", f"Method `{method}` {objection}", "method")
    return held


def _objection(method: Method, family: Family, fixed: Mapping[str, float]) -> str | None:
    if method.weibull_only and family.name != "weibull":
        return f"is for weibull only. For {family.name} use `mle` or `msp`."
    if method.weibull_only and fixed:
        return "cannot hold parameters. Remove `fixed`, or use `mle`, `msp` or `moments`."
    free = len(family.parameters) - len(fixed) - len(family.held(fixed))
    if method.most_parameters is not None and free > method.most_parameters:
        return (
            f"estimates at most {method.most_parameters} parameters, and {family.name} has "
            f"{free} to estimate. Use `mle` or `msp`, or hold some with `fixed`."
        )
    return method.objection(family, fixed)


def _support_notices(distribution: Distribution, sample: Sample) -> Iterator[Notice]:
    low, high = distribution.support
    if low < 0 and (mass := float(distribution.cdf(0.0))) > NOTABLE_MASS:
        yield Notice(
            "negative_support",
            f"The fit puts {100 * mass:.2g}% of its probability below zero. Quantiles, draws and "
            "wind figures count that as calm; if it matters, choose a family that starts at zero.",
        )
    lowest, highest = sample.span
    if low > lowest or high < highest:
        yield Notice(
            "outside_support",
            "Some observed speeds lie outside the fitted distribution, so it has no likelihood. "
            "Use method `mle` or `msp`, which keep every speed inside.",
        )
