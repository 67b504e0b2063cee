"""The short way to a likelihood estimate, where all worthy starts lead to one smooth peak.

A family's own derivatives get there in a third of the search's time. Anything else, such as an
edge or a second peak, is left to the search.
"""

from collections.abc import Sequence

import numpy as np

from windfit.estimation.estimate import Solution
from windfit.estimation.optimiser.objective import Objective
from windfit.estimation.optimiser.refinement import AGREEMENT
from windfit.estimation.optimiser.search import margin, worthy_starts
from windfit.estimation.optimiser.surface import Surface
from windfit.families.family import Family, Maximum


def single_maximum(
    surfaces: Sequence[Surface], exact: Objective, fine: Objective
) -> Solution | None:
    """For exact speeds, with no parameter held."""
    first, *others = surfaces
    family = first.family
    if not family.climbs_likelihood:
        return None
    best_first = (-first.start_heights).argsort()
    chosen = best_first[worthy_starts(first, -np.inf)[best_first]]
    # An edge among the starts makes a limit or a spike likely.
    if not chosen.size or any(map(first.space.edges_at, first.starts[chosen].tolist())):
        return None
    starts = first.start_parameters[chosen].tolist()
    maximum = family.climb_likelihood(fine.points, fine.weights, starts)
    if maximum is None:
        return None
    height = _height(family, maximum, fine)
    if any(worthy_starts(other, height - margin(exact)).any() for other in others):
        return None
    if fine is not exact:
        condensed, height = height, _height(family, maximum, exact)
        if not abs(height - condensed) < AGREEMENT:
            maximum = family.climb_likelihood(exact.points, exact.weights, [maximum.values])
            if maximum is None:
                return None
            height = _height(family, maximum, exact)
    if not np.isfinite(height):
        return None
    return Solution(
        maximum.values, information=maximum.information, log_likelihood=height * exact.size
    )


def _height(family: Family, maximum: Maximum, objective: Objective) -> float:
    return float(objective(family, tuple(np.array(maximum.values))))
