"""Replicates of the commonest fit, a Weibull by likelihood to exact speeds, in half the passes.

The log of a Weibull speed is a shifted and stretched log hazard, and the fit and the tests are
unchanged by that. So a replicate can be fitted and tested as log hazards, with no speeds at all.
"""

import math

import numpy as np

from windfit.assessment.chi_squared import chi_squared_of_exact
from windfit.assessment.distances import Edges, Staircase
from windfit.assessment.goodness import statistics_on
from windfit.assessment.redrawing import Recording, sorted_hazards
from windfit.estimation.estimate import Estimate
from windfit.families.distribution import Distribution
from windfit.families.extreme_value import fit_minimum
from windfit.families.model import Model

# With fewer, a replicate may be too small to fit, and the general way is as quick.
_FEWEST_SPEEDS = 200


def applies(estimate: Estimate, recording: Recording) -> bool:
    is_exact = (recording.resolution, recording.censor_edge, recording.series) == (None,) * 3
    return (
        (estimate.model.distribution.family.name, estimate.method) == ("weibull", "mle")
        and estimate.fitted == ("shape", "scale")
        and is_exact
        and recording.edges is None
        and recording.size * (1 - estimate.model.calm_fraction) >= _FEWEST_SPEEDS
    )


def refit(
    model: Model, size: int, rng: np.random.Generator, chi2_bins: int | None
) -> tuple[Model, tuple[float, ...]]:
    """The model and the test statistics that the general way gives from the same draws."""
    hazards = sorted_hazards(size, rng)
    of_calms = -math.log1p(-model.calm_fraction)
    calms = int(hazards.searchsorted(of_calms, side="right"))
    n = size - calms
    log_hazards, shares = np.log(hazards[calms:] - of_calms), np.full(n, 1 / n)
    location, steepness = fit_minimum(log_hazards, shares)

    shape, scale = model.distribution.values
    values = shape * steepness, scale * math.exp(location / shape)
    edges = Edges.from_log_sf(-np.exp(steepness * (log_hazards - location)))
    steps = Staircase(n, shares, np.arange(1, n + 1) / n, edges, edges)
    statistics = statistics_on(steps, chi_squared_of_exact(steps, chi2_bins))
    return Model(Distribution(model.distribution.family, values), calms / size), statistics
