"""Shares quick fits among a few tasks, since a trip to the pool costs as much as the quickest."""

import math
from collections.abc import Mapping

from windfit.arrays import Array
from windfit.operations.fitting.options import Bins, Choice, Options
from windfit.operations.fitting.preparation import Prepared, prepare
from windfit.workers.plan import Plan, run, task

# Up to these sizes a fit takes a few milliseconds, too few for a deadline to tell them apart.
_MOST_ROWS = 60_000
_QUICK_EFFORT = 14
_BUNDLE_EFFORT = 32
# So few tasks can each prepare so short a record in less time than a trip of its own would take.
_FEW_TASKS, _SHORT_RECORD = 2, 10_000


def plan_bundles(
    source: Array | Bins, choices: Mapping[int, Choice], options: Options, hurried: bool
) -> Plan[tuple[Array | Bins | Prepared, list[list[int]]]]:
    """What each task is to be sent, and the indices of its choices, in the order of running."""
    if options.is_plain and not isinstance(source, Bins) and len(source) <= _SHORT_RECORD:
        bundles = _bundles_of(choices, hurried, are_quick=True)
        if len(bundles) <= _FEW_TASKS:
            return source, bundles
    prepared = yield from run(task(prepare, source, options))
    sample = prepared.sample
    are_quick = not (sample.has_cells or options.serial or len(sample.values) > _MOST_ROWS)
    return prepared, _bundles_of(choices, hurried, are_quick)


def _bundles_of(choices: Mapping[int, Choice], hurried: bool, are_quick: bool) -> list[list[int]]:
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
