"""Shares quick fits among a few tasks, since a trip to the pool costs as much as the quickest."""

import math
from collections.abc import Mapping

from windfit.estimation.sample import Sample
from windfit.operations.fitting.settings import Choice, Settings

# Up to these sizes a fit takes a few milliseconds, too few for a deadline to tell them apart.
_MOST_ROWS = 60_000
_QUICK_EFFORT = 14
_BUNDLE_EFFORT = 32


def bundles_of(
    choices: Mapping[int, Choice], sample: Sample, settings: Settings, hurried: bool
) -> list[list[int]]:
    """The indices of each task's choices, in the order of running."""
    are_quick = not (sample.has_cells or settings.serial or len(sample.values) > _MOST_ROWS)
    efforts = {index: choice.effort for index, choice in choices.items()}
    # With the slowest first, the workers end together; with the quickest, more beat a deadline.
    order = sorted(efforts, key=efforts.__getitem__, reverse=not hurried)
    if hurried or not are_quick:
        return [[index] for index in order]
    quick = [index for index in order if efforts[index] <= _QUICK_EFFORT]
    loads = [0] * math.ceil(sum(efforts[index] for index in quick) / _BUNDLE_EFFORT)
    bundles: list[list[int]] = [[] for _ in loads]
    for index in quick:
        lightest = loads.index(min(loads))
        bundles[lightest].append(index)
        loads[lightest] += efforts[index]
    return [[index] for index in order if index not in quick] + bundles
