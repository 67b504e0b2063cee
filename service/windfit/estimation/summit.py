"""The short way to a likelihood estimate, where all worthy starts lead to one smooth peak.

A family's own derivatives get there in a third of the search's time. Anything else, such as an
edge or a second peak, is left to the search.
"""

from collections.abc import Sequence

import numpy as np

from windfit.estimation.estimate import Solution
from windfit.estimation.finish import AGREEMENT
from windfit.estimation.objective import Objective
from windfit.estimation.search import margin, worthy_starts
from windfit.estimation.terrain import Terrain
from windfit.families.family import Family, Summit


def sole_summit(terrains: Sequence[Terrain], exact: Objective, fine: Objective) -> Solution | None:
    """For exact speeds, with no parameter held."""
    first, *others = terrains
    family = first.family
    if not family.climbs_likelihood:
        return None
    best_first = (-first.start_heights).argsort()
    chosen = best_first[worthy_starts(first, -np.inf)[best_first]]
    # An edge among the starts makes a limit or a spike likely.
    if not chosen.size or any(map(first.space.edges_at, first.starts[chosen].tolist())):
        return None
    starts = first.start_parameters[chosen].tolist()
    summit = family.climb_likelihood(fine.points, fine.weights, starts)
    if summit is None:
        return None
    height = _height(family, summit, fine)
    if any(worthy_starts(other, height - margin(exact)).any() for other in others):
        return None
    if fine is not exact:
        condensed, height = height, _height(family, summit, exact)
        if not abs(height - condensed) < AGREEMENT:
            summit = family.climb_likelihood(exact.points, exact.weights, [summit.values])
            if summit is None:
                return None
            height = _height(family, summit, exact)
    if not np.isfinite(height):
        return None
    return Solution(
        summit.values, information=summit.information, log_likelihood=height * exact.size
    )


def _height(family: Family, summit: Summit, objective: Objective) -> float:
    return float(objective(family, tuple(np.array(summit.values))))
