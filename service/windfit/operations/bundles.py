"""Shares quick fits among a few tasks, since a trip to the pool costs as much as the quickest."""

import math
from collections.abc import Mapping

from windfit.operations.options import Choice
from windfit.operations.preparation import Prepared

# Up to these sizes a fit takes a few milliseconds, too few for a deadline to tell them apart.
_MOST_ROWS = 10_000
_QUICK_EFFORT = 9
_BUNDLE_EFFORT = 30


def bundles_of(choices: Mapping[int, Choice], prepared: Prepared, hurried: bool) -> list[list[int]]:
    """The indices of the choices, a list for each task, in the order in which to run them."""
    # With the slowest first, the workers end together; with the quickest, more beat a deadline.
    order = sorted(choices, key=lambda index: choices[index].effort, reverse=not hurried)
    sample = prepared.sample
    if (
        hurried
        or sample.has_cells
        or prepared.series is not None
        or len(sample.values) > _MOST_ROWS
    ):
        return [[index] for index in order]
    quick = [index for index in order if choices[index].effort <= _QUICK_EFFORT]
    count = math.ceil(sum(choices[index].effort for index in quick) / _BUNDLE_EFFORT)
    bundles: list[list[int]] = [[] for _ in range(count)]
    for index in quick:
        min(bundles, key=lambda bundle: sum(choices[i].effort for i in bundle)).append(index)
    return [[index] for index in order if index not in quick] + bundles
